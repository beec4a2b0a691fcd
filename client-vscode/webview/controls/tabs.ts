// The row of tabs, with the keys that tabs usually have.

import type { ViewName } from '../../src/protocol';
import { button, html } from '../dom';
import { ARROW_KEYS } from '../keys';

const TITLES: [ViewName, string][] = [
  ['machine', 'Machine'],
  ['witness', 'Witness'],
  ['test', 'Test'],
  ['matrix', 'Pairs'],
  ['play', 'Try it'],
  ['run', 'Run'],
];

export class Tabs {
  readonly element = html('div', { role: 'tablist' });
  private readonly buttons: HTMLButtonElement[];

  constructor(onSelect: (view: ViewName) => void) {
    this.buttons = TITLES.map(([view, title]) => {
      const tab = button(title, () => onSelect(view), { role: 'tab', 'data-view': view });
      tab.addEventListener('keydown', ({ key }) => {
        const step = ARROW_KEYS[key]?.x;
        const tabs = this.buttons.filter(({ hidden }) => !hidden);
        const next = step ? tabs.at((tabs.indexOf(tab) + step) % tabs.length) : undefined;
        next?.focus();
        next?.click();
      });
      return tab;
    });
    this.element.append(...this.buttons);
  }

  /** The tab for a run is there only while there is one. */
  select(view: ViewName, hasRun: boolean): void {
    for (const tab of this.buttons) {
      const isSelected = tab.dataset.view === view;
      tab.ariaSelected = String(isSelected);
      tab.hidden = tab.dataset.view === 'run' && !hasRun;
      tab.tabIndex = isSelected ? 0 : -1;
    }
  }
}
