// The quick fix on a suspect's line, for when the system is right and the machine is wrong.

import * as vscode from 'vscode';
import { toRange } from '../ranges';
import type { Server } from '../server/server';
import type { Suspects } from '../suspects';
import { withoutIcons } from '../wording';

export class SuspectFixes implements vscode.CodeActionProvider {
  constructor(
    private readonly server: Server,
    private readonly suspects: Suspects,
  ) {}

  register(): vscode.Disposable {
    const providedCodeActionKinds = [vscode.CodeActionKind.QuickFix];
    return vscode.languages.registerCodeActionsProvider('fsm', this, { providedCodeActionKinds });
  }

  async provideCodeActions(
    machine: vscode.TextDocument,
    range: vscode.Range,
    _: vscode.CodeActionContext,
    token: vscode.CancellationToken,
  ): Promise<vscode.CodeAction[]> {
    // A transition that `otherwise` adds has no line, so its fix is offered on all.
    const here = this.suspects
      .of(machine)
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
