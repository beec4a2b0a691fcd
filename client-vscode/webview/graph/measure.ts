// The sizes of a scene's nodes and labels.

import { measure } from '../dom';
import { type Box, type Size, at } from './geometry';
import type { Boxes } from './graphviz';
import {
  type LabelLine,
  type Scene,
  type SceneEdge,
  type SceneNode,
  type Sign,
  isGroup,
} from './scene';

export const TITLE_PIXELS = 13;
export const SMALL_PIXELS = 11;
export const ROW_HEIGHT = 14;
/** The room at the left of a listed loop, for its sign. */
export const LOOP_INDENT = 26;
const NODE_HEIGHT = 34;
const COMPACT_HEIGHT = 24;
const HEADING_HEIGHT = 16;
const SIGNS: Partial<Record<SceneNode['kind'], Size>> = {
  initial: { width: 10, height: 10 },
  final: { width: 18, height: 18 },
  choice: { width: 20, height: 20 },
  bar: { width: 30, height: 8 },
  history: { width: 24, height: 24 },
} satisfies Record<Sign, Size>;
/** A wider line is broken after its slash. */
const WIDEST_LINE = 150;
/** An output of so few characters would look lost on a row of its own. */
const SHORT_OUTPUT = 3;

/** Self-loops are arrows, or are listed inside their node like UML's internal transitions. */
export type Loops = 'arrows' | 'listed';

/** A row of text: its pieces, each with its style. */
export interface Row {
  line: LabelLine;
  pieces: [style: string, text: string][];
}

export function measureScene(scene: Scene, loops: Loops): Boxes {
  const listed = listedLoops(scene, loops);
  return {
    nodes: scene.nodes.map((node, index) => nodeSize(node, listed.get(index))),
    edges: arrowsOf(scene, loops).map(({ from, to, lines }) => ({
      from,
      to,
      label: labelSize(lines),
    })),
    start: scene.start,
  };
}

/** By the index of their node. */
export function listedLoops({ edges }: Scene, loops: Loops): Map<number, SceneEdge> {
  const listed = edges.filter(
    ({ from, to, lines }) => loops === 'listed' && from === to && lines.length > 0,
  );
  return new Map(listed.map((edge) => [edge.from, edge]));
}

/** The edges that are not listed in a node. A geometry has a route for each, in this order. */
export function arrowsOf(scene: Scene, loops: Loops): SceneEdge[] {
  const listed = listedLoops(scene, loops);
  return scene.edges.filter((edge) => listed.get(edge.from) !== edge);
}

/** The height of a node without its listed loop. */
export function headHeight({ caption }: SceneNode): number {
  return caption === undefined ? NODE_HEIGHT : NODE_HEIGHT + 10;
}

export function isSign({ kind }: SceneNode): boolean {
  return kind in SIGNS;
}

/** A node's size in the overview. A group's is that of its heading. */
export function compactSize(node: SceneNode): Size {
  const width = textWidth(node);
  if (isGroup(node)) return { width: stepped(width + 20), height: node.title ? HEADING_HEIGHT : 0 };
  const height = COMPACT_HEIGHT + (node.caption === undefined ? 0 : ROW_HEIGHT);
  return SIGNS[node.kind] ?? { width: Math.max(stepped(width + 10), COMPACT_HEIGHT), height };
}

function textWidth({ title, caption }: SceneNode): number {
  return Math.max(measure(title, TITLE_PIXELS, true), measure(caption ?? '', SMALL_PIXELS));
}

function nodeSize(node: SceneNode, loop: SceneEdge | undefined): Size {
  const { kind } = node;
  const sign = SIGNS[kind];
  if (sign) return sign;
  const text = textWidth(node);
  const height = headHeight(node);
  const width = Math.max(stepped(text + 22), height + 2);
  if (loop) {
    const label = labelSize(loop.lines);
    return { width: Math.max(width, label.width + LOOP_INDENT), height: height + label.height + 6 };
  }
  const isRound = (kind === 'state' || kind === 'end') && text <= height - 7;
  return { width: isRound ? height : width, height };
}

export function rowsOf(lines: LabelLine[]): Row[] {
  return lines.flatMap((line) => {
    const { input, output, rest } = line;
    const slash = input !== undefined && output !== undefined ? ' / ' : undefined;
    const pieces = Object.entries({ input, slash, output, rest }).filter(
      (entry): entry is [string, string] => entry[1] !== undefined,
    );
    const whole = { line, pieces };
    const isWorthBreaking = slash && (output?.length ?? 0) > SHORT_OUTPUT;
    return isWorthBreaking && rowWidth(whole) > WIDEST_LINE
      ? [
          { line, pieces: pieces.slice(0, 2) },
          { line, pieces: pieces.slice(2) },
        ]
      : [whole];
  });
}

export function labelSize(lines: LabelLine[]): Size {
  const rows = rowsOf(lines);
  return {
    width: stepped(Math.max(0, ...rows.map(rowWidth)) + 8),
    height: rows.length * ROW_HEIGHT + 4,
  };
}

export function rowWidth({ line, pieces }: Row): number {
  return measure(pieces.map(([, text]) => text).join(''), SMALL_PIXELS, line.emphasis === 'lit');
}

/** Widths go up in steps, so that most keystrokes in a name leave the layout as it is. */
function stepped(width: number): number {
  return Math.ceil(width / 8) * 8;
}

/** Where the name of each group is written, by the group's index. */
export function headingsOf({ nodes }: Scene, boxes: Box[]): Map<number, Box> {
  const headings = nodes.flatMap((node, index): [number, Box][] => {
    if (!isGroup(node)) return [];
    const [box, size] = [at(boxes, index), compactSize(node)];
    const x = box.x - box.width / 2 + size.width / 2;
    return [[index, { ...size, x, y: box.y - box.height / 2 + size.height / 2 + 4 }]];
  });
  return new Map(headings);
}
