// What the overview's layout is given and what it gives back: sizes and numbers, and no names.

import type { Box, Size } from '../graph/geometry';

export const NO_PARENT = -1;
/** The least room between two boxes: enough for an arrowhead and a stub of its line. */
export const GAP = 18;
/** The room between a group's border and what it holds. */
export const PADDING = 8;

export interface Task {
  frame: Size;
  /** Parents come before their children. A group's own size is that of its heading. */
  nodes: (Size & { parent: number; isMinor: boolean })[];
  /** Each pair of joined nodes once. A label asks for room between the two. */
  links: { from: number; to: number; label: Size }[];
  /** The node to keep near the top. */
  start?: number;
  /** The plan to improve on, so that an edit moves little. */
  plan?: Plan;
}

/** For the frame and then for each node, the rows of its children. Node `n` is at `n + 1`. */
export type Plan = Shelf[];

export interface Shelf {
  rows: number[][];
  /** The rows run downwards, side by side. */
  isUpright: boolean;
}

/** Its size is the frame's, or larger if the nodes do not fit. */
export interface Placement extends Size {
  nodes: Box[];
  plan: Plan;
}

/** The part of a group that its children may use. */
export function interior(group: Box, heading: Size): Box {
  return {
    x: group.x,
    y: group.y + heading.height / 2,
    width: group.width - 2 * PADDING,
    height: group.height - 2 * PADDING - heading.height,
  };
}
