// A derived test, or one from the file: a decision graph if that can be read, and else a list.

import type { Run, Test, TestResult } from '../../src/protocol';
import { count } from '../../src/wording';
import { avoidsAnything } from '../controls/test-bar';
import { type Child, fill, html, link, namedList, prose } from '../dom';
import { LEGIBLE } from '../graph/layout';
import { GraphPane } from '../graph/pane';
import { type Style, ranked } from '../graph/ranked';
import { request } from '../host';
import { testScene } from '../scenes/test';
import { outline } from './outline';
import { type Notice, type Session, View } from './view';

const MAX_DRAWN_STEPS = 40;
const MAX_LISTED_STEPS = 300;
/** A graph with more nodes than this is too small in any panel, so it is not tried unasked. */
const MAX_LEGIBLE_NODES = 60;

export class TestView extends View {
  override readonly chooses = 'test';
  private readonly pane = new GraphPane('Test', () => this.session.refresh());
  private readonly list = html('div', { class: 'outline', 'aria-label': 'Test' });
  private readonly warning = html('p', { class: 'note warning' });
  /** How the user has asked to see one test. */
  private wish: { subject: string; isGraph: boolean } | undefined;
  private drawn: { subject: string; style: Style } | undefined;

  constructor(session: Session) {
    super(session);
    this.pane.element.append(this.list);
    this.element.append(this.note, this.warning, this.pane.element);
  }

  async render(signal: AbortSignal): Promise<Notice | undefined> {
    // Only the names of the file's tests are wanted, so it asks for as little else as it can.
    const { tests } = await request('homing/machine', { maxStates: 1, maxEdges: 1 }, signal);
    const choice = this.session.chooseAmong(tests);
    const result = await request('homing/test', { ...choice, maxSteps: MAX_LISTED_STEPS }, signal);
    const { test, totalSteps } = result;
    if (!test) return this.whyNone(result);
    if (test.steps.length === 0) {
      return choice.name === undefined
        ? {
            title: 'Nothing to do',
            detail: result.message ?? 'Only one state is possible from the start.',
          }
        : { title: 'This test has no steps', detail: result.message };
    }
    this.warn(result);

    const { subject } = this.session;
    const wished = this.wish?.subject === subject ? this.wish.isGraph : undefined;
    const scene = testScene(test.steps.slice(0, MAX_DRAWN_STEPS), totalSteps);
    // The note takes its room before the graph is fitted to what is left.
    this.explain(test, result, true);
    const style = this.drawn?.subject === subject ? this.drawn.style : undefined;
    const isTried = wished ?? scene.nodes.length <= MAX_LEGIBLE_NODES;
    const layout = isTried ? await ranked(scene, this.pane.room, style, signal) : undefined;
    const isGraph = layout !== undefined && (wished ?? layout.legibility >= LEGIBLE);
    this.explain(test, result, isGraph);
    this.list.hidden = isGraph;
    fill(this.list, !isGraph && outline(test.steps));
    if (isGraph) {
      this.drawn = { subject, style: layout.style };
      await this.pane.show(scene, subject, signal, layout);
    }
    return undefined;
  }

  override showCursor(): void {
    const { state, step } = this.session.cursor;
    const current = step?.test === this.session.choice.name ? step?.index : undefined;
    this.pane.markCursor(({ kind, states }, index) =>
      kind === 'step' ? index === current : states[0] === state,
    );
    this.list.querySelectorAll<HTMLElement>('.apply').forEach((apply) => {
      const isCurrent = apply.classList.toggle('cursor', Number(apply.dataset.step) === current);
      if (isCurrent) apply.scrollIntoView({ block: 'nearest' });
    });
  }

  pictures() {
    return this.list.hidden ? this.pane.pictures() : [];
  }

  private explain(test: Test, { totalSteps, verdict }: TestResult, isGraph: boolean): void {
    const { choice, subject } = this.session;
    const shown = Math.min(test.steps.length, isGraph ? MAX_DRAWN_STEPS : Infinity);
    const identifies = test.steps.some(({ on }) =>
      Object.values(on).some((next) => 'starts' in next),
    );
    const end = identifies ? 'the state that the system started in is named' : 'a state is named';
    this.say(
      html('strong', {}, `At most ${count(test.height, 'input')}`),
      test.shortest ? ', and no test is shorter. ' : '. ',
      `Apply the input in each box and follow the output, until ${end}. `,
      totalSteps > shown && `The first ${shown} of ${count(totalSteps, 'step')} are shown. `,
      verdict !== 'invalid' && link('Try it', () => this.session.open({ ...choice, view: 'play' })),
      verdict !== 'invalid' && ' · ',
      link(isGraph ? 'Show as a list' : 'Show as a graph', () => {
        this.wish = { subject, isGraph: !isGraph };
        this.session.refresh();
      }),
    );
  }

  private warn(result: TestResult): void {
    const { message, failingRun } = result;
    const { choice } = this.session;
    const title = `Test ${choice.name ?? ''}`;
    const stepThrough = (run: Run) =>
      this.session.open({ ...choice, view: 'run', run: { ...run, title } });
    fill(
      this.warning,
      message !== undefined &&
        html(
          'div',
          {},
          ...prose(message),
          ' ',
          failingRun && link('Step through the run', () => stepThrough(failingRun)),
        ),
      ...this.deadEndWarning(result),
    );
  }

  private deadEndWarning({ dead_ends: deadEnds, detour }: TestResult): Child[] {
    if (!deadEnds) return [];
    const { choice } = this.session;
    const avoidStates = [...(choice.avoidStates ?? []), ...(detour?.avoid_states ?? [])];
    return [
      'It may leave the system in ',
      ...namedList(deadEnds),
      `, which ${deadEnds.length > 1 ? 'have' : 'has'} no way out. `,
      detour === null && 'No such test can avoid that.',
      detour
        ? link(`Avoid that, with at most ${count(detour.height, 'input')}`, () =>
            this.session.open({ ...choice, avoidStates }),
          )
        : undefined,
    ];
  }

  private whyNone({ witness, message }: TestResult): Notice {
    const { choice } = this.session;
    const { states } = choice;
    if (!witness) return { title: 'No test', detail: message };
    if (avoidsAnything(choice)) {
      const run = () => this.session.open({ ...choice, avoidStates: [], avoidInputs: [] });
      const detail = 'With only the inputs that are left, the system can keep a tester in doubt.';
      return { title: 'No test avoids that', detail, action: { label: 'Avoid nothing', run } };
    }
    return {
      title: 'No test exists',
      detail: `Whatever the inputs, the system can keep a tester in doubt about ${states ? 'these states' : 'some of its states'}.`,
      action: { label: 'Show why', run: () => this.session.open({ view: 'witness', states }) },
    };
  }
}
