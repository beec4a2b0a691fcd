// The entry point: wires the commands to the server, the status bar, the diagram and the Testing view.

import * as vscode from 'vscode';
import { Comparer } from './compare';
import { DiagramPanel } from './diagram/panel';
import { explain } from './documentation';
import { openAsFsm, openExample } from './new-document';
import { showError } from './notify';
import type { Goal, ViewRequest } from './protocol';
import { Server } from './server/server';
import { StatusBar } from './status-bar';
import { Suspects } from './suspects';
import { type FailureSource, checkLog, saveFailure, stepThrough } from './testing/commands';
import { exportTest } from './testing/export';
import { TestingView, hasTests } from './testing/view';

/** A menu passes the file's URI, the server an object, and the command palette nothing. */
type Argument<T> = vscode.Uri | (T & { uri?: string }) | undefined;

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const { extensionUri, subscriptions } = context;
  const server = (running = new Server(context));
  const comparer = new Comparer(server, subscriptions);
  const suspects = new Suspects();
  let diagram: DiagramPanel | undefined;

  // No text editor is active while the diagram has the focus.
  const activeDocument = () =>
    diagram?.panel.active ? diagram.document : vscode.window.activeTextEditor?.document;
  new StatusBar(server, activeDocument, subscriptions).update();

  // The extension is active in every window. Only one that has machines gets a Testing view.
  let testing: TestingView | undefined;
  const testingView = () => (testing ??= new TestingView(server, suspects, subscriptions));
  subscriptions.push(
    server.onDidChangeStatus((document) => {
      const status = server.status(document);
      if (status?.verdict && !status.guest) testingView();
    }),
  );
  void hasTests().then((has) => has && testingView());

  /** A command on the machine that its argument names, or else on the one in sight. */
  function onMachine<T>(run: (machine: vscode.TextDocument, options: Partial<T>) => unknown) {
    return async (argument: Argument<T>) => {
      if (argument instanceof vscode.Uri) return run(await machineAt(argument), {});
      const uri = argument?.uri ? vscode.Uri.parse(argument.uri) : undefined;
      return run(await machineAt(uri), argument ?? {});
    };
  }

  async function machineAt(uri: vscode.Uri | undefined): Promise<vscode.TextDocument> {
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

  function showDiagram(document: vscode.TextDocument, request: ViewRequest): void {
    if (!diagram) {
      diagram = new DiagramPanel(server, suspects, extensionUri, document);
      diagram.panel.onDidDispose(() => (diagram = undefined));
    }
    diagram.show(document, request);
  }

  function withActiveDocument(action: (document: vscode.TextDocument) => void): void {
    const document = activeDocument();
    if (!document) throw new Error('Open a text file first.');
    action(document);
  }

  async function checkGuest(uri: string): Promise<void> {
    const guest = await machineAt(vscode.Uri.parse(uri));
    const hasErrors = server.status(guest)?.verdict === 'invalid';
    server.check(guest);
    if (hasErrors) await vscode.commands.executeCommand('workbench.panel.markers.view.focus');
  }

  const commands: Record<string, (argument: never) => unknown> = {
    showDiagram: onMachine(showDiagram),
    tryIt: onMachine((machine) => showDiagram(machine, { view: 'play' })),
    openAsFsm: onMachine<{ test?: Goal }>((machine, { test }) => openAsFsm(server, machine, test)),
    exportTest: onMachine((machine) => exportTest(server, machine)),
    compareWithFile: onMachine((machine) => comparer.withFile(machine)),
    compareWithLastCommit: onMachine((machine) => comparer.withLastCommit(machine)),
    checkLog: onMachine((machine) => checkLog(testingView(), machine)),
    stepThrough: (source: FailureSource) => stepThrough(testingView(), source),
    saveFailure: (source: FailureSource | vscode.TestItem) => saveFailure(testingView(), source),
    openExample: (which: unknown) =>
      which === 'diagram'
        ? openExample(extensionUri, 'order.mmd', 'mermaid')
        : openExample(extensionUri, 'example.fsm', 'fsm'),
    openStatechartExample: async () =>
      server.check(await openExample(extensionUri, 'card-reader.puml', 'plantuml')),
    checkFile: (lens: { uri?: string } | undefined) =>
      lens?.uri ? checkGuest(lens.uri) : withActiveDocument((document) => server.check(document)),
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
          showError(error);
        }
      }),
    );
  }
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
