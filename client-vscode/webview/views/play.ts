// "Try it": the user answers as the system or, where no test exists, picks inputs against the
// witness. The page keeps only the moves; the server replays them.

import type { Move, Play } from '../../src/protocol';
import { count, errorText } from '../../src/wording';
import { type Child, button, fill, html, named } from '../dom';
import { GraphPane } from '../graph/pane';
import { request, reveal } from '../host';
import { machineScene } from '../scenes/machine';
import { shorten } from '../text';
import { type Notice, type Session, View, readableMachine } from './view';

const MOST_CHOICES = 500;

export class PlayView extends View {
  private moves: Move[] = [];
  private choices: Move[] = [];
  private game: { subject: string; role?: Play['role'] } = { subject: '' };
  private readonly prompt = html('div', { class: 'prompt', 'aria-live': 'polite' });
  private readonly buttons = html('div', { class: 'choices' });
  private readonly card = html(
    'section',
    { class: 'card', tabindex: -1 },
    this.prompt,
    this.buttons,
  );
  private readonly possible = html('section', { class: 'possible-states' });
  private readonly trace = html('ol', { class: 'trace', 'aria-label': 'Moves so far' });
  private readonly pane = new GraphPane('Possible states in the machine');
  private readonly undo = button('Undo', () => this.replay(this.moves.slice(0, -1)), {
    title: 'Backspace',
  });
  private readonly again = button('Start again', () => this.replay([]));

  constructor(session: Session) {
    super(session);
    this.options.append(this.undo, this.again);
    this.element.append(
      html('div', { class: 'game' }, this.card, this.possible, this.trace),
      this.pane.element,
    );
    document.addEventListener('keydown', (event) => this.press(event));
  }

  async render(signal: AbortSignal): Promise<Notice | undefined> {
    const { states, subject } = this.session;
    if (subject !== this.game.subject) this.moves = [];
    let play: Play;
    try {
      play = await request('homing/play', { states, moves: this.moves }, signal);
    } catch (error) {
      if (this.moves.length === 0 || signal.aborted) throw error;
      const action = { label: 'Start again', run: () => this.replay([]) };
      return { title: 'These moves no longer fit the machine', detail: errorText(error), action };
    }
    if (this.moves.length > 0 && play.role !== this.game.role) {
      // An edit has changed the verdict, and with it the game.
      this.moves = [];
      return this.render(signal);
    }
    this.game = { subject, role: play.role };
    this.showTurn(play);
    this.showProgress(play);

    const machine = await readableMachine(signal);
    this.pane.element.hidden = !machine;
    this.element.classList.toggle('alone', !machine);
    if (machine) {
      await this.pane.show(machineScene(machine), this.session.status.uri, signal);
      const possible = new Set<string | undefined>(play.possible);
      this.pane.mark('faded', ({ states }) => !possible.has(states[0]));
      this.pane.mark(play.done ? 'found' : 'possible', ({ states }) => possible.has(states[0]));
    }
    return undefined;
  }

  showCursor(): void {
    // The lit states are the game's, not the cursor's.
  }

  pictures() {
    return this.pane.pictures();
  }

  private showTurn(play: Play): void {
    const { input } = play;
    const inputs = (play.inputs ?? []).map((input) => ({ input }));
    const outputs =
      typeof input === 'string' ? (play.outputs ?? []).map((output) => ({ input, output })) : [];
    this.choices = play.done
      ? []
      : (play.role === 'tester' ? inputs : outputs).slice(0, MOST_CHOICES);
    const [role, ...question] = wording(play);
    this.card.dataset.turn = play.done && play.possibleCount === 1 ? 'done' : play.role;
    const hadFocus = document.hasFocus() && this.card.contains(document.activeElement);
    fill(this.prompt, html('h2', {}, role), html('p', {}, ...question));
    fill(
      this.buttons,
      ...this.choices.map((move, index) => {
        const label = html(
          'span',
          {},
          index < 9 && html('kbd', { 'aria-hidden': 'true' }, `${index + 1}`),
          shorten(move.output ?? move.input, 60),
        );
        return button(label, () => this.choose(index), { class: 'choice' });
      }),
    );
    if (hadFocus) (this.buttons.querySelector('button') ?? this.card).focus();
    this.undo.disabled = this.again.disabled = this.moves.length === 0;
  }

  private showProgress({ possible, possibleCount, trace }: Play): void {
    const total = this.session.states?.length ?? this.session.status.states;
    const bar = html('meter', {
      min: 0,
      max: Math.max(total, possibleCount),
      value: possibleCount,
      'aria-label': 'Possible states',
    });
    const chips = possible.map((state) =>
      button(shorten(state, 30), () => void reveal({ state }), { class: 'chip', tabindex: -1 }),
    );
    fill(
      this.possible,
      html('h2', {}, count(possibleCount, 'possible state'), bar),
      html(
        'div',
        { class: 'chips' },
        ...chips,
        possibleCount > chips.length && `+${possibleCount - chips.length}`,
      ),
    );
    fill(
      this.trace,
      ...trace.map(({ input, output }) =>
        html(
          'li',
          {},
          shorten(input, 30),
          ' / ',
          html('span', { class: 'output' }, shorten(output, 30)),
        ),
      ),
    );
  }

  private choose(index: number): void {
    const move = this.choices[index];
    if (move) this.replay([...this.moves, move]);
  }

  private replay(moves: Move[]): void {
    this.moves = moves;
    // Until the server answers, the choices on show belong to the turn before.
    this.choices = [];
    this.session.refresh();
  }

  private press(event: KeyboardEvent): void {
    if (!this.element.isConnected || event.target instanceof HTMLInputElement) return;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (/^[1-9]$/.test(event.key)) this.choose(Number(event.key) - 1);
    else if (event.key === 'Backspace') this.undo.click();
  }
}

/** The heading, then the sentence. */
function wording({ role, done, input, inputs, possible, possibleCount, trace }: Play): Child[] {
  if (possibleCount === 1 && done) {
    return [
      'Homed',
      `After ${count(trace.length, 'input')}, the system can only be in `,
      named(possible[0] ?? ''),
      '.',
    ];
  }
  if (role === 'system') {
    return [
      'You are the system',
      'The tester applies ',
      named(input ?? ''),
      '. What do you answer?',
    ];
  }
  const last = trace.at(-1);
  const next = inputs?.length
    ? 'Which input next?'
    : 'No input is defined in all of them, so the tester is stuck.';
  return last
    ? [
        'You are the tester',
        'The system answers ',
        named(last.output),
        `, and ${count(possibleCount, 'state')} are still possible. ${next}`,
      ]
    : [
        'You are the tester',
        `Try to get down to one possible state. The system will answer so that you never do. ${inputs?.length ? 'Which input first?' : next}`,
      ];
}
