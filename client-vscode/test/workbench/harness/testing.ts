// The Testing view and its marks in the editor, as a scenario sees them.

import type { Locator, Page } from 'playwright-core';

export class Testing {
  constructor(
    private readonly page: Page,
    private readonly editor: Locator,
  ) {}

  /** The button in the gutter with this state. A file's first is that of its conformance test. */
  gutter(state: 'run' | 'passed' | 'failed' | 'skipped' | 'error'): Locator {
    return this.editor.locator(`.testing-run-glyph.codicon-testing-${state}-icon`);
  }

  item(text: string | RegExp): Locator {
    return this.page.locator('.test-explorer .monaco-list-row', { hasText: text });
  }

  /** Presses one of an item's own buttons in the view. */
  async press(item: Locator, button = 'Run Test'): Promise<void> {
    await item.hover();
    await item.getByRole('button', { name: button, exact: true }).click();
  }

  /** What a failure unfolds under its line. */
  get peek(): Locator {
    return this.editor.locator('.test-output-peek');
  }

  /** What VS Code writes after a failing line: the actual output, `!=` and the expected one. */
  failure(text: string): Locator {
    return this.editor.locator('.test-error-content-widget', { hasText: text });
  }

  /** The number of the line that ends with this failure. */
  async failureLine(text: string): Promise<number> {
    const failure = this.failure(text);
    await failure.waitFor();
    return this.lineBeside(failure);
  }

  /** The numbers of the lines that coverage marks so. */
  async coverage(mark: 'hit' | 'miss'): Promise<number[]> {
    const marks = this.editor.locator(`.line-numbers.coverage-deco-${mark}`);
    return (await marks.allInnerTexts()).map(Number).sort((a, b) => a - b);
  }

  private async lineBeside(element: Locator): Promise<number> {
    const { y = NaN, height = NaN } = (await element.boundingBox()) ?? {};
    const beside = await this.editor.locator('.line-numbers').evaluateAll(
      (numbers, middle) =>
        numbers.find((number) => {
          const { top, bottom } = number.getBoundingClientRect();
          return top <= middle && middle < bottom;
        })?.textContent,
      y + height / 2,
    );
    return Number(beside);
  }
}
