// Turns the server's and the command line's places into VS Code's.

import * as vscode from 'vscode';
import type { Range } from './protocol';

export function toRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

/** The text of a line that is counted from 1, or of the last if the document has become shorter. */
export function lineRange(document: vscode.TextDocument, line: number): vscode.Range {
  const text = document.lineAt(Math.min(line, document.lineCount) - 1);
  return text.range.with(text.range.start.translate(0, text.firstNonWhitespaceCharacterIndex));
}
