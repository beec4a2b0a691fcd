// What the panel's tabs have in common.

import type { Cursor, Machine, Status, ViewRequest } from '../../src/protocol';
import { type Child, fill, html } from '../dom';
import type { Picture } from '../export';
import { request } from '../host';

/** The panel, as a view sees it. */
export interface Session {
  readonly status: Status;
  readonly cursor: Cursor;
  /** The states that the user is asking about; undefined for all of them. */
  readonly states: string[] | undefined;
  /** Differs whenever the document or the states do. */
  readonly subject: string;
  open(request: ViewRequest): void;
  refresh(): void;
}

export abstract class View {
  readonly element = html('div', { class: 'view' });
  /** Options, shown beside the choice of states. */
  readonly options = html('span', { class: 'options' });
  protected readonly note = html('p', { class: 'note' });

  constructor(protected readonly session: Session) {}

  /** Gives what to say instead, where there is nothing to draw. */
  abstract render(signal: AbortSignal): Promise<Notice | undefined>;
  abstract showCursor(): void;
  abstract pictures(): Picture[];

  protected say(...children: Child[]): void {
    fill(this.note, ...children);
    this.note.hidden = !this.note.hasChildNodes();
  }
}

export interface Notice {
  title: string;
  detail?: string;
  action?: { label: string; run: () => void };
}

/** Past this, a whole machine is too small to read in a side panel. */
export const READABLE = { maxStates: 24, maxEdges: 64 };

/** The whole machine, unless it is too big to read. */
export async function readableMachine(signal: AbortSignal): Promise<Machine | undefined> {
  const machine = await request('homing/machine', READABLE, signal);
  return machine.neighbourhoodOf === null ? machine : undefined;
}
