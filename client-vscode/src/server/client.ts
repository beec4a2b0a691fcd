// Configures the language client.

import * as vscode from 'vscode';
import {
  type InitializeParams,
  LanguageClient,
  type Middleware,
  RevealOutputChannelOn,
} from 'vscode-languageclient/node';
import { documentationUri, linkToPreview } from '../documentation';
import { OWN_FILES } from './foreign';

export class HomingClient extends LanguageClient {
  constructor(command: string, extension: vscode.Uri, log: vscode.LogOutputChannel) {
    // Windows looks for programs in the working folder, so that must not be the workspace.
    const server = { command, args: ['lsp'], options: { cwd: extension.fsPath } };
    super('homing', 'Homing', server, {
      documentSelector: OWN_FILES,
      outputChannel: log,
      revealOutputChannelOn: RevealOutputChannelOn.Never,
      initializationOptions: () => ({
        ...settings(),
        documentation: documentationUri(extension).toString(),
      }),
      middleware: middleware(),
    });
  }

  async sendSettings(): Promise<void> {
    if (!this.needsStop()) return;
    await this.sendNotification('workspace/didChangeConfiguration', {
      settings: { homing: settings() },
    });
  }

  protected override fillInitializeParams(params: InitializeParams): void {
    super.fillInitializeParams(params);
    params.capabilities.experimental = { homing: true };
  }
}

function settings(): object | undefined {
  return vscode.workspace.getConfiguration().get('homing');
}

function middleware(): Middleware {
  const sent = new WeakSet<vscode.TextDocumentChangeEvent>();
  return {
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
    handleDiagnostics(uri, diagnostics, next) {
      diagnostics.forEach(linkToPreview);
      next(uri, diagnostics);
    },
  };
}
