// Merges the labels of parallel transitions into a few short lines.

import type { Label } from '../../src/protocol';
import type { Emphasis, LabelLine, Target } from '../graph/scene';
import { listNames, shorten } from '../text';

const MOST_LINES = 5;
const MOST_CHARACTERS = 26;
const MOST_DESCRIBED = 24;

export interface MarkedLabel extends Label {
  emphasis?: Emphasis;
}

/** Inputs with the same output share a line, as do outputs of the same inputs. Lit lines lead. */
export function mergeLabels(labels: MarkedLabel[]): LabelLine[] {
  const litFirst = labels.toSorted(
    (a, b) => Number(b.emphasis === 'lit') - Number(a.emphasis === 'lit'),
  );
  const byOutput = groupBy(litFirst, ({ emphasis, output }) => [emphasis, output]);
  const groups = groupBy(byOutput, (group) => [group[0].emphasis, distinct(group, 'input')]);

  const shown = groups.length > MOST_LINES ? groups.slice(0, MOST_LINES - 1) : groups;
  const lines: LabelLine[] = shown.map((group) => ({
    input: listNames(distinct(group[0], 'input'), MOST_CHARACTERS),
    output: listNames(distinct(group.flat(), 'output'), MOST_CHARACTERS),
    ...linkTo(group[0][0]),
  }));
  const hidden = groups.slice(shown.length).flat(2);
  if (hidden[0]) lines.push({ rest: `+${hidden.length} more`, ...linkTo(hidden[0]) });
  return lines;
}

export function describeEdge(from: string, to: string, labels: Label[]): string {
  const lines = labels
    .slice(0, MOST_DESCRIBED)
    .map(({ input, output }) => `${shorten(input, 100)} / ${shorten(output, 100)}`);
  if (labels.length > lines.length) lines.push(`and ${labels.length - lines.length} more`);
  return [`${shorten(from, 100)} → ${shorten(to, 100)}`, ...lines].join('\n');
}

type Group<T> = [T, ...T[]];

/** Groups in order of first appearance. */
export function groupBy<T>(items: T[], keyOf: (item: T) => unknown): Group<T>[] {
  const groups = new Map<string, Group<T>>();
  for (const item of items) {
    const key = JSON.stringify(keyOf(item));
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return [...groups.values()];
}

function distinct(labels: Label[], side: 'input' | 'output'): string[] {
  return [...new Set(labels.map((label) => label[side]))];
}

export function targetOf(label: Label | undefined): Target | undefined {
  return label?.range ? { range: label.range } : undefined;
}

function linkTo(label: MarkedLabel): Pick<LabelLine, 'target' | 'emphasis'> {
  return { target: targetOf(label), emphasis: label.emphasis };
}
