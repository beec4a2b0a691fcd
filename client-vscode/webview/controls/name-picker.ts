// Chooses a set of states or of inputs, each shown as a chip.

import type { NameKind } from '../../src/protocol';
import { count } from '../../src/wording';
import { abbreviations } from '../abbreviate';
import { fill, html, iconButton } from '../dom';
import { NameField } from './name-field';

const MAX_CHIPS = 12;

export interface PickerWording {
  heading: string;
  /** What a screen reader calls the field. */
  label: string;
  /** What the field says while nothing is picked. */
  empty: string;
}

export class NamePicker {
  readonly element: HTMLElement;
  private names: string[] = [];
  private readonly chips = html('span', { class: 'chips' });
  private readonly field: NameField;

  constructor(
    private readonly kind: NameKind,
    private readonly wording: PickerWording,
    private readonly onChange: (names: string[]) => void,
  ) {
    this.field = new NameField(
      () => kind,
      wording.label,
      ({ name }) => {
        if (!this.names.includes(name)) onChange([...this.names, name]);
      },
    );
    const parts = [wording.heading, this.chips, this.field.element];
    this.element = html('span', { class: 'name-picker' }, ...parts);
  }

  show(names: string[] = []): void {
    this.names = names;
    this.field.input.placeholder = names.length === 0 ? this.wording.empty : 'add';
    const chip = (text: string, rest: string[]) => {
      const remove = iconButton('remove', `Remove ${text}`, () => {
        this.onChange(rest);
        this.field.input.focus();
      });
      return html('span', { class: 'chip' }, text, remove);
    };
    if (names.length > MAX_CHIPS) {
      fill(this.chips, chip(count(names.length, this.kind), []));
      return;
    }
    const short = abbreviations(names, 24);
    const others = (name: string) => names.filter((other) => other !== name);
    fill(this.chips, ...names.map((name) => chip(short(name), others(name))));
  }
}
