// Compares a machine with another file or with its last commit, and marks where the two part.

import * as vscode from 'vscode';
import { NO_MACHINE, STEP_THROUGH } from './notify';
import { pickFile } from './pick-file';
import type { ShortestDifference } from './protocol';
import { toRange } from './ranges';
import { MACHINE_GLOB } from './server/foreign';
import type { Server } from './server/server';
import { fileName, sentence, withoutLinks } from './wording';

/** The mark lists the steps that lead to it. Of a longer run it lists the last ones. */
const MAX_LISTED_STEPS = 20;

/** The part of the built-in Git extension's API that is used here. */
interface GitExtension {
  enabled: boolean;
  getAPI(version: 1): {
    getRepository(uri: vscode.Uri): object | null;
    toGitUri(uri: vscode.Uri, ref: string): vscode.Uri;
  };
}

export class Comparer {
  private readonly marks = vscode.languages.createDiagnosticCollection('homing-compare');
  /** The two documents that the mark is about. It goes when either changes. */
  private compared: vscode.TextDocument[] = [];

  constructor(
    private readonly server: Server,
    subscriptions: vscode.ExtensionContext['subscriptions'],
  ) {
    subscriptions.push(
      this.marks,
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length > 0 && this.compared.includes(document)) this.marks.clear();
      }),
      vscode.workspace.onDidCloseTextDocument(({ uri }) => this.marks.delete(uri)),
    );
  }

  async withFile(machine: vscode.TextDocument): Promise<void> {
    const title = `Compare ${fileName(machine.uri)} with`;
    const uri = await pickFile({ title, glob: MACHINE_GLOB, beside: machine });
    if (uri)
      await this.compare(machine, await vscode.workspace.openTextDocument(uri), fileName(uri));
  }

  async withLastCommit(machine: vscode.TextDocument): Promise<void> {
    await this.compare(machine, await lastCommitted(machine.uri), 'the committed version');
  }

  private async compare(machine: vscode.TextDocument, other: vscode.TextDocument, title: string) {
    this.marks.clear();
    const { languageId, uri } = other;
    const params = { text: other.getText(), fileName: fileName(uri), languageId, title };
    const compared = await this.server.request('homing/compare', machine, params);
    if (!compared) throw new Error(NO_MACHINE);
    const { summary, difference } = compared;
    const sentences = summary.split('\n').map(sentence);
    const parting = difference?.steps.at(-1);
    if (!difference || !parting) {
      void vscode.window.showInformationMessage(withoutLinks(sentences.join(' ')));
      return;
    }

    this.compared = [machine, other];
    const range = toRange(parting.range);
    this.marks.set(machine.uri, [mark(range, difference, machine.uri, uri, title)]);
    const editor = vscode.window.visibleTextEditors.find(({ document }) => document === machine);
    await vscode.window.showTextDocument(machine, {
      selection: range,
      viewColumn: editor?.viewColumn,
    });
    // The difference goes after the verdict, and before any notes on it.
    sentences.splice(1, 0, sentence(difference.message));
    const showOther = 'Show the Other';
    const text = withoutLinks(sentences.join(' '));
    const choice = await vscode.window.showInformationMessage(text, showOther, STEP_THROUGH);
    if (choice === showOther) {
      const selection = toRange(parting.otherRange);
      await vscode.window.showTextDocument(uri, {
        selection,
        viewColumn: vscode.ViewColumn.Beside,
      });
    } else if (choice === STEP_THROUGH) {
      const trace = difference.steps.map(({ input, output }) => ({ input, output }));
      const run = { title: `Difference from ${title}`, trace, start: 'initial' };
      const request = { uri: machine.uri.toString(), view: 'run', run };
      await vscode.commands.executeCommand('homing.showDiagram', request);
    }
  }
}

function mark(
  range: vscode.Range,
  { message, steps }: ShortestDifference,
  machine: vscode.Uri,
  other: vscode.Uri,
  title: string,
): vscode.Diagnostic {
  const text = `here this machine parts from ${title}\nnote: ${message}`;
  const diagnostic = new vscode.Diagnostic(range, text, vscode.DiagnosticSeverity.Information);
  const places = steps.map(({ input, output, range, otherRange }, index) => {
    const isLast = index === steps.length - 1;
    return new vscode.DiagnosticRelatedInformation(
      new vscode.Location(isLast ? other : machine, toRange(isLast ? otherRange : range)),
      `step ${index + 1}: ${isLast ? `${input}, in ${title}` : `${input} / ${output}`}`,
    );
  });
  return Object.assign(diagnostic, {
    source: 'homing',
    relatedInformation: places.slice(-MAX_LISTED_STEPS),
  });
}

/** Git may run commands from a repository's configuration. Its extension knows when that is safe. */
async function lastCommitted(uri: vscode.Uri): Promise<vscode.TextDocument> {
  const extension = await vscode.extensions.getExtension<GitExtension>('vscode.git')?.activate();
  if (!extension?.enabled) {
    throw new Error('This needs Git, turned on in VS Code, and a trusted workspace.');
  }
  const git = extension.getAPI(1);
  if (!git.getRepository(uri)) throw new Error(`${fileName(uri)} is in no open Git repository.`);
  try {
    return await vscode.workspace.openTextDocument(git.toGitUri(uri, 'HEAD'));
  } catch (cause) {
    throw new Error(`${fileName(uri)} is not in the last commit.`, { cause });
  }
}
