// Has Graphviz lay a scene out in ranks, with every label, and picks the style that reads best.

import { layouter } from './background';
import { hasCrossedLoopLabel } from './clutter';
import { type Figure, withShortNames } from './figure';
import { type Size, scaleToFit } from './geometry';
import { type Direction, readGeometry, toDot } from './graphviz';
import { type Loops, ROW_HEIGHT, listedLoops, measureScene } from './measure';
import type { Scene } from './scene';

export interface Style {
  direction: Direction;
  loops: Loops;
}
export interface Ranked extends Figure {
  style: Style;
  /** Its scale in the room, up to 1. */
  legibility: number;
}

/** The most familiar come first. */
const STYLES: [Style, ...Style[]] = [
  { direction: 'TB', loops: 'arrows' },
  { direction: 'LR', loops: 'arrows' },
  { direction: 'TB', loops: 'listed' },
  { direction: 'LR', loops: 'listed' },
];
/** How much larger a later style must be drawn to displace an earlier one. */
const CLEARLY_LARGER = 1.12;
const TALLEST_LOOP_LABEL = 5 * ROW_HEIGHT;
/** Enough for two names in a witness's "a or b". */
const MAX_TITLE_CHARACTERS = 44;

/** `previous` is the style on show. It goes first, so that typing seldom rearranges the picture. */
export async function ranked(
  whole: Scene,
  room: Size,
  previous: Style | undefined,
  signal: AbortSignal,
): Promise<Ranked> {
  const scene = withShortNames(whole, MAX_TITLE_CHARACTERS);
  const attempt = async (style: Style) => {
    const boxes = measureScene(scene, style.loops);
    const json = await layouter.layOut(toDot(boxes, style.direction), signal);
    const geometry = readGeometry(json, boxes);
    const isCluttered =
      boxes.edges.some(({ from, to, label }) => from === to && label.height > TALLEST_LOOP_LABEL) ||
      hasCrossedLoopLabel(boxes, geometry);
    // Once text is drawn at its full size, larger is no better.
    const legibility = Math.min(scaleToFit(geometry, room), 1);
    const score = isCluttered ? legibility / 2 : legibility;
    return { scene, geometry, loops: style.loops, style, legibility, score };
  };

  const hasLoops = listedLoops(scene, 'listed').size > 0;
  const margin = previous ? CLEARLY_LARGER ** 2 : CLEARLY_LARGER;
  let best = await attempt(previous ?? STYLES[0]);
  for (const style of STYLES.filter(({ loops }) => hasLoops || loops === 'arrows')) {
    // No score is above 1, so no other style could win.
    if (best.score * margin >= 1) break;
    const other = await attempt(style);
    if (other.score > best.score * margin) best = other;
  }
  return best;
}
