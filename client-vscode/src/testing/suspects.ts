// The quick fix on a suspect's line, for when the system is right and the machine is wrong.

import * as vscode from 'vscode';
import { toRange } from '../ranges';
import type { Server } from '../server/server';
import { withoutIcons } from '../wording';
import type { Suspect } from './report';

/** The suspects of one run. They hold only for the version of the text that was tested. */
interface Suspicion {
  version: number;
  suspects: Suspect[];
}

export class SuspectFixes implements vscode.CodeActionProvider {
  /** Of each item's last run, by the item's id. */
  private readonly found = new WeakMap<vscode.TextDocument, Map<string, Suspicion>>();

  constructor(private readonly server: Server) {}

  register(): vscode.Disposable {
    const providedCodeActionKinds = [vscode.CodeActionKind.QuickFix];
    return vscode.languages.registerCodeActionsProvider('fsm', this, { providedCodeActionKinds });
  }

  set(machine: vscode.TextDocument, item: vscode.TestItem, suspicion: Suspicion): void {
    const byItem = this.found.get(machine) ?? new Map<string, Suspicion>();
    this.found.set(machine, byItem.set(item.id, suspicion));
  }

  async provideCodeActions(
    machine: vscode.TextDocument,
    range: vscode.Range,
    _: vscode.CodeActionContext,
    token: vscode.CancellationToken,
  ): Promise<vscode.CodeAction[]> {
    // A transition that `otherwise` adds has no line, so its fix is offered on all.
    const here = [...(this.found.get(machine)?.values() ?? [])]
      .filter(({ version }) => version === machine.version)
      .flatMap(({ suspects }) => suspects)
      .filter(({ line }) => line === null || line === range.start.line + 1);
    // Several items may have found the same suspect.
    const actions = new Map<string, vscode.CodeAction>();
    for (const suspect of here) {
      const changed = await this.server.request('homing/change', machine, suspect, token);
      if (!changed) continue;
      const title = withoutIcons(`${changed.title}, to fit the system`);
      const action = new vscode.CodeAction(title, vscode.CodeActionKind.QuickFix);
      action.edit = new vscode.WorkspaceEdit();
      for (const { range, newText } of changed.edits) {
        action.edit.replace(machine.uri, toRange(range), newText);
      }
      actions.set(title, action);
    }
    return [...actions.values()];
  }
}
