// The row of tabs, with the keys that tabs usually have.

import type { ViewName } from '../src/protocol';
import { button, html } from './dom';
import { ARROW_KEYS } from './zoom';

const TITLES: [ViewName, string][] = [
  ['machine', 'Machine'],
  ['witness', 'Witness'],
  ['test', 'Test'],
  ['matrix', 'Pairs'],
  ['play', 'Try it'],
];

export class Tabs {
  readonly element = html('div', { role: 'tablist' });
  private readonly buttons: HTMLButtonElement[];

  constructor(onSelect: (view: ViewName) => void) {
    this.buttons = TITLES.map(([view, title], index) => {
      const tab = button(title, () => onSelect(view), { role: 'tab', 'data-view': view });
      tab.addEventListener('keydown', ({ key }) => {
        const step = ARROW_KEYS[key]?.x;
        const next = step ? this.buttons.at((index + step) % TITLES.length) : undefined;
        next?.focus();
        next?.click();
      });
      return tab;
    });
    this.element.append(...this.buttons);
  }

  select(view: ViewName): void {
    for (const tab of this.buttons) {
      const isSelected = tab.dataset.view === view;
      tab.ariaSelected = String(isSelected);
      tab.tabIndex = isSelected ? 0 : -1;
    }
  }
}
