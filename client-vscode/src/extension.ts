// The entry point: wires the commands to the server, the status bar, the diagram and the Testing view.

import * as vscode from 'vscode';
import { Comparer } from './compare';
import { DiagramPanel } from './diagram/panel';
import { explain } from './documentation';
import { openAsFsm, openExample } from './new-document';
import type { Goal, ViewRequest } from './protocol';
import { Server } from './server/server';
import { StatusBar } from './status-bar';
import { type FailureSource, checkLog, stepThrough } from './testing/commands';
import { exportTest } from './testing/export';
import { TestingView, hasTests } from './testing/view';
import { errorText, withoutLinks } from './wording';

/** A menu passes the file's URI, the server an object, and the command palette nothing. */
type Argument<T> = vscode.Uri | (T & { uri?: string }) | undefined;

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const { extensionUri, subscriptions } = context;
  const server = (running = new Server(context));
  const comparer = new Comparer(server, subscriptions);
  let diagram: DiagramPanel | undefined;

  const activeDocument = () =>
    diagram?.panel.active ? diagram.document : vscode.window.activeTextEditor?.document;
  new StatusBar(server, activeDocument, subscriptions).update();

  // The extension is active in every window. Only one that has machines gets a Testing view.
  let testing: TestingView | undefined;
  const testingView = () => (testing ??= new TestingView(server, subscriptions));
  subscriptions.push(
    server.onDidChangeStatus((document) => server.status(document)?.verdict && testingView()),
  );
  void hasTests().then((has) => has && testingView());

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
    exportTest: async (argument: Argument<object>) =>
      exportTest(server, await machineFor(argument)),
    compareWithFile: async (argument: Argument<object>) =>
      comparer.withFile(await machineFor(argument)),
    compareWithLastCommit: async (argument: Argument<object>) =>
      comparer.withLastCommit(await machineFor(argument)),
    checkLog: async (argument: Argument<object>) =>
      checkLog(testingView(), await machineFor(argument)),
    stepThrough: (source: FailureSource) => stepThrough(testingView(), source),
    openExample: () => openExample(extensionUri, 'example.fsm', 'fsm'),
    openStatechartExample: async () =>
      server.check(await openExample(extensionUri, 'card-reader.puml', 'plantuml')),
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
