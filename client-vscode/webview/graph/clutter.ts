// Graphviz routes edges without regard to the labels of self-loops, so it may run through them.

import { type Geometry, type Route, at, contains, overlap, pointsAlong } from './geometry';
import type { Boxes } from './graphviz';

/** Less than the height of any label, in pixels. */
const SAMPLE_SPACING = 8;

export function hasCrossedLoopLabel(boxes: Boxes, { edges }: Geometry): boolean {
  const paths = edges.map(({ curve }) => pointsAlong(curve, SAMPLE_SPACING));
  return boxes.edges.some(({ from, to, label }, loop) => {
    const centre = edges[loop]?.label;
    if (from !== to || !centre) return false;
    // Grazing the label's padding does no harm.
    const text = { ...centre, width: label.width - 8, height: label.height - 4 };
    const isCrossedBy = (route: Route, other: number) =>
      overlap(text, { ...route.label, ...at(boxes.edges, other).label }) ||
      at(paths, other).some((point) => contains(text, point));
    return edges.some((route, other) => other !== loop && isCrossedBy(route, other));
  });
}
