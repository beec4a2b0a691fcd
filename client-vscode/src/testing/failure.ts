// Puts a wrong output or a crash on the machine's lines: on the likeliest suspect, or else on the
// transitions that the system should have taken.

import * as vscode from 'vscode';
import type { Exchange, ViewRequest } from '../protocol';
import { lineRange } from '../ranges';
import { count, withoutVerdict } from '../wording';
import type { Job } from './arguments';
import type { Report, Run, Suspect } from './report';

/** Before the state is known, any of hundreds of lines may be the one. The first few stand for all. */
const MAX_MARKED_LINES = 5;

/** The argument of `homing.showDiagram` that steps through a failing run. */
export type Replay = ViewRequest & { uri: string };

export interface Failure {
  run: Run;
  messages: vscode.TestMessage[];
  /** Undefined for a crash at the first input, which leaves no step to show. */
  replay: Replay | undefined;
  /** Only a conformance test's run begins where a replay of it will. */
  isSavable: boolean;
}

/** What was run. */
export interface Subject {
  item: vscode.TestItem;
  job: Job;
  machine: vscode.TextDocument;
}

export function failuresIn(report: Report, subject: Subject): Failure[] {
  const runs = report.failures?.length ? report.failures : [report];
  return runs
    .filter((run) => isCrash(run) || run.expected?.length)
    .map((run) => {
      const replay = replayOf(run, subject);
      const isSavable = subject.job.kind === 'conformance' && Boolean(replay ?? run.input);
      // The manifest's menus look for these words, to choose the message's commands. VS Code
      // shows only one of them as a button.
      const contextValue = `homing${replay ? ' steps' : ''}${isSavable ? ' savable' : ''}`;
      const messages = messagesOf(run, subject).map((it) => Object.assign(it, { contextValue }));
      return { run, messages, replay, isSavable };
    });
}

export function isCrash({ result }: Run): boolean {
  return result === 'error';
}

/** A few words to stand beside the item, where a flake must not look like a solid fault. */
export function failuresNote(failures: Failure[]): string {
  const [first, second] = failures;
  if (!first || second) return count(failures.length, 'failure');
  const { reproduced } = first.run;
  const repeats =
    reproduced && `${reproduced.failed} of ${count(reproduced.runs, 'repeat')} failed`;
  const isFlaky = reproduced && reproduced.failed < reproduced.runs;
  return [isCrash(first.run) && 'crashed', isFlaky && 'flaky', repeats].filter(Boolean).join(' · ');
}

function messagesOf(run: Run, subject: Subject): vscode.TestMessage[] {
  const { trace = [], expected = [], line, suspects: [suspect] = [] } = run;
  const [last, text] = [trace.at(-1), run.summary ?? run.message ?? ''];
  const plain = (text: string, line: number | null | undefined) =>
    Object.assign(new vscode.TestMessage(text), { location: locationOf(line, subject) });
  if (isCrash(run) || !last) return [plain(text.replace(/^error: /, ''), line)];
  // The fault may show only in a later answer, whose difference would make no sense on its line.
  if (suspect && !isLastAnswer(suspect, last)) {
    return [plain(`${suspicion(suspect)}\n${text.replace(/^fail: /, '')}`, suspect.line)];
  }

  const lines = suspect ? [suspect.line] : [...new Set(last.lines)].slice(0, MAX_MARKED_LINES);
  const locations = (lines.length > 0 ? lines : [null]).map((it) => locationOf(it, subject));
  if (subject.job.kind === 'log' && line) {
    const log = vscode.Uri.parse(subject.job.uri);
    locations.push(new vscode.Location(log, new vscode.Position(line - 1, 0)));
  }
  return locations.map((location) => {
    const diff = vscode.TestMessage.diff(withoutVerdict(text), expected.join(' or '), last.output);
    return Object.assign(diff, { location });
  });
}

/** Whether the suspect's change is just to give the answer that failed. */
function isLastAnswer({ input, output, target, instead }: Suspect, last: Exchange): boolean {
  const isSameStep = input === last.input && instead.output === last.output;
  return isSameStep && instead.output !== output && instead.target === target;
}

function suspicion({ output, target, instead }: Suspect): string {
  const changes = [
    instead.output !== output && `answer \`${instead.output}\``,
    instead.target !== target && `go to \`${instead.target}\``,
  ];
  return `The system seems to ${changes.filter(Boolean).join(' and ')} here.`;
}

/** A transition that `otherwise` adds has no line, and gets the item's. */
function locationOf(line: number | null | undefined, { item, machine }: Subject): vscode.Location {
  const range = line ? lineRange(machine, line) : (item.range ?? lineRange(machine, 1));
  return new vscode.Location(machine.uri, range);
}

function replayOf({ trace = [], starts }: Run, { item, machine }: Subject): Replay | undefined {
  if (trace.length === 0) return undefined;
  const run = {
    title: item.label,
    trace: trace.map(({ input, output }) => ({ input, output })),
    start: starts ? { states: starts } : ('any' as const),
  };
  return { uri: machine.uri.toString(), view: 'run', run };
}
