// Why some states cannot be homed: the witness, above the machine with its transitions lit.

import type { Guard } from '../../src/protocol';
import { type Child, fill, html, link, namedList } from '../dom';
import { GraphPane } from '../graph/pane';
import { request, reveal } from '../host';
import { graphOf, machineScene } from '../scenes/machine';
import { witnessScene } from '../scenes/witness';
import { shorten } from '../text';
import { foldsInWords } from './folds';
import { type Notice, type Session, View } from './view';

const MAX_NODES = 12;
const MAX_GUARDS = 4;
/** What can be read in the part of the panel that the witness leaves. */
const LEGIBLE_BESIDE = { maxStates: 24, maxEdges: 64, fold: true };

export class WitnessView extends View {
  override readonly chooses = 'states';
  private readonly doubts = new GraphPane('Witness', () => this.session.refresh());
  private readonly machine = new GraphPane('Transitions of the witness', () =>
    this.session.refresh(),
  );
  private readonly warning = html('p', { class: 'note warning' });
  private readonly heading = html('h2');
  private readonly footnote = html('p', { class: 'note footnote' });

  constructor(session: Session) {
    super(session);
    this.element.append(
      this.note,
      this.warning,
      this.doubts.element,
      this.heading,
      this.machine.element,
      this.footnote,
    );
  }

  async render(signal: AbortSignal): Promise<Notice | undefined> {
    const { states } = this.session.choice;
    const answer = await request('homing/witness', { states, maxNodes: MAX_NODES }, signal);
    const { witness, totalNodes, transitions, guards = [] } = answer;
    const root = witness?.nodes[0];
    if (!root) return this.whyNone();

    const machine = await request('homing/machine', LEGIBLE_BESIDE, signal);
    const whole = machine.neighbourhoodOf === null ? machine : undefined;
    const isStuck = Object.keys(root.on).length === 0;
    this.say(
      'No test can settle whether the system is in ',
      ...namedList(root.states),
      isStuck
        ? ': no input is defined in all of them. '
        : '. Whatever the input, it has an answer that keeps the doubt alive. ',
      !isStuck && link('Try it', () => this.session.open({ view: 'play', states: root.states })),
    );
    fill(this.warning, ...guardsInWords(guards));
    this.heading.textContent = whole
      ? 'Its transitions in the machine'
      : 'Its transitions, without the rest of the machine';
    this.heading.hidden = this.machine.element.hidden = transitions.length === 0;
    const folds = transitions.length > 0 ? whole?.folds : undefined;
    const folded = folds ? [...foldsInWords(folds), 'Those of the witness are drawn.'] : [];
    fill(this.footnote, ...folded);
    this.doubts.element.classList.toggle('small', witness.nodes.length <= 2);
    const subject = JSON.stringify([this.session.status.uri, root.states]);
    await this.doubts.show(witnessScene(witness, totalNodes, transitions), subject, signal);
    if (transitions.length > 0) {
      const scene = machineScene(whole ?? graphOf(transitions), transitions);
      await this.machine.show(scene, subject, signal);
    }
    return undefined;
  }

  override showCursor(): void {
    const { state } = this.session.cursor;
    for (const pane of [this.doubts, this.machine]) {
      pane.markCursor(({ states }) => state !== null && states.includes(state));
    }
  }

  pictures() {
    return [...this.doubts.pictures(), ...this.machine.pictures()];
  }

  private whyNone(): Notice {
    const { status, choice } = this.session;
    const { states } = choice;
    const detail =
      status.verdict === 'homing'
        ? 'The machine is homing: it has no way to keep a tester in doubt.'
        : 'No way has been found for the system to keep a tester in doubt about these states.';
    const run = () => this.session.open({ view: 'test', states });
    return { title: 'No witness', detail, action: { label: 'Show the test', run } };
  }
}

function guardsInWords(guards: Guard[]): Child[] {
  if (guards.length === 0) return [];
  const listed = guards
    .slice(0, MAX_GUARDS)
    .flatMap(({ text, holds, range }, index) => [
      index > 0 && ', ',
      link(`[${shorten(text, 40)}]`, () => void reveal({ range })),
      holds ? ' holds' : ' fails',
    ]);
  const rest = guards.length > MAX_GUARDS && ` and ${guards.length - MAX_GUARDS} more`;
  return ['It assumes that ', ...listed, rest, ". The chart's variables may rule that out."];
}
