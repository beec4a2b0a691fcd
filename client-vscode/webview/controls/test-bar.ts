// Chooses what the witness, the test and "Try it" are about: the states, and which test.

import type { TestChoice } from '../../src/protocol';
import { fill, html, link } from '../dom';
import { shorten } from '../text';
import { NamePicker } from './name-picker';

const MAX_LISTED_TESTS = 200;
const KINDS: [string, TestChoice][] = [
  ['Adaptive', {}],
  ['Fixed sequence', { preset: true }],
  ['Identify the start', { identify: true }],
];

export class TestBar {
  private choice: TestChoice = {};
  private tests: string[] = [];
  private isAvoiding = false;
  private readonly kinds = html('select', { 'aria-label': 'Which test' });
  private readonly states = new NamePicker(
    'state',
    { heading: 'States', label: 'Add a state', empty: 'all, or pick some' },
    (states) => this.change({ states }),
  );
  private readonly avoidedStates = new NamePicker(
    'state',
    { heading: 'Never enter', label: 'Avoid a state', empty: 'a state' },
    (avoidStates) => this.change({ avoidStates }),
  );
  private readonly avoidedInputs = new NamePicker(
    'input',
    { heading: 'Never apply', label: 'Avoid an input', empty: 'an input' },
    (avoidInputs) => this.change({ avoidInputs }),
  );
  private readonly avoid = link('Avoid…', () => {
    this.isAvoiding = true;
    this.show(this.choice, true);
  });
  private readonly avoided = html(
    'span',
    { class: 'avoided' },
    this.avoidedStates.element,
    this.avoidedInputs.element,
  );
  readonly parts = [this.states.element, this.avoid, this.kinds, this.avoided];

  constructor(private readonly onChange: (choice: TestChoice) => void) {
    this.kinds.addEventListener('change', () => {
      const index = this.kinds.selectedIndex;
      const { states, avoidStates, avoidInputs } = this.choice;
      // The list has the kinds and then the file's tests, so only one of the two is found.
      const name = this.tests[index - KINDS.length];
      onChange({ states, avoidStates, avoidInputs, name, ...KINDS[index]?.[1] });
    });
  }

  /** Without `isForTest` only the states can be chosen. */
  show(choice: TestChoice, isForTest: boolean): void {
    this.choice = choice;
    const isDerived = isForTest && choice.name === undefined;
    const isAvoiding = this.isAvoiding || avoidsAnything(choice);
    this.states.element.hidden = isForTest && !isDerived;
    this.kinds.hidden = !isForTest;
    this.avoid.hidden = !isDerived || isAvoiding;
    this.avoided.hidden = !isDerived || !isAvoiding;
    this.states.show(choice.states);
    this.avoidedStates.show(choice.avoidStates);
    this.avoidedInputs.show(choice.avoidInputs);
    this.offer(this.tests);
  }

  /** Lists the tests that the file has. */
  offer(tests: string[]): void {
    const { name, preset, identify } = this.choice;
    this.tests = tests.slice(0, MAX_LISTED_TESTS);
    if (name !== undefined && !this.tests.includes(name)) this.tests.push(name);
    const written = this.tests.map((test) => `test ${shorten(test, 30)}`);
    const labels = [...KINDS.map(([label]) => label), ...written];
    fill(this.kinds, ...labels.map((label) => html('option', {}, label)));
    // Its place in `KINDS`.
    const kind = identify ? 2 : Number(preset ?? false);
    this.kinds.selectedIndex = name === undefined ? kind : KINDS.length + this.tests.indexOf(name);
  }

  private change(part: TestChoice): void {
    this.onChange({ ...this.choice, ...part });
  }
}

export function avoidsAnything({ avoidStates = [], avoidInputs = [] }: TestChoice): boolean {
  return avoidStates.length + avoidInputs.length > 0;
}
