// Hands layouts to the worker one at a time. A layout cannot be interrupted, so the only way to
// abandon one is to end its worker and start another.

import type { Task } from '../overview/task';

/** A graph for Graphviz, or a task for the overview. */
export type Job = string | Task;
export type Reply = { json: string } | { error: string };

export interface LayoutWorker {
  onmessage: ((event: MessageEvent<Reply>) => void) | null;
  onerror: ((event: ErrorEvent) => void) | null;
  postMessage(job: Job): void;
  terminate(): void;
}

export const GIVE_UP_MS = 15_000;
/** A layout that nobody wants any more gets this long to end: a new worker is slow to start. */
export const GRACE_MS = 500;
const MAX_REMEMBERED = 16;

export class Layouter {
  private worker: LayoutWorker | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  /** Failures too, so that a runaway layout is not tried again on every keystroke. */
  private readonly recent = new Map<string, Reply>();

  constructor(private readonly startWorker: () => Promise<LayoutWorker>) {}

  async layOut(job: Job, signal: AbortSignal): Promise<string> {
    const key = JSON.stringify(job);
    const turn = this.queue.then(() => this.recent.get(key) ?? this.run(job, signal));
    this.queue = turn.catch(() => undefined);
    const reply = await turn;
    if (reply) this.remember(key, reply);
    signal.throwIfAborted();
    if (reply && 'json' in reply) return reply.json;
    throw new Error(reply?.error);
  }

  /** Gives nothing if the layout was dropped because `signal` was aborted. */
  private async run(job: Job, signal: AbortSignal): Promise<Reply | undefined> {
    const worker = (this.worker ??= await this.startWorker());
    if (signal.aborted) return undefined;
    const timers: ReturnType<typeof setTimeout>[] = [];
    const finished = new AbortController();
    const reply = await new Promise<Reply | undefined>((resolve) => {
      worker.onmessage = ({ data }) => resolve('json' in data ? data : failure(data.error));
      worker.onerror = ({ message }) => resolve(failure(message));
      const error = `This graph took over ${GIVE_UP_MS / 1000} seconds to lay out, so it is not drawn.`;
      timers.push(setTimeout(() => resolve({ error }), GIVE_UP_MS));
      const drop = () => timers.push(setTimeout(() => resolve(undefined), GRACE_MS));
      signal.addEventListener('abort', drop, { signal: finished.signal });
      worker.postMessage(job);
    });
    finished.abort();
    for (const timer of timers) clearTimeout(timer);
    // The worker is still busy, or a failure may have left Graphviz in a bad state.
    if (!reply || 'error' in reply) {
      worker.terminate();
      this.worker = undefined;
    }
    return reply;
  }

  private remember(key: string, reply: Reply): void {
    // A map keeps the order of insertion, so the first key is the one least recently used.
    this.recent.delete(key);
    this.recent.set(key, reply);
    const [oldest] = this.recent.keys();
    if (oldest !== undefined && this.recent.size > MAX_REMEMBERED) this.recent.delete(oldest);
  }
}

function failure(cause: string): Reply {
  return { error: `This graph could not be laid out: ${cause}` };
}
