// Chooses between the two layouts: Graphviz's where its labels can be read, and else the overview.

import { Overview } from '../overview/overview';
import type { Size } from './geometry';
import { type Ranked, ranked } from './ranked';
import { type Scene, isGroup } from './scene';

export type Layout = Ranked | Overview;

/** At this scale a label is 9 pixels high, and a name over 10. */
export const LEGIBLE = 0.82;
/** Graphviz needs more square pixels than this for each labelled edge, so it is not even asked. */
const AREA_PER_EDGE = 5000;

export async function layOut(
  scene: Scene,
  room: Size,
  previous: Layout | undefined,
  signal: AbortSignal,
): Promise<Layout> {
  const [overview, style] =
    previous instanceof Overview ? [previous, undefined] : [undefined, previous?.style];
  const mayFit = scene.edges.length * AREA_PER_EDGE <= room.width * room.height;
  if (mayFit && !scene.nodes.some(isGroup)) {
    const layout = await ranked(scene, room, style, signal);
    if (layout.legibility >= LEGIBLE) return layout;
  }
  return Overview.of(scene, room, overview, signal);
}
