// The Testing view: finds the machines, follows their edits, and offers the ways to run them.
//
// There is no continuous run, so an adapter starts only when the user asks for a run.

import * as vscode from 'vscode';
import { isMachineFile } from '../server/foreign';
import type { Server } from '../server/server';
import type { Suspects } from '../suspects';
import { errorText } from '../wording';
import { TransitionCoverage } from './coverage';
import type { Failure } from './failure';
import { type Outcome, Runner } from './runner';
import { SAVED_GLOB, machineOf, saveRun } from './saved';
import { SuspectFixes } from './suspects';
import { adaptersIn, globIn } from './system';
import { CONFORMANCE, TestTree } from './tree';

const FSM_GLOB = '**/*.fsm';
/** A workspace with more is a collection of benchmarks. The others are listed when they are opened. */
const MAX_FOUND_FILES = 500;

/** Whether the workspace has something to list before any machine is opened. */
export async function hasTests(): Promise<boolean> {
  if (vscode.workspace.workspaceFolders?.some((folder) => adapterGlobs(folder).length > 0))
    return true;
  return (await vscode.workspace.findFiles(FSM_GLOB, undefined, 1)).length > 0;
}

export class TestingView {
  private readonly controller = vscode.tests.createTestController('homing', 'Homing');
  private readonly tree: TestTree;
  private readonly runner: Runner;
  private readonly profile: vscode.TestRunProfile;
  /** The files that stay listed while they are closed. */
  private found = new Set<string>();

  constructor(
    private readonly server: Server,
    suspects: Suspects,
    subscriptions: vscode.ExtensionContext['subscriptions'],
  ) {
    const { controller } = this;
    this.tree = new TestTree(controller, server);
    this.runner = new Runner(controller, this.tree, server, suspects);
    controller.refreshHandler = () => this.find();
    controller.resolveHandler = (item) => (item ? this.unfold(item) : this.find());

    const run = async (request: vscode.TestRunRequest, token: vscode.CancellationToken) => {
      await this.runner.run(request, token);
    };
    const { Run, Coverage } = vscode.TestRunProfileKind;
    this.profile = controller.createRunProfile('Run', Run, run, true);
    this.profile.configureHandler = () => {
      void vscode.commands.executeCommand('workbench.action.openSettings', 'homing.adapters');
    };
    const coverage = controller.createRunProfile('Coverage', Coverage, run, true, CONFORMANCE);
    coverage.loadDetailedCoverage = (_, file) =>
      Promise.resolve(file instanceof TransitionCoverage ? file.details() : []);

    // It reports new and deleted files. A change to an open one comes from the server.
    const watcher = vscode.workspace.createFileSystemWatcher(FSM_GLOB, false, true, false);
    const saved = vscode.workspace.createFileSystemWatcher(SAVED_GLOB, false, true, false);
    subscriptions.push(
      controller,
      this.runner,
      new SuspectFixes(server, suspects).register(),
      suspects.register(),
      saved,
      saved.onDidCreate((uri) => this.tree.listSaved(machineOf(uri))),
      saved.onDidDelete((uri) => this.tree.listSaved(machineOf(uri))),
      watcher,
      watcher.onDidCreate((uri) => this.list(uri)),
      watcher.onDidDelete((uri) => this.unlist(uri)),
      // For a folder the watcher reports only the folder, which its glob does not match.
      vscode.workspace.onDidDeleteFiles(() => this.find()),
      vscode.workspace.onDidRenameFiles(() => this.find()),
      vscode.workspace.onDidChangeWorkspaceFolders(() => this.find()),
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (event.affectsConfiguration('homing.adapters')) void this.find();
      }),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        const machine = controller.items.get(document.uri.toString());
        if (machine && contentChanges.length > 0) controller.invalidateTestResults(machine);
      }),
      server.onDidChangeStatus((document) => this.follow(document)),
    );
    for (const document of vscode.workspace.textDocuments) this.follow(document);
  }

  /** The log stays under its machine in the view, from where it can be checked again. */
  async checkLog(machine: vscode.TextDocument, log: vscode.Uri): Promise<Outcome | undefined> {
    const item = this.tree.addLog(machine.uri, log);
    const [outcome] = await this.runner.run(new vscode.TestRunRequest([item], [], this.profile));
    return outcome;
  }

  /** The failure behind a message's button. */
  failureOf(item: vscode.TestItem, { message }: vscode.TestMessage): Failure {
    const failure = this.runner.failures.get(item)?.get(message);
    if (!failure) throw new Error('This run is no longer kept. Run the test again.');
    return failure;
  }

  /** Keeps this failure as a test of the machine, or else all of the item's last run. Gives the files. */
  async save(item: vscode.TestItem, message?: vscode.TestMessage): Promise<vscode.Uri[]> {
    const failures = message ? [this.failureOf(item, message)] : this.runner.latest.get(item);
    const [machine, savable] = [item.parent?.uri, failures?.filter((it) => it.isSavable)];
    if (!machine || !savable?.length) throw new Error('This test has no failing run to save.');
    const files = [];
    for (const { run } of savable) files.push(await saveRun(machine, run));
    await this.tree.listSaved(machine);
    return files;
  }

  private follow(document: vscode.TextDocument): void {
    const [status, isFound] = [
      this.server.status(document),
      this.found.has(document.uri.toString()),
    ];
    // A test of a guest could see nothing, so it gets no button unless it has an adapter.
    if (status && (isFound || !status.guest)) {
      this.tree.update(document).catch((error: unknown) => this.server.log.warn(errorText(error)));
    } else if (!isFound) {
      this.tree.remove(document.uri);
    }
  }

  private async unfold(item: vscode.TestItem): Promise<void> {
    try {
      item.error = undefined;
      if (item.uri) await this.tree.load(item.uri);
    } catch (error) {
      item.error = errorText(error);
    }
  }

  /** Lists the workspace's .fsm files, and the machines in other formats that have an adapter. */
  private async find(): Promise<void> {
    const globs = (vscode.workspace.workspaceFolders ?? []).flatMap(adapterGlobs);
    const searches = [FSM_GLOB, ...globs].map((glob) =>
      vscode.workspace.findFiles(glob, undefined, MAX_FOUND_FILES),
    );
    const files = (await Promise.all(searches)).flat().filter(isMachineFile);
    this.found = new Set();
    for (const uri of files) this.list(uri);
    for (const [id, { uri }] of [...this.controller.items]) {
      if (uri && !this.found.has(id)) this.unlist(uri);
    }
    for (const document of vscode.workspace.textDocuments) this.follow(document);
  }

  private list(uri: vscode.Uri): void {
    this.found.add(uri.toString());
    this.tree.machine(uri);
  }

  /** A machine that is open stays until it is closed. */
  private unlist(uri: vscode.Uri): void {
    this.found.delete(uri.toString());
    if (!this.server.status({ uri })) this.tree.remove(uri);
  }
}

function adapterGlobs(folder: vscode.WorkspaceFolder): vscode.RelativePattern[] {
  try {
    return adaptersIn(folder.uri).map(({ files }) => globIn(folder, files));
  } catch {
    // Each machine's item shows what is wrong with the setting.
    return [];
  }
}
