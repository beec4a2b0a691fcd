// What the extension and its diagram panel say to each other.

import type { Cursor, Method, Params, Range, Status, ViewRequest } from './protocol';
import type { Suspect } from './testing/report';

export type ToPanel =
  | { kind: 'document'; name: string; status: Status; suspects: Suspect[] }
  | { kind: 'unavailable'; reason: string }
  | { kind: 'cursor'; cursor: Cursor }
  | { kind: 'show'; request: ViewRequest }
  | { kind: 'result'; id: number; result: unknown }
  | { kind: 'failure'; id: number; message: string };

export type FromPanel =
  | { kind: 'ready' }
  | { kind: 'request'; id: number; method: Method; params: Params<Method> }
  | { kind: 'cancel'; id: number }
  | { kind: 'reveal'; range: Range }
  | { kind: 'export'; view: string; svg: string };
