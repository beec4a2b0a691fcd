// A few edges drawn over a figure, with the labels that it had no room for or has folded away.

import { withLabels } from '../overview/labelled';
import { Router } from '../overview/router';
import type { Figure } from './figure';
import { at } from './geometry';
import { arrowsOf, headingsOf, labelSize } from './measure';
import type { SceneEdge } from './scene';

/**
 * Over a figure that shows all its labels, only edges that it lacks are added. Any other is taken
 * to be dimmed, so its labels' places are free.
 */
export function spotlight(figure: Figure, wanted: SceneEdge[], showsAllLabels: boolean): Figure {
  const { scene, geometry } = figure;
  const arrows = arrowsOf(scene, figure.loops);
  const find = (edges: SceneEdge[], from: number, to: number) =>
    edges.findIndex((edge) => edge.from === from && edge.to === to);
  const edges = wanted.filter(({ from, to }) => !showsAllLabels || find(scene.edges, from, to) < 0);

  const taken = (showsAllLabels ? arrows : []).map(({ lines }, index) => ({
    ...at(geometry.edges, index).label,
    ...labelSize(lines),
  }));
  const router = new Router(
    [...geometry.nodes, ...taken],
    headingsOf(scene, geometry.nodes),
    geometry,
  );
  if (geometry.start) router.keep(geometry.start);
  // An edge that is drawn already keeps its route.
  const routes = edges.map(
    ({ from, to }) =>
      geometry.edges[find(arrows, from, to)] ?? router.route(from, to, find(arrows, to, from) >= 0),
  );
  return withLabels(
    { scene: { ...scene, edges }, geometry: { ...geometry, edges: routes }, loops: 'arrows' },
    taken,
  );
}
