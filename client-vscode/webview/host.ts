// The page's line to the extension, and through it to the server.

import type { FromPanel, ToPanel } from '../src/messages';
import type { Method, Params, Result } from '../src/protocol';
import type { Target } from './graph/scene';

declare function acquireVsCodeApi(): { postMessage(message: FromPanel): void };

type Answer = ToPanel & { kind: 'result' | 'failure' };
export type News = Exclude<ToPanel, Answer>;

const api = acquireVsCodeApi();
const waiting = new Map<number, (answer: Answer) => void>();
let lastId = 0;

export function post(message: FromPanel): void {
  api.postMessage(message);
}

export function listen(onNews: (news: News) => void): void {
  window.addEventListener('message', ({ data }: MessageEvent<ToPanel>) => {
    if (data.kind === 'result' || data.kind === 'failure') waiting.get(data.id)?.(data);
    else onNews(data);
  });
  post({ kind: 'ready' });
}

/** Asks about the panel's document. Aborting cancels the server's work too. */
export async function request<M extends Method>(
  method: M,
  params: Params<M>,
  signal?: AbortSignal,
): Promise<Result<M>> {
  signal?.throwIfAborted();
  const id = ++lastId;
  const cancel = () => post({ kind: 'cancel', id });
  signal?.addEventListener('abort', cancel);
  const answer = await new Promise<Answer>((resolve) => {
    waiting.set(id, resolve);
    post({ kind: 'request', id, method, params });
  });
  waiting.delete(id);
  signal?.removeEventListener('abort', cancel);
  signal?.throwIfAborted();
  if (answer.kind === 'failure') throw new Error(answer.message);
  if (answer.result === null) throw new Error('This file holds no machine that can be read yet.');
  return answer.result as Result<M>;
}

/** Moves the editor's cursor to a place in the text, or to where a state is introduced. */
export async function reveal(target: Target): Promise<void> {
  if ('range' in target) {
    post({ kind: 'reveal', range: target.range });
    return;
  }
  const params = { kind: 'state', query: target.state, maxNames: 1 } as const;
  const [found] = (await request('homing/names', params)).names;
  if (found?.name === target.state) post({ kind: 'reveal', range: found.range });
}
