// Attaches the server to files in other formats. They keep their own language, and get only the
// features that add to another extension's: no formatter, colours or outline.

import * as vscode from 'vscode';
import type {
  DynamicFeature,
  FeatureState,
  LanguageClient,
  StaticFeature,
  TextDocumentFilter,
} from 'vscode-languageclient/node';
import { TextDocumentSyncKind } from 'vscode-languageclient/node';
import { HOST_LANGUAGES, holdsStateDiagram } from './sniff';

const SCHEMES = ['file', 'untitled'];
export const OWN_FILES = SCHEMES.map((scheme) => ({ scheme, language: 'fsm' }));

const EXTENSIONS = 'dot gv kiss kiss2 mmd mermaid puml plantuml pu iuml scxml'.split(' ');
const FOREIGN_FILES = [{ scheme: 'file', pattern: `**/*.{${EXTENSIONS.join(',')}}` }];

/** The search runs at each edit, so a longer text, such as a log, waits to be asked for. */
const MAX_LINES_SEARCHED = 20_000;

export const MACHINE_GLOB = `**/*.{fsm,${EXTENSIONS.join(',')}}`;

/** Whether the file is checked as soon as it is opened. */
export function isMachineFile({ path }: vscode.Uri): boolean {
  return ['fsm', ...EXTENSIONS].some((extension) => path.endsWith(`.${extension}`));
}

/** The server's setting, which also decides whether texts are searched for diagrams. */
function isAnyDiagramWanted(): boolean {
  return vscode.workspace.getConfiguration('homing').get('anyDiagram.enable', true);
}

/**
 * The files that the server checks besides .fsm: by their extension, for a state diagram in their
 * text, or at the user's request.
 */
export class ForeignFiles implements StaticFeature {
  /** The filter that attaches each file whose extension does not. */
  private readonly filters = new Map<string, TextDocumentFilter>();
  private readonly requested = new Set<string>();
  /** Where the cursor last was in each. In Markdown that chooses the diagram. */
  private readonly cursors = new Map<string, vscode.Position>();
  private client: LanguageClient | undefined;
  private isInitialized = false;

  /** The `helpPage` has mistakes in its diagrams on purpose, so it is not checked unasked. */
  constructor(private readonly helpPage: vscode.Uri) {}

  covers(document: vscode.TextDocument): boolean {
    return (
      this.filters.has(document.uri.toString()) ||
      vscode.languages.match([...OWN_FILES, ...FOREIGN_FILES], document) > 0
    );
  }

  isRequested(document: vscode.TextDocument): boolean {
    return this.requested.has(document.uri.toString());
  }

  /** Attaches a document whose text has a state diagram. */
  discover(document: vscode.TextDocument): void {
    if (!this.covers(document) && this.hasDiagram(document)) this.attach(document);
  }

  request(document: vscode.TextDocument): void {
    this.requested.add(document.uri.toString());
    if (!this.covers(document)) this.attach(document);
    else this.announce(document);
  }

  /** Undoes `request`. A document that would be discovered anyway stays attached. */
  release(document: vscode.TextDocument): void {
    const id = document.uri.toString();
    const wasRequested = this.requested.delete(id);
    // Without its filter the client closes the document. One that stays open needs telling.
    if (this.filters.has(id) && (document.isClosed || !this.hasDiagram(document))) {
      this.filters.delete(id);
      this.cursors.delete(id);
      for (const [feature] of this.features()) feature.unregister(id);
    } else if (wasRequested) {
      this.announce(document);
    }
  }

  followCursor({ document, selection }: vscode.TextEditor): void {
    const id = document.uri.toString();
    if (document.languageId !== 'markdown' || !this.filters.has(id)) return;
    if (this.cursors.get(id)?.line === selection.active.line) return;
    this.cursors.set(id, selection.active);
    this.announce(document);
  }

  /** A document that the server has just opened is not asked for, and has its first diagram chosen. */
  didOpen(document: vscode.TextDocument): void {
    const hasMoved = document.languageId === 'markdown' && this.cursorOf(document)?.line;
    if (this.isRequested(document) || hasMoved) this.announce(document);
  }

  private hasDiagram(document: vscode.TextDocument): boolean {
    const { languageId, uri } = document;
    if (uri.fsPath === this.helpPage.fsPath) return false;
    const isHost = SCHEMES.includes(uri.scheme) && HOST_LANGUAGES.includes(languageId);
    if (!isHost || document.lineCount > MAX_LINES_SEARCHED || !isAnyDiagramWanted()) return false;
    return holdsStateDiagram(languageId, document.getText());
  }

  private attach({ uri }: vscode.TextDocument): void {
    // Brackets and stars in a path are no glob.
    const filter = { scheme: uri.scheme, pattern: uri.fsPath.replace(/[*?[\]{}]/g, '[$&]') };
    this.filters.set(uri.toString(), filter);
    if (this.isInitialized) this.register(uri.toString(), [filter]);
  }

  private cursorOf(document: vscode.TextDocument): vscode.Position | undefined {
    const editor = vscode.window.visibleTextEditors.find((editor) => editor.document === document);
    return this.cursors.get(document.uri.toString()) ?? editor?.selection.active;
  }

  /** Tells the server whether the user has asked for this open document to be read as a machine. */
  private announce(document: vscode.TextDocument): void {
    if (!this.isInitialized) return;
    const uri = document.uri.toString();
    const cursor = this.cursorOf(document);
    void this.client?.sendNotification('homing/readAsMachine', {
      textDocument: { uri },
      enable: this.isRequested(document),
      position: cursor && { line: cursor.line, character: cursor.character },
    });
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
    for (const [id, filter] of this.filters) this.register(id, [filter]);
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
      [client.getFeature('textDocument/completion'), offered.completionProvider],
    ];
    return features
      .filter(([, options]) => options)
      .map(([feature, options]) => [feature, typeof options === 'object' ? options : {}]);
  }
}
