// A derived test, or one from the file, as a decision graph.

import type { TestResult } from '../../src/protocol';
import { count } from '../../src/wording';
import { button, fill, html } from '../dom';
import { GraphPane } from '../graph/pane';
import { request } from '../host';
import { testScene } from '../scenes/test';
import { shorten } from '../text';
import { type Notice, type Session, View } from './view';

const MOST_STEPS = 40;
const MOST_LISTED_TESTS = 200;
const DERIVED_KINDS = ['Adaptive', 'Fixed sequence'];

export class TestView extends View {
  /** The file's test that is shown, if it is not a derived one. */
  name: string | undefined;
  isPreset = false;
  private tests: string[] = [];
  private readonly pane = new GraphPane('Test');
  private readonly picker = html('select', { 'aria-label': 'Which test' });

  constructor(session: Session) {
    super(session);
    this.element.append(this.note, this.pane.element);
    this.options.append(this.picker);
    this.picker.addEventListener('change', () => {
      const index = this.picker.selectedIndex;
      this.isPreset = index === 1;
      session.open({
        view: 'test',
        states: session.states,
        name: this.tests[index - DERIVED_KINDS.length],
      });
    });
  }

  async render(signal: AbortSignal): Promise<Notice | undefined> {
    const { tests } = await request('homing/machine', { maxStates: 1, maxEdges: 1 }, signal);
    this.offer(tests);
    const { states, subject } = this.session;
    const wanted =
      this.name === undefined ? { states, preset: this.isPreset } : { name: this.name };
    const result = await request('homing/test', { ...wanted, maxSteps: MOST_STEPS }, signal);
    const { test, totalSteps } = result;
    if (!test) return this.whyNone(result);
    if (test.steps.length === 0) {
      return this.name === undefined
        ? { title: 'Nothing to do', detail: 'Only one state is possible from the start.' }
        : { title: 'This test has no steps' };
    }
    this.say(
      html('strong', {}, `At most ${count(test.height, 'input')}`),
      test.shortest ? ', and no test is shorter. ' : '. ',
      result.message
        ? `${result.message} `
        : 'Apply the input in each box and follow the output, until a state is named. ',
      totalSteps > test.steps.length &&
        `The first ${test.steps.length} of ${count(totalSteps, 'step')} are drawn. `,
      this.name === undefined &&
        !this.isPreset &&
        button('Try it', () => this.session.open({ view: 'play', states }), { class: 'link' }),
    );
    await this.pane.show(
      testScene(test.steps, totalSteps),
      JSON.stringify([subject, wanted]),
      signal,
    );
    return undefined;
  }

  showCursor(): void {
    const { state, step } = this.session.cursor;
    const current = step?.test === this.name ? step?.index : undefined;
    this.pane.markCursor(({ kind, states }, index) =>
      kind === 'step' ? index === current : states[0] === state,
    );
  }

  pictures() {
    return this.pane.pictures();
  }

  private offer(tests: string[]): void {
    if (this.name !== undefined && !tests.includes(this.name)) this.name = undefined;
    this.tests = tests.filter((test, index) => index < MOST_LISTED_TESTS || test === this.name);
    const labels = [...DERIVED_KINDS, ...this.tests.map((test) => `test ${shorten(test, 30)}`)];
    fill(this.picker, ...labels.map((label) => html('option', {}, label)));
    this.picker.selectedIndex =
      this.name === undefined
        ? Number(this.isPreset)
        : DERIVED_KINDS.length + this.tests.indexOf(this.name);
  }

  private whyNone({ witness, message }: TestResult): Notice {
    if (!witness) return { title: 'No test', detail: message ?? undefined };
    const { states } = this.session;
    return {
      title: 'No test exists',
      detail: `Whatever the inputs, the system can keep a tester in doubt about ${states ? 'these states' : 'some of its states'}.`,
      action: { label: 'Show why', run: () => this.session.open({ view: 'witness', states }) },
    };
  }
}
