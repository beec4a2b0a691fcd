// The server's extensions to the protocol. docs/protocol.md is their reference.

export interface Position {
  line: number;
  character: number;
}
export interface Range {
  start: Position;
  end: Position;
}

export type Verdict = 'homing' | 'not-homing' | 'undecided' | 'invalid';

export interface Status {
  uri: string;
  version: number;
  /** Null where the document is not a machine at all. */
  verdict: Verdict | null;
  states: number;
  inputs: number;
  outputs: number;
  transitions: number;
  nonHomingPairs: number;
}

export interface Label {
  input: string;
  output: string;
  range: Range | null;
}

export interface Machine {
  states: { name: string; label?: string | null; initial: boolean; range: Range | null }[];
  edges: { source: string; target: string; labels: Label[] }[];
  totalStates: number;
  tests: string[];
  neighbourhoodOf: string | null;
}

export interface Cursor {
  state: string | null;
  /** The state's row in the pair matrix. */
  row: number | null;
  step: { test: string; index: number } | null;
}

export interface Witness {
  nodes: { states: string[]; on: Record<string, { output: string; node: number }> }[];
}

export interface Transition extends Label {
  source: string;
  target: string;
}

export interface WitnessResult {
  witness: Witness | null;
  totalNodes: number;
  transitions: Transition[];
}

export interface Goal {
  states?: string[];
  goto?: string;
  preset?: boolean;
}

export interface Step {
  input: string;
  on: Record<string, { step: number } | { state: string }>;
  states: string[];
  stateCount: number;
  name?: string;
  range?: Range;
}

export interface TestResult {
  verdict: Verdict;
  test?: { height: number; shortest?: boolean; steps: Step[] } | null;
  witness?: Witness | null;
  totalSteps: number;
  message?: string | null;
}

export interface PairWindow {
  row: number;
  column: number;
  rows: number;
  columns: number;
}

export interface Pairs {
  states: number;
  rowNames: string[];
  columnNames: string[];
  maxHeight: number;
  /** Row by row: a height, or one of the values of `Cell`. */
  cells: number[];
}

export const Cell = { diagonal: 0, notHoming: -1, undecided: -2 } as const;

export interface Move {
  input: string;
  output?: string;
}

export interface Play {
  /** The part that the user plays. */
  role: 'system' | 'tester';
  trace: Required<Move>[];
  possible: string[];
  possibleCount: number;
  done: boolean;
  input?: string | null;
  outputs?: string[];
  inputs?: string[];
}

/** Each request's parameters, less the document, and its result. */
interface Requests {
  'homing/machine': [{ focus?: string; maxStates: number; maxEdges: number }, Machine];
  'homing/stateAt': [{ position: Position }, Cursor];
  'homing/witness': [{ states?: string[]; maxNodes: number }, WitnessResult];
  'homing/test': [Goal & { name?: string; maxSteps: number }, TestResult];
  'homing/pairs': [PairWindow, Pairs];
  'homing/play': [{ states?: string[]; moves: Move[] }, Play];
  'homing/convert': [{ to: 'fsm'; test?: Goal }, { text: string }];
}

export type Method = keyof Requests;
export type Params<M extends Method> = Requests[M][0];
export type Result<M extends Method> = Requests[M][1];

export type ViewName = 'machine' | 'witness' | 'test' | 'matrix' | 'play';

/** The argument of the command `homing.showDiagram`, less the document. */
export interface ViewRequest {
  view?: ViewName;
  states?: string[];
  name?: string;
}
