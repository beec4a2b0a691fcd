// A machine as a scene, plain or with a witness's transitions lit.

import type { Machine, Transition } from '../../src/protocol';
import type { Emphasis, Scene, SceneEdge, SceneNode } from '../graph/scene';
import { shorten } from '../text';
import { describeEdge, groupBy, mergeLabels, targetOf } from './labels';

export type Graph = Pick<Machine, 'states' | 'edges'>;

/** A crowded graph is drawn without labels, which would hide its shape. */
export function isCrowded({ edges }: Graph): boolean {
  return edges.length > 90;
}

export function machineScene({ states, edges }: Graph, lit?: Transition[]): Scene {
  const indices = new Map(states.map(({ name }, index) => [name, index]));
  const litKeys = new Set(lit?.map(keyOf));
  const litStates = new Set(lit?.flatMap(({ source, target }) => [source, target]));
  const emphasis = (isLit: boolean): Emphasis | undefined => lit && (isLit ? 'lit' : 'faded');

  const nodes = states.map(({ name, label, range }): SceneNode => {
    const caption = label && label !== name ? label : undefined;
    return {
      kind: 'state',
      title: shorten(name, 24),
      caption: caption && shorten(caption, 24),
      description: `State ${shorten(name, 200)}${caption ? ` (${shorten(caption, 200)})` : ''}`,
      states: [name],
      target: range ? { range } : { state: name },
      emphasis: emphasis(litStates.has(name)),
    };
  });
  const sceneEdges = edges.flatMap(({ source, target, labels }): SceneEdge[] => {
    const from = indices.get(source);
    const to = indices.get(target);
    if (from === undefined || to === undefined) return [];
    const marked = labels.map((label) => ({
      ...label,
      emphasis: emphasis(litKeys.has(keyOf({ ...label, source, target }))),
    }));
    return [
      {
        from,
        to,
        lines: isCrowded({ states, edges }) ? [] : mergeLabels(marked),
        target: targetOf(labels[0]),
        description: describeEdge(source, target, labels),
        emphasis: emphasis(marked.some((label) => label.emphasis === 'lit')),
      },
    ];
  });
  const start = states.findIndex(({ initial }) => initial);
  return { nodes, edges: sceneEdges, start: start < 0 ? undefined : start };
}

/** A state, with only the edges that leave or enter it. */
export function around({ states, edges }: Graph, centre: string): Graph {
  const own = edges.filter(({ source, target }) => source === centre || target === centre);
  const names = new Set([centre, ...own.flatMap(({ source, target }) => [source, target])]);
  return { states: states.filter(({ name }) => names.has(name)), edges: own };
}

/** The part of a machine that these transitions make up. */
export function graphOf(transitions: Transition[]): Graph {
  const names = new Set(transitions.flatMap(({ source, target }) => [source, target]));
  return {
    states: [...names].map((name) => ({ name, initial: false, range: null })),
    edges: groupBy(transitions, ({ source, target }) => [source, target]).map((labels) => ({
      source: labels[0].source,
      target: labels[0].target,
      labels,
    })),
  };
}

function keyOf({ source, input, output, target }: Transition): string {
  return JSON.stringify([source, input, output, target]);
}
