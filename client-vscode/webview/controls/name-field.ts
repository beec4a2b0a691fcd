// A field that suggests the machine's names while a part of one is typed.

import type { Name, NameKind } from '../../src/protocol';
import { fill, html } from '../dom';
import { request } from '../host';
import { shorten } from '../text';

const MAX_SUGGESTIONS = 50;
let fields = 0;

export class NameField {
  readonly input: HTMLInputElement;
  readonly element: HTMLElement;
  private readonly list: HTMLElement;
  private names: Name[] = [];
  private active = 0;
  private search = new AbortController();
  /** Ends when the list fits what is typed. */
  private suggesting = Promise.resolve();

  constructor(
    private readonly kind: () => NameKind,
    label: string,
    private readonly onPick: (name: Name) => void,
  ) {
    const id = `names-${++fields}`;
    this.list = html('ul', { id, class: 'suggestions', role: 'listbox', hidden: '' });
    this.input = html('input', {
      role: 'combobox',
      spellcheck: 'false',
      placeholder: label,
      'aria-label': label,
      'aria-controls': id,
      'aria-expanded': 'false',
    });
    this.element = html('span', { class: 'name-field' }, this.input, this.list);
    for (const event of ['input', 'click']) {
      this.input.addEventListener(event, () => {
        this.suggesting = this.suggest();
      });
    }
    this.input.addEventListener('blur', () => this.close());
    this.input.addEventListener('keydown', (event) => this.press(event));
    // The field keeps the focus, or the list would close before the click.
    this.list.addEventListener('pointerdown', (event) => event.preventDefault());
  }

  private async suggest(): Promise<void> {
    this.search.abort();
    const { signal } = (this.search = new AbortController());
    const params = { kind: this.kind(), query: this.input.value, maxNames: MAX_SUGGESTIONS };
    // The view itself says why a machine cannot be read.
    const found = await request('homing/names', params, signal).catch(() => undefined);
    if (signal.aborted) return;
    const { names = [], total = 0 } = found ?? {};
    this.names = names;
    const options = names.map((name, index) => {
      const id = `${this.list.id}-${index}`;
      const option = html('li', { id, role: 'option' }, shorten(name.name));
      option.addEventListener('click', () => this.pick(name));
      return option;
    });
    const rest = total === 0 ? 'No name has that in it' : `${total - names.length} more`;
    fill(this.list, ...options, (total === 0 || total > names.length) && html('li', {}, rest));
    this.list.hidden = false;
    this.input.ariaExpanded = 'true';
    this.activate(0);
  }

  private activate(index: number): void {
    this.active = index;
    this.list.querySelectorAll('[role=option]').forEach((option, other) => {
      option.ariaSelected = String(other === index);
      if (other !== index) return;
      option.scrollIntoView({ block: 'nearest' });
      this.input.setAttribute('aria-activedescendant', option.id);
    });
  }

  private press(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step !== undefined) {
      event.preventDefault();
      if (this.list.hidden) this.suggesting = this.suggest();
      else this.activate((this.active + step + this.names.length) % this.names.length);
    } else if (event.key === 'Enter') {
      void this.suggesting.then(() => this.pick(this.names[this.active]));
    } else if (event.key === 'Escape') {
      this.close();
    }
  }

  private pick(name: Name | undefined): void {
    if (!name) return;
    this.input.value = '';
    this.close();
    this.onPick(name);
  }

  private close(): void {
    this.search.abort();
    this.names = [];
    this.list.hidden = true;
    this.input.ariaExpanded = 'false';
  }
}
