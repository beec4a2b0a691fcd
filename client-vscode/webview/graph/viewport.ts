// Pan and zoom. The drawing stays fitted to its frame until the user moves it.

import { ARROW_KEYS } from '../keys';
import type { Zoomable } from '../zoom';
import { type Point, type Size, clamp, scaleToFit } from './geometry';

const MARGIN = 14;
const LARGEST_FIT = 1.35;
const LARGEST_SCALE = 8;
const KEY_STEP = 48;
/** For each pixel that the wheel reports. */
const ZOOM_RATE = { wheel: 0.0015, pinch: 0.01 };
/** A press that moves less than this is a click. */
const DRAG_THRESHOLD = 4;

export class Viewport implements Zoomable {
  private content: Size = { width: 1, height: 1 };
  private offset: Point = { x: 0, y: 0 };
  scale = 1;
  isFitted = true;

  constructor(
    private readonly frame: HTMLElement,
    private readonly layer: SVGGElement,
    private readonly onMove: () => void,
  ) {
    new ResizeObserver(() => this.setContent(this.content)).observe(frame);
    frame.addEventListener('pointerdown', (event) => this.drag(event));
    frame.addEventListener(
      'wheel',
      (event) => {
        event.preventDefault();
        const { left, top } = frame.getBoundingClientRect();
        // A pinch comes as small steps with the control key.
        const factor = Math.exp(
          -event.deltaY * (event.ctrlKey ? ZOOM_RATE.pinch : ZOOM_RATE.wheel),
        );
        this.zoom(factor, { x: event.clientX - left, y: event.clientY - top });
      },
      { passive: false },
    );
    frame.addEventListener('keydown', (event) => {
      const arrow = ARROW_KEYS[event.key];
      if (!arrow) return;
      event.preventDefault();
      this.pan(-arrow.x * KEY_STEP, -arrow.y * KEY_STEP);
    });
  }

  setContent(content: Size): void {
    this.content = content;
    if (this.isFitted) this.fit();
  }

  /** What a fitted drawing may fill. */
  get room(): Size {
    const { clientWidth, clientHeight } = this.frame;
    return {
      width: Math.max(clientWidth - 2 * MARGIN, 1),
      height: Math.max(clientHeight - 2 * MARGIN, 1),
    };
  }

  fit(): void {
    this.scale = this.scaleToFit();
    this.place(
      (this.frame.clientWidth - this.content.width * this.scale) / 2,
      (this.frame.clientHeight - this.content.height * this.scale) / 2,
    );
    this.isFitted = true;
  }

  zoom(factor: number, around = this.centre()): void {
    const scale = clamp(this.scale * factor, this.scaleToFit() / 2, LARGEST_SCALE);
    const change = scale / this.scale;
    this.scale = scale;
    // The point under the pointer stays where it is.
    this.place(
      around.x - (around.x - this.offset.x) * change,
      around.y - (around.y - this.offset.y) * change,
    );
  }

  /** Pans to an element whose middle is out of sight. */
  bringIntoView(element: Element): void {
    const frame = this.frame.getBoundingClientRect();
    const box = element.getBoundingClientRect();
    const x = box.left + box.width / 2 - frame.left;
    const y = box.top + box.height / 2 - frame.top;
    if (x >= 0 && x <= frame.width && y >= 0 && y <= frame.height) return;
    this.pan(frame.width / 2 - x, frame.height / 2 - y);
  }

  private scaleToFit(): number {
    return Math.min(scaleToFit(this.content, this.room), LARGEST_FIT);
  }

  private centre(): Point {
    return { x: this.frame.clientWidth / 2, y: this.frame.clientHeight / 2 };
  }

  private pan(x: number, y: number): void {
    this.place(this.offset.x + x, this.offset.y + y);
  }

  private place(x: number, y: number): void {
    this.offset = { x, y };
    this.isFitted = false;
    this.layer.setAttribute('transform', `translate(${x} ${y}) scale(${this.scale})`);
    this.onMove();
  }

  private drag(press: PointerEvent): void {
    if (press.button !== 0) return;
    const from = this.offset;
    const dragging = new AbortController();
    const options = { signal: dragging.signal };
    const move = (event: PointerEvent) => {
      const x = event.clientX - press.clientX;
      const y = event.clientY - press.clientY;
      if (!this.frame.hasPointerCapture(press.pointerId) && Math.hypot(x, y) < DRAG_THRESHOLD)
        return;
      // Capturing also keeps the release from counting as a click on a node.
      this.frame.setPointerCapture(press.pointerId);
      this.place(from.x + x, from.y + y);
    };
    window.addEventListener('pointermove', move, options);
    window.addEventListener('pointerup', () => dragging.abort(), options);
    window.addEventListener('pointercancel', () => dragging.abort(), options);
  }
}
