// Graphviz routes edges without regard to the labels of self-loops, so it may run through them.

import { type Geometry, type Point, pointsAlong } from './geometry';
import type { Boxes } from './graphviz';

/** Less than the height of any label, in pixels. */
const SAMPLE_SPACING = 8;

export function hasCrossedLoopLabel(boxes: Boxes, { edges }: Geometry): boolean {
  const paths = edges.map(({ curve }) => pointsAlong(curve, SAMPLE_SPACING));
  return boxes.edges.some(({ from, to, label }, loop) => {
    const centre = edges[loop]?.label;
    if (from !== to || !centre) return false;
    const isWithin = ({ x, y }: Point, width = 0, height = 0) =>
      Math.abs(x - centre.x) < (label.width + width) / 2 - 4 &&
      Math.abs(y - centre.y) < (label.height + height) / 2 - 2;
    return edges.some((route, other) => {
      const size = boxes.edges[other]?.label;
      return (
        other !== loop &&
        (isWithin(route.label, size?.width, size?.height) ||
          paths[other]?.some((point) => isWithin(point)))
      );
    });
  });
}
