// The machine or its statechart, or the neighbourhood of the cursor's state in a large machine.

import type { Chart, Machine, Name } from '../../src/protocol';
import { count, errorText } from '../../src/wording';
import { type Child, html, link, named } from '../dom';
import type { NodeTest } from '../graph/canvas';
import { GraphPane } from '../graph/pane';
import { request } from '../host';
import { chartScene } from '../scenes/chart';
import { type Graph, machineScene, neighbourhood } from '../scenes/machine';
import { foldsInWords } from './folds';
import { type Notice, READABLE, type Session, View } from './view';

const NEIGHBOURHOOD = { maxStates: 25, maxEdges: 49 };
/** What "Draw all" will attempt. */
const DRAWABLE = { maxStates: 200, maxEdges: 2000 };

/** What the user has asked to see of one document. */
interface Wishes {
  uri: string;
  isWhole?: boolean;
  isUnfolded?: boolean;
  isFlattened?: boolean;
}

export class MachineView extends View {
  private readonly pane = new GraphPane('Machine', () => this.session.refresh());
  private readonly hint = html(
    'p',
    { class: 'note footnote' },
    'Point at a state, click it or zoom in for more.',
  );
  private wishes: Wishes = { uri: '' };
  private drawn: 'chart' | 'whole' | 'neighbourhood' = 'whole';
  private focus: string | undefined;
  /** A state that was found by name, to be selected once it is drawn. */
  private found: Name | undefined;

  constructor(session: Session) {
    super(session);
    this.element.append(this.note, this.pane.element, this.hint);
  }

  async render(signal: AbortSignal): Promise<Notice | undefined> {
    const { uri, states } = this.session.status;
    if (uri !== this.wishes.uri) this.wishes = { uri };
    const { isWhole, isUnfolded, isFlattened } = this.wishes;
    this.focus = this.found?.name ?? this.session.cursor.state ?? this.focus;
    const most = isWhole ? DRAWABLE : READABLE;
    const size = states > most.maxStates ? NEIGHBOURHOOD : most;
    const params = { ...size, focus: this.focus, fold: !isUnfolded, chart: true };
    const machine = await request('homing/machine', params, signal);
    if (machine.totalStates === 0) {
      return {
        title: 'No states yet',
        detail: 'Write a transition, such as: off -- press / light -> on',
      };
    }
    try {
      if (machine.chart && !isFlattened) await this.showChart(machine, machine.chart, signal);
      else await this.showMachine(machine, signal);
    } catch (error) {
      if (!isWhole || signal.aborted) throw error;
      const action = { label: 'Follow the cursor', run: () => this.wish({ isWhole: false }) };
      return { title: 'Too big to draw', detail: errorText(error), action };
    }
    // It keeps its room either way, or showing it would call for a new layout.
    this.hint.classList.toggle('idle', !this.pane.isAbridged);
    this.finds = this.drawn === 'chart' ? 'node' : 'state';
    const { found } = this;
    if (found) this.pane.select(this.isAt(found.name, found.index));
    this.found = undefined;
    return undefined;
  }

  override showCursor(): void {
    const { state, node } = this.session.cursor;
    this.pane.markCursor(this.isAt(state, node));
    const hasLeft = this.drawn === 'neighbourhood' && state !== null && state !== this.focus;
    if (hasLeft) this.session.refresh();
  }

  override showFound(found: Name): void {
    this.found = found;
    this.session.refresh();
  }

  pictures() {
    return this.pane.pictures();
  }

  private isAt(state: string | null, node: number | undefined): NodeTest {
    return ({ states }, index) => (this.drawn === 'chart' ? index === node : states[0] === state);
  }

  private async showChart({ totalStates }: Machine, chart: Chart, signal: AbortSignal) {
    this.drawn = 'chart';
    this.say(
      `The statechart as written. As a machine it has ${count(totalStates, 'state')}. `,
      link('Show the machine', () => this.wish({ isFlattened: true })),
    );
    await this.pane.show(chartScene(chart), JSON.stringify([this.wishes.uri, 'chart']), signal);
  }

  private async showMachine(machine: Machine, signal: AbortSignal): Promise<void> {
    const { neighbourhoodOf: centre, folds, chart } = machine;
    const { uri, isUnfolded } = this.wishes;
    const graph = centre === null ? machine : neighbourhood(machine, centre);
    this.drawn = centre === null ? 'whole' : 'neighbourhood';
    this.say(
      ...this.extent(machine, graph),
      ...(folds
        ? [...foldsInWords(folds), link('Show them', () => this.wish({ isUnfolded: true })), ' ']
        : []),
      isUnfolded && link('Fold again', () => this.wish({ isUnfolded: false })),
      ' ',
      chart && link('Show the statechart', () => this.wish({ isFlattened: false })),
    );
    await this.pane.show(machineScene(graph), JSON.stringify([uri, centre]), signal);
  }

  /** How much of the machine is drawn, unless that goes without saying. */
  private extent({ neighbourhoodOf, totalStates }: Machine, graph: Graph): Child[] {
    const { isWhole } = this.wishes;
    const total = count(totalStates, 'state');
    const toggle = link(isWhole ? 'Follow the cursor' : 'Draw all', () =>
      this.wish({ isWhole: !isWhole }),
    );
    if (neighbourhoodOf === null) return isWhole ? [`All ${total}. `, toggle, ' '] : [];
    return [
      'This is the neighbourhood of ',
      named(neighbourhoodOf),
      `: ${graph.states.length} of ${total}. Click a state or move the cursor to go on. `,
      totalStates <= DRAWABLE.maxStates && toggle,
      ' ',
    ];
  }

  private wish(change: Partial<Wishes>): void {
    this.wishes = { ...this.wishes, ...change };
    this.session.refresh();
  }
}
