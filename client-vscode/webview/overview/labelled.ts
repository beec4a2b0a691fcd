// Gives the edges of a figure the labels that there is room for.

import type { Figure } from '../graph/figure';
import { type Box, at } from '../graph/geometry';
import { HEADING_HEIGHT, compactSize, labelSize } from '../graph/measure';
import { type LabelLine, isGroup } from '../graph/scene';
import { Lettering } from './lettering';

/** Every edge gets its brief label before any gets its whole one. `taken` is further room in use. */
export function withLabels(figure: Figure, taken: Box[] = []): Figure {
  const { scene, geometry } = figure;
  const groups = geometry.nodes.filter((_, node) => isGroup(at(scene.nodes, node)));
  const obstacles = scene.nodes.map((node, index): Box => {
    const box = at(geometry.nodes, index);
    if (!isGroup(node)) return box;
    const { width } = compactSize(node);
    const [left, top] = [box.x - box.width / 2, box.y - box.height / 2];
    return { x: left + width / 2, y: top + HEADING_HEIGHT / 2 + 3, width, height: HEADING_HEIGHT };
  });
  const lettering = new Lettering(geometry.edges, [...obstacles, ...taken], groups, geometry);
  const edges = scene.edges.map((edge) => ({ ...edge, lines: [] as LabelLine[] }));
  const routes = geometry.edges.map((route) => ({ ...route }));
  for (const isBrief of [true, false]) {
    scene.edges.forEach(({ lines, brief }, index) => {
      const wanted = isBrief ? brief : lines;
      const centre = wanted && lines.length > 0 && lettering.place(index, labelSize(wanted));
      if (!centre) return;
      at(edges, index).lines = wanted;
      at(routes, index).label = centre;
    });
  }
  return { ...figure, scene: { ...scene, edges }, geometry: { ...geometry, edges: routes } };
}
