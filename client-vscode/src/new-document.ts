// Commands that open an untitled .fsm document.

import * as vscode from 'vscode';
import type { Goal } from './protocol';
import type { Server } from './server/server';

export async function openAsFsm(
  server: Server,
  document: vscode.TextDocument,
  test: Goal | undefined,
): Promise<void> {
  const progress = test
    ? {
        location: vscode.ProgressLocation.Notification,
        title: 'Deriving a test',
        cancellable: true,
      }
    : { location: vscode.ProgressLocation.Window, title: 'Converting to .fsm' };
  await vscode.window.withProgress(progress, async (_, token) => {
    try {
      const result = await server.request('homing/convert', document, { to: 'fsm', test }, token);
      if (!result) throw new Error('This file holds no machine that Homing can read.');
      await openUntitled(result.text, vscode.ViewColumn.Active);
    } catch (error) {
      if (!token.isCancellationRequested) throw error;
    }
  });
}

export async function openExample(extension: vscode.Uri): Promise<void> {
  const bytes = await vscode.workspace.fs.readFile(
    vscode.Uri.joinPath(extension, 'media', 'walkthrough', 'example.fsm'),
  );
  // Beside the walkthrough, which would otherwise be hidden.
  const isWalkthrough =
    !vscode.window.activeTextEditor && vscode.window.tabGroups.activeTabGroup.activeTab;
  await openUntitled(
    new TextDecoder().decode(bytes),
    isWalkthrough ? vscode.ViewColumn.Beside : vscode.ViewColumn.Active,
  );
}

async function openUntitled(content: string, column: vscode.ViewColumn): Promise<void> {
  const document = await vscode.workspace.openTextDocument({ language: 'fsm', content });
  await vscode.window.showTextDocument(document, column);
}
