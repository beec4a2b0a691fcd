// Hands layouts to the worker one at a time. Graphviz cannot be interrupted, so the only way to
// abandon a layout is to end its worker and start another.

export type Reply = { json: string } | { error: string };

export interface LayoutWorker {
  onmessage: ((event: MessageEvent<Reply>) => void) | null;
  onerror: ((event: ErrorEvent) => void) | null;
  postMessage(dot: string): void;
  terminate(): void;
}

export const GIVE_UP_MS = 15_000;
/** A layout that nobody wants any more gets this long to end: a new worker is slow to start. */
export const GRACE_MS = 500;
const REMEMBERED = 16;

export class Layouter {
  private worker: LayoutWorker | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  /** Failures too, so that a runaway layout is not tried again on every keystroke. */
  private readonly recent = new Map<string, Reply>();

  constructor(private readonly startWorker: () => Promise<LayoutWorker>) {}

  async layOut(dot: string, signal: AbortSignal): Promise<string> {
    const turn = this.queue.then(() => this.recent.get(dot) ?? this.run(dot, signal));
    this.queue = turn.catch(() => undefined);
    const reply = await turn;
    if (reply) this.remember(dot, reply);
    signal.throwIfAborted();
    if (reply && 'json' in reply) return reply.json;
    throw new Error(reply?.error);
  }

  /** Gives nothing if the layout was dropped because `signal` was aborted. */
  private async run(dot: string, signal: AbortSignal): Promise<Reply | undefined> {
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
      worker.postMessage(dot);
    });
    finished.abort();
    for (const timer of timers) clearTimeout(timer);
    if (!reply || 'error' in reply) {
      worker.terminate();
      this.worker = undefined;
    }
    return reply;
  }

  private remember(dot: string, reply: Reply): void {
    this.recent.delete(dot);
    this.recent.set(dot, reply);
    const [oldest] = this.recent.keys();
    if (oldest !== undefined && this.recent.size > REMEMBERED) this.recent.delete(oldest);
  }
}

function failure(cause: string): Reply {
  return { error: `Graphviz could not lay out this graph: ${cause}` };
}
