// Works round two faults of VS Code, which would leave a code lens missing, stale or dead.

import * as vscode from 'vscode';
import type { Position } from '../protocol';
import { toRange } from '../ranges';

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
  const { title, command } = lens.command;
  const [argument] = lens.command.arguments as [LensArgument];
  const id = `${command} ${JSON.stringify(argument)}`;
  const run = async () => {
    await chooseDiagram(argument);
    await vscode.commands.executeCommand(command, argument);
  };
  if (!registered.has(id)) vscode.commands.registerCommand(id, run);
  registered.add(id);
  const { data } = lens as { data?: { tooltip?: string } };
  return new vscode.CodeLens(lens.range, { title, command: id, tooltip: data?.tooltip });
}

interface LensArgument {
  uri: string;
  /** In Markdown, where the lens's diagram starts. */
  position?: Position;
}

/** In Markdown the cursor chooses the diagram, and a click on a lens does not move it. */
async function chooseDiagram({ uri, position }: LensArgument): Promise<void> {
  if (!position) return;
  const selection = toRange({ start: position, end: position });
  await vscode.window.showTextDocument(vscode.Uri.parse(uri), { selection });
}
