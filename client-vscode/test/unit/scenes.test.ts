import assert from 'node:assert/strict';
import { test } from 'node:test';
import type { Label } from '../../src/protocol';
import { mergeLabels } from '../../webview/scenes/labels';
import { graphOf, machineScene } from '../../webview/scenes/machine';
import { testScene } from '../../webview/scenes/test';
import { witnessScene } from '../../webview/scenes/witness';
import { listNames, shorten } from '../../webview/text';

function label(text: string): Label {
  const [input = '', output = ''] = text.split('/');
  return { input, output, range: null };
}

function merged(labels: Label[]): string[] {
  return mergeLabels(labels).map(
    ({ input, output, rest }) => rest ?? `${input ?? ''} / ${output ?? ''}`,
  );
}

test('parallel labels merge only where every combination is a transition', () => {
  assert.deepEqual(merged(['a/0', 'b/0', 'c/1'].map(label)), ['a, b / 0', 'c / 1']);
  assert.deepEqual(merged(['a/0', 'a/1', 'b/0', 'b/1'].map(label)), ['a, b / 0, 1']);
  assert.deepEqual(merged(['a/0', 'a/1', 'b/0'].map(label)), ['a, b / 0', 'a / 1']);
});

test('a label is bounded, and counts what it leaves out', () => {
  const many = Array.from({ length: 100 }, (_, index) => label(`in${index}/out${index}`));
  assert.deepEqual(merged(many).slice(3), ['in3 / out3', '+96 more']);
  assert.deepEqual(merged([label(`${'x'.repeat(9999)}/0`), label('y/0')]), [
    `${'x'.repeat(25)}… +1 / 0`,
  ]);
});

test('names are cut between characters, and hold nothing unprintable', () => {
  assert.equal(shorten('😀😀😀😀', 3), '😀😀…');
  assert.equal(shorten('😀😀😀', 3), '😀😀😀');
  assert.equal(shorten('a\n\u202eb\ud800', 9), 'a\ufffd\ufffdb\ufffd');
  assert.equal(listNames(['one', 'two', 'three'], 9, 50), 'one, two +48');
});

test("a witness's transitions are lit, and never cut from a crowded label", () => {
  const crowd = Array.from({ length: 20 }, (_, index) => ({
    source: 'p',
    target: 'q',
    ...label(`i${index}/o${index}`),
  }));
  const other = { source: 'r', target: 'p', ...label('i19/o19') };
  const { nodes, edges } = machineScene(graphOf([...crowd, other]), crowd.slice(19));
  assert.deepEqual(
    nodes.map(({ emphasis }) => emphasis),
    ['lit', 'lit', 'faded'],
  );
  assert.deepEqual(
    edges.map(({ emphasis, lines }) => [emphasis, lines[0]?.input]),
    [
      ['lit', 'i19'],
      ['faded', 'i19'],
    ],
  );
  assert.equal(edges[0]?.lines.filter(({ emphasis }) => emphasis === 'lit').length, 1);
});

test('answers that lead past the drawn part of a witness share one node', () => {
  const on = {
    x: { output: '0', node: 0 },
    y: { output: '1', node: 7 },
    z: { output: '1', node: 9 },
  };
  const { nodes, edges } = witnessScene({ nodes: [{ states: ['a', 'b'], on }] }, 10, []);
  assert.deepEqual(
    nodes.map(({ title }) => title),
    ['a or b', '9 more doubts'],
  );
  assert.deepEqual(
    edges.map(({ to, lines }) => [to, lines[0]?.input]),
    [
      [0, 'x'],
      [1, 'y, z'],
    ],
  );
});

test('a state named like a step number is still an end of the test', () => {
  const on = { p: { state: '1' }, q: { step: 1 }, r: { state: '1' } };
  const { nodes, edges } = testScene([{ input: 'x', on, states: ['a', 'b'], stateCount: 2 }], 2);
  assert.deepEqual(
    edges.map(({ to, lines }) => [lines[0]?.output, nodes[to]?.kind]),
    [
      ['p, r', 'end'],
      ['q', 'more'],
    ],
  );
});
