// The zoom buttons and keys, which the graphs and the matrix share.

import { html, iconButton } from './dom';
import { isShortcut } from './keys';

export interface Zoomable {
  zoom(factor: number): void;
  fit(): void;
}

const STEP = 1.25;

/** Binds the keys on `surface`, and returns the buttons. */
export function zoomControls(surface: HTMLElement, target: Zoomable): HTMLElement {
  surface.addEventListener('keydown', (event) => {
    if (isShortcut(event)) return;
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
