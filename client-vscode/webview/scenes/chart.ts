// A statechart as it is written: nested states, pseudostates and arrows. Node `n` is node `n`.

import type { Chart, ChartArrow, ChartNode } from '../../src/protocol';
import { abbreviations } from '../abbreviate';
import type { LabelLine, Scene, SceneEdge, SceneNode } from '../graph/scene';
import { shorten } from '../text';
import { groupBy } from './labels';

const MAX_CHARACTERS = 30;
const MAX_BRIEF_CHARACTERS = 18;
const MAX_LINES = 4;

/** How each kind is drawn, what it is called, and the text of those that do not show a name. */
const KINDS: Record<ChartNode['kind'], [shape: SceneNode['kind'], noun: string, sign?: string]> = {
  state: ['state', 'State'],
  parallel: ['state', 'Parallel state'],
  region: ['region', 'Region'],
  final: ['final', 'Final state'],
  initial: ['initial', 'Start'],
  choice: ['choice', 'Choice'],
  fork: ['bar', 'Fork'],
  join: ['bar', 'Join'],
  history: ['history', 'History', 'H'],
  deepHistory: ['history', 'Deep history', 'H*'],
};

export function chartScene(chart: Chart): Scene {
  const parents = new Set(chart.nodes.map(({ parent }) => parent));
  const nodes = chart.nodes.map(({ name, kind, parent, notes, range }, index): SceneNode => {
    const [shape, noun, sign] = KINDS[kind];
    const isConcurrent = chart.nodes[parent ?? -1]?.kind === 'parallel';
    const holder = isConcurrent ? 'region' : 'group';
    // What holds other nodes is drawn around them. An empty region looks like a state.
    const drawn = parents.has(index) ? holder : shape === 'region' ? 'state' : shape;
    const [firstNote] = drawn === 'state' ? notes : [];
    const more = notes.length > 1 ? ` +${notes.length - 1}` : '';
    return {
      kind: drawn,
      parent,
      title: sign ?? name,
      caption: firstNote && shorten(firstNote, 22) + more,
      notes,
      description: name === '' ? noun : `${noun} ${shorten(name)}`,
      states: [],
      target: { range },
    };
  });
  return { nodes, edges: chartEdges(chart, chart.arrows) };
}

/** Arrows between the same two nodes share an edge. */
export function chartEdges(chart: Chart, arrows: ChartArrow[]): SceneEdge[] {
  const triggers = chart.arrows.map(({ trigger }) => trigger);
  const actions = chart.arrows.map(({ actions }) => actions);
  const trigger = abbreviations(triggers, MAX_CHARACTERS);
  const action = abbreviations(actions, MAX_CHARACTERS);
  const briefTrigger = abbreviations(triggers, MAX_BRIEF_CHARACTERS);
  const whole = (text: string) => text;
  const nameOf = (node: number) => shorten(chart.nodes[node]?.name || '•', 100);

  const single = arrows.flatMap((arrow) => arrow.targets.map((target) => ({ ...arrow, target })));
  return groupBy(single, ({ source, target }) => [source, target]).map((group) => {
    const { source: from, target: to, range } = group[0];
    const labelled = group.filter((arrow) => arrow.trigger !== '' || arrow.actions !== '');
    const rows = labelled.map((arrow) => lineOf(arrow, whole, whole));
    const lines = labelled.slice(0, MAX_LINES).map((arrow) => lineOf(arrow, trigger, action));
    if (labelled.length > MAX_LINES) lines.push({ rest: `+${labelled.length - MAX_LINES} more` });
    const first = labelled.find((arrow) => arrow.trigger !== '');
    const more = labelled.length > 1 ? ` +${labelled.length - 1}` : '';
    const written = labelled.map((arrow) =>
      [arrow.trigger, arrow.actions].filter(Boolean).join(' / '),
    );
    return {
      from,
      to,
      lines,
      brief: first && [
        { input: briefTrigger(first.trigger) + more, target: { range: first.range } },
      ],
      rows: rows.length > 0 ? rows : [{ input: 'at once', target: { range } }],
      description: [
        `${nameOf(from)} → ${nameOf(to)}`,
        ...written.map((text) => shorten(text)),
      ].join('\n'),
      target: { range },
    };
  });
}

type Shortener = (text: string) => string;

function lineOf(
  { trigger, actions, range }: ChartArrow,
  input: Shortener,
  output: Shortener,
): LabelLine {
  return {
    input: trigger === '' ? '' : input(trigger),
    output: actions === '' ? undefined : output(actions),
    target: { range },
  };
}
