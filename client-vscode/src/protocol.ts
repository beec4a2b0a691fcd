// The server's extensions to the protocol. docs/protocol.md is their reference.

import type { Goal, Requests, Run } from './protocol/generated';

export type * from './protocol/generated';

export type Method = keyof Requests;
export type Params<M extends Method> = Requests[M][0];
export type Result<M extends Method> = Requests[M][1];

/** The values in the pair matrix that are no heights. */
export const Cell = { diagonal: 0, notHoming: -1, undecided: -2 } as const;

export type ViewName = 'machine' | 'witness' | 'test' | 'matrix' | 'play' | 'run';

/** A test to derive, or with `name` one in the file. */
export type TestChoice = Goal & { name?: string };

/** The argument of the command `homing.showDiagram`, less the document. */
export type ViewRequest = TestChoice & {
  view?: ViewName;
  /** What the view `run` steps through. */
  run?: Run & { title: string };
};
