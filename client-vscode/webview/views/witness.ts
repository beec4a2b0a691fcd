// Why some states cannot be homed: the witness, above the machine with its transitions lit.

import { button, html, namedList } from '../dom';
import { GraphPane } from '../graph/pane';
import { request } from '../host';
import { graphOf, machineScene } from '../scenes/machine';
import { witnessScene } from '../scenes/witness';
import { type Notice, type Session, View, readableMachine } from './view';

const MOST_NODES = 12;

export class WitnessView extends View {
  private readonly doubts = new GraphPane('Witness');
  private readonly machine = new GraphPane('Transitions of the witness');
  private readonly heading = html('h2');

  constructor(session: Session) {
    super(session);
    this.element.append(this.note, this.doubts.element, this.heading, this.machine.element);
  }

  async render(signal: AbortSignal): Promise<Notice | undefined> {
    const { states, subject } = this.session;
    const { witness, totalNodes, transitions } = await request(
      'homing/witness',
      { states, maxNodes: MOST_NODES },
      signal,
    );
    const root = witness?.nodes[0];
    if (!root) return this.whyNone();

    const whole = await readableMachine(signal);
    const isStuck = Object.keys(root.on).length === 0;
    this.say(
      'No test can settle whether the system is in ',
      ...namedList(root.states),
      isStuck
        ? ': no input is defined in all of them. '
        : '. Whatever the input, it has an answer that keeps the doubt alive. ',
      !isStuck &&
        button('Try it', () => this.session.open({ view: 'play', states: root.states }), {
          class: 'link',
        }),
    );
    this.heading.textContent = whole
      ? 'Its transitions in the machine'
      : 'Its transitions, without the rest of the machine';
    this.heading.hidden = this.machine.element.hidden = transitions.length === 0;
    this.doubts.element.classList.toggle('small', witness.nodes.length <= 2);
    const drawn = JSON.stringify([subject, root.states]);
    await this.doubts.show(witnessScene(witness, totalNodes, transitions), drawn, signal);
    if (transitions.length > 0) {
      await this.machine.show(
        machineScene(whole ?? graphOf(transitions), transitions),
        drawn,
        signal,
      );
    }
    return undefined;
  }

  showCursor(): void {
    const { state } = this.session.cursor;
    for (const pane of [this.doubts, this.machine]) {
      pane.markCursor(({ states }) => state !== null && states.includes(state));
    }
  }

  pictures() {
    return [...this.doubts.pictures(), ...this.machine.pictures()];
  }

  private whyNone(): Notice {
    const { states, status } = this.session;
    const detail =
      status.verdict === 'homing'
        ? 'The machine is homing: it has no way to keep a tester in doubt.'
        : 'No way has been found for the system to keep a tester in doubt about these states.';
    const run = () => this.session.open({ view: 'test', states });
    return { title: 'No witness', detail, action: { label: 'Show the test', run } };
  }
}
