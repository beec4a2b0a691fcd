// Steps through a recorded run, such as one that failed, with the possible states lit.

import type { Exchange, Followed } from '../../src/protocol';
import { count } from '../../src/wording';
import {
  type Child,
  button,
  exchangeParts,
  fill,
  html,
  iconButton,
  link,
  named,
  namedList,
} from '../dom';
import { request, reveal } from '../host';
import { isShortcut } from '../keys';
import { shorten } from '../text';
import { stimulusInWords, suspicionInWords } from './sentences';
import { PossibleStates } from './possible';
import { type Notice, type Session, View, readableMachine } from './view';

/** The steps that are listed on each side of the current one. */
const NEARBY_STEPS = 40;

export class RunView extends View {
  private run: Session['run'];
  /** The number of steps taken. It is undefined for as many as the machine can take. */
  private steps: number | undefined;
  /** How many steps the machine can take. */
  private last = 0;
  private readonly states = new PossibleStates(this.session);
  private readonly prompt = html('div', { class: 'prompt', 'aria-live': 'polite' });
  private readonly card = html('section', { class: 'card short' }, this.prompt);
  private readonly suspicion = html('p', { class: 'note warning' });
  private readonly trace = html('ol', { class: 'trace', 'aria-label': 'Steps' });
  private readonly slider = html('input', { type: 'range', min: 0, 'aria-label': 'Step' });

  constructor(session: Session) {
    super(session);
    this.options.classList.add('stepper');
    this.options.append(
      iconButton('first', 'Start (Home)', () => this.goTo(0)),
      iconButton('previous', 'Back (,)', () => this.move(-1)),
      iconButton('next', 'Forward (.)', () => this.move(1)),
      iconButton('last', 'End (End)', () => this.goTo(Infinity)),
      this.slider,
    );
    this.element.append(
      html('div', { class: 'game' }, this.card, this.trace, this.states.list),
      this.suspicion,
      this.states.pane.element,
      this.states.footnote,
    );
    this.slider.addEventListener('input', () => this.goTo(this.slider.valueAsNumber));
    document.addEventListener('keydown', (event) => this.press(event));
  }

  async render(signal: AbortSignal): Promise<Notice | undefined> {
    const { run, status } = this.session;
    if (!run) return { title: 'No run' };
    if (run !== this.run) [this.run, this.steps] = [run, undefined];
    const { start, trace, title } = run;
    const followed = await request('homing/follow', { start, trace, steps: this.steps }, signal);
    const { steps, departure } = followed;
    this.last = departure?.index ?? trace.length;
    this.slider.max = `${this.last}`;
    this.slider.value = `${steps}`;
    const isStuck = departure?.index === steps;
    this.card.dataset.turn = isStuck ? 'failed' : 'system';
    const heading = `${shorten(title, 60)} · step ${steps + Number(isStuck)} of ${trace.length}`;
    const story = [...narrate(trace, followed), ...stimulusInWords(followed.stimulus)];
    fill(this.prompt, html('h2', {}, heading), html('p', {}, ...story));
    this.showTrace(trace, followed);
    this.states.showList(followed, status.states);
    // Where the run departs, what the machine allows says more than the step before.
    const shown = isStuck ? { ...followed, taken: departure.allowed } : followed;
    fill(this.suspicion, ...suspicionInWords(this.session.suspects, shown.taken));
    await this.states.draw(await readableMachine(signal), shown, signal, isStuck);
    return undefined;
  }

  pictures() {
    return this.states.pane.pictures();
  }

  private showTrace(trace: Exchange[], { steps, departure }: Followed): void {
    const first = Math.max(steps - NEARBY_STEPS, 0);
    const end = Math.min(steps + NEARBY_STEPS, this.last + 1);
    const isStuck = departure?.index === steps;
    const items = trace.slice(first, end).map((exchange, offset) => {
      const index = first + offset;
      const words = html('span', {}, ...exchangeParts(exchange));
      const state = index === departure?.index ? 'failed' : index < steps ? 'taken' : 'ahead';
      const step = button(words, () => this.goTo(index + 1), { tabindex: -1 });
      const isCurrent = index + 1 === steps && !isStuck;
      return html('li', { class: state, 'aria-current': isCurrent ? 'step' : undefined }, step);
    });
    fill(this.trace, ...items);
    // The list is centred on the step that fails, or else on the last one taken.
    const current = items[(isStuck ? steps : steps - 1) - first];
    if (current)
      this.trace.scrollLeft =
        current.offsetLeft + current.offsetWidth / 2 - this.trace.clientWidth / 2;
  }

  private move(by: number): void {
    this.goTo((this.steps ?? this.last) + by);
  }

  private goTo(steps: number): void {
    this.steps = steps >= this.last ? undefined : Math.max(steps, 0);
    this.session.refresh();
  }

  private press(event: KeyboardEvent): void {
    if (!this.element.isConnected || isShortcut(event)) return;
    const by = { ',': -1, '.': 1, Home: -Infinity, End: Infinity }[event.key];
    if (by !== undefined) this.move(by);
  }
}

/** Where the run stands, in words. */
function narrate(
  trace: Exchange[],
  { steps, departure, possible, possibleCount }: Followed,
): Child[] {
  const where = namedList(possible, possibleCount);
  const next = trace[steps];
  if (next && departure?.index === steps) {
    const [first] = departure.allowed;
    const outputs = [...new Set(departure.allowed.map(({ output }) => output))];
    return [
      'The system answered ',
      named(next.input),
      ' with ',
      named(next.output),
      ...(departure.defined
        ? [', but the machine allows only ', ...namedList(outputs), ' here. ']
        : ['. The machine may leave that input undefined here, so this proves no fault. ']),
      first && link('Go to the line', () => void reveal({ range: first.range })),
    ];
  }
  const last = trace[steps - 1];
  if (!last) return ['At the start the system is in ', ...where, '.'];
  const end = steps === trace.length ? ` The machine allows all ${count(steps, 'step')}.` : '';
  return [
    'After ',
    named(last.input),
    ' / ',
    named(last.output),
    ' the system is in ',
    ...where,
    `.${end}`,
  ];
}
