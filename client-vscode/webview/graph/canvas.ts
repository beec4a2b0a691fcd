// The elements of one figure, with the marks and the spotlight that change without a new layout.

import { fill, svg } from '../dom';
import { Drawing } from './draw';
import type { Figure } from './figure';
import { at } from './geometry';
import { type SceneEdge, type SceneNode, type Target, isGroup } from './scene';
import { spotlight } from './spotlight';

export type NodeTest = (node: SceneNode, index: number) => boolean;

/** Past this many edges, lines are drawn fainter so that the nodes stand out. */
const MANY_EDGES = 50;
/** The same for the edges in the spotlight. */
const MANY_LIT = 12;

export class Canvas {
  readonly element: SVGGElement;
  readonly nodes: SVGGElement[];
  readonly edges: SVGGElement[];
  private readonly drawing: Drawing;
  private readonly overlay = svg('g', { class: 'spotlight', 'aria-hidden': 'true' });

  constructor(
    readonly figure: Figure,
    private readonly isOverview: boolean,
  ) {
    this.drawing = new Drawing(figure);
    this.nodes = this.drawing.nodes();
    this.edges = this.drawing.edges();
    // No line may run over a label, so labelled edges come last.
    const isLabelled = (edge: Element) => Number(edge.querySelector('.label') !== null);
    const lines = [
      this.drawing.start(),
      ...this.edges.toSorted((a, b) => isLabelled(a) - isLabelled(b)),
    ];
    const groups = this.nodes.filter((_, index) => isGroup(at(figure.scene.nodes, index)));
    // Listed loops lie on their nodes, but the overview's edges must pass under the nodes.
    const layers = isOverview
      ? [groups, lines, this.nodes.filter((node) => !groups.includes(node))]
      : [this.nodes, lines];
    this.element = svg('g', {}, ...layers.flat(), this.overlay);
    const opacity = Math.min(Math.sqrt(MANY_EDGES / this.edges.length), 1);
    this.element.style.setProperty('--line-opacity', opacity.toFixed(2));
  }

  /** Gives a style to the nodes that pass, and `from-` that style to the edges that leave them. */
  mark(style: string, passes: NodeTest): SVGGElement[] {
    const marked = this.figure.scene.nodes.map(passes);
    this.figure.scene.edges.forEach(({ from }, index) =>
      this.edges[index]?.classList.toggle(`from-${style}`, marked[from]),
    );
    return this.nodes.filter((node, index) => node.classList.toggle(style, marked[index]));
  }

  /**
   * Picks out these edges, and keeps those that enter `node` from being dimmed. With `isDiscreet`,
   * a figure that has labels keeps them all, and gains nothing.
   */
  light(edges: SceneEdge[], node?: number, isDiscreet = false): void {
    const hasLabels = this.figure.scene.edges.some(({ lines }) => lines.length > 0);
    const raised = isDiscreet && hasLabels ? [] : edges;
    const lit = new Map(edges.map(({ from, to, emphasis }) => [`${from} ${to}`, emphasis]));
    this.figure.scene.edges.forEach(({ from, to }, index) => {
      this.edges[index]?.classList.toggle('spot', lit.has(`${from} ${to}`));
      this.edges[index]?.classList.toggle('stressed', lit.get(`${from} ${to}`) === 'lit');
      this.edges[index]?.classList.toggle('entering', to === node);
    });
    this.element.classList.toggle('dimmed', this.isOverview && raised.length > 0);
    const added = new Drawing(spotlight(this.figure, raised, !this.isOverview)).edges();
    for (const edge of added) edge.removeAttribute('tabindex');
    this.overlay.classList.toggle('many', added.length > MANY_LIT);
    fill(this.overlay, ...added);
  }

  nodeAt(event: Event): number | undefined {
    const path = event.composedPath();
    const index = this.nodes.findIndex((node) => path.includes(node));
    return index < 0 ? undefined : index;
  }

  targetAt(event: Event): Target | undefined {
    const parts = event.composedPath().filter((part) => part instanceof Element);
    return parts.map((part) => this.drawing.targets.get(part)).find(Boolean);
  }
}
