// Lays a scene out in a few styles, and picks the one that reads best in its frame.

import { hasCrossedLoopLabel } from './clutter';
import { type Direction, type Geometry, type Size, readGeometry, toDot } from './graphviz';
import { Layouter } from './layouter';
import { type Loops, ROW_HEIGHT, listedLoops, measureScene } from './measure';
import type { Scene } from './scene';

export interface Style {
  direction: Direction;
  loops: Loops;
}
export interface Arrangement {
  style: Style;
  geometry: Geometry;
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
/** Past this many edges, a layout is too slow to try in every style. */
const FEW_EDGES = 80;
const TALLEST_LOOP_LABEL = 5 * ROW_HEIGHT;

let workerUrl: string | undefined;
const layouter = new Layouter(async () => {
  workerUrl ??= URL.createObjectURL(await (await fetch(document.body.dataset.worker ?? '')).blob());
  return new Worker(workerUrl);
});

/** `previous` is the style on show. It goes first, so that typing seldom rearranges the picture. */
export async function arrange(
  scene: Scene,
  previous: Style | undefined,
  scaleToFit: (size: Size) => number,
  signal: AbortSignal,
): Promise<Arrangement> {
  const attempt = async (style: Style) => {
    const boxes = measureScene(scene, style.loops);
    const geometry = readGeometry(
      await layouter.layOut(toDot(boxes, style.direction), signal),
      boxes,
    );
    const isCluttered =
      boxes.edges.some(({ from, to, label }) => from === to && label.height > TALLEST_LOOP_LABEL) ||
      (boxes.edges.length <= FEW_EDGES && hasCrossedLoopLabel(boxes, geometry));
    // Once text is drawn at its full size, larger is no better.
    const legibility = Math.min(scaleToFit(geometry), 1);
    return { style, geometry, score: isCluttered ? legibility / 2 : legibility };
  };
  if (scene.edges.length > FEW_EDGES) {
    const hasLabels = scene.edges.some(({ lines }) => lines.length > 0);
    return attempt({ direction: hasLabels ? 'TB' : 'free', loops: 'listed' });
  }

  const hasLoops = listedLoops(scene, 'listed').size > 0;
  const margin = previous ? CLEARLY_LARGER ** 2 : CLEARLY_LARGER;
  let best = await attempt(previous ?? STYLES[0]);
  for (const style of STYLES.filter(({ loops }) => hasLoops || loops === 'arrows')) {
    if (best.score * margin >= 1) break;
    const other = await attempt(style);
    if (other.score > best.score * margin) best = other;
  }
  return best;
}
