// What a view wants drawn, before it has any geometry.

import type { Range } from '../../src/protocol';

/** Where a click leads. */
export type Target = { range: Range } | { state: string };

/** Lit parts belong to a witness, and faded parts are the rest of its machine. */
export type Emphasis = 'lit' | 'faded';

export interface Scene {
  nodes: SceneNode[];
  edges: SceneEdge[];
  /** Where some transitions are folded away, the edges as they would be with them. */
  unfolded?: SceneEdge[];
  /** The node that gets an arrow from nowhere. */
  start?: number;
}

/** A statechart's pseudostates, each drawn as a small sign. */
export type Sign = 'initial' | 'final' | 'choice' | 'bar' | 'history';

export interface SceneNode {
  /** A group or a region is drawn around the nodes that have it as their parent. */
  kind: 'state' | 'doubt' | 'step' | 'end' | 'more' | 'group' | 'region' | Sign;
  /** It comes before its children. */
  parent?: number;
  /** A state's name is given whole, and shortened to the room that the layout finds. */
  title: string;
  caption?: string;
  /** The tooltip, which is also what a screen reader says. */
  description: string;
  /** Further lines for its details, such as entry actions. */
  notes?: string[];
  /** The states that the node stands for. */
  states: string[];
  /** Whether it is a dead end, or has a folded edge into one. */
  deadEnd?: 'is' | 'enters';
  target?: Target;
  emphasis?: Emphasis;
}

export interface SceneEdge {
  from: number;
  to: number;
  lines: LabelLine[];
  /** What to write where there is no room for the lines. */
  brief?: LabelLine[];
  /** The lines with nothing shortened or left out, for the details of the node that it leaves. */
  rows?: LabelLine[];
  description: string;
  target?: Target;
  emphasis?: Emphasis;
}

/** What a node leads to, for a reader who is shown only a part of it. */
export function edgesLeaving({ edges, unfolded }: Scene, node: number): SceneEdge[] {
  return (unfolded ?? edges).filter(({ from }) => from === node);
}

export function isGroup({ kind }: SceneNode): boolean {
  return kind === 'group' || kind === 'region';
}

/** Reads `input / output`; either half may be left out. */
export interface LabelLine {
  input?: string;
  output?: string;
  /** Stands in for the lines that there was no room for. */
  rest?: string;
  target?: Target;
  emphasis?: Emphasis;
}
