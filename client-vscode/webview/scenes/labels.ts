// Merges the labels of parallel transitions into a few short lines.

import type { Exchange, Range } from '../../src/protocol';
import { abbreviations } from '../abbreviate';
import type { Emphasis, LabelLine, SceneEdge, Target } from '../graph/scene';
import { listNames, shorten } from '../text';

const MAX_LINES = 5;
const MAX_NAME_CHARACTERS = 26;
/** A line has room for one name with the number that may tell it from another. */
const MAX_LIST_CHARACTERS = MAX_NAME_CHARACTERS + 6;
const MAX_BRIEF_CHARACTERS = 14;
const MAX_DESCRIBED = 24;

export interface MarkedLabel extends Exchange {
  range?: Range;
  emphasis?: Emphasis;
}

/** Writes the labels of one scene, in which each name has one short form of its own. */
export class Labeller {
  private readonly input: (name: string) => string;
  private readonly output: (name: string) => string;

  constructor(all: Exchange[]) {
    this.input = abbreviations(distinct(all, 'input'), MAX_NAME_CHARACTERS);
    this.output = abbreviations(distinct(all, 'output'), MAX_NAME_CHARACTERS);
  }

  /** The parts of an edge that come from its labels. */
  edge(from: string, to: string, labels: MarkedLabel[]): Omit<SceneEdge, 'from' | 'to'> {
    const groups = merged(labels);
    const lit = labels.filter(({ emphasis }) => emphasis === 'lit');
    const leading = lit.length > 0 ? lit : labels;
    const inputs = distinct(leading, 'input').map(this.input);
    return {
      lines: this.lines(groups),
      brief: leading[0] && [{ input: briefly(inputs), ...linkTo(leading[0]) }],
      rows: groups.map((group) => ({
        input: distinct(group[0], 'input').join(', '),
        output: distinct(group.flat(), 'output').join(', '),
        ...linkTo(group[0][0]),
      })),
      description: describeEdge(from, to, labels),
      target: targetOf(leading[0]),
      emphasis: leading[0]?.emphasis,
    };
  }

  /** Outputs without an input: on one line if they fit, and else one to a line. */
  answers(names: string[]): LabelLine[] {
    const short = names.map(this.output);
    const whole = short.join(', ');
    if (whole.length <= MAX_LIST_CHARACTERS) return [{ output: whole }];
    const shown = fitting(short);
    const lines: LabelLine[] = shown.map((output) => ({ output }));
    if (short.length > shown.length) lines.push({ rest: `+${short.length - shown.length} more` });
    return lines;
  }

  private lines(groups: Group<Group<MarkedLabel>>[]): LabelLine[] {
    const shown = fitting(groups);
    const lines: LabelLine[] = shown.map((group) => ({
      input: listNames(distinct(group[0], 'input').map(this.input), MAX_LIST_CHARACTERS),
      output: listNames(distinct(group.flat(), 'output').map(this.output), MAX_LIST_CHARACTERS),
      ...linkTo(group[0][0]),
    }));
    const hidden = groups.slice(shown.length).flat(2);
    if (hidden[0]) lines.push({ rest: `+${hidden.length} more`, ...linkTo(hidden[0]) });
    return lines;
  }
}

/** Inputs with the same output share a line, as do outputs of the same inputs. Lit lines lead. */
function merged(labels: MarkedLabel[]): Group<Group<MarkedLabel>>[] {
  const litFirst = labels.toSorted(
    (a, b) => Number(b.emphasis === 'lit') - Number(a.emphasis === 'lit'),
  );
  const byOutput = groupBy(litFirst, ({ emphasis, output }) => [emphasis, output]);
  return groupBy(byOutput, (group) => [group[0].emphasis, distinct(group, 'input')]);
}

/** All the lines, or as many as leave room for one that counts the rest. */
function fitting<T>(lines: T[]): T[] {
  return lines.length > MAX_LINES ? lines.slice(0, MAX_LINES - 1) : lines;
}

/** The first name and a count, unless all the names are as short as that. */
function briefly(names: string[]): string {
  const whole = names.join(', ');
  const counted = `${names[0] ?? ''} +${names.length - 1}`;
  return whole.length <= Math.max(counted.length, MAX_BRIEF_CHARACTERS) ? whole : counted;
}

function describeEdge(from: string, to: string, labels: Exchange[]): string {
  const lines = labels
    .slice(0, MAX_DESCRIBED)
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

function distinct(labels: Exchange[], side: 'input' | 'output'): string[] {
  return [...new Set(labels.map((label) => label[side]))];
}

function targetOf(label: MarkedLabel | undefined): Target | undefined {
  return label?.range ? { range: label.range } : undefined;
}

function linkTo(label: MarkedLabel): Pick<LabelLine, 'target' | 'emphasis'> {
  return { target: targetOf(label), emphasis: label.emphasis };
}
