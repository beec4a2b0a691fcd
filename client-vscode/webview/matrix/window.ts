// The matrix is fetched and drawn a window at a time, so its cost follows the panel's size.

import type { PairWindow, Pairs } from '../../src/protocol';

export interface Place {
  row: number;
  column: number;
}
/** A window that the server has sent, with the place of its first cell. */
export interface Block extends Place {
  pairs: Pairs;
}
export interface Pair {
  states: [string, string];
  value: number;
}

/** The server's limit is 256 × 256 cells. */
const MAX_PER_SIDE = 256;
const MARGIN = 24;

/** The first index and the count of the cells that a scrolled frame shows along one side. */
export function visibleSpan(
  scroll: number,
  length: number,
  cell: number,
  total: number,
): [number, number] {
  const first = Math.min(Math.floor(Math.max(scroll, 0) / cell), total);
  const end = Math.min(
    Math.ceil((scroll + length) / cell),
    total,
    first + MAX_PER_SIDE - 2 * MARGIN,
  );
  return [first, Math.max(end - first, 0)];
}

/** What to fetch so that a little scrolling needs no new request. */
export function withMargin({ row, column, rows, columns }: PairWindow): PairWindow {
  return {
    row: Math.max(row - MARGIN, 0),
    column: Math.max(column - MARGIN, 0),
    rows: rows + 2 * MARGIN,
    columns: columns + 2 * MARGIN,
  };
}

export function covers(block: Block, { row, column, rows, columns }: PairWindow): boolean {
  const corners = [
    { row, column },
    { row: row + rows - 1, column: column + columns - 1 },
  ];
  return rows === 0 || columns === 0 || corners.every((corner) => pairAt(block, corner));
}

export function pairAt({ row, column, pairs }: Block, place: Place): Pair | undefined {
  const down = place.row - row;
  const across = place.column - column;
  const first = pairs.rowNames[down];
  const second = pairs.columnNames[across];
  const value = pairs.cells[down * pairs.columnNames.length + across];
  if (first === undefined || second === undefined || value === undefined) return undefined;
  return { states: [first, second], value };
}
