// The entry point: wires the commands to the server, the status bar and the diagram.

import * as vscode from 'vscode';
import { DiagramPanel } from './diagram/panel';
import { explain } from './documentation';
import { openAsFsm, openExample } from './new-document';
import type { Goal, ViewRequest } from './protocol';
import { Server } from './server/server';
import { StatusBar } from './status-bar';
import { errorText, withoutLinks } from './wording';

/** A menu passes the file's URI, the server an object, and the command palette nothing. */
type Argument<T> = vscode.Uri | (T & { uri?: string }) | undefined;

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const { extensionUri, subscriptions } = context;
  const server = (running = new Server(context));
  let diagram: DiagramPanel | undefined;

  const activeDocument = () =>
    diagram?.panel.active ? diagram.document : vscode.window.activeTextEditor?.document;
  new StatusBar(server, activeDocument, subscriptions).update();

  async function machineFor(argument: Argument<object>): Promise<vscode.TextDocument> {
    const uri =
      argument instanceof vscode.Uri ? argument : argument?.uri && vscode.Uri.parse(argument.uri);
    if (uri) return vscode.workspace.openTextDocument(uri);
    // From the walkthrough, no editor is active but one may be in sight.
    const inSight = [
      activeDocument(),
      ...vscode.window.visibleTextEditors.map(({ document }) => document),
    ];
    const machine = inSight.find((document) => document && server.files.covers(document));
    if (!machine) throw new Error('Open a state machine first.');
    return machine;
  }

  async function showDiagram(argument: Argument<ViewRequest>): Promise<void> {
    const document = await machineFor(argument);
    if (!diagram) {
      diagram = new DiagramPanel(server, extensionUri, document);
      diagram.panel.onDidDispose(() => (diagram = undefined));
    }
    diagram.show(document, argument instanceof vscode.Uri ? {} : (argument ?? {}));
  }

  function withActiveDocument(action: (document: vscode.TextDocument) => void): void {
    const document = activeDocument();
    if (!document) throw new Error('Open a text file first.');
    action(document);
  }

  const commands: Record<string, (argument: never) => unknown> = {
    showDiagram,
    tryIt: () => showDiagram({ view: 'play' }),
    openAsFsm: async (argument: Argument<{ test?: Goal }>) =>
      openAsFsm(
        server,
        await machineFor(argument),
        argument instanceof vscode.Uri ? undefined : argument?.test,
      ),
    openExample: () => openExample(extensionUri),
    checkFile: () => withActiveDocument((document) => server.check(document)),
    stopCheckingFile: () => withActiveDocument((document) => server.stopChecking(document)),
    explain: (code: unknown) => explain(extensionUri, code),
    restartServer: () => server.restart(),
    showLog: () => server.log.show(),
  };
  for (const [name, run] of Object.entries(commands)) {
    subscriptions.push(
      vscode.commands.registerCommand(`homing.${name}`, async (argument: never) => {
        try {
          await run(argument);
        } catch (error) {
          void vscode.window.showErrorMessage(withoutLinks(errorText(error)));
        }
      }),
    );
  }
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
