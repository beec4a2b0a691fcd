// Draws the visible part of the matrix. Every cell has a number or a sign as well as a colour.

import { Cell, type PairWindow } from '../../src/protocol';
import { abbreviations } from '../abbreviate';
import { measure, svg } from '../dom';
import type { Point, Size } from '../graph/geometry';
import { type Block, type Place, pairAt } from './window';

const NAME_PIXELS = 11;
const MAX_CHARACTERS = 18;
/** Column names up to this wide stand upright. */
const UPRIGHT_WIDTH = 20;
const UPRIGHT_HEADER_HEIGHT = 26;

export interface Frame extends Size {
  visible: PairWindow;
  cell: number;
  /** The room taken by the row names and the column names. */
  header: Point;
  scroll: Point;
}

const shortNames = new WeakMap<Block, (name: string) => string>();

function shortName(block: Block, name: string): string {
  const { rowNames, columnNames } = block.pairs;
  const short =
    shortNames.get(block) ?? abbreviations([...rowNames, ...columnNames], MAX_CHARACTERS);
  shortNames.set(block, short);
  return short(name);
}

export function headerSize(block: Block): Point {
  const names = [...block.pairs.rowNames, ...block.pairs.columnNames];
  const widest = Math.max(
    ...names.map((name) => measure(shortName(block, name), NAME_PIXELS, true)),
  );
  const y = widest <= UPRIGHT_WIDTH ? UPRIGHT_HEADER_HEIGHT : Math.ceil(widest) + 16;
  return { x: Math.ceil(widest) + 20, y };
}

export function drawMatrix(
  block: Block,
  frame: Frame,
  selected: Place | undefined,
  cursorRow: number | null,
): SVGElement[] {
  const { visible, cell, header, scroll } = frame;
  const rows = Array.from({ length: visible.rows }, (_, index) => visible.row + index);
  const columns = Array.from({ length: visible.columns }, (_, index) => visible.column + index);
  const xOf = (column: number) => header.x + column * cell - scroll.x;
  const yOf = (row: number) => header.y + row * cell - scroll.y;

  const cells = rows.flatMap((row) =>
    columns.flatMap((column) => {
      const pair = pairAt(block, { row, column });
      if (!pair) return [];
      const element = drawCell(pair.value, block.pairs.maxHeight, cell);
      element.setAttribute('transform', `translate(${xOf(column)} ${yOf(row)})`);
      Object.assign(element.dataset, { row, column });
      element.classList.toggle('selected', row === selected?.row && column === selected.column);
      return [element];
    }),
  );

  const name = (text: string | undefined, isLit: boolean, anchor: string, transform: string) =>
    text !== undefined &&
    svg(
      'text',
      {
        class: isLit ? 'heading cursor' : 'heading',
        'font-size': NAME_PIXELS,
        'text-anchor': anchor,
        transform,
        y: 4,
      },
      shortName(block, text),
    );
  const isUpright = header.y <= UPRIGHT_HEADER_HEIGHT && cell > UPRIGHT_WIDTH;
  const rowNames = rows.map((row) =>
    name(
      block.pairs.rowNames[row - block.row],
      row === cursorRow || row === selected?.row,
      'end',
      `translate(${header.x - 7} ${yOf(row) + cell / 2})`,
    ),
  );
  const columnNames = columns.map((column) => {
    const x = xOf(column) + cell / 2;
    return name(
      block.pairs.columnNames[column - block.column],
      column === cursorRow || column === selected?.column,
      isUpright ? 'middle' : 'start',
      isUpright
        ? `translate(${x} ${header.y - 11})`
        : `translate(${x} ${header.y - 5}) rotate(-90)`,
    );
  });
  const backing = (width: number, height: number) =>
    svg('rect', { class: 'backing', width, height });
  const isCursorVisible = cursorRow !== null && rows.includes(cursorRow);
  return [
    svg(
      'g',
      {},
      ...cells,
      isCursorVisible &&
        svg('rect', {
          class: 'cursor-row',
          x: xOf(visible.column),
          y: yOf(cursorRow),
          width: columns.length * cell,
          height: cell,
          rx: 4,
        }),
    ),
    // The names lie on backings, under which the cells scroll. The last one covers the corner.
    svg('g', {}, backing(header.x, frame.height), ...rowNames),
    svg('g', {}, backing(frame.width, header.y), ...columnNames),
    backing(header.x, header.y),
  ];
}

/** The opacity of a homing pair's colour. The deepest still lets its number be read. */
export function depthOf(height: number, maxHeight: number): number {
  return 0.12 + (0.48 * (height - 1)) / Math.max(maxHeight - 1, 2);
}

export function drawCell(value: number, maxHeight: number, size: number): SVGGElement {
  const box = { x: 1, y: 1, width: size - 2, height: size - 2, rx: 3 };
  const sign = (text: string) => {
    // The text shrinks with the cell, and with the number of its digits.
    const pixels = Math.min(13, size * 0.62, (1.45 * size) / text.length);
    return svg('text', { x: size / 2, y: size / 2 + pixels * 0.36, 'font-size': pixels }, text);
  };
  switch (value) {
    case Cell.diagonal:
      return svg(
        'g',
        { class: 'cell diagonal' },
        svg('rect', box),
        svg('circle', { cx: size / 2, cy: size / 2, r: 1.5 }),
      );
    case Cell.notHoming: {
      const [near, far] = [size * 0.34, size * 0.66];
      const d = `M${near},${near}L${far},${far}M${far},${near}L${near},${far}`;
      return svg('g', { class: 'cell not-homing' }, svg('rect', box), svg('path', { d }));
    }
    case Cell.undecided:
      return svg('g', { class: 'cell undecided' }, svg('rect', box), sign('?'));
    default: {
      const depth = depthOf(value, maxHeight);
      return svg(
        'g',
        { class: 'cell homing' },
        svg('rect', { ...box, 'fill-opacity': depth.toFixed(2) }),
        sign(`${value}`),
      );
    }
  }
}
