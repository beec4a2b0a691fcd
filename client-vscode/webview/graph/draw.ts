// Draws a scene at the coordinates that Graphviz gave.

import { type Child, svg } from '../dom';
import type { Geometry, Point, Route } from './graphviz';
import {
  LOOP_INDENT,
  type Loops,
  ROW_HEIGHT,
  SMALL_PIXELS,
  TITLE_PIXELS,
  headHeight,
  listedLoops,
  nodeSize,
  rowsOf,
} from './measure';
import type { Scene, SceneEdge, SceneNode, Target } from './scene';

/** A circular arrow, 9 pixels across. */
const LOOP_SIGN = 'M3.6,-2A4.1,4.1 0 1 0 4,1.2M4.2,-5.2L3.8,-1.7L0.4,-2.2';

export class Drawing {
  /** Where a click on each element leads. */
  readonly targets = new Map<Element, Target>();
  /** In the scene's order, as are the edges. */
  readonly nodes: SVGGElement[];
  readonly edges: SVGGElement[];
  readonly start: SVGGElement | undefined;

  constructor(scene: Scene, loops: Loops, geometry: Geometry) {
    const listed = listedLoops(scene, loops);
    const centre = (index: number) => geometry.nodes[index] as Point;
    const routes = geometry.edges.values();
    this.nodes = scene.nodes.map((node, index) =>
      this.node(node, listed.get(index), centre(index)),
    );
    this.edges = scene.edges.map((edge) =>
      listed.get(edge.from) === edge
        ? this.listedLoop(edge, scene.nodes[edge.from] as SceneNode, centre(edge.from))
        : this.arrow(edge, routes.next().value as Route),
    );
    this.start = geometry.start && drawStart(geometry.start);
  }

  private node(node: SceneNode, loop: SceneEdge | undefined, centre: Point): SVGGElement {
    const { width, height } = nodeSize(node, loop);
    const head = headHeight(node);
    const radius = width === head ? head / 2 : node.kind === 'step' ? 5 : 12;
    const outline = (name: string, grow: number) =>
      svg('rect', {
        class: name,
        x: -width / 2 - grow,
        y: -head / 2 - grow,
        width: width + 2 * grow,
        height: height + 2 * grow,
        rx: radius + grow,
      });
    const hasCaption = node.caption !== undefined;
    const element = this.part(`node ${node.kind}`, node, [
      outline('halo', 4),
      outline('shape', 0),
      node.kind === 'end' && outline('ring', -3),
      loop && svg('path', { class: 'divider', d: `M${-width / 2},${head / 2 - 2}h${width}` }),
      svg(
        'text',
        { class: 'title', y: hasCaption ? -2 : 4.5, 'font-size': TITLE_PIXELS },
        node.title,
      ),
      hasCaption &&
        svg('text', { class: 'caption', y: 13, 'font-size': SMALL_PIXELS }, node.caption),
    ]);
    element.setAttribute('transform', `translate(${centre.x} ${centre.y - (height - head) / 2})`);
    return element;
  }

  private arrow(edge: SceneEdge, route: Route): SVGGElement {
    const top = route.label.y - (rowsOf(edge.lines).length * ROW_HEIGHT) / 2;
    const reach = svg('path', { class: 'reach', d: pathOf(route) });
    return this.part('edge', edge, [
      reach,
      ...drawArrow(route),
      ...this.label(edge, route.label.x, top),
    ]);
  }

  private listedLoop(edge: SceneEdge, node: SceneNode, centre: Point): SVGGElement {
    const { width, height } = nodeSize(node, edge);
    const left = centre.x - width / 2;
    const top = centre.y - height / 2 + headHeight(node) + 3;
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
