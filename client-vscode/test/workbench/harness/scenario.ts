// Collects the scenarios and runs them, each from a known state, so that their order never matters.

import { createHash } from 'node:crypto';
import { after, describe, test } from 'node:test';
import { parseArgs } from 'node:util';
import { type Setup, Workbench } from './workbench';

type Steps = (code: Workbench) => Promise<void>;

interface Scenario {
  name: string;
  steps: Steps;
  ownWindow?: Setup;
}

const scenarios: Scenario[] = [];

/** A window is slow to start, so this shares one, which `Workbench.reset` has emptied. */
export function scenario(name: string, steps: Steps): void {
  scenarios.push({ name, steps });
}

/** For a first start, and for changes that a reset does not undo, such as trust. */
export function scenarioInOwnWindow(name: string, ownWindow: Setup, steps: Steps): void {
  scenarios.push({ name, steps, ownWindow });
}

export function runScenarios(args: string[]): void {
  let shared: Workbench | undefined;

  async function run({ name, steps, ownWindow }: Scenario): Promise<void> {
    const code = ownWindow
      ? await Workbench.start(ownWindow)
      : (shared ??= await Workbench.start());
    try {
      if (code === shared) await code.reset();
      await steps(code);
    } catch (error) {
      // A failure may have left the window in any state, so the next scenario gets a new one.
      if (code === shared) shared = undefined;
      await photograph(code, name).catch(console.error);
      throw error;
    } finally {
      if (code !== shared) await code.stop();
    }
  }

  const chosen = choose(args);
  describe('VS Code', () => {
    after(() => shared?.stop());
    for (const each of chosen) test(each.name, () => run(each));
  });
}

/** A second picture has the notifications, which often tell the cause but have faded by now. */
async function photograph(code: Workbench, name: string): Promise<void> {
  const stem = `out/failures/${name.replace(/\W+/g, '-')}`;
  await code.page.screenshot({ path: `${stem}.png` });
  await code.execute('notifications.showList');
  await code.page.screenshot({ path: `${stem}-notifications.png` });
}

function choose(args: string[]): Scenario[] {
  const text = { type: 'string' } as const;
  const { values } = parseArgs({ args, options: { only: text, shuffle: text, times: text } });
  const { only = '', shuffle: seed, times = '1' } = values;
  const matching = scenarios.filter(({ name }) => name.includes(only));
  if (matching.length === 0) throw new Error(`No scenario has "${only}" in its name.`);
  if (!/^[1-9]\d*$/.test(times)) throw new Error('--times takes a number from 1 up.');
  if (seed !== undefined) {
    const rank = ({ name }: Scenario) => createHash('sha1').update(`${seed} ${name}`).digest();
    matching.sort((a, b) => rank(a).compare(rank(b)));
  }
  return Array.from({ length: Number(times) }, () => matching).flat();
}
