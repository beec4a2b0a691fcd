// A frame that shows one scene: lays it out, and answers clicks, keys and the editor's cursor.

import { fill, html, svg } from '../dom';
import type { Picture } from '../export';
import { reveal } from '../host';
import { zoomControls } from '../zoom';
import { type Arrangement, arrange } from './arrange';
import { Drawing } from './draw';
import type { Scene, SceneNode } from './scene';
import { Viewport } from './viewport';

export class GraphPane {
  readonly element: HTMLElement;
  private readonly layer = svg('g', { class: 'graph' });
  private readonly viewport: Viewport;
  private shown: (Arrangement & { scene: Scene; drawing: Drawing; subject: string }) | undefined;

  constructor(name: string) {
    const frame = html(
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
    );
    this.viewport = new Viewport(frame, this.layer);
    this.element = html('div', { class: 'pane' }, zoomControls(frame, this.viewport), frame);
    frame.addEventListener('click', (event) => this.open(event));
    frame.addEventListener('keydown', (event) => {
      if (event.key === 'Enter' || event.key === ' ') this.open(event);
      if (event.key === 'Escape') frame.focus();
    });
    frame.addEventListener('focusin', ({ target }) => {
      if (target instanceof SVGGElement && target.matches(':focus-visible'))
        this.viewport.bringIntoView(target);
    });
    frame.addEventListener('pointerover', (event) => {
      const path = event.composedPath();
      this.mark('hovered', (_, index) =>
        path.some((part) => part === this.shown?.drawing.nodes[index]),
      );
    });
  }

  /** While `subject` stays the same, so do the pan and the zoom. */
  async show(scene: Scene, subject: string, signal: AbortSignal): Promise<void> {
    const kept = this.shown?.subject === subject ? this.shown.style : undefined;
    const { geometry, style } = await arrange(
      scene,
      kept,
      (size) => this.viewport.scaleToFit(size),
      signal,
    );
    const focus = this.focusedPart();
    const drawing = new Drawing(scene, style.loops, geometry);
    // Tab should reach the nodes first, but a free layout's edges must pass under them.
    const layers = [drawing.nodes, [drawing.start, ...drawing.edges]];
    fill(this.layer, ...(style.direction === 'free' ? layers.reverse() : layers).flat());
    this.shown = { scene, drawing, geometry, subject, style };
    this.viewport.setContent(geometry);
    if (!kept) this.viewport.fit();
    if (focus !== undefined) {
      const same = [...drawing.nodes, ...drawing.edges].find((part) => part.ariaLabel === focus);
      (same ?? this.layer.closest<HTMLElement>('.frame'))?.focus();
    }
  }

  /** Gives a style to the nodes that pass, and to the edges that leave them, and to no others. */
  mark(style: string, passes: (node: SceneNode, index: number) => boolean): SVGGElement[] {
    if (!this.shown) return [];
    const { scene, drawing } = this.shown;
    const marked = scene.nodes.map(passes);
    scene.edges.forEach(({ from }, index) =>
      drawing.edges[index]?.classList.toggle(style, marked[from]),
    );
    return drawing.nodes.filter((node, index) => node.classList.toggle(style, marked[index]));
  }

  markCursor(passes: (node: SceneNode, index: number) => boolean): void {
    const [first] = this.mark('cursor', passes);
    if (first) this.viewport.bringIntoView(first);
  }

  pictures(): Picture[] {
    if (!this.shown || this.element.hidden) return [];
    const { width, height } = this.shown.geometry;
    return [{ content: this.layer, width, height }];
  }

  /** The description of the node or edge that has the keyboard. */
  private focusedPart(): string | null | undefined {
    const focused = document.activeElement;
    return document.hasFocus() && this.layer.contains(focused) ? focused?.ariaLabel : undefined;
  }

  private open(event: Event): void {
    for (const part of event.composedPath()) {
      const target = part instanceof Element && this.shown?.drawing.targets.get(part);
      if (target) {
        void reveal(target);
        return;
      }
    }
  }
}
