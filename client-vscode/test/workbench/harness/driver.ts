// An extension that only the tests install. Through it they set the scene, and learn when VS Code
// has finished: a key or a click gives no sign of that. What is tested is done as a user does it.

import { createServer } from 'node:http';
import { homedir } from 'node:os';
import path from 'node:path';
import { json } from 'node:stream/consumers';
import * as vscode from 'vscode';

const { commands, languages, window, workspace } = vscode;

/** What `reset` has to take back. */
const changedSettings = new Set<string>();
const additions: vscode.Disposable[] = [];

/** Where VS Code last asked for code actions. */
let lastAsked: { document: vscode.TextDocument; start: vscode.Position } | undefined;

const operations = {
  isReady: () => true,

  async execute(command: string, ...args: unknown[]): Promise<void> {
    await commands.executeCommand(command, ...args);
  },

  /** `openTextDocument` would keep the document open for minutes after its tab has closed. */
  async open(file: string): Promise<void> {
    await commands.executeCommand('vscode.open', vscode.Uri.file(file), vscode.ViewColumn.One);
  },

  /** Focuses the first group's editor, with the cursor at a place that is counted from 1. */
  async goTo(line: number, column: number): Promise<void> {
    const { One } = vscode.ViewColumn;
    const editor = window.visibleTextEditors.find(({ viewColumn }) => viewColumn === One);
    if (!editor) throw new Error('The first group shows no text.');
    const selection = new vscode.Range(line - 1, column - 1, line - 1, column - 1);
    await window.showTextDocument(editor.document, { viewColumn: One, selection });
  },

  /** Whether VS Code has asked for the code actions at the cursor, as it does by itself. */
  hasAskedForActions(): boolean {
    const editor = window.activeTextEditor;
    if (!editor || lastAsked?.document !== editor.document) return false;
    return lastAsked.start.isEqual(editor.selection.start);
  },

  async configure(settings: Record<string, unknown>): Promise<void> {
    for (const [key, value] of Object.entries(settings)) {
      changedSettings.add(key);
      await workspace.getConfiguration().update(key, value, vscode.ConfigurationTarget.Global);
    }
  },

  /**
   * Adds a lens that holds up the others on its line until VS Code has listed them all once more.
   * A busy machine has that effect now and then.
   */
  addSlowLens(line: number): void {
    const range = new vscode.Range(line - 1, 0, line - 1, 0);
    const changed = new vscode.EventEmitter<void>();
    let isFirst = true;
    let onListed: (() => void) | undefined;
    const provider: vscode.CodeLensProvider = {
      onDidChangeCodeLenses: changed.event,
      provideCodeLenses() {
        // VS Code must have the new list by then, but waits 250 ms before it resolves that one.
        if (onListed) setTimeout(onListed, 100);
        return [new vscode.CodeLens(range)];
      },
      async resolveCodeLens() {
        if (isFirst) {
          isFirst = false;
          changed.fire();
          await new Promise<void>((resolve) => (onListed = resolve));
        }
        return new vscode.CodeLens(range, { title: 'slow', command: '' });
      },
    };
    additions.push(languages.registerCodeLensProvider('fsm', provider));
  },

  /** Leaves no editor, file, changed setting, test result or message, and a new server. */
  async reset(): Promise<void> {
    for (const addition of additions.splice(0)) addition.dispose();
    await closeEditors();
    await deleteFiles();
    await operations.configure(
      Object.fromEntries([...changedSettings].map((key) => [key, undefined])),
    );
    changedSettings.clear();
    for (const command of [
      'homing.restartServer',
      'testing.coverage.close',
      'testing.clearTestResults',
      'workbench.action.closePanel',
      'workbench.files.action.focusFilesExplorer',
      'notifications.clearAll',
    ]) {
      await commands.executeCommand(command);
    }
  },
};

export type Operations = typeof operations;

/** An unsaved text is reverted first, or VS Code would ask whether to save it. */
async function closeEditors(): Promise<void> {
  for (const document of workspace.textDocuments.filter(({ isDirty }) => isDirty)) {
    await window.showTextDocument(document, vscode.ViewColumn.One);
    await commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
  }
  await commands.executeCommand('workbench.action.closeAllGroups');
}

/** As an edit, for only then does VS Code close the documents that extensions have opened. */
async function deleteFiles(): Promise<void> {
  const edit = new vscode.WorkspaceEdit();
  for (const { uri } of workspace.workspaceFolders ?? []) {
    for (const [name] of await workspace.fs.readDirectory(uri))
      edit.deleteFile(vscode.Uri.joinPath(uri, name), { recursive: true });
  }
  await workspace.applyEdit(edit);
}

export function activate(): void {
  languages.registerCodeActionsProvider('*', {
    provideCodeActions(document, { start }) {
      lastAsked = { document, start };
      return [];
    },
  });
  // The socket is in the test's own temporary folder, which is VS Code's home.
  createServer((request, response) => {
    json(request)
      .then((call) => {
        const [name, ...args] = call as [keyof Operations, ...unknown[]];
        return (operations as Record<string, (...args: unknown[]) => unknown>)[name]?.(...args);
      })
      .then(
        (result) => response.end(JSON.stringify(result ?? null)),
        (error: unknown) => response.writeHead(500).end(String(error)),
      );
  }).listen(path.join(homedir(), 'driver.sock'));
}
