// Measures a scene for Graphviz, and draws it at the coordinates that come back.

import { measure, svg } from '../dom';
import type { Boxes, Geometry, Point, Route, Size } from './graphviz';
import type { LabelLine, Scene, SceneEdge, SceneNode, Target } from './scene';

const TITLE_PIXELS = 13;
const SMALL_PIXELS = 11;
const LINE_HEIGHT = 14;
const NODE_HEIGHT = 34;

export interface Drawing {
  nodes: SVGGElement[];
  edges: SVGGElement[];
  start: SVGGElement | undefined;
  /** Where a click on each element leads. */
  targets: Map<Element, Target>;
}

export function measureScene({ nodes, edges, start }: Scene): Boxes {
  return {
    nodes: nodes.map(nodeSize),
    edges: edges.map(({ from, to, lines }) => ({ from, to, label: labelSize(lines) })),
    start,
  };
}

export function drawScene(scene: Scene, geometry: Geometry): Drawing {
  const targets = new Map<Element, Target>();
  return {
    nodes: zip(scene.nodes, geometry.nodes, (node, centre) => drawNode(node, centre, targets)),
    edges: zip(scene.edges, geometry.edges, (edge, route) => drawEdge(edge, route, targets)),
    start: geometry.start && drawStart(geometry.start),
    targets,
  };
}

function zip<A, B, C>(firsts: A[], seconds: B[], combine: (first: A, second: B) => C): C[] {
  return firsts.map((first, index) => combine(first, seconds[index] as B));
}

/** Widths go up in steps, so that most keystrokes in a name leave the layout as it is. */
function stepped(width: number): number {
  return Math.ceil(width / 8) * 8;
}

function nodeSize({ kind, title, caption }: SceneNode): Size {
  const text = Math.max(measure(title, TITLE_PIXELS, true), measure(caption ?? '', SMALL_PIXELS));
  const height = caption === undefined ? NODE_HEIGHT : NODE_HEIGHT + 10;
  const isRound = (kind === 'state' || kind === 'end') && text <= height - 7;
  return { width: isRound ? height : Math.max(stepped(text + 22), height + 2), height };
}

function labelSize(lines: LabelLine[]): Size {
  const widths = lines.map((line) => {
    const text = pieces(line)
      .map(([, piece]) => piece)
      .join('');
    return measure(text, SMALL_PIXELS, line.emphasis === 'lit');
  });
  return { width: stepped(Math.max(0, ...widths) + 10), height: lines.length * LINE_HEIGHT + 4 };
}

/** A line's texts, each with its style. */
function pieces({ input, output, rest }: LabelLine): [string, string][] {
  const slash = input !== undefined && output !== undefined ? ' / ' : undefined;
  return Object.entries({ input, slash, output, rest }).filter(
    (entry): entry is [string, string] => entry[1] !== undefined,
  );
}

function drawNode(node: SceneNode, centre: Point, targets: Map<Element, Target>): SVGGElement {
  const { width, height } = nodeSize(node);
  const radius = width === height ? height / 2 : node.kind === 'step' ? 5 : 12;
  const outline = (name: string, grow: number) =>
    svg('rect', {
      class: name,
      x: -width / 2 - grow,
      y: -height / 2 - grow,
      width: width + 2 * grow,
      height: height + 2 * grow,
      rx: radius + grow,
    });
  const hasCaption = node.caption !== undefined;
  const element = svg(
    'g',
    { ...part(`node ${node.kind}`, node), transform: `translate(${centre.x} ${centre.y})` },
    svg('title', {}, node.description),
    outline('halo', 4),
    outline('shape', 0),
    node.kind === 'end' && outline('ring', -3),
    svg(
      'text',
      { class: 'title', y: hasCaption ? -2 : 4.5, 'font-size': TITLE_PIXELS },
      node.title,
    ),
    hasCaption && svg('text', { class: 'caption', y: 13, 'font-size': SMALL_PIXELS }, node.caption),
  );
  if (node.target) targets.set(element, node.target);
  return element;
}

function drawEdge(edge: SceneEdge, route: Route, targets: Map<Element, Target>): SVGGElement {
  const top = route.label.y - (edge.lines.length * LINE_HEIGHT) / 2;
  const lines = edge.lines.map((line, index) => {
    const text = svg(
      'text',
      {
        class: `label ${line.emphasis ?? ''}`,
        x: route.label.x,
        y: top + index * LINE_HEIGHT + 11,
        'font-size': SMALL_PIXELS,
      },
      ...pieces(line).map(([style, piece]) => svg('tspan', { class: style }, piece)),
    );
    if (line.target) targets.set(text, line.target);
    return text;
  });
  const element = svg(
    'g',
    part('edge', edge),
    svg('title', {}, edge.description),
    svg('path', { class: 'reach', d: pathOf(route) }),
    ...drawArrow(route),
    ...lines,
  );
  const first = edge.lines[0]?.target;
  if (first) targets.set(element, first);
  return element;
}

function part(style: string, { description, emphasis }: SceneNode | SceneEdge) {
  return {
    class: `${style} ${emphasis ?? ''}`,
    tabindex: 0,
    role: 'button',
    'aria-label': description,
  };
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
