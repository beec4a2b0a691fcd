// Draws a figure, and remembers where a click on each part leads.

import { type Child, svg } from '../dom';
import type { Figure } from './figure';
import { type Box, type Route, at } from './geometry';
import {
  LOOP_INDENT,
  ROW_HEIGHT,
  SMALL_PIXELS,
  headHeight,
  labelSize,
  listedLoops,
  rowWidth,
  rowsOf,
} from './measure';
import type { SceneEdge, SceneNode, Target } from './scene';
import { drawShape } from './shapes';

/** A circular arrow, 9 pixels across. */
const LOOP_SIGN = 'M3.6,-2A4.1,4.1 0 1 0 4,1.2M4.2,-5.2L3.8,-1.7L0.4,-2.2';

export class Drawing {
  readonly targets = new Map<Element, Target>();

  constructor(private readonly figure: Figure) {}

  /** In the scene's order. */
  nodes(): SVGGElement[] {
    const { scene, geometry, loops } = this.figure;
    const listed = listedLoops(scene, loops);
    return scene.nodes.map((node, index) => {
      const box = at(geometry.nodes, index);
      const style = `node ${node.kind}${node.deadEnd === 'is' ? ' dead-end' : ''}`;
      const element = this.part(style, node, drawShape(node, box, listed.has(index)));
      element.setAttribute('transform', `translate(${box.x} ${box.y})`);
      return element;
    });
  }

  /** In the scene's order. */
  edges(): SVGGElement[] {
    const { scene, geometry, loops } = this.figure;
    const listed = listedLoops(scene, loops);
    let arrows = 0;
    return scene.edges.map((edge) =>
      listed.get(edge.from) === edge
        ? this.listedLoop(edge, at(scene.nodes, edge.from), at(geometry.nodes, edge.from))
        : this.arrow(edge, at(geometry.edges, arrows++)),
    );
  }

  start(): SVGGElement | undefined {
    const { start } = this.figure.geometry;
    return start && drawStart(start);
  }

  private arrow(edge: SceneEdge, route: Route): SVGGElement {
    const { label, anchor } = route;
    const { width, height } = labelSize(edge.lines);
    // The rows of a label that stands beside its line are flush with the side that faces it.
    const aside = anchor && Math.abs(anchor.x - label.x) > width / 3;
    // -1, 0 or 1: the line is to its left, through it, or to its right.
    const lean = aside ? Math.sign(anchor.x - label.x) : 0;
    const x = label.x + lean * (width / 2 - 4);
    const top = label.y - height / 2 + 2;
    const backing = rowsOf(edge.lines).map((row, index) => {
      const across = rowWidth(row);
      return svg('rect', {
        class: 'backing',
        x: x - (across * (lean + 1)) / 2 - 2,
        y: top + index * ROW_HEIGHT,
        width: across + 4,
        height: ROW_HEIGHT,
        rx: 3,
      });
    });
    return this.part(['edge flush-left', 'edge', 'edge flush-right'][lean + 1] ?? 'edge', edge, [
      // A wide, unseen stroke, so that a thin line is easy to click.
      svg('path', { class: 'reach', d: pathOf(route) }),
      ...drawArrow(route),
      ...(anchor ? backing : []),
      ...this.label(edge, x, top),
    ]);
  }

  private listedLoop(edge: SceneEdge, node: SceneNode, box: Box): SVGGElement {
    const left = box.x - box.width / 2;
    const top = box.y - box.height / 2 + headHeight(node) + 3;
    const transform = `translate(${left + LOOP_INDENT / 2} ${top + ROW_HEIGHT / 2})`;
    const sign = svg('path', { class: 'sign', d: LOOP_SIGN, transform });
    return this.part('edge listed', edge, [sign, ...this.label(edge, left + LOOP_INDENT - 2, top)]);
  }

  private label({ lines }: SceneEdge, x: number, top: number): SVGElement[] {
    return rowsOf(lines).map(({ line, pieces }, index) => {
      const text = svg(
        'text',
        {
          class: `label ${line.emphasis ?? ''}`,
          x,
          y: top + index * ROW_HEIGHT + 11,
          'font-size': SMALL_PIXELS,
        },
        ...pieces.map(([style, piece]) => svg('tspan', { class: style }, piece)),
      );
      if (line.target) this.targets.set(text, line.target);
      return text;
    });
  }

  private part(
    style: string,
    { description, emphasis, target }: SceneNode | SceneEdge,
    children: Child[],
  ): SVGGElement {
    const element = svg(
      'g',
      {
        class: `${style} ${emphasis ?? ''}`,
        tabindex: 0,
        role: 'button',
        'aria-label': description,
      },
      svg('title', {}, description),
      ...children,
    );
    if (target) this.targets.set(element, target);
    return element;
  }
}

function drawStart(route: Route): SVGGElement {
  const [from = route.tip] = route.curve;
  return svg(
    'g',
    { class: 'start' },
    ...drawArrow(route),
    svg('circle', { class: 'head', cx: from.x, cy: from.y, r: 3.5 }),
  );
}

function pathOf({ curve }: Route): string {
  const [first, ...rest] = curve.map(({ x, y }) => `${x.toFixed(1)},${y.toFixed(1)}`);
  return `M${first ?? ''}C${rest.join(' ')}`;
}

function drawArrow(route: Route): SVGElement[] {
  const { tip } = route;
  const base = route.curve.at(-1) ?? tip;
  const degrees = (Math.atan2(tip.y - base.y, tip.x - base.x) * 180) / Math.PI;
  const transform = `translate(${tip.x} ${tip.y}) rotate(${degrees.toFixed(1)})`;
  const shaft = `L${(base.x + tip.x) / 2},${(base.y + tip.y) / 2}`;
  return [
    svg('path', { class: 'line', d: pathOf(route) + shaft }),
    svg('path', { class: 'head', d: 'M0,0L-9,-3.6L-7,0L-9,3.6Z', transform }),
  ];
}
