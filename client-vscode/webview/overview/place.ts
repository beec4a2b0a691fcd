// Places nested boxes so that they fill a frame of any shape, which Graphviz cannot do.
//
// It anneals twice. First it moves nodes between the rows of a plan, which settles who stands
// where and how large each group is. Then it nudges single nodes out of their rows, to free links.
// The work is counted, and takes a few tenths of a second for 60 nodes. The weak spot is a graph
// with many hundreds of links: few moves can then afford to count crossings, so it stays tangled.

import type { Box } from '../graph/geometry';
import { at, atOrigin, clamp, distance, encloses, nearestIn, overlap } from '../graph/geometry';
import { type Change, type Random, anneal, pick, seededRandom } from './anneal';
import { Cost } from './cost';
import { Shelves } from './shelves';
import { GAP, NO_PARENT, type Placement, type Plan, type Task, interior } from './task';

/** Pictures stopped getting better at about this many moves for each node. */
const MOVES_PER_NODE = 400;
/** The pairs of parts that each stage may compare. */
const MAX_WORK = 6_000_000;
/** Outgrowing the frame by a tenth shrinks every name, and costs as much as 5 crossings a node. */
const OVERFLOW = 50;
/** A node with no room around it. This is what keeps the rows even. */
const CROWDING = 1.2;
/** Two nodes at a neighbour's distance. This is what keeps nudged nodes spread out. */
const REPULSION = 0.35;
/** Stretching leaves this much room at each side, for loops and their labels. */
const RIM = 24;
/** Stretching further would bend a row that is nearly straight into a zigzag. */
const MAX_STRETCH = 1.8;
/** How much worse a move may make things at the start of each stage. At 0 it only improves. */
const TEMPERATURE = { rough: 6, untangle: 1.5, afterEdit: 0, nudge: 0.3 };
/** A random number below each of these picks that kind of move. Above them it is a new row. */
const MOVE_BELOW = { turn: 0.03, swap: 0.6, otherRow: 0.9 };

export function place(task: Task): Placement {
  const random = seededRandom();
  const shelves = new Shelves(task);
  const cost = new Cost(task, shelves.boxes);
  const plan = task.plan ?? firstPlan(task);
  arrangeRows(task, plan, shelves, cost, random);
  nudge(task, shelves, cost, random);
  stretch(task, shelves, cost);
  return { ...shelves.size, nodes: shelves.boxes, plan };
}

function childrenOf({ nodes }: Task, parent: number): number[] {
  return [...nodes.keys()].filter((node) => at(nodes, node).parent === parent);
}

/** The children of each group in their written order, in about as many rows as the frame suits. */
function firstPlan(task: Task): Plan {
  const { nodes, frame } = task;
  return [NO_PARENT, ...nodes.keys()].map((parent) => {
    const children = childrenOf(task, parent);
    const shapes = children.map((node) => at(nodes, node));
    const width = shapes.reduce((sum, shape) => sum + shape.width + GAP, 0);
    const height = shapes.reduce((sum, shape) => sum + shape.height + GAP, 0);
    // So many in each row give the whole about the frame's shape.
    const across = Math.sqrt((children.length * frame.width * height) / (frame.height * width));
    const rows: number[][] = [];
    while (children.length > 0) rows.push(children.splice(0, Math.max(Math.round(across), 1)));
    return { rows, isUpright: false };
  });
}

function arrangeRows(task: Task, plan: Plan, shelves: Shelves, cost: Cost, random: Random): void {
  const { nodes, frame } = task;
  const links = cost.links.length;
  const total = (countsTangle: boolean) => {
    shelves.follow(plan);
    let sum = cost.start() + OVERFLOW * nodes.length * (shelves.size.width / frame.width - 1);
    nodes.forEach(({ width, height, isMinor }, node) => {
      if (cost.isGroup[node] || isMinor) return;
      const cell = at(shelves.cells, node);
      const tightness = (free: number) => cost.unit / (free + cost.unit / 4);
      sum += CROWDING * (tightness(cell.width - width) ** 2 + tightness(cell.height - height) ** 2);
    });
    for (let link = 0; link < links; link++) {
      sum += cost.length(link) + (countsTangle ? cost.tangle(link, link + 1) : 0);
    }
    return sum;
  };
  const stage = (countsTangle: boolean, temperature: number) => {
    // About how many pairs of parts one move compares.
    const work = 10 * (nodes.length + links) + (countsTangle ? links * (links + nodes.length) : 0);
    let current = total(countsTangle);
    const moves = Math.min(MOVES_PER_NODE * nodes.length, (4 * MAX_WORK) / work);
    anneal(moves, temperature, random, () => {
      const node = Math.floor(random() * nodes.length);
      const index = at(nodes, node).parent + 1;
      const [shelf, before] = [at(plan, index), current];
      plan[index] = rearranged(shelf, node, random);
      current = total(countsTangle);
      const undo = () => {
        plan[index] = shelf;
        current = before;
      };
      return { rise: current - before, undo };
    });
  };
  // Counting crossings is slow, so a first stage finds the rough places without it.
  if (!task.plan) stage(false, TEMPERATURE.rough);
  stage(true, task.plan ? TEMPERATURE.afterEdit : TEMPERATURE.untangle);
  shelves.follow(plan);
}

/** Mostly swaps the node with a sibling. Else it goes to another row or a new one, or all turn. */
function rearranged(shelf: Plan[number], node: number, random: Random): Plan[number] {
  const chance = random();
  if (chance < MOVE_BELOW.turn) return { ...shelf, isUpright: !shelf.isUpright };
  if (chance < MOVE_BELOW.swap) {
    const other = pick(pick(shelf.rows, random) ?? [], random) ?? node;
    const swapped = (it: number) => (it === node ? other : it === other ? node : it);
    return { ...shelf, rows: shelf.rows.map((row) => row.map(swapped)) };
  }
  const rows = shelf.rows.map((row) => row.filter((it) => it !== node));
  const row = chance < MOVE_BELOW.otherRow ? pick(rows, random) : undefined;
  if (row) row.splice(Math.floor(random() * (row.length + 1)), 0, node);
  else rows.splice(Math.floor(random() * (rows.length + 1)), 0, [node]);
  return { ...shelf, rows: rows.filter(({ length }) => length > 0) };
}

/** Links pull the nodes together. This pushes them apart again, until they fill their room. */
function stretch(task: Task, shelves: Shelves, cost: Cost): void {
  const { nodes } = task;
  for (const parent of [NO_PARENT, ...nodes.keys()]) {
    const children = childrenOf(task, parent);
    if (children.length < 2 || children.some((node) => cost.isGroup[node])) continue;
    const room = roomIn(task, shelves, parent);
    const boxes = children.map((node) => at(shelves.boxes, node));
    for (const [axis, extent] of [
      ['x', 'width'],
      ['y', 'height'],
    ] as const) {
      const centres = boxes.map((box) => box[axis]);
      const [low, high] = [Math.min(...centres), Math.max(...centres)];
      const widest = Math.max(...boxes.map((box) => box[extent]));
      const span = Math.min(room[extent] - widest - 2 * RIM, MAX_STRETCH * (high - low));
      if (span <= high - low) continue;
      for (const box of boxes)
        box[axis] = room[axis] + span * ((box[axis] - low) / (high - low) - 0.5);
    }
  }
}

/** Where the children of a group, or of the frame, may stand. */
function roomIn({ nodes }: Task, { boxes, size }: Shelves, parent: number): Box {
  const room =
    parent === NO_PARENT ? atOrigin(size) : interior(at(boxes, parent), at(nodes, parent));
  return { ...room, width: room.width - GAP + 1, height: room.height - GAP + 1 };
}

function nudge(task: Task, shelves: Shelves, cost: Cost, random: Random): void {
  const [{ nodes }, { boxes }] = [task, shelves];
  const all = [...nodes.keys()];
  const leaves = all.filter((node) => !cost.isGroup[node]);
  const siblings = nodes.map(({ parent }, node) =>
    childrenOf(task, parent).filter((other) => other !== node),
  );
  const linksOf = all.map((node) =>
    cost.links.flatMap(({ from, to }, link) => (from === node || to === node ? [link] : [])),
  );
  const rooms = nodes.map(({ parent }) => roomIn(task, shelves, parent));
  /** The part of the cost that moving this node can change. */
  const costAt = (node: number) => {
    const box = at(boxes, node);
    let sum = cost.start() + cost.piercing(node);
    for (const link of at(linksOf, node)) sum += cost.length(link) + cost.tangle(link);
    for (const other of at(siblings, node)) {
      if (at(nodes, node).isMinor || at(nodes, other).isMinor) continue;
      const near = nearestIn(at(boxes, other), box);
      const apart = distance(near, nearestIn(box, near)) + cost.unit / 4;
      sum += REPULSION * (cost.unit / apart) ** 2;
    }
    return sum;
  };
  const links = cost.links.length;
  const work = ((2 * links) / nodes.length + 1) * (links + nodes.length);
  const moves = Math.min(MOVES_PER_NODE * leaves.length, MAX_WORK / work);
  anneal(moves, TEMPERATURE.nudge, random, (progress): Change | undefined => {
    const node = pick(leaves, random) ?? 0;
    const box = at(boxes, node);
    const { x, y } = box;
    // The steps get shorter as it cools.
    const reach = cost.unit * clamp(1.2 - 1.2 * progress, 0.15, 1);
    const moved = { ...box, x: x + (random() - 0.5) * reach, y: y + (random() - 0.5) * reach };
    const collides = (other: number) => overlap(moved, at(boxes, other), GAP - 1);
    if (!encloses(at(rooms, node), moved) || at(siblings, node).some(collides)) return undefined;
    const before = costAt(node);
    Object.assign(box, moved);
    return { rise: costAt(node) - before, undo: () => Object.assign(box, { x, y }) };
  });
}
