// What a view wants drawn, before it has any geometry.

import type { Range } from '../../src/protocol';

/** Where a click leads. */
export type Target = { range: Range } | { state: string };

/** Lit parts belong to a witness, and faded parts are the rest of its machine. */
export type Emphasis = 'lit' | 'faded';

export interface Scene {
  nodes: SceneNode[];
  edges: SceneEdge[];
  /** The node that gets an arrow from nowhere. */
  start?: number;
}

export interface SceneNode {
  kind: 'state' | 'doubt' | 'step' | 'end' | 'more';
  title: string;
  caption?: string;
  /** The tooltip, which is also what a screen reader says. */
  description: string;
  /** The states that the node stands for. */
  states: string[];
  target?: Target;
  emphasis?: Emphasis;
}

export interface SceneEdge {
  from: number;
  to: number;
  lines: LabelLine[];
  description: string;
  target?: Target;
  emphasis?: Emphasis;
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
