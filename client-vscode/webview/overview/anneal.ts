// Simulated annealing with a fixed seed, so that one graph always gets one picture.

export type Random = () => number;

/** Lehmer's generator, with the constants of Park and Miller. */
export function seededRandom(): Random {
  let state = 12_345;
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
}

export function pick<T>(items: T[], random: Random): T | undefined {
  return items[Math.floor(random() * items.length)];
}

/** A change that has been made: what it added to the cost, and how to take it back. */
export interface Change {
  rise: number;
  undo(): void;
}

/** By the end, a change must be this much less harmful than at first to have the same chance. */
const COOLING = 100;

/** `change` is told how far the work has come, from 0 to 1. It may decline to change anything. */
export function anneal(
  moves: number,
  temperature: number,
  random: Random,
  change: (progress: number) => Change | undefined,
): void {
  for (let move = 0; move < moves; move++) {
    const progress = move / moves;
    const made = change(progress);
    // The Metropolis rule: a rise is kept with the chance exp(-rise / the present temperature).
    const tolerated = (-Math.log(random()) * temperature) / COOLING ** progress;
    if (made && made.rise > tolerated) made.undo();
  }
}
