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

const EXTENSIONS = 'dot gv kiss kiss2 mmd mermaid puml plantuml pu iuml scxml'.split(' ');
const FOREIGN_FILES = [{ scheme: 'file', pattern: `**/*.{${EXTENSIONS.join(',')}}` }];

export const MACHINE_GLOB = `**/*.{fsm,${EXTENSIONS.join(',')}}`;

/** Whether the file is checked as soon as it is opened. */
export function isMachineFile({ path }: vscode.Uri): boolean {
  return ['fsm', ...EXTENSIONS].some((extension) => path.endsWith(`.${extension}`));
}

/** The files that the server checks besides .fsm: by their extension, or at the user's request. */
export class ForeignFiles implements StaticFeature {
  /** Each with the filter that attaches it, unless its extension does. */
  private readonly requested = new Map<string, TextDocumentFilter | undefined>();
  /** Where the cursor last was in each. In Markdown that chooses the diagram. */
  private readonly cursors = new Map<string, vscode.Position>();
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
    const id = document.uri.toString();
    const editor = vscode.window.visibleTextEditors.find((editor) => editor.document === document);
    if (editor) this.cursors.set(id, editor.selection.active);
    if (this.covers(document)) {
      // It is attached already, and keeps its filter if an earlier request gave it one.
      this.requested.set(id, this.requested.get(id));
      this.announce(document);
      return;
    }
    // Brackets and stars in a path are no glob.
    const pattern = document.uri.fsPath.replace(/[*?[\]{}]/g, '[$&]');
    const filter = { scheme: document.uri.scheme, pattern };
    this.requested.set(id, filter);
    if (this.isInitialized) this.register(id, [filter]);
  }

  followCursor({ document, selection }: vscode.TextEditor): void {
    const id = document.uri.toString();
    if (document.languageId !== 'markdown' || !this.requested.has(id)) return;
    if (this.cursors.get(id)?.line === selection.active.line) return;
    this.cursors.set(id, selection.active);
    this.announce(document);
  }

  /** Tells the server whether the user has asked for this open document to be read as a machine. */
  announce(document: vscode.TextDocument): void {
    if (!this.isInitialized) return;
    const uri = document.uri.toString();
    const cursor = this.cursors.get(uri);
    void this.client?.sendNotification('homing/readAsMachine', {
      textDocument: { uri },
      enable: this.isRequested(document),
      position: cursor && { line: cursor.line, character: cursor.character },
    });
  }

  release(document: vscode.TextDocument): void {
    const id = document.uri.toString();
    const filter = this.requested.get(id);
    if (!this.requested.delete(id)) return;
    // Without its filter the client closes the document. One that stays open needs telling.
    if (filter) for (const [feature] of this.features()) feature.unregister(id);
    else this.announce(document);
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
    for (const [id, filter] of this.requested) if (filter) this.register(id, [filter]);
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

  /** What another format's file gets, of all that the server offers, each with its options. */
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
