// What the last failed tests blame, for hovers, quick fixes and the diagram.

import * as vscode from 'vscode';
import { lineRange } from './ranges';
import type { Suspect } from './testing/report';
import { suspectText } from './wording';

/** The suspects of one run. They hold only for the version of the text that was tested. */
interface Suspicion {
  version: number;
  suspects: Suspect[];
}

export class Suspects implements vscode.HoverProvider {
  private readonly changed = new vscode.EventEmitter<void>();
  /** Fires when a run has ended. */
  readonly onDidChange = this.changed.event;
  /** Of each item's last run, by the item's id. */
  private readonly found = new WeakMap<vscode.TextDocument, Map<string, Suspicion>>();

  /** A machine keeps its own language, which may be any. */
  register(): vscode.Disposable {
    return vscode.languages.registerHoverProvider(
      [{ scheme: 'file' }, { scheme: 'untitled' }],
      this,
    );
  }

  set(machine: vscode.TextDocument, item: vscode.TestItem, suspicion: Suspicion): void {
    const byItem = this.found.get(machine) ?? new Map<string, Suspicion>();
    this.found.set(machine, byItem.set(item.id, suspicion));
    this.changed.fire();
  }

  /** Those of each run come with the likeliest first. */
  of(machine: vscode.TextDocument): Suspect[] {
    return [...(this.found.get(machine)?.values() ?? [])]
      .filter(({ version }) => version === machine.version)
      .flatMap(({ suspects }) => suspects);
  }

  provideHover(machine: vscode.TextDocument, { line }: vscode.Position): vscode.Hover | undefined {
    const here = this.of(machine).filter((suspect) => suspect.line === line + 1);
    const sentences = new Set(here.map((it) => suspectText(it, (name) => `“${name}”`).join('')));
    // `appendText` keeps the user's names from being read as Markdown.
    const paragraphs = [...sentences].map((sentence) =>
      new vscode.MarkdownString('**Suspect** of a failed test. ').appendText(sentence),
    );
    return here.length > 0 ? new vscode.Hover(paragraphs, lineRange(machine, line + 1)) : undefined;
  }
}
