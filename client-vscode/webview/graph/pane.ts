// A frame that shows one scene: lays it out, and answers clicks, keys and the editor's cursor.

import { fill, html, svg } from '../dom';
import type { Picture } from '../export';
import { reveal } from '../host';
import { Overview } from '../overview/overview';
import { zoomControls } from '../zoom';
import { Canvas, type NodeTest } from './canvas';
import { Details } from './details';
import { type Size, at } from './geometry';
import { type Layout, layOut } from './layout';
import { type Scene, type SceneEdge, edgesLeaving, isGroup } from './scene';
import { Viewport } from './viewport';

/** Zooming or resizing that pauses for this long has ended. */
const SETTLE_MS = 90;
/** A frame that has grown or shrunk by more than this many pixels gets a new layout. */
const RESIZE_TOLERANCE = 6;

interface Shown {
  scene: Scene;
  subject: string;
  room: Size;
  layout: Layout;
}

export class GraphPane {
  readonly element: HTMLElement;
  private readonly frame: HTMLElement;
  private readonly layer = svg('g', { class: 'graph' });
  private readonly viewport: Viewport;
  private readonly details = new Details((node) => this.follow(node));
  private shown: Shown | undefined;
  private canvas: Canvas | undefined;
  /** How far an overview's nodes have been moved apart, to suit the zoom. */
  private spread = 1;
  private timer: number | undefined;
  private readonly marks = new Map<string, NodeTest>();
  private taken: SceneEdge[] = [];
  private hovered: number | undefined;
  private selected: number | undefined;
  private underCursor: number | undefined;

  /** `onResize` should show the scene again. */
  constructor(
    name: string,
    private readonly onResize: () => void,
  ) {
    const frame = (this.frame = html(
      'div',
      {
        class: 'frame',
        tabindex: 0,
        role: 'application',
        'aria-label': name,
        'aria-description':
          'Arrow keys pan, Tab goes through the parts, and Enter goes to a part in the text.',
      },
      svg('svg', {}, this.layer),
    ));
    this.viewport = new Viewport(frame, this.layer, () => {
      clearTimeout(this.timer);
      this.timer = setTimeout(() => this.settle(), SETTLE_MS);
    });
    const controls = zoomControls(frame, this.viewport);
    this.element = html('div', { class: 'pane' }, controls, frame, this.details.element);
    frame.addEventListener('click', (event) => this.open(event));
    frame.addEventListener('keydown', (event) => {
      if (event.key === 'Enter' || event.key === ' ') this.open(event);
    });
    this.element.addEventListener('keydown', ({ key }) => {
      if (key === 'Escape') this.follow(undefined);
    });
    frame.addEventListener('focusin', (event) => {
      if (!(event.target instanceof SVGGElement && event.target.matches(':focus-visible'))) return;
      this.viewport.bringIntoView(event.target);
      this.hover(this.canvas?.nodeAt(event));
    });
    frame.addEventListener('pointerover', (event) => this.hover(this.canvas?.nodeAt(event)));
    frame.addEventListener('pointerleave', () => this.hover(undefined));
  }

  /** What a drawing may fill. */
  get room(): Size {
    return this.viewport.room;
  }

  /** Whether the drawing may lack labels or edges. */
  get isAbridged(): boolean {
    return this.shown?.layout instanceof Overview || this.shown?.scene.unfolded !== undefined;
  }

  /** While `subject` stays the same, so do the pan, the zoom and the selection. */
  async show(scene: Scene, subject: string, signal: AbortSignal, given?: Layout): Promise<void> {
    const before = this.shown?.subject === subject ? this.shown : undefined;
    const { room } = this;
    const layout = given ?? (await layOut(scene, room, before?.layout, signal));
    // An edit may renumber the nodes, so the selected one is found again by its description.
    const selected = before?.scene.nodes[this.selected ?? -1]?.description;
    this.shown = { scene, subject, room, layout };
    this.marks.clear();
    this.taken = [];
    this.hovered = this.underCursor = this.selected = undefined;
    this.viewport.setContent(layout instanceof Overview ? layout.placement : layout.geometry);
    if (!before) this.viewport.fit();
    this.draw(this.shown);
    this.select(({ description }) => description === selected);
  }

  /** Gives a style to the nodes that pass, and to no others. */
  mark(style: string, passes: NodeTest): SVGGElement[] {
    this.marks.set(style, passes);
    return this.canvas?.mark(style, passes) ?? [];
  }

  /** Lights the edges that a run has just taken. */
  markTaken(edges: SceneEdge[]): void {
    this.taken = edges;
    this.light();
  }

  markCursor(passes: NodeTest): void {
    const [first, second] = this.mark('cursor', passes);
    if (first) this.viewport.bringIntoView(first);
    this.underCursor = first && !second ? this.canvas?.nodes.indexOf(first) : undefined;
    // The details follow the cursor from state to state, but stay while it is on none.
    if (this.selected !== undefined && first) this.select(passes);
    else this.light();
  }

  /** Selects the first node that passes, and shows its details if the drawing lacks any. */
  select(passes: NodeTest): void {
    if (!this.shown) return;
    const { scene } = this.shown;
    const index = scene.nodes.findIndex(passes);
    this.selected = index < 0 ? undefined : index;
    const [element] = this.mark('selected', (_, other) => other === index);
    if (element && (this.isAbridged || at(scene.nodes, index).notes?.length)) {
      this.viewport.bringIntoView(element);
      const [node, frame] = [element.getBoundingClientRect(), this.frame.getBoundingClientRect()];
      this.details.show(scene, index, node.top > frame.top + frame.height / 2);
    } else {
      this.details.element.hidden = true;
    }
    this.light();
  }

  pictures(): Picture[] {
    if (!this.canvas || this.element.hidden) return [];
    const { width, height } = this.canvas.figure.geometry;
    return [{ content: this.canvas.element, width, height }];
  }

  private draw({ layout }: Shown): void {
    const focused = document.hasFocus() && this.layer.contains(document.activeElement);
    const focus = focused ? document.activeElement?.ariaLabel : undefined;
    const isOverview = layout instanceof Overview;
    this.spread = isOverview ? Math.max(this.viewport.scale, 1) : 1;
    const canvas = new Canvas(isOverview ? layout.figure(this.spread) : layout, isOverview);
    this.canvas = canvas;
    // This undoes the viewport's zoom, so that the text keeps its size while the distances grow.
    canvas.element.setAttribute('transform', `scale(${1 / this.spread})`);
    fill(this.layer, canvas.element);
    for (const [style, passes] of this.marks) canvas.mark(style, passes);
    this.light();
    if (focused) {
      const same = [...canvas.nodes, ...canvas.edges].find((part) => part.ariaLabel === focus);
      (same ?? this.frame).focus();
    }
  }

  /** After a resize or a zoom: a fitted drawing is laid out anew, and an overview is spread. */
  private settle(): void {
    const { shown, viewport, room } = this;
    if (!shown || this.frame.clientWidth === 0) return;
    const change =
      Math.abs(room.width - shown.room.width) + Math.abs(room.height - shown.room.height);
    if (viewport.isFitted && change > RESIZE_TOLERANCE) {
      shown.room = room;
      this.onResize();
    } else if (shown.layout instanceof Overview && Math.max(viewport.scale, 1) !== this.spread) {
      this.draw(shown);
    }
  }

  private hover(node: number | undefined): void {
    // A group is mostly background, and is passed over on the way to what it holds.
    const held = this.shown?.scene.nodes[node ?? -1];
    const hovered = held && !isGroup(held) ? node : undefined;
    if (hovered === this.hovered) return;
    this.hovered = hovered;
    this.light();
  }

  /** Lights what leaves the node under the pointer, else the selected one, else the cursor's. */
  private light(): void {
    const chosen = this.hovered ?? this.selected;
    const node = chosen ?? this.underCursor;
    if (node === undefined || !this.shown) this.canvas?.light(this.taken);
    // The cursor is often on a state by chance, so it should hide nothing.
    else this.canvas?.light(edgesLeaving(this.shown.scene, node), node, chosen === undefined);
  }

  /** Goes on from the details to another node, or closes them. */
  private follow(node: number | undefined): void {
    this.frame.focus();
    this.underCursor = undefined;
    this.select((_, index) => index === node);
    const target = this.shown?.scene.nodes[node ?? -1]?.target;
    if (target) void reveal(target);
  }

  private open(event: Event): void {
    const [node, target] = [this.canvas?.nodeAt(event), this.canvas?.targetAt(event)];
    this.underCursor = undefined;
    this.select((_, index) => index === node);
    if (target) void reveal(target);
  }
}
