// Joins two placed boxes with an arc. Of a few bends, and a few places on a group's border, it
// takes the plainest that passes the other boxes and does not run along an earlier arc.

import {
  type Box,
  type Point,
  type Route,
  type Size,
  at,
  atOrigin,
  between,
  boundingBox,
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
const START_LENGTH = 20;
const SAMPLE_SPACING = 8;
const SIDES = [
  { x: 0, y: -1 },
  { x: 1, y: 0 },
  { x: -1, y: 0 },
  { x: 0, y: 1 },
];

/** Where an arrow may meet a group, in pixels along its border from the nearest place. */
const SHIFTS = [0, 40, -40, 80, -80, 130, -130];
/** A sample that a node hides is as bad as this many that lie on another arc. */
const HIDDEN = 10;
/** So many pixels away from the plainest route are as bad as one sample on another arc. */
const PIXELS_PER_COST = { bend: 12, shift: 60, length: 20 };
/** Arrows that go both ways should not change sides, or they would cross. */
const WRONG_SIDE = 4;
/** The side of the squares in which traffic is counted. */
const LANE = 10;
/** Among more arcs than this none can be followed by eye, so the rest take the first way. */
const MAX_CAREFUL_ROUTES = 400;

export class Router {
  private readonly frame: Box;
  private routes = 0;
  /** The squares that the routes so far run through. */
  private readonly traffic = new Set<number>();

  /** `headings` has the box of each group's name, by the group's index. */
  constructor(
    private readonly boxes: Box[],
    private readonly headings: Map<number, Box>,
    size: Size,
  ) {
    this.frame = atOrigin(size);
  }

  route(from: number, to: number, isTwoWay: boolean): Route {
    const [a, b] = [at(this.boxes, from), at(this.boxes, to)];
    const obstacles = this.obstacles(a, b);
    if (from === to) {
      const holders = [this.frame, ...this.boxes].filter((box) => box !== a && encloses(box, a));
      // A loop should leave room for its label inside whatever holds its node.
      const cost = ({ label }: Route) =>
        holders.every((box) => contains(box, label, -LOOP_REACH)) ? 0 : HIDDEN / 2;
      return this.best(
        obstacles,
        onEachSide((side) => loop(a, side), cost),
      );
    }
    if (encloses(a, b) || encloses(b, a)) {
      // It reads best at about twice the length of a loop.
      const cost = ({ curve, tip }: Route) =>
        Math.abs(distance(at(curve, 0), tip) - 2 * LOOP_REACH) / PIXELS_PER_COST.length;
      return this.best(
        obstacles,
        onEachSide((side) => toBorder(a, b, side), cost),
      );
    }
    // An arc aims at the centre of a state, but at the nearest part of a group, which is large.
    const [leavesGroup, entersGroup] = [this.headings.has(from), this.headings.has(to)];
    const nearTail = leavesGroup ? nearestIn(a, b, 2 * CORNER) : a;
    const nearHead = entersGroup ? nearestIn(b, nearTail, 2 * CORNER) : b;
    const shifts = leavesGroup || entersGroup ? SHIFTS : [0];
    const options = shifts.flatMap((shift) => {
      const moved = (point: Point) => aside(point, nearTail, nearHead, shift);
      const tail = leavesGroup ? nearestIn(a, moved(nearTail), 2 * CORNER) : a;
      const head = entersGroup ? nearestIn(b, moved(nearHead), 2 * CORNER) : b;
      const bends = isTwoWay && shifts.length === 1 ? TWO_WAY_BENDS : BENDS;
      const gentle = bends.filter(
        (bend, index) => index === 0 || Math.abs(bend) <= distance(tail, head) / 2,
      );
      return gentle.map((bend) => {
        const route = arc([tail, aside(between(tail, head, 0.5), tail, head, bend), head], a, b);
        const cost =
          Math.abs(bend) / PIXELS_PER_COST.bend + Math.abs(shift) / PIXELS_PER_COST.shift;
        return { route, cost: isTwoWay && bend < 0 ? cost + WRONG_SIDE : cost };
      });
    });
    return this.best(obstacles, options);
  }

  /** The arrow from nowhere. */
  start(node: number): Route {
    const box = at(this.boxes, node);
    const arrow = (side: Point) => {
      const edge = onSide(box, side);
      return straight(
        { x: edge.x + side.x * START_LENGTH, y: edge.y + side.y * START_LENGTH },
        edge,
      );
    };
    return this.best(this.obstacles(box, box), onEachSide(arrow));
  }

  /** Notes a route, for later ones to keep away from. */
  keep(route: Route): void {
    for (const point of pointsAlong(route.curve, LANE / 2)) this.traffic.add(squareOf(point));
  }

  /** The headings, and every box that is no end and holds no end. */
  private obstacles(a: Box, b: Box): Box[] {
    const others = this.boxes.filter((box) => !encloses(box, a) && !encloses(box, b));
    return [...others, ...this.headings.values()];
  }

  /** Adds to each option's own cost what it runs into, and takes the cheapest. */
  private best(obstacles: Box[], options: { route: Route; cost: number }[]): Route {
    let best = { ...at(options, 0), cost: Infinity };
    if (this.routes++ >= MAX_CAREFUL_ROUTES) return best.route;
    for (const { route, cost: own } of options) {
      if (own >= best.cost) continue;
      const bounds = boundingBox(route.curve);
      const near = obstacles.filter((box) => overlap(box, bounds, 4));
      let cost = own;
      for (const point of pointsAlong(route.curve, SAMPLE_SPACING)) {
        const isHidden =
          !contains(this.frame, point, 8) || near.some((box) => contains(box, point, 4));
        cost += isHidden ? HIDDEN : Number(this.traffic.has(squareOf(point)));
      }
      if (cost < best.cost) best = { route, cost };
    }
    this.keep(best.route);
    return best.route;
  }
}

function onEachSide(routeOn: (side: Point) => Route, costOf?: (route: Route) => number) {
  return SIDES.map(routeOn).map((route) => ({ route, cost: costOf?.(route) ?? 0 }));
}

/** One number for a square's column and row. */
function squareOf({ x, y }: Point): number {
  return Math.round(x / LANE) * 65_536 + Math.round(y / LANE);
}

/** The point, moved at right angles to the line from `tail` to `head`. */
function aside({ x, y }: Point, tail: Point, head: Point, pixels: number): Point {
  const share = pixels / distance(tail, head);
  return { x: x + (head.y - tail.y) * share, y: y - (head.x - tail.x) * share };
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
  // `blossom(t, t)` is the curve's point at t, and `blossom(s, t)` the control point of the part
  // from s to t.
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
    // The same curve as a cubic one, which is what a route holds.
    curve: [a, between(a, b, 2 / 3), between(c, b, 2 / 3), c],
    tip: blossom(tip, tip),
    label: blossom(middle, middle),
  };
}
