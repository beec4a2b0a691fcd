// How hard a placement is to read, with each link taken as a straight line. The terms are those
// of Davidson and Harel: long links, crossings, and links that run through a node. One crossing
// costs about as much as one link between neighbours.

import { type Box, type Point, at, distance, nearestIn } from '../graph/geometry';
import { GAP, NO_PARENT, type Task } from './task';

const CROSSING = 0.9;
/** A line through a node looks like two links that are not there. */
const THROUGH_NODE = 3;
/** A link with no room at all for its label. */
const CRAMPED_LABEL = 5;
/** An initial or a history sign belongs beside its state, so its links count for more. */
const MINOR_LINK = 3;
/** Such a link reads best downwards. */
const UPWARDS = 0.5;
/** The start, for each neighbour's distance that it stands below the top. */
const LOW_START = 2;

type Link = Task['links'][number];

export class Cost {
  /** The distance between neighbours, were the nodes spread evenly. */
  readonly unit: number;
  readonly isGroup: boolean[];
  /** Links between a group and what it holds end on the nearest border, and cost nothing. */
  readonly links: Link[];
  /** For each link, the nodes that it has no business in. */
  private readonly obstacles: number[][];
  /** Links weigh less where there are many, or they would pull the picture into a knot. */
  private readonly weight: number;

  constructor(
    private readonly task: Task,
    private readonly boxes: Box[],
  ) {
    const { nodes, frame } = task;
    const parents = new Set(nodes.map(({ parent }) => parent));
    this.isGroup = nodes.map((_, node) => parents.has(node));
    const states = nodes.filter(({ isMinor }, node) => !isMinor && !parents.has(node)).length;
    this.unit = Math.sqrt((frame.width * frame.height) / Math.max(states, 4));
    const holds = (outer: number, inner: number): boolean =>
      inner !== NO_PARENT && (inner === outer || holds(outer, at(nodes, inner).parent));
    this.links = task.links.filter(({ from, to }) => !holds(from, to) && !holds(to, from));
    this.obstacles = this.links.map(({ from, to }) =>
      [...nodes.keys()].filter(
        (node) => ![from, to].some((end) => holds(node, end) || holds(end, node)),
      ),
    );
    this.weight = Math.min(1, (1.3 * nodes.length) / Math.max(this.links.length, 1));
  }

  start(): number {
    const { start } = this.task;
    if (start === undefined) return 0;
    const { y, height } = at(this.boxes, start);
    return (LOW_START * (y - height / 2)) / this.unit;
  }

  /** Too long, or too short for its label. */
  length(index: number): number {
    const link = at(this.links, index);
    const stretch = (distance(...this.ends(link)) / this.unit) ** 2;
    const { nodes } = this.task;
    const [a, b] = [at(this.boxes, link.from), at(this.boxes, link.to)];
    if ((at(nodes, link.from).isMinor || at(nodes, link.to).isMinor) && link.label.width === 0) {
      return MINOR_LINK * stretch + (a.y > b.y ? UPWARDS : 0);
    }
    // The gap between the two, across or down, as a share of what the label needs.
    const room = Math.max(
      (Math.abs(a.x - b.x) - (a.width + b.width) / 2) / (link.label.width + 2 * GAP),
      (Math.abs(a.y - b.y) - (a.height + b.height) / 2) / (link.label.height + 2 * GAP),
    );
    return this.weight * (stretch + CRAMPED_LABEL * Math.max(1 - room, 0) ** 2);
  }

  /** Its crossings with the links from `first` on, and the nodes that it runs through. */
  tangle(index: number, first = 0): number {
    const link = at(this.links, index);
    const [a, b] = this.ends(link);
    let cost = 0;
    for (let other = first; other < this.links.length; other++) {
      const { from, to } = at(this.links, other);
      if (from === link.from || from === link.to || to === link.from || to === link.to) continue;
      if (cross(a, b, at(this.boxes, from), at(this.boxes, to))) cost += CROSSING * this.weight;
    }
    for (const node of at(this.obstacles, index)) {
      if (runsThrough(a, b, at(this.boxes, node))) cost += THROUGH_NODE;
    }
    return cost * this.weight;
  }

  /** The links of other nodes that run through this one, which is no group. */
  piercing(node: number): number {
    const box = at(this.boxes, node);
    let count = 0;
    for (const link of this.links) {
      if (link.from !== node && link.to !== node && runsThrough(...this.ends(link), box)) count++;
    }
    return count * THROUGH_NODE * this.weight;
  }

  private ends({ from, to }: Link): [Point, Point] {
    const [a, b] = [at(this.boxes, from), at(this.boxes, to)];
    const first = this.isGroup[from] ? nearestIn(a, b) : a;
    return [first, this.isGroup[to] ? nearestIn(b, first) : b];
  }
}

/** Its sign tells on which side of the line from `a` to `b` the point lies. */
function side(a: Point, b: Point, point: Point): number {
  return (b.x - a.x) * (point.y - a.y) - (b.y - a.y) * (point.x - a.x);
}

function cross(a: Point, b: Point, c: Point, d: Point): boolean {
  return side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0;
}

/** A segment and a box meet unless an axis of the box or the segment's normal separates them. */
function runsThrough(a: Point, b: Point, box: Box): boolean {
  const across = (box.width + GAP) / 2;
  const down = (box.height + GAP) / 2;
  return (
    Math.min(a.x, b.x) < box.x + across &&
    Math.max(a.x, b.x) > box.x - across &&
    Math.min(a.y, b.y) < box.y + down &&
    Math.max(a.y, b.y) > box.y - down &&
    Math.abs(side(a, b, box)) < across * Math.abs(b.y - a.y) + down * Math.abs(b.x - a.x)
  );
}
