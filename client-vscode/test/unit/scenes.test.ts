import assert from 'node:assert/strict';
import { test } from 'node:test';
import type { Chart, Label } from '../../src/protocol';
import type { Scene } from '../../webview/graph/scene';
import { chartScene } from '../../webview/scenes/chart';
import { Labeller } from '../../webview/scenes/labels';
import { graphOf, machineScene } from '../../webview/scenes/machine';
import { testScene } from '../../webview/scenes/test';
import { witnessScene } from '../../webview/scenes/witness';
import { listNames, shorten } from '../../webview/text';

const range = { start: { line: 0, character: 0 }, end: { line: 0, character: 1 } };

function label(text: string): Label {
  const [input = '', output = ''] = text.split('/');
  return { input, output, range };
}

function merged(labels: Label[]): string[] {
  return new Labeller(labels)
    .edge('p', 'q', labels)
    .lines.map(({ input, output, rest }) => rest ?? `${input ?? ''} / ${output ?? ''}`);
}

test('parallel labels merge only where every combination is a transition', () => {
  assert.deepEqual(merged(['a/0', 'b/0', 'c/1'].map(label)), ['a, b / 0', 'c / 1']);
  assert.deepEqual(merged(['a/0', 'a/1', 'b/0', 'b/1'].map(label)), ['a, b / 0, 1']);
  assert.deepEqual(merged(['a/0', 'a/1', 'b/0'].map(label)), ['a, b / 0', 'a / 1']);
});

test('a label is bounded, and counts what it leaves out', () => {
  const many = Array.from({ length: 100 }, (_, index) => label(`in${index}/out${index}`));
  assert.deepEqual(merged(many).slice(3), ['in3 / out3', '+96 more']);
  const [line] = merged([label(`${'x'.repeat(9999)}/0`), label('y/0')]);
  assert.match(line ?? '', /^[x…]{26}, y \/ 0$/);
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

test('one start has the arrow, and each of several has a caption', () => {
  const graph = graphOf([{ source: 'p', target: 'q', ...label('x/0') }], ['r']);
  const startingIn = (...starts: string[]) => {
    const states = graph.states.map(({ name }) => ({ name, initial: starts.includes(name) }));
    const { start, nodes } = machineScene({ ...graph, states });
    return [start, ...nodes.map(({ caption }) => caption)];
  };
  assert.deepEqual(startingIn('q'), [1, undefined, undefined, undefined]);
  assert.deepEqual(startingIn('p', 'r'), [undefined, 'may start', undefined, 'may start']);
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

test('folded transitions are left out unless they are lit, and their sources are marked', () => {
  const bye = { source: 'open', target: 'closed', ...label('quit/bye'), folded: true };
  const idle = { source: 'open', target: 'open', ...label('wait/none'), folded: true };
  const ping = { source: 'open', target: 'open', ...label('ping/pong') };
  const folds = { deadEnds: ['closed'], intoDeadEnds: 1, loopOutput: 'none', loops: 1 };
  const graph = { ...graphOf([bye, idle, ping]), folds };
  const inputs = (edges: Scene['edges'] = []) =>
    edges.map(({ lines }) => lines.map(({ input }) => input));

  const { nodes, edges, unfolded } = machineScene(graph);
  assert.deepEqual(inputs(edges), [['ping']]);
  assert.deepEqual(inputs(unfolded), [['quit'], ['wait', 'ping']]);
  assert.deepEqual(
    nodes.map(({ deadEnd }) => deadEnd),
    ['enters', 'is'],
  );
  assert.deepEqual(inputs(machineScene(graph, [bye]).edges), [['quit'], ['ping']]);
});

test('a statechart keeps its nesting, and an arrow is drawn to each of its targets', () => {
  const node = (name: string, kind: Chart['nodes'][number]['kind'], parent?: number) => ({
    name,
    kind,
    parent,
    notes: [],
    range,
  });
  const { nodes, edges } = chartScene({
    nodes: [
      node('Off', 'state'),
      node('On', 'parallel'),
      node('Fan', 'state', 1),
      node('Slow', 'state', 2),
      node('Lamp', 'state', 1),
    ],
    arrows: [
      { source: 0, targets: [3, 4], trigger: 'go [ready]', actions: 'beep', range },
      { source: 0, targets: [], trigger: 'tick', actions: 'count', range },
    ],
  });
  assert.deepEqual(
    nodes.map(({ kind }) => kind),
    ['state', 'group', 'region', 'state', 'state'],
  );
  assert.deepEqual(
    nodes.map(({ parent }) => parent),
    [undefined, undefined, 1, 2, 1],
  );
  assert.deepEqual(
    edges.map(({ to, lines: [line] }) => [to, line?.input, line?.output]),
    [
      [3, 'go [ready]', 'beep'],
      [4, 'go [ready]', 'beep'],
    ],
  );
});
