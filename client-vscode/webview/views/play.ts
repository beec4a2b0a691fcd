// "Try it": the user answers as the system or, where no test exists, picks inputs against the
// witness. The page keeps only the moves; the server replays them.

import type { Move, Play } from '../../src/protocol';
import { count, errorText } from '../../src/wording';
import { abbreviations } from '../abbreviate';
import { type Child, button, exchangeParts, fill, html, named, namedList } from '../dom';
import { request } from '../host';
import { isShortcut } from '../keys';
import { stimulusInWords, suspicionInWords } from './sentences';
import { PossibleStates } from './possible';
import { type Notice, type Session, View, readableMachine } from './view';

const MAX_CHOICES = 500;

export class PlayView extends View {
  override readonly chooses = 'test';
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
  private readonly states = new PossibleStates(this.session);
  private readonly suspicion = html('p', { class: 'note warning' });
  private readonly trace = html('ol', { class: 'trace', 'aria-label': 'Moves so far' });
  private readonly undo = button('Undo', () => this.replay(this.moves.slice(0, -1)), {
    title: 'Backspace',
  });
  private readonly again = button('Start again', () => this.replay([]));

  constructor(session: Session) {
    super(session);
    this.element.append(
      html(
        'div',
        { class: 'game' },
        this.card,
        html('div', { class: 'history' }, this.trace, this.undo, this.again),
        this.states.list,
      ),
      this.suspicion,
      this.states.pane.element,
      this.states.footnote,
    );
    document.addEventListener('keydown', (event) => this.press(event));
  }

  async render(signal: AbortSignal): Promise<Notice | undefined> {
    const machine = await readableMachine(signal);
    const choice = this.session.chooseAmong(machine.tests);
    const { subject, status } = this.session;
    if (subject !== this.game.subject) this.moves = [];
    let play: Play;
    try {
      play = await request('homing/play', { ...choice, moves: this.moves }, signal);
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
    this.showTrace(play);
    this.states.showList(play, choice.states?.length ?? status.states);
    await this.states.draw(machine, play, signal);
    return undefined;
  }

  pictures() {
    return this.states.pane.pictures();
  }

  private showTurn(play: Play): void {
    const { input } = play;
    const inputs = play.inputs.map((input) => ({ input }));
    const outputs =
      typeof input === 'string' ? play.outputs.map((output) => ({ input, output })) : [];
    this.choices = play.done
      ? []
      : (play.role === 'tester' ? inputs : outputs).slice(0, MAX_CHOICES);
    const short = abbreviations(
      this.choices.map((move) => move.output ?? move.input),
      40,
    );
    const [role, ...question] = wording(play);
    this.card.dataset.turn = play.done ? 'done' : play.role;
    // The buttons are about to be replaced, and the focus would go with them.
    const hadFocus = document.hasFocus() && this.card.contains(document.activeElement);
    fill(
      this.prompt,
      html('h2', {}, role),
      html('p', {}, ...question, ...stimulusInWords(play.stimulus)),
    );
    fill(this.suspicion, ...suspicionInWords(this.session.suspects, play.taken));
    fill(
      this.buttons,
      ...this.choices.map((move, index) => {
        const label = html(
          'span',
          {},
          index < 9 && html('kbd', { 'aria-hidden': 'true' }, `${index + 1}`),
          short(move.output ?? move.input),
        );
        return button(label, () => this.choose(index), {
          class: 'choice',
          title: move.output ?? move.input,
        });
      }),
    );
    if (hadFocus) (this.buttons.querySelector('button') ?? this.card).focus();
    this.undo.disabled = this.again.disabled = this.moves.length === 0;
  }

  private showTrace({ trace }: Play): void {
    fill(this.trace, ...trace.map((exchange) => html('li', {}, ...exchangeParts(exchange))));
    this.trace.scrollLeft = this.trace.scrollWidth;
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
    if (isShortcut(event)) return;
    if (/^[1-9]$/.test(event.key)) this.choose(Number(event.key) - 1);
    else if (event.key === 'Backspace') this.undo.click();
  }
}

/** The heading, then the sentence. */
function wording(play: Play): Child[] {
  const { role, done, input, inputs, possible, possibleCount, trace, starts } = play;
  if (starts) {
    return [
      starts.length === 1 ? 'Identified' : 'Narrowed down',
      `After ${count(trace.length, 'input')}, the system can only have started in `,
      ...namedList(starts),
      '.',
    ];
  }
  if (done) {
    return [
      'Homed',
      `After ${count(trace.length, 'input')}, the system can only be in `,
      ...namedList(possible, possibleCount),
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
  const next =
    inputs.length > 0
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
        `Try to get down to one possible state. The system will answer so that you never do. ${inputs.length > 0 ? 'Which input first?' : next}`,
      ];
}
