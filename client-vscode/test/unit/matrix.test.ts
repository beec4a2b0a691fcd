import assert from 'node:assert/strict';
import { test } from 'node:test';
import { covers, pairAt, visibleSpan, withMargin } from '../../webview/matrix/window';

test('the visible span includes cut cells, and stops at the last state', () => {
  assert.deepEqual(visibleSpan(30, 100, 20, 1000), [1, 6]);
  assert.deepEqual(visibleSpan(19_950, 100, 20, 1000), [997, 3]);
  assert.deepEqual(visibleSpan(19_950, 100, 20, 5), [5, 0]);
});

test("a request stays within the server's limit on any screen", () => {
  const [row, rows] = visibleSpan(5000, 20_000, 14, 50_000);
  const wanted = withMargin({ row, rows, column: row, columns: rows });
  assert.equal(wanted.rows * wanted.columns, 65_536);
});

test('a block answers for its own cells only', () => {
  const pairs = {
    states: 99,
    maxHeight: 6,
    rowNames: ['a', 'b'],
    columnNames: ['x', 'y', 'z'],
    cells: [1, 2, 3, 4, 5, 6],
  };
  const block = { row: 10, column: 20, pairs };
  assert.deepEqual(pairAt(block, { row: 11, column: 21 }), { states: ['b', 'y'], value: 5 });
  assert.equal(pairAt(block, { row: 10, column: 23 }), undefined);
  assert.ok(covers(block, { row: 10, column: 20, rows: 2, columns: 3 }));
  assert.ok(!covers(block, { row: 9, column: 20, rows: 2, columns: 3 }));
  assert.ok(!covers(block, { row: 10, column: 21, rows: 2, columns: 3 }));
});
