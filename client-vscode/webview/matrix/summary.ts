// Above the matrix: a map of all of it, and its pairs by class, the worst first.

import { Cell, type PairClass, type PairOverview, type PairWindow } from '../../src/protocol';
import { count } from '../../src/wording';
import { abbreviations } from '../abbreviate';
import { button, fill, html, svg } from '../dom';
import { clamp } from '../graph/geometry';
import { depthOf, drawCell } from './draw';
import type { Place } from './window';

export const MAP_BLOCKS = 70;
export const MAX_NAMED_PAIRS = 24;
/** Of more classes than this, only the worst are listed. */
const MAX_CLASSES = 40;

export class MatrixSummary {
  private readonly blocks = svg('g');
  private readonly window = svg('rect', { class: 'window' });
  private readonly map = svg(
    'svg',
    { class: 'map', role: 'img', 'aria-label': 'Overview of the matrix' },
    this.blocks,
    this.window,
  );
  private readonly classes = html('div', {
    class: 'classes',
    role: 'group',
    'aria-label': 'Pairs by height',
  });
  private readonly pairs = html('div', { class: 'worst' });
  readonly element = html(
    'section',
    { class: 'summary' },
    html('div', { class: 'census' }, this.map, this.classes),
    this.pairs,
  );
  private overview: PairOverview = { blockSize: 1, blocks: [], classes: [] };
  private chosen: number | undefined;

  constructor(
    private readonly select: (place: Place) => void,
    centreOn: (place: Place) => void,
  ) {
    const drag = (event: PointerEvent) => {
      if (event.buttons !== 1) return;
      this.map.setPointerCapture(event.pointerId);
      const { left, top, width } = this.map.getBoundingClientRect();
      const states = this.overview.blocks.length * this.overview.blockSize;
      const index = (offset: number) => Math.floor(clamp(offset / width, 0, 1) * states);
      centreOn({ row: index(event.clientY - top), column: index(event.clientX - left) });
    };
    this.map.addEventListener('pointerdown', drag);
    this.map.addEventListener('pointermove', drag);
  }

  show(overview: PairOverview, isNewDocument: boolean): void {
    this.overview = overview;
    if (isNewDocument) this.chosen = undefined;
    const side = overview.blocks.length;
    const maxHeight = this.maxHeight();
    this.map.setAttribute('viewBox', `0 0 ${side} ${side}`);
    // One path for each colour is far quicker to draw than a square for each block.
    const paths = new Map<number, string>();
    overview.blocks.forEach((values, row) =>
      values.forEach((value, column) =>
        paths.set(value, `${paths.get(value) ?? ''}M${column},${row}h1v1h-1z`),
      ),
    );
    paths.delete(Cell.diagonal);
    const drawn = [...paths].map(([value, d]) =>
      value > 0
        ? svg('path', { class: 'homing', d, 'fill-opacity': 1.5 * depthOf(value, maxHeight) })
        : svg('path', { class: value === Cell.notHoming ? 'not-homing' : 'undecided', d }),
    );
    fill(this.blocks, ...drawn);
    this.showClasses();
  }

  /** The map is of no use while the whole matrix is in sight. */
  showWindow({ row, column, rows, columns }: PairWindow, total: number): void {
    this.map.classList.toggle('idle', rows >= total && columns >= total);
    const { blockSize, blocks } = this.overview;
    // A window on thousands of states would be too small to see.
    const least = blocks.length / 20;
    const width = Math.max(columns / blockSize, least);
    const height = Math.max(rows / blockSize, least);
    const x = (column + columns / 2) / blockSize - width / 2;
    const y = (row + rows / 2) / blockSize - height / 2;
    for (const [name, value] of Object.entries({ x, y, width, height }))
      this.window.setAttribute(name, `${value}`);
  }

  private maxHeight(): number {
    return this.overview.classes.find(({ value }) => value > 0)?.value ?? 0;
  }

  private showClasses(): void {
    const { classes } = this.overview;
    const current = classes.find(({ value }) => value === this.chosen) ?? classes[0];
    const largest = classes.reduce((most, { count }) => Math.max(most, count), 0);
    const rows = classes.slice(0, MAX_CLASSES).map((pairClass) => {
      const bar = html('span', { class: 'bar' });
      // On a linear scale the few hard pairs, which matter most, would have no bar at all.
      bar.style.width = `${(100 * Math.log1p(pairClass.count)) / Math.log1p(largest)}%`;
      const row = button(undefined, () => this.choose(pairClass), {
        class: pairClass.value < 0 ? 'class failing' : 'class',
        'aria-pressed': String(pairClass === current),
      });
      fill(
        row,
        svg('svg', { width: 18, height: 18 }, drawCell(pairClass.value, this.maxHeight(), 18)),
        html('span', {}, meaning(pairClass.value)),
        html('span', {}, bar),
        html('span', { class: 'count' }, count(pairClass.count, 'pair')),
      );
      return row;
    });
    const rest =
      classes.length > rows.length &&
      html('p', {}, `and ${classes.length - rows.length} lower heights`);
    fill(this.classes, ...rows, rest);
    if (current) this.showPairs(current);
  }

  private showPairs({ value, count, pairs }: PairClass): void {
    const short = abbreviations(
      pairs.flatMap(({ states }) => states),
      20,
    );
    const isHardest = value > 1 && value === this.maxHeight();
    const heading = value === Cell.notHoming ? 'Failing' : isHardest ? 'Hardest' : meaning(value);
    const chips = pairs.map(({ states, row, column }) =>
      button(states.map(short).join(' · '), () => this.select({ row, column }), { class: 'chip' }),
    );
    const rest = count > pairs.length && `+${(count - pairs.length).toLocaleString('en')}`;
    fill(this.pairs, html('h2', {}, heading), html('div', { class: 'chips' }, ...chips, rest));
  }

  private choose({ value, pairs: [first] }: PairClass): void {
    this.chosen = value;
    this.showClasses();
    this.classes.querySelector<HTMLElement>('[aria-pressed=true]')?.focus();
    if (first) this.select(first);
  }
}

function meaning(value: number): string {
  if (value > 0) return count(value, 'input');
  return value === Cell.notHoming ? 'not homing' : 'undecided';
}
