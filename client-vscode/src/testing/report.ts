// The JSON lines that `homing test`, `run` and `trace` print with `--details`, as far as the editor
// uses them. Lines count from 1.

import type * as protocol from '../protocol';

export interface Progress {
  event: 'progress';
  inputs: number;
  covered: number;
  transitions: number;
}

export interface Transition extends Omit<protocol.Transition, 'range'> {
  /** A transition that `otherwise` adds has none. */
  line: number | null;
}

/** A transition whose change would explain all that the system did. */
export type Suspect = Transition & protocol.ChangeRequest;

interface Exchange extends protocol.Exchange {
  /** The lines of the transitions that it may have been, or should have been if it failed. */
  lines?: number[];
}

/** A run, which may have ended in a wrong output or in a crash. */
export interface Run {
  /** `error` is a crash: the adapter ended, stayed silent or said too much. */
  result?: 'pass' | 'fail' | 'inconclusive' | 'error';
  summary?: string;
  message?: string;
  trace?: Exchange[];
  /** The states that were possible where the trace begins. */
  starts?: string[];
  /** After a mismatch: the outputs that could have come in place of the last one. */
  expected?: string[];
  /** After a crash: the input that caused it, which the trace does not have. */
  input?: string;
  /** The line of the machine that was expected, or for `trace` that of the log. */
  line?: number | null;
  reproduced?: { failed: number; runs: number };
  /** The likeliest comes first. */
  suspects?: Suspect[];
}

/** The last line. */
export interface Report extends Run {
  /** With `--keep-going`: each different failure. The first is the report's own. */
  failures?: Run[];
  taken?: Transition[];
  missed?: Transition[];
}
