// A witness as a scene: each node is a doubt, and each edge an answer that keeps one alive.

import type { Transition, Witness } from '../../src/protocol';
import { count } from '../../src/wording';
import { abbreviations } from '../abbreviate';
import type { Scene, SceneEdge, SceneNode } from '../graph/scene';
import { listNames, mayBeIn } from '../text';
import { Labeller, groupBy } from './labels';

export function witnessScene(
  witness: Witness,
  totalNodes: number,
  transitions: Transition[],
): Scene {
  const ranges = new Map(
    transitions.map(({ source, input, output, range }) => [
      JSON.stringify([source, input, output]),
      range,
    ]),
  );
  const labeller = new Labeller(transitions);
  const short = abbreviations(
    witness.nodes.flatMap(({ states }) => states),
    20,
  );
  const nodes = witness.nodes.map(({ states }): SceneNode => ({
    kind: 'doubt',
    title: states.length === 2 ? states.map(short).join(' or ') : listNames(states.map(short), 36),
    description: mayBeIn(states),
    states,
    target: states[0] === undefined ? undefined : { state: states[0] },
  }));
  const beyond = nodes.length;
  if (totalNodes > beyond) nodes.push(moreNode(count(totalNodes - beyond, 'more doubt')));

  const edges = witness.nodes.flatMap(({ states, on }, from) => {
    const answers = Object.entries(on).map(([input, { output, node }]) => ({
      input,
      output,
      range: ranges.get(JSON.stringify([states[0], input, output])),
      to: Math.min(node, beyond),
      emphasis: 'lit' as const,
    }));
    return groupBy(answers, ({ to }) => to).map((labels): SceneEdge => {
      const { to } = labels[0];
      const label = labeller.edge(nodes[from]?.title ?? '', nodes[to]?.title ?? '', labels);
      return { from, to, ...label };
    });
  });
  return { nodes, edges, start: nodes.length > 1 ? 0 : undefined };
}

/** Stands for the part of a graph that is not drawn. */
export function moreNode(title: string): SceneNode {
  return { kind: 'more', title, description: `${title}, not drawn`, states: [] };
}
