import { instance } from '@viz-js/viz';
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setImmediate } from 'node:timers/promises';
import { hasCrossedLoopLabel } from '../../webview/graph/clutter';
import { readGeometry, toDot } from '../../webview/graph/graphviz';
import {
  GIVE_UP_MS,
  GRACE_MS,
  type Job,
  type LayoutWorker,
  Layouter,
  type Reply,
} from '../../webview/graph/layouter';

test('Graphviz places every box, and each arrow ends on its target', async () => {
  const label = { width: 200, height: 18 };
  const nodes = [
    { width: 34, height: 34 },
    { width: 80, height: 34 },
  ];
  const boxes = {
    nodes,
    edges: [
      { from: 1, to: 1, label },
      { from: 0, to: 1, label },
    ],
    start: 0,
  };
  const json = (await instance()).renderString(toDot(boxes, 'TB'), { format: 'json0' });
  const {
    nodes: [first, second],
    edges,
    start,
    width,
  } = readGeometry(json, boxes);
  assert.ok(first && second && start);
  assert.ok(start.tip.y < first.y && first.y < second.y, 'y grows downwards');
  for (const { tip, curve, label } of edges) {
    assert.ok(Math.abs(tip.x - second.x) <= 42 && Math.abs(tip.y - second.y) <= 19);
    assert.equal(curve.length % 3, 1);
    assert.ok(label.x >= 99 && label.x <= width - 99, 'the label has its room');
  }
});

test("an edge through a self-loop's label is noticed", () => {
  const label = { width: 60, height: 20 };
  const boxes = {
    nodes: [],
    edges: [
      { from: 0, to: 0, label },
      { from: 0, to: 1, label },
    ],
  };
  const origin = { x: 0, y: 0 };
  const crossedAt = (x: number) => {
    const curve = [-50, -20, 20, 50].map((y) => ({ x, y }));
    const edges = [
      { curve: [], tip: origin, label: origin },
      { curve, tip: origin, label: { x: 99, y: 99 } },
    ];
    return hasCrossedLoopLabel(boxes, { width: 0, height: 0, nodes: [], edges });
  };
  assert.deepEqual([20, 40].map(crossedAt), [true, false]);
});

/** Answers at once, unless the graph is "runaway". */
class FakeWorker implements LayoutWorker {
  onmessage: LayoutWorker['onmessage'] = null;
  onerror = null;
  readonly jobs: Job[] = [];
  isEnded = false;

  postMessage(job: Job): void {
    this.jobs.push(job);
    if (typeof job === 'string' && job !== 'runaway')
      this.onmessage?.({ data: { json: `${job} placed` } } as MessageEvent<Reply>);
  }

  terminate(): void {
    this.isEnded = true;
  }
}

function fakeLayouter() {
  const workers: FakeWorker[] = [];
  const layouter = new Layouter(() => {
    const worker = new FakeWorker();
    workers.push(worker);
    return Promise.resolve(worker);
  });
  return { layouter, history: () => workers.map(({ jobs, isEnded }) => ({ jobs, isEnded })) };
}

const { signal } = new AbortController();

test('a runaway layout is abandoned, and not tried again', async (context) => {
  context.mock.timers.enable({ apis: ['setTimeout'] });
  const { layouter, history } = fakeLayouter();
  const runaway = layouter.layOut('runaway', signal);
  await setImmediate();
  context.mock.timers.tick(GIVE_UP_MS);
  await assert.rejects(runaway, /is not drawn/);
  await assert.rejects(layouter.layOut('runaway', signal), /is not drawn/);
  assert.equal(await layouter.layOut('next', signal), 'next placed');
  assert.deepEqual(history(), [
    { jobs: ['runaway'], isEnded: true },
    { jobs: ['next'], isEnded: false },
  ]);
});

test('newer text displaces a running layout and skips a waiting one', async (context) => {
  context.mock.timers.enable({ apis: ['setTimeout'] });
  const { layouter, history } = fakeLayouter();
  const stale = new AbortController();
  const dropped = ['runaway', 'waiting'].map((dot) =>
    assert.rejects(layouter.layOut(dot, stale.signal), { name: 'AbortError' }),
  );
  await setImmediate();
  stale.abort();
  const latest = layouter.layOut('latest', signal);
  context.mock.timers.tick(GRACE_MS);
  await Promise.all(dropped);
  assert.equal(await latest, 'latest placed');
  assert.equal(await layouter.layOut('latest', signal), 'latest placed');
  assert.deepEqual(history(), [
    { jobs: ['runaway'], isEnded: true },
    { jobs: ['latest'], isEnded: false },
  ]);
});
