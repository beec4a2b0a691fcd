// The server's life: started by the first machine that is opened, restarted on request.

import * as vscode from 'vscode';
import { LSPErrorCodes, ResponseError, State } from 'vscode-languageclient/node';
import { documentationUri } from '../documentation';
import { NOT_RUNNING } from '../notify';
import type { Method, Params, Result, Status } from '../protocol';
import { errorText, fileName, withoutLinks } from '../wording';
import { HomingClient } from './client';
import { ForeignFiles } from './foreign';
import { locateServer } from './locate';

export class Server {
  readonly log = vscode.window.createOutputChannel('Homing', { log: true });
  readonly files: ForeignFiles;
  private readonly changed = new vscode.EventEmitter<void>();
  /** Fires when a document's status changes, or the server comes or goes. */
  readonly onDidChange = this.changed.event;
  private readonly statusChanged = new vscode.EventEmitter<vscode.TextDocument>();
  /** Fires when a document has been checked, and when it no longer is. */
  readonly onDidChangeStatus = this.statusChanged.event;
  private readonly statuses = new Map<string, Status>();
  private client: HomingClient | undefined;
  private command: string | undefined;
  /** Starts and stops wait their turn here. Undefined until the server is first needed. */
  private lifecycle: Promise<void> | undefined;
  private hasStopped = false;

  constructor(private readonly context: vscode.ExtensionContext) {
    this.files = new ForeignFiles(documentationUri(context.extensionUri));
    context.subscriptions.push(
      this.log,
      this.changed,
      this.statusChanged,
      vscode.workspace.onDidOpenTextDocument((document) => this.startFor(document)),
      vscode.workspace.onDidChangeTextDocument(({ document }) => this.startFor(document)),
      vscode.workspace.onDidCloseTextDocument((document) => {
        this.forget(document);
        // A request outlasts a close, unless the next new file would get the same name. A change
        // of language does not really close a document.
        const isKept = this.files.isRequested(document) && !document.isUntitled;
        if (document.isClosed && !isKept) this.files.release(document);
      }),
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (this.lifecycle && event.affectsConfiguration('homing.server')) void this.restart();
        else if (event.affectsConfiguration('homing')) void this.client?.sendSettings();
        if (event.affectsConfiguration('homing.anyDiagram')) this.discoverAgain();
      }),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
        this.files.followCursor(textEditor);
      }),
    );
    for (const document of vscode.workspace.textDocuments) this.startFor(document);
  }

  /** Whether the server could not start, or has crashed for good. */
  get isDown(): boolean {
    return this.hasStopped;
  }

  status({ uri }: { uri: vscode.Uri }): Status | undefined {
    return this.statuses.get(uri.toString());
  }

  /** Waits until the server has checked some version of the document. */
  async checked(document: vscode.TextDocument): Promise<void> {
    while (!this.status(document)) {
      if (document.isClosed || !this.files.covers(document)) {
        throw new Error(`Homing is not checking ${fileName(document.uri)}.`);
      }
      if (this.isDown) throw new Error(NOT_RUNNING);
      await new Promise<void>((resolve) => {
        const listener = this.onDidChange(() => {
          listener.dispose();
          resolve();
        });
      });
    }
  }

  /** The `homing` program that serves, which is also the command line. */
  async program(): Promise<string> {
    await this.lifecycle;
    if (this.command === undefined) throw new Error(NOT_RUNNING);
    return this.command;
  }

  check(document: vscode.TextDocument): void {
    this.files.request(document);
    this.startFor(document);
    this.changed.fire();
  }

  stopChecking(document: vscode.TextDocument): void {
    this.files.release(document);
    if (this.files.covers(document)) this.changed.fire();
    else this.forget(document);
  }

  /** Null where the document holds no readable machine. */
  async request<M extends Method>(
    method: M,
    document: vscode.TextDocument,
    params: Params<M>,
    token?: vscode.CancellationToken,
  ): Promise<Result<M> | null> {
    await this.lifecycle;
    if (!this.client) throw new Error(NOT_RUNNING);
    const full = { ...params, textDocument: { uri: document.uri.toString() } };
    const { version } = document;
    try {
      // The library would take an undefined token for a second parameter.
      return await (token
        ? this.client.sendRequest<Result<M>>(method, full, token)
        : this.client.sendRequest<Result<M>>(method, full));
    } catch (error) {
      // The server drops a question that an edit overtakes, so it is put again for the new text.
      const isSuperseded =
        error instanceof ResponseError && error.code === LSPErrorCodes.ContentModified;
      if (!isSuperseded || document.version === version) throw error;
      return this.request(method, document, params, token);
    }
  }

  restart(): Promise<void> {
    return (this.lifecycle = this.stop().then(() => this.start()));
  }

  async stop(): Promise<void> {
    await this.lifecycle;
    const client = this.client;
    this.client = undefined;
    await client?.dispose().catch((error: unknown) => this.log.warn(errorText(error)));
  }

  private discoverAgain(): void {
    for (const document of vscode.workspace.textDocuments) {
      if (!this.files.isRequested(document)) this.stopChecking(document);
      this.startFor(document);
    }
  }

  private startFor(document: vscode.TextDocument): void {
    this.files.discover(document);
    if (this.files.covers(document)) this.lifecycle ??= this.start();
  }

  private forget(document: vscode.TextDocument): void {
    // Someone may be waiting in `checked` for a machine that has had no status yet.
    if (this.statuses.delete(document.uri.toString())) this.statusChanged.fire(document);
    else if (!this.files.covers(document)) return;
    this.changed.fire();
  }

  private async start(): Promise<void> {
    this.reset(false);
    const { command, failures } = await locateServer({
      // VS Code leaves out an untrusted workspace's value: see restrictedConfigurations.
      configured: vscode.workspace.getConfiguration('homing').get('server.path', '').trim(),
      workspace: vscode.workspace.isTrusted
        ? vscode.workspace.workspaceFolders?.[0]?.uri.fsPath
        : undefined,
      extension: this.context.extensionPath,
    });
    this.command = command;
    for (const { message } of failures) this.log.warn(message);
    const reasons = failures.map(({ message }) => message).join(' ');
    if (command === undefined) {
      this.fail(reasons);
      return;
    }
    if (failures.some(({ origin }) => origin === 'configured')) {
      void this.report(vscode.window.showWarningMessage, `${reasons} Using ${command} instead.`);
    }
    this.log.info(`Starting ${command}`);
    await this.connect(command).catch((error: unknown) => this.fail(errorText(error)));
  }

  private async connect(command: string): Promise<void> {
    const client = new HomingClient(command, this.context.extensionUri, this.log, this.files);
    this.client = client;
    this.files.joinClient(client);
    client.onNotification('homing/status', (status: Status) => {
      // VS Code has one spelling of each URI, which the server's need not be.
      const id = vscode.Uri.parse(status.uri).toString();
      const document = vscode.workspace.textDocuments.find(({ uri }) => uri.toString() === id);
      // The status may have been on its way when the document was closed or released.
      if (!document || !this.files.covers(document)) return;
      this.statuses.set(id, status);
      client.refreshLensesSoon(document);
      this.statusChanged.fire(document);
      this.changed.fire();
    });
    client.onDidChangeState(({ newState }) => {
      // A client that a restart has replaced still reports its own end.
      if (client !== this.client) return;
      this.reset(newState === State.Stopped || newState === State.StartFailed);
    });
    await client.start();
  }

  private reset(hasStopped: boolean): void {
    this.hasStopped = hasStopped;
    this.statuses.clear();
    this.changed.fire();
  }

  private fail(reasons: string): void {
    this.reset(true);
    void this.report(
      vscode.window.showErrorMessage,
      `The Homing server could not start. ${reasons}`,
    );
  }

  private async report(
    show: (message: string, ...choices: string[]) => Thenable<string | undefined>,
    message: string,
  ): Promise<void> {
    const choice = await show(withoutLinks(message), 'Open Settings', 'Show Log');
    if (choice === 'Show Log') this.log.show();
    if (choice === 'Open Settings') {
      await vscode.commands.executeCommand('workbench.action.openSettings', 'homing.server.path');
    }
  }
}
