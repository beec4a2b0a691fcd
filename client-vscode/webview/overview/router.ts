// Joins two placed boxes with an arc. Of a few bends it takes the flattest that passes the other
// boxes, or else the one that hides least of them.

import {
  type Box,
  type Point,
  type Route,
  type Size,
  at,
  between,
  contains,
  distance,
  encloses,
  nearestIn,
  overlap,
  pointsAlong,
} from '../graph/geometry';

/** How far an arc's control point lies from its chord, in pixels. */
const BENDS = [0, 24, -24, 48, -48, 80, -80, 120, -120];
/** Arrows that go both ways each keep to their own side. */
const TWO_WAY_BENDS = [14, 32, 56, 88, -14, -48, 120];
const ARROWHEAD = 7;
const CORNER = 12;
const LOOP_REACH = 26;
const SAMPLE_SPACING = 8;
const SIDES = [
  { x: 0, y: -1 },
  { x: 1, y: 0 },
  { x: -1, y: 0 },
  { x: 0, y: 1 },
];

export class Router {
  private readonly frame: Box;
  /** Points on the routes so far, which loops and the start arrow keep away from. */
  private readonly traffic: Point[] = [];

  constructor(
    private readonly boxes: Box[],
    private readonly isGroup: (node: number) => boolean,
    { width, height }: Size,
  ) {
    this.frame = { x: width / 2, y: height / 2, width, height };
  }

  route(from: number, to: number, isTwoWay: boolean): Route {
    const [a, b] = [at(this.boxes, from), at(this.boxes, to)];
    const obstacles = this.obstacles(a, b);
    if (from === to) return this.freest(obstacles, (side) => loop(a, side));
    if (encloses(a, b) || encloses(b, a)) {
      return this.freest(obstacles, (side) => toBorder(a, b, side));
    }
    const tail = this.isGroup(from) ? nearestIn(a, b, 2 * CORNER) : a;
    const head = this.isGroup(to) ? nearestIn(b, tail, 2 * CORNER) : b;
    const length = distance(tail, head);
    let best: { route: Route; hidden: number } | undefined;
    for (const bend of isTwoWay ? TWO_WAY_BENDS : BENDS) {
      if (best && (best.hidden === 0 || Math.abs(bend) > length / 2)) break;
      const { x, y } = between(tail, head, 0.5);
      const share = bend / length;
      const control = { x: x + (head.y - tail.y) * share, y: y - (head.x - tail.x) * share };
      const route = arc([tail, control, head], a, b);
      const hidden = this.hidden(route, obstacles);
      if (!best || hidden < best.hidden) best = { route, hidden };
    }
    return this.keep(best?.route ?? arc([tail, between(tail, head, 0.5), head], a, b));
  }

  /** The arrow from nowhere. */
  start(node: number): Route {
    const box = at(this.boxes, node);
    return this.freest(this.obstacles(box, box), (side) => {
      const edge = onSide(box, side);
      return straight({ x: edge.x + side.x * 20, y: edge.y + side.y * 20 }, edge);
    });
  }

  private obstacles(a: Box, b: Box): Box[] {
    const isApart = (box: Box) => !overlap(box, a) && !overlap(box, b);
    const isPassed = (box: Box) =>
      box !== a && box !== b && [a, b].some((end) => encloses(end, box) && overlap(a, b));
    return this.boxes.filter(
      (box, node) => isApart(box) || (a !== b && !this.isGroup(node) && isPassed(box)),
    );
  }

  private hidden({ curve }: Route, obstacles: Box[]): number {
    const isHidden = (point: Point) =>
      !contains(this.frame, point, 12) || obstacles.some((box) => contains(box, point, 4));
    return pointsAlong(curve, SAMPLE_SPACING).filter(isHidden).length;
  }

  private freest(obstacles: Box[], routeOn: (side: Point) => Route): Route {
    const scored = SIDES.map(routeOn).map((route) => {
      const near = this.traffic.filter((point) => distance(point, route.label) < 14).length;
      const length = distance(at(route.curve, 0), route.tip);
      return { route, cost: 10 * this.hidden(route, obstacles) + near + length / 20 };
    });
    return this.keep(scored.reduce((a, b) => (b.cost < a.cost ? b : a)).route);
  }

  private keep(route: Route): Route {
    this.traffic.push(...pointsAlong(route.curve, SAMPLE_SPACING));
    return route;
  }
}

function onSide(box: Box, side: Point): Point {
  return { x: box.x + (side.x * box.width) / 2, y: box.y + (side.y * box.height) / 2 };
}

function straight(from: Point, tip: Point): Route {
  const end = between(tip, from, ARROWHEAD / Math.max(distance(from, tip), ARROWHEAD));
  const curve = [0, 1 / 3, 2 / 3, 1].map((share) => between(from, end, share));
  return { curve, tip, label: between(from, tip, 0.5) };
}

/** Between a group and something in it, the arrow runs straight to the group's border. */
function toBorder(from: Box, to: Box, side: Point): Route {
  const inner = encloses(from, to) ? to : from;
  const end = (box: Box) => {
    const { x, y } = onSide(box, side);
    return side.x === 0 ? { x: inner.x, y } : { x, y: inner.y };
  };
  return straight(end(from), end(to));
}

function loop(box: Box, side: Point): Route {
  const base = onSide(box, side);
  const point = (out: number, along: number) => ({
    x: base.x + side.x * out - side.y * along,
    y: base.y + side.y * out + side.x * along,
  });
  return {
    curve: [point(-1, -6), point(LOOP_REACH, -16), point(LOOP_REACH, 14), point(ARROWHEAD, 8)],
    tip: point(0, 6),
    label: point(LOOP_REACH * 0.75, 0),
  };
}

/** The part of a quadratic curve that lies between two boxes. */
function arc([tail, control, head]: [Point, Point, Point], from: Box, to: Box): Route {
  const blossom = (s: number, t: number) =>
    between(between(tail, control, s), between(control, head, s), t);
  /** Bisects between a place in the box and one outside it. */
  const leaving = (box: Box, margin: number, inside: number, outside: number) => {
    const corner = Math.min(CORNER, box.height / 2);
    for (let step = 0; step < 12; step++) {
      const t = (inside + outside) / 2;
      const point = blossom(t, t);
      if (distance(point, nearestIn(box, point, corner)) < corner + margin) inside = t;
      else outside = t;
    }
    return outside;
  };
  const first = leaving(from, 0, 0, 1);
  const last = Math.max(leaving(to, ARROWHEAD + 1, 1, 0), first);
  const tip = leaving(to, 1, 1, 0);
  const [a, b, c] = [blossom(first, first), blossom(first, last), blossom(last, last)];
  const middle = (first + last) / 2;
  return {
    curve: [a, between(a, b, 2 / 3), between(c, b, 2 / 3), c],
    tip: blossom(tip, tip),
    label: blossom(middle, middle),
  };
}
