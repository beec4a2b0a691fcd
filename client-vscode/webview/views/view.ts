// What the panel's tabs have in common.

import type {
  Cursor,
  Machine,
  Name,
  NameKind,
  Status,
  TestChoice,
  ViewRequest,
} from '../../src/protocol';
import type { Suspect } from '../../src/testing/report';
import { type Child, fill, html } from '../dom';
import type { Picture } from '../export';
import { request } from '../host';

/** The panel, as a view sees it. */
export interface Session {
  readonly status: Status;
  readonly cursor: Cursor;
  /** The states and the test that the user is asking about. */
  readonly choice: TestChoice;
  /** The run that was last opened for this document. */
  readonly run: ViewRequest['run'];
  /** Those of the document's last failures, the likeliest first. An edit drops them. */
  readonly suspects: Suspect[];
  /** Differs whenever the document or the choice does. */
  readonly subject: string;
  /** Tells the panel which tests the file has, and gives the choice among those that are left. */
  chooseAmong(tests: string[]): TestChoice;
  open(request: ViewRequest): void;
  refresh(): void;
}

export abstract class View {
  readonly element = html('div', { class: 'view' });
  /** The view's own controls, for the toolbar. */
  readonly options = html('span', { class: 'options' });
  /** How much of the session's choice it heeds. */
  readonly chooses: 'nothing' | 'states' | 'test' = 'nothing';
  /** Whether a state is found among those of the machine, or the nodes of its statechart. */
  finds: NameKind = 'state';
  protected readonly note = html('p', { class: 'note' });

  constructor(protected readonly session: Session) {}

  /** Gives what to say instead, where there is nothing to draw. */
  abstract render(signal: AbortSignal): Promise<Notice | undefined>;
  abstract pictures(): Picture[];
  showCursor?(): void;
  /** Goes to a state that the user has found by its name. */
  showFound?(state: Name): void;

  protected say(...children: Child[]): void {
    fill(this.note, ...children);
    this.note.hidden = this.note.textContent.trim() === '';
  }
}

export interface Notice {
  title: string;
  detail?: string;
  action?: { label: string; run: () => void };
}

/** Up to this many states, a side panel can show every name at 10 pixels or more. */
const MAX_READABLE_STATES = 60;
export const READABLE = { maxStates: MAX_READABLE_STATES, maxEdges: MAX_READABLE_STATES ** 2 };

/** The machine, folded. It is whole unless `neighbourhoodOf` is set. */
export function readableMachine(signal: AbortSignal): Promise<Machine> {
  return request('homing/machine', { ...READABLE, fold: true, chart: true }, signal);
}
