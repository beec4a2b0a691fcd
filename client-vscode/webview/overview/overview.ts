// The layout for a scene that Graphviz cannot make legible. Every node is in sight with a name that
// can be read, and labels come where there is room. Zooming spreads the nodes out but keeps the
// text at its size, so it makes room for longer names and more labels.

import { layouter } from '../graph/background';
import { type Figure, SMALLEST_SCALE, withShortNames } from '../graph/figure';
import { type Box, type Size, at, clamp, scaleToFit } from '../graph/geometry';
import { compactSize, headingsOf, labelSize } from '../graph/measure';
import { type LabelLine, type Scene, type SceneEdge, isGroup } from '../graph/scene';
import { withLabels } from './labelled';
import { Router } from './router';
import { GAP, NO_PARENT, type Placement, type Task } from './task';

/** The lengths that names are cut to, tried in turn. */
const NAME_LENGTHS = [40, 28, 22, 18, 15, 12, 10, 8, 6, 4];
/** The share of the frame that nodes should fill at most, to leave room for the edges. */
const ROOMY = 0.33;
/** The share at which the names get shorter, once they can get no smaller. */
const FULL = 0.5;
/** Labels are tried once the frame has this many times the room that they and their lines take. */
const ELBOW_ROOM = 2.2;
/** The square pixels that the line of an average edge keeps labels from. */
const LINE_AREA = 2500;
/** Placing more labels than this would stall each zoom. They still show for one node at a time. */
const MAX_LABELLED_EDGES = 400;
/** Past these changes, in the log of the frame's shape and in new nodes, a layout starts afresh. */
const MAX_ADAPTED = { reshaping: 0.2, newNodes: 2 };

export class Overview {
  private constructor(
    private readonly scene: Scene,
    private readonly nameLength: number,
    private readonly task: Task,
    readonly placement: Placement,
  ) {}

  /** `previous` is the overview on show, which an edit should change little. */
  static async of(
    whole: Scene,
    room: Size,
    previous: Overview | undefined,
    signal: AbortSignal,
  ): Promise<Overview> {
    // Room is found first by dropping captions, then by smaller text, and then by shorter names.
    const bare = { ...whole, nodes: whole.nodes.map((node) => ({ ...node, caption: undefined })) };
    const scene = fullness(withShortNames(whole, at(NAME_LENGTHS, 0)), room) < ROOMY ? whole : bare;
    const longest = Math.max(...scene.nodes.map(({ title }) => title.length));
    for (let index = 0; ; index++) {
      const length = at(NAME_LENGTHS, index);
      const isLast =
        index === NAME_LENGTHS.length - 1 || longest <= at(NAME_LENGTHS, NAME_LENGTHS.length - 1);
      const short = withShortNames(scene, length);
      const filled = fullness(short, room);
      if (!isLast && filled * SMALLEST_SCALE ** 2 > FULL) continue;
      const task = taskOf(short, room, clamp(Math.sqrt(ROOMY / filled), SMALLEST_SCALE, 1));
      const placement = await (previous?.adapted(scene, task, signal) ?? run(task, signal));
      if (isLast || scaleToFit(placement, room) >= SMALLEST_SCALE - 0.001) {
        return new Overview(scene, length, task, placement);
      }
    }
  }

  /** The figure with its distances `spread` times as large, which is 1 or more. */
  figure(spread: number): Figure {
    const { placement } = this;
    const size = { width: placement.width * spread, height: placement.height * spread };
    const short = withShortNames(this.scene, this.nameLength);
    const longer = withShortNames(this.scene, Math.floor(this.nameLength * spread));
    const fits = longer.nodes.every(
      (node, index) => compactSize(node).width <= at(placement.nodes, index).width * spread,
    );
    const scene = fits ? longer : short;
    const nodes = scene.nodes.map((node, index): Box => {
      const { x, y, width, height } = at(placement.nodes, index);
      const own = isGroup(node)
        ? { width: width * spread, height: height * spread }
        : compactSize(node);
      return { x: x * spread, y: y * spread, ...own };
    });

    const router = new Router(nodes, headingsOf(scene, nodes), size);
    const joined = new Set(scene.edges.map(({ from, to }) => `${from} ${to}`));
    // Loops go last, to take the sides that the other edges leave free.
    const edges = scene.edges.toSorted((a, b) => Number(a.from === a.to) - Number(b.from === b.to));
    const routes = edges.map(({ from, to }) => router.route(from, to, joined.has(`${to} ${from}`)));
    const start = scene.start === undefined ? undefined : router.start(scene.start);
    const geometry = { ...size, nodes, edges: routes, start };
    const hasRoom = hasRoomFor(edges.map(briefLines), size);
    const wanted = edges.map((edge) =>
      hasRoom || edge.emphasis === 'lit' ? edge : { ...edge, lines: [] },
    );
    return withLabels({ scene: { ...scene, edges: wanted }, geometry, loops: 'arrows' });
  }

  /** This placement again if it will do, or one that starts from it if the nodes are much the same. */
  private adapted(scene: Scene, task: Task, signal: AbortSignal): Promise<Placement> | undefined {
    if (JSON.stringify(task) === JSON.stringify(this.task)) return Promise.resolve(this.placement);
    const shape = ({ frame }: Task) => frame.width / frame.height;
    const isNested = [scene, this.scene].some(({ nodes }) => nodes.some(isGroup));
    const reshaping = Math.abs(Math.log(shape(task) / shape(this.task)));
    if (isNested || reshaping > MAX_ADAPTED.reshaping) return undefined;
    // Each node keeps the place of the one that had its name, and new ones get a row of their own.
    const indices = new Map(scene.nodes.map(({ title }, index) => [title, index]));
    const unplaced = new Set(scene.nodes.keys());
    const shelf = at(this.placement.plan, 0);
    const rows = shelf.rows.map((row) =>
      row.flatMap((node) => {
        const index = indices.get(at(this.scene.nodes, node).title);
        return index !== undefined && unplaced.delete(index) ? [index] : [];
      }),
    );
    if (unplaced.size > MAX_ADAPTED.newNodes) return undefined;
    const top = { ...shelf, rows: [...rows, [...unplaced]].filter(({ length }) => length > 0) };
    const plan = [top, ...scene.nodes.map(() => ({ rows: [], isUpright: false }))];
    return run({ ...task, plan }, signal);
  }
}

async function run(task: Task, signal: AbortSignal): Promise<Placement> {
  return JSON.parse(await layouter.layOut(task, signal)) as Placement;
}

/** The share of the room that the nodes would take at full size. */
function fullness({ nodes }: Scene, room: Size): number {
  const areas = nodes.map(compactSize).map(({ width, height }) => (width + GAP) * (height + GAP));
  return areas.reduce((sum, area) => sum + area, 0) / (room.width * room.height);
}

function briefLines({ brief, lines }: SceneEdge): LabelLine[] {
  return brief ?? lines;
}

function hasRoomFor(labels: LabelLine[][], { width, height }: Size): boolean {
  if (labels.length > MAX_LABELLED_EDGES) return false;
  const areas = labels.map(labelSize).map((label) => label.width * label.height + LINE_AREA);
  return ELBOW_ROOM * areas.reduce((sum, area) => sum + area, 0) <= width * height;
}

function taskOf({ nodes, edges, start }: Scene, room: Size, scale: number): Task {
  const frame = { width: room.width / scale, height: room.height / scale };
  const whole = edges.map(({ lines }) => lines);
  const labels = [whole, edges.map(briefLines)].find((labels) => hasRoomFor(labels, frame));
  const links = new Map<string, Task['links'][number]>();
  for (const [index, { from, to }] of edges.entries()) {
    const lines = labels?.[index] ?? [];
    const label = lines.length > 0 ? labelSize(lines) : { width: 0, height: 0 };
    if (from !== to) links.set(`${Math.min(from, to)} ${Math.max(from, to)}`, { from, to, label });
  }
  const dot = nodes.findIndex(({ kind, parent }) => kind === 'initial' && parent === undefined);
  return {
    frame,
    nodes: nodes.map((node) => ({
      ...compactSize(node),
      parent: node.parent ?? NO_PARENT,
      isMinor: node.kind === 'initial' || node.kind === 'history',
    })),
    links: [...links.values()],
    start: start ?? (dot < 0 ? undefined : dot),
  };
}
