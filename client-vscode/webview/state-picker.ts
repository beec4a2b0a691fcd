// Chooses the states that the witness, the test and "Try it" are about.

import { fill, html, iconButton } from './dom';
import { request } from './host';
import { shorten } from './text';

const MOST_SUGGESTIONS = 2000;
const MOST_CHIPS = 12;

export class StatePicker {
  readonly element: HTMLElement;
  private states: string[] = [];
  private readonly chips = html('span', { class: 'chips' });
  private readonly field = html('input', {
    list: 'state-names',
    spellcheck: 'false',
    'aria-label': 'Add a state',
  });
  private readonly suggestions = html('datalist', { id: 'state-names' });

  constructor(private readonly onChange: (states: string[]) => void) {
    this.element = html(
      'span',
      { class: 'state-picker' },
      'States',
      this.chips,
      this.field,
      this.suggestions,
    );
    this.field.addEventListener('focus', () => {
      // Without suggestions, a name can still be typed.
      this.suggest().catch(() => fill(this.suggestions));
    });
    this.field.addEventListener('change', () => {
      const name = this.field.value;
      this.field.value = '';
      if (name !== '' && !this.states.includes(name)) onChange([...this.states, name]);
    });
  }

  show(states: string[]): void {
    this.states = states;
    this.field.placeholder = states.length === 0 ? 'all, or pick some' : 'add';
    const chip = (text: string, rest: string[]) =>
      html(
        'span',
        { class: 'chip' },
        text,
        iconButton('remove', `Remove ${text}`, () => {
          this.onChange(rest);
          this.field.focus();
        }),
      );
    const each = () =>
      states.map((state) =>
        chip(
          shorten(state, 24),
          states.filter((other) => other !== state),
        ),
      );
    fill(
      this.chips,
      ...(states.length > MOST_CHIPS ? [chip(`${states.length} states`, [])] : each()),
    );
  }

  private async suggest(): Promise<void> {
    const { states } = await request('homing/machine', {
      maxStates: MOST_SUGGESTIONS,
      maxEdges: 10 * MOST_SUGGESTIONS,
    });
    fill(this.suggestions, ...states.map(({ name }) => html('option', { value: name })));
  }
}
