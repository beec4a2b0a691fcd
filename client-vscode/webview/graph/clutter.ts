// Graphviz routes edges without regard to the labels of self-loops, so it may run through them.

import type { Boxes, Geometry, Point } from './graphviz';

const SAMPLES = Array.from({ length: 16 }, (_, index) => index / 16);

export function hasCrossedLoopLabel(boxes: Boxes, { edges }: Geometry): boolean {
  const paths = edges.map(({ curve }) => pointsAlong(curve));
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

function pointsAlong(curve: Point[]): Point[] {
  const points: Point[] = [];
  for (let start = 0; start + 3 < curve.length; start += 3) {
    for (const t of SAMPLES) {
      const weights = [(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t ** 2 * (1 - t), t ** 3];
      const along = (axis: 'x' | 'y') =>
        weights.reduce(
          (sum, weight, index) => sum + weight * (curve[start + index]?.[axis] ?? 0),
          0,
        );
      points.push({ x: along('x'), y: along('y') });
    }
  }
  return points;
}
