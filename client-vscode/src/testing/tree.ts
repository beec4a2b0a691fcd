// The items of the Testing view: each machine, and under it its conformance test, its test blocks,
// its saved failures and the logs that were checked against it.

import * as vscode from 'vscode';
import type { Runnables } from '../protocol';
import { toRange } from '../ranges';
import type { Server } from '../server/server';
import { errorText, fileName, withoutIcons } from '../wording';
import type { Job } from './arguments';
import { savedFailures } from './saved';
import { adapterFor, systemText } from './system';

/** Marks the items whose runs have coverage. */
export const CONFORMANCE = new vscode.TestTag('conformance');

export class TestTree {
  private readonly jobs = new WeakMap<vscode.TestItem, Job>();

  constructor(
    private readonly controller: vscode.TestController,
    private readonly server: Server,
  ) {}

  /** Undefined for a machine's own item. */
  jobOf(item: vscode.TestItem): Job | undefined {
    return this.jobs.get(item);
  }

  /** A machine's item. It is made if need be, and its children come when it is first unfolded. */
  machine(uri: vscode.Uri): vscode.TestItem {
    const known = this.controller.items.get(uri.toString());
    if (known) return known;
    const item = this.controller.createTestItem(uri.toString(), withoutIcons(fileName(uri)), uri);
    item.canResolveChildren = true;
    item.tags = [CONFORMANCE];
    this.controller.items.add(item);
    return item;
  }

  remove(uri: vscode.Uri): void {
    this.controller.items.delete(uri.toString());
  }

  /** Opens the machine out of sight, unless it is open, and lists its tests. */
  async load(uri: vscode.Uri): Promise<[vscode.TextDocument, Runnables | null]> {
    const document = await vscode.workspace.openTextDocument(uri);
    await this.server.checked(document);
    return [document, await this.update(document)];
  }

  /** Brings an open machine's items up to date. A document that holds no machine loses them. */
  async update(document: vscode.TextDocument): Promise<Runnables | null> {
    const runnables = await this.server.request('homing/runnables', document, {});
    // The document may have been closed meanwhile, and its items must not come back.
    if (!this.server.status(document)) return runnables;
    if (!runnables) {
      this.remove(document.uri);
      return null;
    }
    const machine = this.machine(document.uri);
    machine.description = withoutIcons(describeSystem(document));
    const conformance = this.child(machine, 'conformance', 'Conformance', { kind: 'conformance' });
    Object.assign(conformance, { range: toRange(runnables.range), tags: [CONFORMANCE] });
    const blocks = runnables.tests.map(({ name, range }) => {
      const block = this.child(machine, `test ${name}`, name, { kind: 'block', name });
      return Object.assign(block, { range: toRange(range) });
    });
    this.dropOthers(machine, 'block', blocks);
    await this.listSaved(document.uri);
    return runnables;
  }

  /** Brings a machine's saved failures up to date, if the machine is listed. */
  async listSaved(uri: vscode.Uri): Promise<void> {
    const files = await savedFailures(uri);
    const machine = this.controller.items.get(uri.toString());
    if (!machine) return;
    const items = files.map((file) => {
      const job = { kind: 'saved', uri: file.toString() } as const;
      return this.child(machine, `saved ${job.uri}`, `Replay ${fileName(file)}`, job, file);
    });
    this.dropOthers(machine, 'saved', items);
  }

  addLog(machine: vscode.Uri, log: vscode.Uri): vscode.TestItem {
    const job = { kind: 'log', uri: log.toString() } as const;
    return this.child(this.machine(machine), `log ${job.uri}`, fileName(log), job, log);
  }

  private dropOthers(machine: vscode.TestItem, kind: Job['kind'], current: vscode.TestItem[]) {
    const kept = new Set(current);
    for (const [id, child] of [...machine.children]) {
      if (this.jobOf(child)?.kind === kind && !kept.has(child)) machine.children.delete(id);
    }
  }

  /** An item is kept from edit to edit, so that its last result stays beside it. */
  private child(
    machine: vscode.TestItem,
    id: string,
    label: string,
    job: Job,
    uri = machine.uri,
  ): vscode.TestItem {
    const known = machine.children.get(encodeURIComponent(id));
    if (known) return known;
    // VS Code refuses an id that has a null character, which a quoted name may have.
    const item = this.controller.createTestItem(encodeURIComponent(id), withoutIcons(label), uri);
    this.jobs.set(item, job);
    machine.children.add(item);
    return item;
  }
}

function describeSystem(document: vscode.TextDocument): string {
  try {
    return systemText(adapterFor(document));
  } catch (error) {
    return errorText(error);
  }
}
