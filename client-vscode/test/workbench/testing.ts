// The Testing view, as a test sees it, and the systems that its tests run against.

import type { Locator } from 'playwright-core';
import { until } from './wait';
import type { Workbench } from './workbench';

const SWITCH = `# A switch that can be looked at.
off -- press / click -> on
on -- press / clack -> off
off -- look / dark -> off
on -- look / light -> on

test glance {
  first -- look / dark => off
  first -- look / light => on
}
`;

/** The switch, which starts on. Its argument is what it answers to `look` while it is on. */
const SWITCH_ADAPTER = `touch started
state=on
while read -r input; do
  case $state/$input in
    */reset) state=off; echo ok ;;
    off/press) state=on; echo click ;;
    on/press) state=off; echo clack ;;
    off/look) echo dark ;;
    on/look) echo "$1" ;;
  esac
done
`;

export const SYSTEM_FILES = {
  'systems/faulty.fsm': SWITCH,
  // Nothing leads to `spare`, so no test can cover it.
  'systems/simulated.fsm': `${SWITCH}spare -- press, look / dark -> off\n`,
  'systems/silent.fsm': SWITCH,
  'systems/sound.fsm': SWITCH,
  'systems/switch.sh': SWITCH_ADAPTER,
  'systems/good.log': 'press / click\nlook / light\n',
  'systems/wrong.log': 'press / click\nlook / light\npress / click\n',
};

export const ADAPTERS = [
  { files: '**/sound.fsm', command: ['sh', 'systems/switch.sh', 'light'], reset: 'reset' },
  { files: 'systems/faulty.fsm', command: ['sh', 'systems/switch.sh', 'dim'], reset: 'reset' },
  { files: '**/silent.fsm', command: ['sh', '-c', 'echo $$ > pid; exec sleep 600'], timeout: 600 },
];

export class Testing {
  constructor(private readonly code: Workbench) {}

  /** The button in the gutter with this state. A file's first is that of its conformance test. */
  gutter(state: 'run' | 'passed' | 'failed' | 'skipped' | 'error'): Locator {
    return this.code.editor.locator(`.testing-run-glyph.codicon-testing-${state}-icon`);
  }

  item(text: string | RegExp): Locator {
    return this.code.page.locator('.test-explorer .monaco-list-row', { hasText: text });
  }

  /** What a failure unfolds under its line. */
  get peek(): Locator {
    return this.code.editor.locator('.test-output-peek');
  }

  /** What VS Code writes after a failing line: the actual output, `!=` and the expected one. */
  failure(text: string): Locator {
    return this.code.editor.locator('.test-error-content-widget', { hasText: text });
  }

  /** The number of the line that ends with this failure. */
  async failureLine(text: string): Promise<number> {
    const failure = this.failure(text);
    await failure.waitFor();
    return this.lineBeside(failure);
  }

  /** The numbers of the lines that coverage marks so. */
  async coverage(mark: 'hit' | 'miss'): Promise<number[]> {
    const marks = this.code.editor.locator(`.line-numbers.coverage-deco-${mark}`);
    return (await marks.allInnerTexts()).map(Number).sort((a, b) => a - b);
  }

  private async lineBeside(element: Locator): Promise<number> {
    const { y = NaN, height = NaN } = (await element.boundingBox()) ?? {};
    const beside = await this.code.editor.locator('.line-numbers').evaluateAll(
      (numbers, middle) =>
        numbers.find((number) => {
          const { top, bottom } = number.getBoundingClientRect();
          return top <= middle && middle < bottom;
        })?.textContent,
      y + height / 2,
    );
    return Number(beside);
  }

  /** Clicks the first of a file's two run buttons. A click misses if the lenses move the lines. */
  async runConformance(sign: Locator): Promise<void> {
    await this.code.editor.locator('.codelens-decoration', { hasText: 'Valid test' }).waitFor();
    await until('the run has begun', async () => {
      const buttons = this.gutter('run');
      if (!(await sign.isVisible()) && (await buttons.count()) === 2)
        await buttons.first().click({ timeout: 5000 });
      await sign.waitFor({ timeout: 5000 });
      return true;
    });
  }
}
