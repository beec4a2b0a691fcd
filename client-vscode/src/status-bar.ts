// The active machine's verdict in the status bar, and the context keys that menus depend on.

import * as vscode from 'vscode';
import type { Verdict } from './protocol';
import type { Server } from './server/server';
import { sizeText, verdictText } from './wording';

/** A check that ends sooner than this never shows the spinner. */
const SPINNER_DELAY_MS = 400;

const ICONS: Record<Verdict, string> = {
  homing: '$(pass)',
  'not-homing': '$(warning)',
  undecided: '$(question)',
  invalid: '$(error)',
};

export class StatusBar {
  private readonly item = vscode.window.createStatusBarItem(
    'verdict',
    vscode.StatusBarAlignment.Left,
  );
  private readonly keys = new Map<string, boolean>();
  private spinner: NodeJS.Timeout | undefined;

  constructor(
    private readonly server: Server,
    private readonly activeDocument: () => vscode.TextDocument | undefined,
    subscriptions: vscode.ExtensionContext['subscriptions'],
  ) {
    this.item.name = 'Homing Verdict';
    subscriptions.push(
      this.item,
      { dispose: () => clearTimeout(this.spinner) },
      server.onDidChange(() => this.update()),
      vscode.window.onDidChangeActiveTextEditor(() => this.update()),
      // This is how a move of the focus to the diagram shows.
      vscode.window.tabGroups.onDidChangeTabGroups(() => this.update()),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (document === this.activeDocument()) this.update();
      }),
    );
  }

  update(): void {
    clearTimeout(this.spinner);
    const document = this.activeDocument();
    const status = document && this.server.status(document);
    const isRequested = document !== undefined && this.server.files.isRequested(document);
    this.setKey('homing.isMachine', Boolean(status?.verdict));
    this.setKey('homing.isCheckedOnRequest', isRequested);

    // Another format's file may be no machine at all, and then nothing is shown.
    const isMeant =
      isRequested || (document?.languageId === 'fsm' && this.server.files.covers(document));
    if (!document || !(isMeant || status?.verdict)) {
      this.item.hide();
      return;
    }
    if (this.server.isDown) {
      this.show('$(error) Homing server stopped', 'Click to restart it.', 'homing.restartServer');
      return;
    }
    if (status?.guest) {
      const tooltip = 'Click to draw this state diagram with Homing.';
      this.show('$(type-hierarchy) Diagram', tooltip, 'homing.showDiagram');
    } else if (status?.verdict) {
      const tooltip = `${sizeText(status)}\nClick to show the diagram.`;
      const icon = status.caveat ? '$(warning)' : ICONS[status.verdict];
      this.show(`${icon} ${verdictText(status)}`, tooltip, 'homing.showDiagram');
    } else if (status) {
      this.show(`$(circle-slash) ${verdictText(status)}`, 'Homing found no machine in this file.');
    } else {
      this.item.hide();
    }
    // The last verdict stays for a moment, so that typing does not make the item flicker.
    if (status?.version !== document.version && !status?.guest) {
      this.spinner = setTimeout(() => {
        this.show('$(sync~spin) Checking', 'Homing is analysing this machine.', 'homing.showLog');
      }, SPINNER_DELAY_MS);
    }
  }

  private show(text: string, tooltip: string, command?: string): void {
    Object.assign(this.item, { text, tooltip, command });
    this.item.show();
  }

  private setKey(key: string, value: boolean): void {
    if (this.keys.get(key) === value) return;
    this.keys.set(key, value);
    void vscode.commands.executeCommand('setContext', key, value);
  }
}
