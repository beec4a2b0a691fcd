// The zoom buttons and keys, which the graphs and the matrix share.

import { html, iconButton } from './dom';

export interface Zoomable {
  zoom(factor: number): void;
  fit(): void;
}

const STEP = 1.25;

/** Binds the keys on `surface`, and returns the buttons. */
export function zoomControls(surface: HTMLElement, target: Zoomable): HTMLElement {
  surface.addEventListener('keydown', (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === '+' || event.key === '=') target.zoom(STEP);
    else if (event.key === '-') target.zoom(1 / STEP);
    else if (event.key === '0') target.fit();
  });
  return html(
    'div',
    { class: 'zoom' },
    iconButton('zoomOut', 'Zoom out (-)', () => target.zoom(1 / STEP)),
    iconButton('fit', 'Fit (0)', () => target.fit()),
    iconButton('zoomIn', 'Zoom in (+)', () => target.zoom(STEP)),
  );
}

export const ARROW_KEYS: Record<string, { x: number; y: number } | undefined> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};
