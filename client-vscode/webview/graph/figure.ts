// A scene with its geometry: what the two kinds of layout give, and what is drawn.

import { abbreviations } from '../abbreviate';
import type { Geometry } from './geometry';
import { type Loops, isSign } from './measure';
import type { Scene } from './scene';

export interface Figure {
  /** With the names and the labels that there is room for. */
  scene: Scene;
  geometry: Geometry;
  loops: Loops;
}

/** At this scale a name is just over 10 pixels high. */
export const SMALLEST_SCALE = 0.78;

/** The scene with its states' names cut to at most `most` characters. */
export function withShortNames(scene: Scene, most: number): Scene {
  const named = scene.nodes.filter((node) => node.title !== '' && !isSign(node));
  const short = abbreviations(
    named.map(({ title }) => title),
    most,
  );
  const titles = new Map(named.map((node) => [node, short(node.title)]));
  const nodes = scene.nodes.map((node) => ({ ...node, title: titles.get(node) ?? node.title }));
  return { ...scene, nodes };
}
