// The diagram panel, as a scenario sees it.

import type { FrameLocator, Locator, Page } from 'playwright-core';

export class Diagram {
  readonly frame: FrameLocator;

  constructor(page: Page) {
    this.frame = page
      .frameLocator('iframe.webview.ready[src*="extensionId=homing.homing"]')
      .frameLocator('#active-frame');
  }

  /** Only matches in a view that is drawn and up to date. */
  find(selector: string, text?: string | RegExp): Locator {
    return this.frame.locator(`main[aria-busy="false"] .view:not(.covered) ${selector}`, {
      hasText: text,
    });
  }

  node(title: string): Locator {
    return this.find('.node').filter({
      has: this.frame.locator('.title').and(this.frame.getByText(title, { exact: true })),
    });
  }

  button(name: string): Locator {
    return this.frame.getByRole('button', { name, exact: true });
  }

  notice(text: string): Locator {
    return this.frame.locator('.notice', { hasText: text });
  }

  async findState(query: string): Promise<void> {
    await this.enter('Find a state', query);
  }

  /** Adds a state to those that the test is about. */
  async addState(name: string): Promise<void> {
    await this.enter('Add a state', name);
    await this.button(`Remove ${name}`).waitFor();
  }

  async tab(name: string): Promise<void> {
    await this.frame.getByRole('tab', { name }).click();
    await this.drawn();
  }

  async drawn(): Promise<void> {
    await this.frame.locator('main[aria-busy="false"]').waitFor();
  }

  private async enter(label: string, text: string): Promise<void> {
    const field = this.frame.getByRole('combobox', { name: label });
    await field.fill(text);
    await field.press('Enter');
  }
}
