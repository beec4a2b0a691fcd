// A machine as a scene, plain or with a witness's transitions lit.

import type { Edge, Machine, State, Transition } from '../../src/protocol';
import type { Emphasis, Scene, SceneEdge, SceneNode } from '../graph/scene';
import { shorten } from '../text';
import { Labeller, groupBy } from './labels';

export interface Graph extends Pick<Machine, 'edges' | 'folds'> {
  states: (Pick<State, 'name'> & Partial<State>)[];
}

/** A transition that is lit is drawn even if the server would fold it. */
export function machineScene({ states, edges, folds }: Graph, lit?: Transition[]): Scene {
  const indices = new Map(states.map(({ name }, index) => [name, index]));
  const litKeys = new Set(lit?.map(keyOf));
  const litStates = new Set(lit?.flatMap(({ source, target }) => [source, target]));
  const emphasis = (isLit: boolean): Emphasis | undefined => lit && (isLit ? 'lit' : 'faded');
  const labeller = new Labeller(edges.flatMap(({ labels }) => labels));

  const sceneEdges = (withFolded: boolean) =>
    edges.flatMap(({ source, target, labels }): SceneEdge[] => {
      const [from, to] = [indices.get(source), indices.get(target)];
      const shown = labels.flatMap((label) => {
        const isLit = litKeys.has(keyOf({ ...label, source, target }));
        return withFolded || isLit || !label.folded ? { ...label, emphasis: emphasis(isLit) } : [];
      });
      if (from === undefined || to === undefined || shown.length === 0) return [];
      return [{ from, to, ...labeller.edge(source, target, shown) }];
    });

  const entering = new Set(edges.filter(entersDeadEnd).map(({ source }) => source));
  // A drawing has one start arrow, so each of several starts says so itself.
  const hasSeveralStarts = states.filter(({ initial }) => initial).length > 1;
  const nodes = states.map(({ name, label, range, initial }): SceneNode => {
    // Learning tools label the state `s7` as `7`, or the other way round, which says nothing new.
    const isNews = label && label !== name && label !== name.slice(1) && label.slice(1) !== name;
    const remarks = [hasSeveralStarts && initial ? 'may start' : '', isNews ? label : ''];
    const caption = remarks.filter(Boolean).join(' · ') || undefined;
    const isDeadEnd = folds?.deadEnds.includes(name);
    return {
      kind: 'state',
      title: name,
      caption: caption && shorten(caption, 24),
      description: `State ${shorten(name)}${caption ? ` (${shorten(caption)})` : ''}`,
      states: [name],
      deadEnd: isDeadEnd ? 'is' : entering.has(name) ? 'enters' : undefined,
      target: range ? { range } : { state: name },
      emphasis: emphasis(litStates.has(name)),
    };
  });
  const start = states.findIndex(({ initial }) => initial);
  return {
    nodes,
    edges: sceneEdges(false),
    unfolded: folds && sceneEdges(true),
    start: start < 0 || hasSeveralStarts ? undefined : start,
  };
}

/** The edges that these transitions make up, between the nodes of a scene of the same graph. */
export function edgesOf({ states }: Graph, transitions: Transition[]): SceneEdge[] {
  return machineScene({ states, edges: graphOf(transitions).edges }).edges;
}

/** A state, with only the edges that leave or enter it. */
export function neighbourhood(graph: Graph, centre: string): Graph {
  const own = graph.edges.filter(({ source, target }) => source === centre || target === centre);
  const names = new Set([centre, ...own.flatMap(({ source, target }) => [source, target])]);
  return { ...graph, states: graph.states.filter(({ name }) => names.has(name)), edges: own };
}

/** The part of a machine that these transitions and any further states make up. */
export function graphOf(transitions: Transition[], states: string[] = []): Graph {
  const ends = transitions.flatMap(({ source, target }) => [source, target]);
  return {
    states: [...new Set([...ends, ...states])].map((name) => ({ name })),
    edges: groupBy(transitions, ({ source, target }) => [source, target]).map((labels) => ({
      source: labels[0].source,
      target: labels[0].target,
      labels,
    })),
  };
}

function entersDeadEnd({ source, target, labels }: Edge): boolean {
  return source !== target && labels.some(({ folded }) => folded);
}

function keyOf({ source, input, output, target }: Transition): string {
  return JSON.stringify([source, input, output, target]);
}
