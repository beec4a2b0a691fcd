// Commands that open a machine as an untitled document.

import * as vscode from 'vscode';
import { NO_MACHINE, cancellably } from './notify';
import type { Goal } from './protocol';
import type { Server } from './server/server';

export async function openAsFsm(
  server: Server,
  document: vscode.TextDocument,
  test: Goal | undefined,
): Promise<void> {
  const convert = async (token?: vscode.CancellationToken) => {
    const result = await server.request('homing/convert', document, { to: 'fsm', test }, token);
    if (!result) throw new Error(NO_MACHINE);
    await openUntitled(result.text, 'fsm', vscode.ViewColumn.Active);
  };
  // Only deriving a test can take long enough to need a way out.
  const quietly = { location: vscode.ProgressLocation.Window, title: 'Converting to .fsm' };
  if (test) await cancellably('Deriving a test', convert);
  else await vscode.window.withProgress(quietly, () => convert());
}

/** Opens a copy of one of the walkthrough's machines, which the user is free to change. */
export async function openExample(
  extension: vscode.Uri,
  file: string,
  language: string,
): Promise<vscode.TextDocument> {
  const bytes = await vscode.workspace.fs.readFile(
    vscode.Uri.joinPath(extension, 'media', 'walkthrough', file),
  );
  // Beside the walkthrough, which would otherwise be hidden.
  const isWalkthrough =
    !vscode.window.activeTextEditor && vscode.window.tabGroups.activeTabGroup.activeTab;
  return openUntitled(
    new TextDecoder().decode(bytes),
    language,
    isWalkthrough ? vscode.ViewColumn.Beside : vscode.ViewColumn.Active,
  );
}

/** A language that no extension provides becomes plain text. */
export async function openUntitled(
  content: string,
  language: string,
  column: vscode.ViewColumn,
): Promise<vscode.TextDocument> {
  if (!(await vscode.languages.getLanguages()).includes(language)) language = 'plaintext';
  const document = await vscode.workspace.openTextDocument({ language, content });
  await vscode.window.showTextDocument(document, column);
  return document;
}
