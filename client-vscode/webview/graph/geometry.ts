// Points, boxes and routes, in pixels, with y growing downwards.

export interface Size {
  width: number;
  height: number;
}
export interface Point {
  x: number;
  y: number;
}
/** A centre and a size. */
export type Box = Point & Size;

export interface Route {
  /** A point, then three for each cubic Bézier segment. */
  curve: Point[];
  /** Where the arrowhead ends. */
  tip: Point;
  /** The centre of the label. */
  label: Point;
  /** The point of the line that the label belongs to, unless Graphviz has placed it. */
  anchor?: Point;
}

export interface Geometry extends Size {
  nodes: Box[];
  edges: Route[];
  start?: Route;
}

export function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}

export function scaleToFit(content: Size, room: Size): number {
  return Math.min(room.width / content.width, room.height / content.height);
}

export function distance(a: Point, b: Point): number {
  return Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);
}

export function between(a: Point, b: Point, share: number): Point {
  return { x: a.x + (b.x - a.x) * share, y: a.y + (b.y - a.y) * share };
}

/** Whether the boxes are nearer to each other than `gap`. */
export function overlap(a: Box, b: Box, gap = 0): boolean {
  return (
    Math.abs(a.x - b.x) < (a.width + b.width) / 2 + gap &&
    Math.abs(a.y - b.y) < (a.height + b.height) / 2 + gap
  );
}

export function contains(box: Box, { x, y }: Point, margin = 0): boolean {
  return (
    Math.abs(x - box.x) < box.width / 2 + margin && Math.abs(y - box.y) < box.height / 2 + margin
  );
}

export function encloses(outer: Box, inner: Box): boolean {
  return (
    Math.abs(inner.x - outer.x) <= (outer.width - inner.width) / 2 &&
    Math.abs(inner.y - outer.y) <= (outer.height - inner.height) / 2
  );
}

/** The point of the box, less a margin, that is nearest to `point`. */
export function nearestIn(box: Box, point: Point, margin = 0): Point {
  const across = Math.max(box.width / 2 - margin, 0);
  const down = Math.max(box.height / 2 - margin, 0);
  return {
    x: clamp(point.x, box.x - across, box.x + across),
    y: clamp(point.y, box.y - down, box.y + down),
  };
}

/** A box of this size with its corner at the origin. */
export function atOrigin({ width, height }: Size): Box {
  return { x: width / 2, y: height / 2, width, height };
}

export function boundingBox(points: Point[]): Box {
  const [xs, ys] = [points.map(({ x }) => x), points.map(({ y }) => y)];
  const [left, top] = [Math.min(...xs), Math.min(...ys)];
  const [width, height] = [Math.max(...xs) - left, Math.max(...ys) - top];
  return { x: left + width / 2, y: top + height / 2, width, height };
}

/** Points along a route's curve, at most about `spacing` apart. */
export function pointsAlong(curve: Point[], spacing: number): Point[] {
  const points: Point[] = [];
  for (let start = 0; start + 3 < curve.length; start += 3) {
    const [a, b, c, d] = curve.slice(start, start + 4) as [Point, Point, Point, Point];
    // A curve is never longer than the path through its control points.
    const count = Math.ceil((distance(a, b) + distance(b, c) + distance(c, d)) / spacing) || 1;
    for (let index = 0; index <= count; index++) {
      const t = index / count;
      // De Casteljau's construction.
      const middle = between(b, c, t);
      points.push(
        between(between(between(a, b, t), middle, t), between(middle, between(c, d, t), t), t),
      );
    }
  }
  return points;
}

/** An element that the caller knows to be there. */
export function at<T>(items: ArrayLike<T>, index: number): T {
  const item = items[index];
  if (item === undefined) throw new Error(`The layout has no part ${index}.`);
  return item;
}
