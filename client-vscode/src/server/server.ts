// The server's life: started by the first machine that is opened, restarted on request.

import * as vscode from 'vscode';
import { LSPErrorCodes, ResponseError, State } from 'vscode-languageclient/node';
import type { Method, Params, Result, Status } from '../protocol';
import { errorText, withoutLinks } from '../wording';
import { HomingClient } from './client';
import { ForeignFiles } from './foreign';
import { locateServer } from './locate';

export class Server {
  readonly log = vscode.window.createOutputChannel('Homing', { log: true });
  readonly files = new ForeignFiles();
  private readonly changed = new vscode.EventEmitter<void>();
  /** Fires when a document's status changes, or the server comes or goes. */
  readonly onDidChange = this.changed.event;
  private readonly statuses = new Map<string, Status>();
  private client: HomingClient | undefined;
  /** Starts and stops wait their turn here. Undefined until the server is first needed. */
  private lifecycle: Promise<void> | undefined;
  private hasStopped = false;

  constructor(private readonly context: vscode.ExtensionContext) {
    context.subscriptions.push(
      this.log,
      this.changed,
      vscode.workspace.onDidOpenTextDocument((document) => this.startFor(document)),
      vscode.workspace.onDidCloseTextDocument((document) => this.forget(document)),
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (this.lifecycle && event.affectsConfiguration('homing.server.path')) void this.restart();
        else if (event.affectsConfiguration('homing')) void this.client?.sendSettings();
      }),
    );
    for (const document of vscode.workspace.textDocuments) this.startFor(document);
  }

  /** Whether the server could not start, or has crashed for good. */
  get isDown(): boolean {
    return this.hasStopped;
  }

  status(document: vscode.TextDocument): Status | undefined {
    return this.statuses.get(document.uri.toString());
  }

  check(document: vscode.TextDocument): void {
    this.files.request(document);
    this.startFor(document);
    this.changed.fire();
  }

  stopChecking(document: vscode.TextDocument): void {
    this.files.release(document);
    this.forget(document);
  }

  /** Null where the document holds no readable machine. */
  async request<M extends Method>(
    method: M,
    document: vscode.TextDocument,
    params: Params<M>,
    token?: vscode.CancellationToken,
  ): Promise<Result<M> | null> {
    await this.lifecycle;
    if (!this.client) throw new Error('The Homing server is not running.');
    const full = { ...params, textDocument: { uri: document.uri.toString() } };
    const { version } = document;
    try {
      return await (token
        ? this.client.sendRequest<Result<M>>(method, full, token)
        : this.client.sendRequest<Result<M>>(method, full));
    } catch (error) {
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

  private startFor(document: vscode.TextDocument): void {
    if (this.files.covers(document)) this.lifecycle ??= this.start();
  }

  private forget(document: vscode.TextDocument): void {
    if (this.statuses.delete(document.uri.toString())) this.changed.fire();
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
    const client = new HomingClient(command, this.context.extensionUri, this.log);
    this.client = client;
    this.files.joinClient(client);
    client.onNotification('homing/status', (status: Status) => {
      this.statuses.set(vscode.Uri.parse(status.uri).toString(), status);
      this.changed.fire();
    });
    client.onDidChangeState(({ newState }) => {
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
