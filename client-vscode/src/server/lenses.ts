// Keeps the code lenses from losing their clicks.
//
// VS Code holds the arguments of a lens's command only as long as the list that the lens came in.
// If a newer list arrives while a lens is being resolved, the new lens inherits the old command,
// and every click on it fails with "Actual command not found". Our reminders, a change of focus and
// other extensions all bring newer lists. A command without arguments cannot go stale, so each
// distinct click gets a command of its own.

import * as vscode from 'vscode';

const registered = new Set<string>();

export function withoutArguments(lens: vscode.CodeLens | null | undefined) {
  if (!lens?.command?.arguments) return lens;
  const { title, command, arguments: args } = lens.command;
  const id = `${command} ${JSON.stringify(args)}`;
  const run = () => vscode.commands.executeCommand(command, ...(args as unknown[]));
  if (!registered.has(id)) vscode.commands.registerCommand(id, run);
  registered.add(id);
  return new vscode.CodeLens(lens.range, { title, command: id });
}
