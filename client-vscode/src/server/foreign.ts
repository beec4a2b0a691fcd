// Attaches the server to files in other formats. They keep their own language, and get only the
// features that add to another extension's: no formatter, colours, outline or completion.

import * as vscode from 'vscode';
import type {
  DynamicFeature,
  FeatureState,
  LanguageClient,
  StaticFeature,
  TextDocumentFilter,
} from 'vscode-languageclient/node';
import { TextDocumentSyncKind } from 'vscode-languageclient/node';

export const OWN_FILES = ['file', 'untitled'].map((scheme) => ({ scheme, language: 'fsm' }));

const FOREIGN_FILES = [
  { scheme: 'file', pattern: '**/*.{dot,gv,kiss,kiss2,mmd,mermaid,puml,plantuml,pu,iuml}' },
];

/** The files that the server checks besides .fsm: by their extension, or at the user's request. */
export class ForeignFiles implements StaticFeature {
  private readonly requested = new Map<string, TextDocumentFilter>();
  private client: LanguageClient | undefined;
  private isInitialized = false;

  covers(document: vscode.TextDocument): boolean {
    return (
      this.isRequested(document) ||
      vscode.languages.match([...OWN_FILES, ...FOREIGN_FILES], document) > 0
    );
  }

  isRequested(document: vscode.TextDocument): boolean {
    return this.requested.has(document.uri.toString());
  }

  request(document: vscode.TextDocument): void {
    if (this.covers(document)) return;
    const id = document.uri.toString();
    const filter = { scheme: document.uri.scheme, pattern: document.uri.fsPath };
    this.requested.set(id, filter);
    if (this.isInitialized) this.register(id, [filter]);
  }

  release(document: vscode.TextDocument): void {
    const id = document.uri.toString();
    if (!this.requested.delete(id)) return;
    for (const [feature] of this.features()) feature.unregister(id);
  }

  joinClient(client: LanguageClient): void {
    this.client = client;
    client.registerFeature(this);
  }

  fillClientCapabilities(): void {
    // Attaching needs nothing from the server.
  }

  /** The client calls this whenever a server has started, also after a crash. */
  initialize(): void {
    this.isInitialized = true;
    this.register('foreign', FOREIGN_FILES);
    for (const [id, filter] of this.requested) this.register(id, [filter]);
  }

  clear(): void {
    this.isInitialized = false;
  }

  getState(): FeatureState {
    return { kind: 'static' };
  }

  private register(id: string, documentSelector: TextDocumentFilter[]): void {
    for (const [feature, options] of this.features()) {
      feature.register({ id, registerOptions: { ...options, documentSelector } });
    }
  }

  private features(): [DynamicFeature<object>, object][] {
    const client = this.client;
    const offered = client?.initializeResult?.capabilities;
    if (!client || !offered || !this.isInitialized) return [];
    const features: [DynamicFeature<object>, object | boolean | undefined][] = [
      [client.getFeature('textDocument/didOpen'), true],
      [client.getFeature('textDocument/didChange'), { syncKind: TextDocumentSyncKind.Incremental }],
      [client.getFeature('textDocument/didClose'), true],
      [client.getFeature('textDocument/hover'), offered.hoverProvider],
      [client.getFeature('textDocument/codeAction'), offered.codeActionProvider],
      [client.getFeature('textDocument/codeLens'), offered.codeLensProvider],
    ];
    return features
      .filter(([, options]) => options)
      .map(([feature, options]) => [feature, typeof options === 'object' ? options : {}]);
  }
}
