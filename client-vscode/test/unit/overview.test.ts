import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  type Box,
  type Size,
  at,
  contains,
  distance,
  encloses,
  overlap,
  pointsAlong,
} from '../../webview/graph/geometry';
import { type Random, seededRandom } from '../../webview/overview/anneal';
import { Lettering } from '../../webview/overview/lettering';
import { place } from '../../webview/overview/place';
import { Router } from '../../webview/overview/router';
import { NO_PARENT, type Task } from '../../webview/overview/task';

const TALL = { width: 540, height: 680 };
const WIDE = { width: 1300, height: 280 };
const NO_LABEL = { width: 0, height: 0 };

function flat(count: number, links: [number, number][], frame: Size, width = 48): Task {
  const node = { width, height: 24, parent: NO_PARENT, isMinor: false };
  return {
    frame,
    nodes: Array.from({ length: count }, () => node),
    links: links.map(([from, to]) => ({ from, to, label: NO_LABEL })),
  };
}

function randomTask(count: number, frame: Size, nesting: number, random: Random): Task {
  const below = (limit: number) => Math.floor(random() * limit);
  const links = Array.from({ length: 2 * count }, (): [number, number] => [
    below(count),
    below(count),
  ]);
  const task = flat(
    count,
    links.filter(([from, to]) => from !== to),
    frame,
  );
  task.nodes = task.nodes.map((node, index) => ({
    ...node,
    width: 24 + below(60),
    parent: index > 0 && random() < nesting ? below(Math.ceil(index / 3)) : NO_PARENT,
  }));
  return task;
}

function assertSound({ nodes }: Task, boxes: Box[], { width, height }: Size): void {
  const frame = { x: width / 2, y: height / 2, width, height };
  nodes.forEach(({ parent }, node) => {
    assert.ok(encloses(boxes[parent] ?? frame, at(boxes, node)), `${node} is in its parent`);
    nodes.slice(0, node).forEach((other, sibling) => {
      const collides = other.parent === parent && overlap(at(boxes, node), at(boxes, sibling), 8);
      assert.ok(!collides, `${node} is clear of ${sibling}`);
    });
  });
}

test('60 nodes fill a frame of any shape, and none is outside it or on another', () => {
  const random = seededRandom();
  for (const frame of [TALL, WIDE]) {
    const task = randomTask(60, frame, 0, random);
    const { nodes, width, height } = place(task);
    assert.deepEqual({ width, height }, frame);
    assertSound(task, nodes, frame);
    const span = (values: number[]) => Math.max(...values) - Math.min(...values);
    assert.ok(span(nodes.map(({ x }) => x)) > 0.7 * width);
    assert.ok(span(nodes.map(({ y }) => y)) > 0.7 * height);
  }
});

test('every node lies in its group, even where the frame is too small', () => {
  const random = seededRandom();
  for (const frame of [TALL, WIDE, { width: 90, height: 60 }]) {
    for (const count of [1, 2, 9, 20]) {
      const task = randomTask(count, frame, 0.7, random);
      const placement = place(task);
      assertSound(task, placement.nodes, placement);
    }
  }
});

test('neighbours in a shuffled ring end up near each other, and the same way each time', () => {
  const ring = Array.from({ length: 24 }, (_, step): [number, number] => [
    (7 * step) % 24,
    (7 * step + 7) % 24,
  ]);
  const { nodes } = place(flat(24, ring, TALL));
  const length = ring.reduce((sum, [a, b]) => sum + distance(at(nodes, a), at(nodes, b)), 0);
  const spacing = Math.sqrt((TALL.width * TALL.height) / 24);
  assert.ok(length / 24 < 1.2 * spacing, `${length / 24} against ${spacing}`);
  assert.deepEqual(place(flat(24, ring, TALL)).nodes, nodes);
});

const ROW = [100, 250, 400].map((x) => ({ x, y: 200, width: 48, height: 24 }));

test('an arrow goes round a node in its way, and ends on the border of its target', () => {
  const { curve, tip } = new Router(ROW, new Map(), TALL).route(0, 2, false);
  assert.ok(pointsAlong(curve, 2).every((point) => !contains(at(ROW, 1), point)));
  assert.ok(contains(at(ROW, 2), tip, 2) && !contains(at(ROW, 2), tip, -4));
});

test('arrows that go both ways keep apart', () => {
  const router = new Router(ROW, new Map(), TALL);
  assert.ok(distance(router.route(0, 1, true).label, router.route(1, 0, true).label) > 10);
});

test('a label covers no node and no other label, or else is left out', () => {
  const route = new Router(ROW, new Map(), TALL).route(0, 1, false);
  const lettering = new Lettering([route, route], ROW, [], TALL);
  const size = { width: 70, height: 18 };
  const [first, second] = [0, 1].map((edge) => ({
    ...size,
    ...(lettering.place(edge, size)?.box ?? assert.fail('no room')),
  }));
  assert.ok(first && second && !overlap(first, second));
  assert.ok(ROW.every((node) => !overlap(node, first) && !overlap(node, second)));
  assert.equal(lettering.place(0, { width: 300, height: 90 }), undefined);
});
