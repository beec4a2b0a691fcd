// The diagram panel beside the text. It follows the active machine, and passes the page's
// questions on to the server.

import path from 'node:path';
import * as vscode from 'vscode';
import type { FromPanel, ToPanel } from '../messages';
import { NOT_RUNNING, showError } from '../notify';
import type { Range, Status, ViewRequest } from '../protocol';
import { toRange } from '../ranges';
import type { Server } from '../server/server';
import type { Suspects } from '../suspects';
import { errorText, fileName } from '../wording';
import { page } from './page';

export class DiagramPanel {
  readonly panel: vscode.WebviewPanel;
  private readonly requests = new Map<number, vscode.CancellationTokenSource>();
  private cursorRequest: vscode.CancellationTokenSource | undefined;
  private shownStatus: Status | undefined;
  /** Kept until the page listens and has the document, which would otherwise reset the view. */
  private waitingView: ViewRequest | undefined;
  /** Whether the page has said that it listens. */
  private isReady = false;

  constructor(
    private readonly server: Server,
    private readonly suspects: Suspects,
    extension: vscode.Uri,
    public document: vscode.TextDocument,
  ) {
    const assets = vscode.Uri.joinPath(extension, 'dist');
    // `Beside` is relative to the active group, which may hold the walkthrough and not the text.
    const column = this.editor()?.viewColumn;
    this.panel = vscode.window.createWebviewPanel(
      'homing.diagram',
      'Diagram',
      // eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- columns are numbered in order
      { viewColumn: column ? column + 1 : vscode.ViewColumn.Beside, preserveFocus: true },
      {
        enableScripts: true,
        enableForms: false,
        localResourceRoots: [assets],
        retainContextWhenHidden: true,
      },
    );
    this.panel.iconPath = vscode.Uri.joinPath(extension, 'media', 'file.svg');
    this.panel.webview.html = page(this.panel.webview, assets);

    const listeners = vscode.Disposable.from(
      this.panel.webview.onDidReceiveMessage((message: FromPanel) =>
        this.receive(message).catch(showError),
      ),
      this.panel.onDidChangeViewState(() => this.sync()),
      server.onDidChange(() => this.follow()),
      suspects.onDidChange(() => {
        this.shownStatus = undefined;
        this.sync();
      }),
      vscode.window.onDidChangeActiveTextEditor((active) => this.leaveHiddenMachine(active)),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
        if (textEditor.document === this.document) void this.sendCursor();
      }),
    );
    this.panel.onDidDispose(() => {
      this.isReady = false;
      listeners.dispose();
      for (const request of this.requests.values()) request.cancel();
    });
  }

  show(document: vscode.TextDocument, request: ViewRequest): void {
    this.document = document;
    this.waitingView = request;
    // "Try it" and a run are played with the keyboard; the other views are watched while typing.
    this.panel.reveal(this.panel.viewColumn, request.view !== 'play' && request.view !== 'run');
    this.sync();
  }

  /** Goes over to the active editor's machine, once the server has found one there. */
  private follow(): void {
    const active = vscode.window.activeTextEditor?.document;
    if (active && this.server.status(active)?.verdict) this.document = active;
    this.sync();
  }

  /** Leaves a machine that another file has replaced, or its picture would pass for that file's. */
  private leaveHiddenMachine(active: vscode.TextEditor | undefined): void {
    // An editor without a column is a part of another view, such as Output.
    if (active?.viewColumn && !this.editor()) this.document = active.document;
    this.follow();
  }

  /** Tells the page what has changed. A hidden page is left alone until it is shown again. */
  private sync(): void {
    if (!this.isReady || !this.panel.visible) return;
    const name = fileName(this.document.uri);
    const status = this.server.status(this.document);
    this.panel.title = `Diagram of ${name}`;
    if (!status) {
      this.post({ kind: 'unavailable', reason: this.whyNoStatus(name) });
    } else if (status !== this.shownStatus) {
      this.post({ kind: 'document', name, status, suspects: this.suspects.of(this.document) });
      void this.sendCursor();
    }
    this.shownStatus = status;
    if (status && this.waitingView) {
      this.post({ kind: 'show', request: this.waitingView });
      this.waitingView = undefined;
    }
  }

  private whyNoStatus(name: string): string {
    if (this.server.isDown) return NOT_RUNNING;
    const isChecked = !this.document.isClosed && this.server.files.covers(this.document);
    if (isChecked) return `Checking ${name}…`;
    return this.document.isClosed
      ? 'Open a machine to see its diagram.'
      : `Homing is not checking ${name}.`;
  }

  private editor(): vscode.TextEditor | undefined {
    return [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors].find(
      (editor) => editor?.document === this.document,
    );
  }

  private async sendCursor(): Promise<void> {
    this.cursorRequest?.cancel();
    const active = this.editor()?.selection.active;
    if (!active || !this.isReady || !this.panel.visible) return;
    const { token } = (this.cursorRequest = new vscode.CancellationTokenSource());
    const position = { line: active.line, character: active.character };
    // A failure only means that nothing is lit; the view's own requests report the cause.
    const cursor = await this.server
      .request('homing/stateAt', this.document, { position }, token)
      .catch(() => null);
    if (cursor && !token.isCancellationRequested) this.post({ kind: 'cursor', cursor });
  }

  private async receive(message: FromPanel): Promise<void> {
    switch (message.kind) {
      case 'ready':
        this.isReady = true;
        this.shownStatus = undefined;
        this.sync();
        break;
      case 'request':
        await this.forward(message);
        break;
      case 'cancel':
        this.requests.get(message.id)?.cancel();
        break;
      case 'reveal':
        await this.reveal(message.range);
        break;
      case 'export':
        await this.save(message.view, message.svg);
    }
  }

  private async forward({ id, method, params }: FromPanel & { kind: 'request' }): Promise<void> {
    const source = new vscode.CancellationTokenSource();
    this.requests.set(id, source);
    try {
      const result = await this.server.request(method, this.document, params, source.token);
      this.post({ kind: 'result', id, result });
    } catch (error) {
      this.post({ kind: 'failure', id, message: errorText(error) });
    } finally {
      this.requests.delete(id);
    }
  }

  /** Leaves the focus in the panel, so that the keyboard can go on exploring. */
  private async reveal({ start }: Range): Promise<void> {
    const { One, Two } = vscode.ViewColumn;
    const beside = this.panel.viewColumn === One ? Two : One;
    await vscode.window.showTextDocument(this.document, {
      viewColumn: this.editor()?.viewColumn ?? beside,
      preserveFocus: true,
      selection: toRange({ start, end: start }),
    });
  }

  private async save(view: string, svg: string): Promise<void> {
    const source = this.document.uri;
    const folder = this.document.isUntitled
      ? vscode.workspace.workspaceFolders?.[0]?.uri
      : vscode.Uri.joinPath(source, '..');
    const name = `${path.posix.parse(source.path).name}-${view}.svg`;
    const target = await vscode.window.showSaveDialog({
      defaultUri: folder && vscode.Uri.joinPath(folder, name),
      filters: { 'SVG image': ['svg'] },
    });
    if (target) await vscode.workspace.fs.writeFile(target, Buffer.from(svg));
  }

  private post(message: ToPanel): void {
    if (this.isReady) void this.panel.webview.postMessage(message);
  }
}
