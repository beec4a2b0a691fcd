// Graphviz is given only numbered boxes, and gives back only coordinates. Names never reach it,
// so there is nothing to escape, and an edit that moves no box needs no new layout.

import type { Geometry, Point, Route, Size } from './geometry';

export type Direction = 'TB' | 'LR';

export interface Boxes {
  nodes: Size[];
  edges: { from: number; to: number; label: Size }[];
  start?: number;
}

const POINTS_PER_INCH = 72;
/** A square node is a circle, unless it is large enough to list a loop. */
const LARGEST_CIRCLE = 50;

export function toDot({ nodes, edges, start }: Boxes, direction: Direction): string {
  const inches = (points: number) => (points / POINTS_PER_INCH).toFixed(3);
  return [
    'digraph {',
    `graph [rankdir=${direction} nodesep=0.3 ranksep=0.35 nslimit=8 mclimit=2]`,
    'node [shape=box style=rounded fixedsize=true label=""]',
    'edge [arrowsize=0.85]',
    ...(start === undefined
      ? []
      : ['start [shape=point width=0.05]', `start -> n${start} [id=start]`]),
    ...nodes.map(({ width, height }, index) => {
      const shape = width === height && width < LARGEST_CIRCLE ? 'circle' : 'box';
      return `n${index} [shape=${shape} width=${inches(width)} height=${inches(height)}]`;
    }),
    ...edges.map(({ from, to, label }, index) => {
      // An empty table of the label's size makes Graphviz keep room for it.
      const size = `width="${Math.ceil(label.width)}" height="${Math.ceil(label.height)}"`;
      const box = `<table border="0" fixedsize="true" ${size}><tr><td></td></tr></table>`;
      return `n${from} -> n${to} [id=e${index} label=<${box}>]`;
    }),
    '}',
  ].join('\n');
}

interface Json {
  bb: string;
  objects?: { name: string; pos: string }[];
  edges?: { id: string; pos?: string; lp?: string }[];
}

/** Reads Graphviz's `json0` output, and turns its y axis to point down. */
export function readGeometry(text: string, boxes: Boxes): Geometry {
  const json = JSON.parse(text) as Json;
  const [left = 0, bottom = 0, right = 0, top = 0] = json.bb.split(',').map(Number);
  const point = (pair: string): Point => {
    const [x = 0, y = 0] = pair.replace('e,', '').split(',').map(Number);
    return { x: x - left, y: top - y };
  };
  const centres = new Map(json.objects?.map(({ name, pos }) => [name, point(pos)]));
  const routes = new Map<string, Route>();
  for (const { id, pos, lp } of json.edges ?? []) {
    // A route is written as `e,TIP` and then the curve's points.
    const [tip, ...curve] = pos?.split(' ').map(point) ?? [];
    if (tip) routes.set(id, { tip, curve, label: lp ? point(lp) : tip });
  }
  return {
    width: right - left,
    height: top - bottom,
    nodes: boxes.nodes.map((size, index) => ({ ...size, ...placed(centres.get(`n${index}`)) })),
    edges: boxes.edges.map((_, index) => placed(routes.get(`e${index}`))),
    start: routes.get('start'),
  };
}

function placed<T>(part: T | undefined): T {
  if (part === undefined) throw new Error('Graphviz could not place all of this graph.');
  return part;
}
