// Works round two faults of VS Code, which would leave a code lens missing, stale or dead.

import * as vscode from 'vscode';

/** The first is longer than VS Code's own pause before it asks for lenses, of 250 ms or more. */
const REMINDER_DELAYS_MS = [600, 1200, 2400, 4800];

/**
 * VS Code forgets to ask for lenses if the focus leaves the editor during its pause, and an old
 * verdict would stay above the machine. A reminder starts another such pause and can be lost in
 * the same way, so it is given again until VS Code has asked.
 */
export class LensReminders {
  /** The documents whose lenses VS Code has asked for since their last reminder. */
  readonly asked = new WeakSet<vscode.TextDocument>();
  private readonly timers = new WeakMap<vscode.TextDocument, NodeJS.Timeout>();

  /** The first is given even if VS Code has asked, for that may have been for another editor. */
  start(document: vscode.TextDocument, remind: () => void, given = 0): void {
    const due = () => {
      const hasAsked = this.asked.delete(document);
      const isInSight = vscode.window.visibleTextEditors.some((it) => it.document === document);
      if (!isInSight || (given > 0 && hasAsked)) return;
      remind();
      if (given + 1 < REMINDER_DELAYS_MS.length) this.start(document, remind, given + 1);
    };
    clearTimeout(this.timers.get(document));
    this.timers.set(document, setTimeout(due, REMINDER_DELAYS_MS[given]));
  }
}

const registered = new Set<string>();

/**
 * VS Code keeps the arguments of a lens's command only as long as the list that the lens came in.
 * If a newer list arrives while a lens is being resolved, the new lens inherits the old command,
 * and every click on it fails with "Actual command not found". A command without arguments cannot
 * go stale, so each distinct click gets one of its own.
 */
export function withoutArguments(lens: vscode.CodeLens | null | undefined) {
  if (!lens?.command?.arguments) return lens;
  const { title, command, arguments: args } = lens.command;
  const id = `${command} ${JSON.stringify(args)}`;
  const run = () => vscode.commands.executeCommand(command, ...(args as unknown[]));
  if (!registered.has(id)) vscode.commands.registerCommand(id, run);
  registered.add(id);
  return new vscode.CodeLens(lens.range, { title, command: id });
}
