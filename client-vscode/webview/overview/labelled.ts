// Gives the edges of a figure the labels that there is room for.

import type { Figure } from '../graph/figure';
import { type Box, at, distance } from '../graph/geometry';
import { headingsOf, labelSize } from '../graph/measure';
import { type LabelLine, isGroup } from '../graph/scene';
import { Lettering } from './lettering';

/** Every edge gets its brief label before any gets its whole one. `taken` is further room in use. */
export function withLabels(figure: Figure, taken: Box[] = []): Figure {
  const { scene, geometry } = figure;
  const groups = geometry.nodes.filter((_, node) => isGroup(at(scene.nodes, node)));
  const headings = headingsOf(scene, geometry.nodes);
  const obstacles = geometry.nodes.map((box, node) => headings.get(node) ?? box);
  const lettering = new Lettering(geometry.edges, [...obstacles, ...taken], groups, geometry);
  const edges = scene.edges.map((edge) => ({ ...edge, lines: [] as LabelLine[] }));
  const routes = geometry.edges.map((route) => ({ ...route }));
  // A short line has the fewest places for its label.
  const lengths = routes.map(({ curve, tip }) => distance(at(curve, 0), tip));
  const shortestFirst = [...routes.keys()].sort((a, b) => at(lengths, a) - at(lengths, b));
  for (const isBrief of [true, false]) {
    for (const index of shortestFirst) {
      const { lines, brief } = at(scene.edges, index);
      const wanted = isBrief ? brief : lines;
      const found = wanted && lines.length > 0 && lettering.place(index, labelSize(wanted));
      if (!found) continue;
      at(edges, index).lines = wanted;
      Object.assign(at(routes, index), { label: found.box, anchor: found.anchor });
    }
  }
  return { ...figure, scene: { ...scene, edges }, geometry: { ...geometry, edges: routes } };
}
