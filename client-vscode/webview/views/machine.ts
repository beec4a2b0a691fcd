// The machine, or the neighbourhood of the cursor's state where all of it would be unreadable.

import type { Machine } from '../../src/protocol';
import { count, errorText } from '../../src/wording';
import { button, named } from '../dom';
import { GraphPane } from '../graph/pane';
import { request } from '../host';
import { type Graph, around, isCrowded, machineScene } from '../scenes/machine';
import { type Notice, type Session, View, readableMachine } from './view';

const NEIGHBOURHOOD = { maxStates: 13, maxEdges: 25 };
/** What "Draw all" will attempt. */
const DRAWABLE = { maxStates: 150, maxEdges: 1000 };

export class MachineView extends View {
  private readonly pane = new GraphPane('Machine');
  /** The document that the user has asked to see all of. */
  private wholeUri: string | undefined;
  private focus: string | undefined;
  private isNeighbourhood = false;

  constructor(session: Session) {
    super(session);
    this.element.append(this.note, this.pane.element);
  }

  async render(signal: AbortSignal): Promise<Notice | undefined> {
    const { uri } = this.session.status;
    this.focus = this.session.cursor.state ?? this.focus;
    const readable = await readableMachine(signal);
    if (readable?.totalStates === 0) {
      return {
        title: 'No states yet',
        detail: 'Write a transition, such as: off -- press / light -> on',
      };
    }
    const isWhole = !readable && this.wholeUri === uri;
    const machine =
      readable ??
      (await request(
        'homing/machine',
        { focus: this.focus, ...(isWhole ? DRAWABLE : NEIGHBOURHOOD) },
        signal,
      ));
    this.isNeighbourhood = machine.neighbourhoodOf !== null;
    const graph =
      machine.neighbourhoodOf === null ? machine : around(machine, machine.neighbourhoodOf);
    this.explain(machine, graph, isWhole);
    try {
      await this.pane.show(
        machineScene(graph),
        JSON.stringify([uri, machine.neighbourhoodOf]),
        signal,
      );
    } catch (error) {
      if (!isWhole || signal.aborted) throw error;
      return { title: 'Too big to draw', detail: errorText(error), action: this.toggle(isWhole) };
    }
    return undefined;
  }

  showCursor(): void {
    const { state } = this.session.cursor;
    this.pane.markCursor(({ states }) => states[0] === state);
    if (this.isNeighbourhood && state !== null && state !== this.focus) this.session.refresh();
  }

  pictures() {
    return this.pane.pictures();
  }

  private explain({ neighbourhoodOf, totalStates }: Machine, graph: Graph, isWhole: boolean): void {
    const { label, run } = this.toggle(isWhole);
    const toggle =
      (isWhole || totalStates <= DRAWABLE.maxStates) && button(label, run, { class: 'link' });
    if (neighbourhoodOf === null) {
      this.say(
        isWhole && `All ${count(totalStates, 'state')}. `,
        isCrowded(graph) && 'Point at an edge for its labels. ',
        isWhole && toggle,
      );
      return;
    }
    this.say(
      'This is the neighbourhood of ',
      named(neighbourhoodOf),
      `: ${graph.states.length} of ${count(totalStates, 'state')}. Click a state or move the cursor to go on. `,
      toggle,
    );
  }

  private toggle(isWhole: boolean) {
    const run = () => {
      this.wholeUri = isWhole ? undefined : this.session.status.uri;
      this.session.refresh();
    };
    return { label: isWhole ? 'Follow the cursor' : 'Draw all', run };
  }
}
