import { setTimeout } from 'node:timers/promises';

/** Generous, for loaded machines. Only a failing test waits this long. */
export const PATIENCE_MS = 45_000;

/**
 * Polls until the condition holds. One that throws has not held yet. It may only look: an action
 * that is repeated until it works hides the clicks that the product loses.
 */
export async function until(
  what: string,
  holds: () => boolean | Promise<boolean>,
  patience = PATIENCE_MS,
): Promise<void> {
  const deadline = Date.now() + patience;
  let cause: unknown;
  while (Date.now() < deadline) {
    try {
      if (await holds()) return;
    } catch (error) {
      cause = error;
    }
    await setTimeout(50);
  }
  throw new Error(`Gave up waiting until ${what}`, { cause });
}
