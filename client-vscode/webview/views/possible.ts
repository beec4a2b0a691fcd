// Where a game or a run stands: the possible states as a list, and lit in the machine.

import type { Machine, Play } from '../../src/protocol';
import { count } from '../../src/wording';
import { abbreviations } from '../abbreviate';
import { type Child, button, fill, html, namedList } from '../dom';
import type { NodeTest } from '../graph/canvas';
import { GraphPane } from '../graph/pane';
import { type Emphasis, isGroup } from '../graph/scene';
import { isSign } from '../graph/measure';
import { reveal } from '../host';
import { chartEdges, chartScene } from '../scenes/chart';
import { edgesOf, graphOf, machineScene } from '../scenes/machine';
import { foldsInWords } from './folds';
import { READABLE, type Session } from './view';

type Situation = Pick<Play, 'possible' | 'possibleCount' | 'taken' | 'inChart' | 'variables'>;

/** With more edges lit than this, their labels would only repeat the step that was taken. */
const MAX_LABELLED = 4;

export class PossibleStates {
  readonly list = html('section', { class: 'possible-states' });
  readonly pane: GraphPane;
  readonly footnote = html('p', { class: 'note footnote' });

  constructor(private readonly session: Session) {
    this.pane = new GraphPane('Possible states in the machine', () => session.refresh());
  }

  /** `total` is the number of states at the start. */
  showList({ possible, possibleCount, variables }: Situation, total: number): void {
    const bar = html('meter', {
      min: 0,
      max: Math.max(total, possibleCount),
      value: possibleCount,
      'aria-label': 'Possible states',
    });
    const short = abbreviations(possible, 30);
    const chips = possible.map((state) =>
      button(short(state), () => void reveal({ state }), { class: 'chip', tabindex: -1 }),
    );
    const rest = possibleCount > chips.length && `+${possibleCount - chips.length}`;
    fill(
      this.list,
      html('h2', {}, count(possibleCount, 'possible state'), bar),
      html('div', { class: 'chips' }, ...chips, rest),
      variables && html('p', { class: 'variables' }, ...variables.flatMap(valuesInWords)),
    );
  }

  /**
   * Of a large machine only the last step is drawn, once few enough states are left.
   * With `isHypothetical` the situation's transitions were not taken, and get another colour.
   */
  async draw(
    machine: Machine,
    situation: Situation,
    signal: AbortSignal,
    isHypothetical = false,
  ): Promise<void> {
    const { possible, possibleCount, taken, inChart } = situation;
    const { uri } = this.session.status;
    const style = possibleCount === 1 ? 'found' : 'possible';
    if (machine.chart && inChart) {
      const { chart } = machine;
      this.reserve(true);
      await this.pane.show(chartScene(chart), JSON.stringify([uri, 'chart']), signal);
      const active = new Set(inChart.active);
      const isIdle: NodeTest = (node, index) =>
        !active.has(index) && !isSign(node) && !isGroup(node);
      this.pane.mark('faded', isIdle);
      this.pane.mark(style, (_, index) => active.has(index));
      const arrows = inChart.arrows.flatMap((arrow) => chart.arrows[arrow] ?? []);
      this.pane.markTaken(chartEdges(chart, arrows));
      return;
    }

    const isWhole = machine.neighbourhoodOf === null;
    const graph = isWhole ? machine : graphOf(taken, possible);
    const { maxStates } = READABLE;
    const isDrawn = graph.states.length <= maxStates;
    this.reserve(isDrawn);
    if (!isDrawn) {
      fill(this.footnote, `The states are drawn once a step touches ${maxStates} or fewer.`);
      return;
    }
    const total = count(machine.totalStates, 'state');
    if (!isWhole) fill(this.footnote, `Only the last step is drawn, of ${total}.`);
    else if (machine.folds) fill(this.footnote, ...foldsInWords(machine.folds));
    await this.pane.show(machineScene(graph), isWhole ? uri : JSON.stringify(graph.states), signal);
    const names = new Set<string | undefined>(possible);
    this.pane.mark('faded', ({ states }) => !names.has(states[0]));
    this.pane.mark(style, ({ states }) => names.has(states[0]));
    const emphasis: Emphasis | undefined = isHypothetical ? 'lit' : undefined;
    const edges = edgesOf(graph, taken).map((edge) => ({ ...edge, emphasis }));
    this.pane.markTaken(
      edges.length > MAX_LABELLED ? edges.map((edge) => ({ ...edge, lines: [] })) : edges,
    );
  }

  private reserve(isDrawn: boolean): void {
    this.pane.element.hidden = !isDrawn;
    this.list.classList.toggle('tall', !isDrawn);
    fill(this.footnote);
  }
}

function valuesInWords(values: string[], index: number): Child[] {
  return [index === 0 ? 'Variables: ' : '; ', ...namedList(values)];
}
