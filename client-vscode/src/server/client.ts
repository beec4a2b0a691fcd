// Configures the language client.

import readline from 'node:readline';
import type { Readable } from 'node:stream';
import * as vscode from 'vscode';
import {
  ErrorAction,
  type ErrorHandler,
  type InitializeParams,
  LanguageClient,
  type Middleware,
  RevealOutputChannelOn,
} from 'vscode-languageclient/node';
import { documentationUri, linkToPreview } from '../documentation';
import { type ForeignFiles, OWN_FILES } from './foreign';
import { LensReminders, withoutArguments } from './lenses';

export class HomingClient extends LanguageClient {
  constructor(
    command: string,
    extension: vscode.Uri,
    log: vscode.LogOutputChannel,
    files: ForeignFiles,
    private readonly reminders = new LensReminders(),
  ) {
    const level = vscode.workspace.getConfiguration('homing').get<string>('server.log', 'off');
    const env = level === 'off' ? process.env : { ...process.env, HOMING_LOG: level };
    // Windows looks for programs in the working folder, so that must not be the workspace.
    const server = { command, args: ['lsp'], options: { cwd: extension.fsPath, env } };
    super('homing', 'Homing', server, {
      documentSelector: OWN_FILES,
      outputChannel: log,
      revealOutputChannelOn: RevealOutputChannelOn.Never,
      initializationOptions: () => ({
        ...settings(),
        documentation: documentationUri(extension).toString(),
      }),
      middleware: middleware(files, reminders),
      stdioOptions: { stdout: copyToLog, stderr: copyToLog },
    });
  }

  async sendSettings(): Promise<void> {
    if (!this.needsStop()) return;
    await this.sendNotification('workspace/didChangeConfiguration', {
      settings: { homing: settings() },
    });
  }

  refreshLensesSoon(document: vscode.TextDocument): void {
    const provider = () => this.getFeature('textDocument/codeLens').getProvider(document);
    this.reminders.start(document, () => provider()?.onDidChangeCodeLensEmitter.fire());
  }

  /**
   * A write may find that the server has died before its output is seen to end. The library would
   * then stop for good, so this only logs the error, and that end restarts the server.
   */
  override createDefaultErrorHandler(maxRestartCount?: number): ErrorHandler {
    const usual = super.createDefaultErrorHandler(maxRestartCount);
    return {
      error: () => ({ action: ErrorAction.Continue, handled: true }),
      closed: () => usual.closed(),
    };
  }

  protected override fillInitializeParams(params: InitializeParams): void {
    super.fillInitializeParams(params);
    params.capabilities.experimental = { homing: true };
  }
}

function settings(): object | undefined {
  return vscode.workspace.getConfiguration().get('homing');
}

/** A line of the server's log begins with its level. Any other, such as a panic, is an error. */
function copyToLog(stream: Readable, log: vscode.LogOutputChannel): void {
  readline.createInterface(stream).on('line', (line) => {
    const [, level, text = line] = /^ *(WARN|INFO|DEBUG|TRACE) (.*)/.exec(line) ?? [];
    if (level === undefined) log.error(text);
    else if (level === 'WARN') log.warn(text);
    // The channel hides its own lower levels by default, and the user has asked for these lines.
    else log.info(text);
  });
}

function middleware(files: ForeignFiles, reminders: LensReminders): Middleware {
  const sent = new WeakSet<vscode.TextDocumentChangeEvent>();
  return {
    async didOpen(document, next) {
      await next(document);
      files.didOpen(document);
    },
    // A document that two selectors match, such as a .dot file set to our language, would have
    // each edit sent twice.
    async didChange(event, next) {
      if (sent.has(event)) return;
      sent.add(event);
      await next(event);
    },
    // The client library drops the version of an action's edit, and deriving a test takes time.
    async resolveCodeAction(action, token, next) {
      const document = vscode.window.activeTextEditor?.document;
      const version = document?.version;
      const resolved = await next(action, token);
      if (document?.version !== version) throw new vscode.CancellationError();
      return resolved;
    },
    provideCodeLenses(document, token, next) {
      reminders.asked.add(document);
      return next(document, token);
    },
    resolveCodeLens: async (lens, token, next) => withoutArguments(await next(lens, token)),
    handleDiagnostics(uri, diagnostics, next) {
      diagnostics.forEach(linkToPreview);
      next(uri, diagnostics);
    },
  };
}
