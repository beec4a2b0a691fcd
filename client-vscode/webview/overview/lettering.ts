// Finds room for labels as a map does: each in turn tries places on and beside its line, and one
// that finds none is left out. It never covers a node or another label.

import {
  type Box,
  type Point,
  type Route,
  type Size,
  at,
  atOrigin,
  boundingBox,
  contains,
  encloses,
  nearestIn,
  overlap,
  pointsAlong,
} from '../graph/geometry';

/** The places along a line, from its middle outwards. */
const SHARES = [0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8];
const SAMPLE_SPACING = 7;
/** A label that hides more of other lines than this, in samples, could be taken for theirs. */
const MAX_HIDDEN = 20;
/** Another line that comes this near, in pixels, raises a doubt about whose label it is. */
const NEAR = 5;
/** For a sample of a line under or near the label, and for a group's border through it. */
const COSTS = { underOwn: 0.25, underOther: 2, nearOther: 0.5, border: 2 };

interface Candidate {
  box: Box;
  /** The point of the line that it stands by. */
  anchor: Point;
  awkwardness: number;
}

export class Lettering {
  private readonly frame: Box;
  private readonly paths: Point[][];
  private readonly labels = new Map<number, Box>();

  /** Labels keep off `obstacles`, and off the borders of `groups`. */
  constructor(
    private readonly routes: Route[],
    private readonly obstacles: Box[],
    private readonly groups: Box[],
    size: Size,
  ) {
    // A label may use the margin that the viewport leaves around the drawing.
    this.frame = { ...atOrigin(size), width: size.width + 24, height: size.height + 24 };
    this.paths = routes.map(({ curve, tip }) => [...pointsAlong(curve, SAMPLE_SPACING), tip]);
  }

  /** Gives the place of an edge's label, which replaces any that it had, if there is room. */
  place(edge: number, size: Size): Candidate | undefined {
    const candidates = this.candidates(edge, size);
    // Only what lies within reach of some candidate needs to be looked at.
    const reach = boundingBox(candidates.map(({ box }) => box));
    [reach.width, reach.height] = [reach.width + size.width, reach.height + size.height];
    const others = [...this.labels].flatMap(([other, box]) => (other === edge ? [] : [box]));
    const taken = [...this.obstacles, ...others].filter((box) => overlap(box, reach, 1));
    const tips = this.routes.map(({ tip }) => tip).filter((tip) => contains(reach, tip, 3));
    const paths = this.paths.map((path) => path.filter((point) => contains(reach, point, NEAR)));
    let best: (Candidate & { cost: number }) | undefined;
    candidates.forEach((candidate) => {
      const { box, awkwardness } = candidate;
      const isBlocked =
        (best !== undefined && awkwardness >= best.cost) ||
        !encloses(this.frame, box) ||
        taken.some((other) => overlap(box, other, 0.5)) ||
        tips.some((tip) => contains(box, tip, 3));
      if (isBlocked) return;
      let [hidden, distraction] = [0, 0];
      paths.forEach((path, other) => {
        for (const point of path) {
          if (!contains(box, point, NEAR)) continue;
          if (contains(box, point)) hidden += other === edge ? COSTS.underOwn : COSTS.underOther;
          else if (other !== edge) distraction += COSTS.nearOther;
        }
      });
      const borders = this.groups.filter((group) => overlap(group, box) && !encloses(group, box));
      const cost = hidden + distraction + COSTS.border * borders.length + awkwardness;
      if (hidden <= MAX_HIDDEN && (!best || cost < best.cost)) best = { ...candidate, cost };
    });
    if (best) this.labels.set(edge, best.box);
    return best;
  }

  private candidates(edge: number, size: Size): Candidate[] {
    const path = at(this.paths, edge);
    const { width, height } = this.frame;
    // Where a label's centre may be, for all of it to stay in the frame.
    const centres = {
      ...this.frame,
      width: width - size.width - 1,
      height: height - size.height - 1,
    };
    return SHARES.flatMap((share) => {
      const index = Math.min(Math.floor(share * path.length), path.length - 2);
      const [point, next] = [at(path, index), at(path, index + 1)];
      const length = Math.hypot(next.x - point.x, next.y - point.y) || 1;
      const normal = { x: (next.y - point.y) / length, y: (point.x - next.x) / length };
      const isUpright = Math.abs(normal.y) < 0.25;
      // How far to the side the label must stand to leave its line uncovered.
      const clear = (Math.abs(normal.x) * size.width + Math.abs(normal.y) * size.height) / 2 + 1;
      return [clear, -clear, 0, clear / 2, -clear / 2].map((offset) => ({
        box: {
          ...size,
          ...nearestIn(centres, { x: point.x + normal.x * offset, y: point.y + normal.y * offset }),
        },
        anchor: point,
        // A wide label beside a slanting line touches it only with a corner, and seems adrift.
        awkwardness: 6 * Math.abs(share - 0.5) + Math.abs(offset) / (isUpright ? 60 : 10),
      }));
    });
  }
}
