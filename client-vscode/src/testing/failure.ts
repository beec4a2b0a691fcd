// Puts a mismatch on the lines of the transitions that the system should have taken.

import * as vscode from 'vscode';
import type { ViewRequest } from '../protocol';
import { lineRange } from '../ranges';
import { withoutVerdict } from '../wording';
import type { Report } from './process';

/** Before the state is known, any of hundreds of lines may be the one. The first few stand for all. */
const MAX_MARKED_LINES = 5;

/** The argument of `homing.showDiagram` that steps through a failing run. */
export type Replay = ViewRequest & { uri: string };

export interface Mismatch {
  messages: vscode.TestMessage[];
  replay: Replay;
}

/** Undefined if the report is of no wrong output. `log` is the file that the run was read from. */
export function mismatchIn(
  { trace = [], starts, expected, summary = '', line }: Report,
  item: vscode.TestItem,
  machine: vscode.TextDocument,
  log: vscode.Uri | undefined,
): Mismatch | undefined {
  const last = trace.at(-1);
  if (!last || !expected?.length) return undefined;
  const headline = withoutVerdict(summary);

  const locations = [...new Set(last.lines)]
    .slice(0, MAX_MARKED_LINES)
    .map((line) => new vscode.Location(machine.uri, lineRange(machine, line)));
  // A transition that `otherwise` adds has no line.
  if (locations.length === 0) {
    locations.push(new vscode.Location(machine.uri, item.range ?? lineRange(machine, 1)));
  }
  if (log && line) locations.push(new vscode.Location(log, new vscode.Position(line - 1, 0)));
  const messages = locations.map((location) => {
    const message = vscode.TestMessage.diff(headline, expected.join(' or '), last.output);
    return Object.assign(message, { location, contextValue: 'homing.mismatch' });
  });

  const exchanges = trace.map(({ input, output }) => ({ input, output }));
  const run = {
    title: item.label,
    trace: exchanges,
    start: starts ? { states: starts } : ('any' as const),
  };
  return { messages, replay: { uri: machine.uri.toString(), view: 'run', run } };
}
