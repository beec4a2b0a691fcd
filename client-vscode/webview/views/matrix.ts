// Every pair of states, with the height of its shortest test. A cell opens its test or witness.

import { Cell, type Name } from '../../src/protocol';
import { count, errorText } from '../../src/wording';
import { type Child, fill, html, link, named, svg } from '../dom';
import type { Picture } from '../export';
import { type Point, clamp } from '../graph/geometry';
import { request } from '../host';
import { ARROW_KEYS } from '../keys';
import { type Frame, drawMatrix, headerSize } from '../matrix/draw';
import { MAP_BLOCKS, MAX_NAMED_PAIRS, MatrixSummary } from '../matrix/summary';
import {
  type Block,
  type Pair,
  type Place,
  covers,
  pairAt,
  visibleSpan,
  withMargin,
} from '../matrix/window';
import { type Zoomable, zoomControls } from '../zoom';
import { type Notice, type Session, View } from './view';

const CELL = { smallest: 14, smallestFit: 18, largest: 48 };
/** The room that is left after the last row and the last column. */
const RIM = 8;
const HINT = 'Click a cell, or use the arrow keys and Enter, for its test or its witness.';

export class MatrixView extends View implements Zoomable {
  private readonly layer = svg('g', { class: 'matrix' });
  private readonly surface = svg('svg', {}, this.layer);
  /** As large as the whole matrix, for the scroll bars. Only the part in sight is drawn on it. */
  private readonly extent = html('div', {}, this.surface);
  private readonly scroller = html(
    'div',
    { class: 'scroller', tabindex: 0, role: 'application', 'aria-label': 'Pair matrix' },
    this.extent,
  );
  private readonly readout = html('p', { class: 'readout', 'aria-live': 'polite' });
  private readonly summary = new MatrixSummary(
    (place) => this.select(place),
    (place) => this.centreOn(place),
  );
  private block: Block | undefined;
  private uri: string | undefined;
  private header: Point = { x: 0, y: 0 };
  /** Undefined while the cells are sized to fit. */
  private zoomedCell: number | undefined;
  private selected: Place | undefined;
  private cursorRow: number | null = null;
  /** Aborted when the machine changes. */
  private signal: AbortSignal | undefined;
  private isFetching = false;

  constructor(session: Session) {
    super(session);
    const pane = html('div', { class: 'pane' }, zoomControls(this.scroller, this), this.scroller);
    this.element.append(this.summary.element, pane, this.readout);
    new ResizeObserver(() => this.draw()).observe(this.scroller);
    this.scroller.addEventListener('scroll', () => this.draw());
    this.scroller.addEventListener('keydown', (event) => this.press(event));
    this.scroller.addEventListener('pointermove', (event) =>
      this.describe(placeOf(event) ?? this.selected),
    );
    this.scroller.addEventListener('pointerleave', () => this.describe(this.selected));
    this.scroller.addEventListener('click', (event) => this.open(placeOf(event)));
  }

  async render(signal: AbortSignal): Promise<Notice | undefined> {
    const { uri, states } = this.session.status;
    if (states < 2) return { title: 'No pairs yet', detail: 'A pair takes two states.' };
    const isNewDocument = uri !== this.uri;
    if (isNewDocument) {
      this.header = { x: 0, y: 0 };
      this.block = this.selected = this.zoomedCell = undefined;
      this.scroller.scrollTo(0, 0);
    }
    this.signal = signal;
    const wanted = { maxBlocks: MAP_BLOCKS, maxPairs: MAX_NAMED_PAIRS };
    const overview = await request('homing/pairOverview', wanted, signal);
    this.summary.show(overview, isNewDocument);
    await this.fetch();
    this.uri = uri;
    this.draw();
    const worst = overview.classes[0]?.pairs[0];
    if (isNewDocument && worst) {
      // Else `showCursor` would take the cursor for news, and scroll away from the worst pair.
      this.cursorRow = this.session.cursor.row;
      this.select(worst);
    }
    return undefined;
  }

  override showCursor(): void {
    const { row } = this.session.cursor;
    if (row === this.cursorRow) return;
    this.cursorRow = row;
    if (row !== null) this.scrollTo({ row, column: this.frame().visible.column });
    this.draw();
  }

  override showFound({ index }: Name): void {
    this.cursorRow = index;
    this.centreOn({ row: index, column: index });
  }

  pictures(): Picture[] {
    const { width, height } = this.frame();
    const { offsetWidth, offsetHeight } = this.extent;
    const size = { width: Math.min(width, offsetWidth), height: Math.min(height, offsetHeight) };
    return [{ content: this.layer, ...size }];
  }

  zoom(factor: number): void {
    const { cell, scroll } = this.frame();
    const zoomed = clamp(Math.round(cell * factor), CELL.smallest, CELL.largest);
    this.zoomedCell = zoomed;
    this.draw();
    this.scroller.scrollTo((scroll.x * zoomed) / cell, (scroll.y * zoomed) / cell);
  }

  fit(): void {
    this.zoomedCell = undefined;
    this.draw();
  }

  private get total(): number {
    return this.block?.pairs.states ?? this.session.status.states;
  }

  private frame(): Frame {
    const { clientWidth: width, clientHeight: height, scrollLeft, scrollTop } = this.scroller;
    const { header, total } = this;
    const room = { x: width - header.x, y: height - header.y };
    const cell =
      this.zoomedCell ??
      clamp(
        Math.floor((Math.min(room.x, room.y) - 2 * RIM) / total),
        CELL.smallestFit,
        CELL.largest,
      );
    const [row, rows] = visibleSpan(scrollTop, room.y, cell, total);
    const [column, columns] = visibleSpan(scrollLeft, room.x, cell, total);
    return {
      width,
      height,
      cell,
      header,
      scroll: { x: scrollLeft, y: scrollTop },
      visible: { row, column, rows, columns },
    };
  }

  private async fetch(): Promise<Block> {
    const wanted = withMargin(this.frame().visible);
    const block = { ...wanted, pairs: await request('homing/pairs', wanted, this.signal) };
    this.block = block;
    // Headers only grow, so that the cells hold still while scrolling.
    const { x, y } = headerSize(block);
    this.header = { x: Math.max(x, this.header.x), y: Math.max(y, this.header.y) };
    return block;
  }

  private draw(): void {
    if (!this.block || !this.element.isConnected) return;
    const { cell, header } = this.frame();
    const size = { x: header.x + this.total * cell + RIM, y: header.y + this.total * cell + RIM };
    Object.assign(this.extent.style, { width: `${size.x}px`, height: `${size.y}px` });
    // The new extent may have brought scroll bars, so the frame is measured again.
    const frame = this.frame();
    Object.assign(this.surface.style, {
      width: `${Math.min(frame.width, size.x)}px`,
      height: `${Math.min(frame.height, size.y)}px`,
    });
    fill(this.layer, ...drawMatrix(this.block, frame, this.selected, this.cursorRow));
    this.summary.showWindow(frame.visible, this.total);
    this.describe(this.selected);
    if (!covers(this.block, frame.visible)) void this.catchUp();
  }

  /** One request at a time: after each, `draw` asks again if the scrolling has gone on. */
  private async catchUp(): Promise<void> {
    if (this.isFetching) return;
    this.isFetching = true;
    const signal = this.signal;
    const failure = await this.fetch().then(() => undefined, errorText);
    this.isFetching = false;
    if (failure === undefined) this.draw();
    else if (!signal?.aborted) fill(this.readout, failure);
  }

  private pair(place: Place | undefined): Pair | undefined {
    return place && this.block && pairAt(this.block, place);
  }

  private describe(place: Place | undefined): void {
    const pair = this.pair(place);
    const line = html('span', {}, ...(pair ? verdictOn(pair) : [HINT]));
    // A screen reader would repeat an unchanged sentence.
    if (line.textContent === this.readout.firstChild?.textContent) return;
    fill(this.readout, line, pair && this.opener(pair, place));
  }

  private opener({ value }: Pair, place: Place | undefined): Child {
    const label = value === Cell.notHoming ? 'Show why' : 'Show the test';
    return value !== Cell.diagonal && link(label, () => this.open(place));
  }

  private open(place: Place | undefined): void {
    const pair = this.pair(place);
    if (!pair || pair.value === Cell.diagonal) return;
    this.selected = place;
    this.session.open({
      view: pair.value === Cell.notHoming ? 'witness' : 'test',
      states: pair.states,
    });
  }

  private press(event: KeyboardEvent): void {
    if (event.key === 'Enter') this.open(this.selected);
    const { visible } = this.frame();
    const page = Math.max(visible.rows - 2, 1);
    const far = event.ctrlKey || event.metaKey ? this.total : 0;
    const jumps: typeof ARROW_KEYS = {
      ...ARROW_KEYS,
      PageUp: { x: 0, y: -page },
      PageDown: { x: 0, y: page },
      Home: { x: -this.total, y: -far },
      End: { x: this.total, y: far },
    };
    const jump = jumps[event.key];
    if (!jump) return;
    event.preventDefault();
    const { row, column } = this.selected ?? visible;
    this.selected = {
      row: clamp(row + jump.y, 0, this.total - 1),
      column: clamp(column + jump.x, 0, this.total - 1),
    };
    this.scrollTo(this.selected);
    this.draw();
  }

  private select({ row, column }: Place): void {
    this.selected = { row, column };
    this.centreOn(this.selected);
  }

  private centreOn({ row, column }: Place): void {
    const { cell, header, width, height } = this.frame();
    const offset = (index: number, room: number) =>
      Math.round(index + 0.5 - room / cell / 2) * cell;
    this.scroller.scrollTo(offset(column, width - header.x), offset(row, height - header.y));
    this.draw();
  }

  /** Scrolls as little as will show the cell. */
  private scrollTo({ row, column }: Place): void {
    const { cell, header, scroll, width, height } = this.frame();
    this.scroller.scrollTo(
      clamp(scroll.x, header.x + (column + 1) * cell - width, column * cell),
      clamp(scroll.y, header.y + (row + 1) * cell - height, row * cell),
    );
  }
}

function verdictOn({ states: [first, second], value }: Pair): Child[] {
  if (value === Cell.diagonal) return [named(first), ' against itself is no pair.'];
  const verdict =
    value === Cell.notHoming
      ? 'cannot be homed.'
      : value === Cell.undecided
        ? 'are undecided: the search ran out of budget.'
        : `are homed in at most ${count(value, 'input')}.`;
  return [named(first), ' and ', named(second), ` ${verdict}`];
}

function placeOf({ target }: Event): Place | undefined {
  const cell = target instanceof Element ? target.closest<SVGGElement>('.cell') : null;
  return cell ? { row: Number(cell.dataset.row), column: Number(cell.dataset.column) } : undefined;
}
