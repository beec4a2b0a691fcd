// The outline and the text of each kind of node, around the origin.

import { type Child, svg } from '../dom';
import type { Size } from './geometry';
import { SMALL_PIXELS, TITLE_PIXELS, headHeight } from './measure';
import type { SceneNode } from './scene';

/** `hasList` is for a node whose self-loops are listed under its name. */
export function drawShape(node: SceneNode, { width, height }: Size, hasList: boolean): Child[] {
  const { kind, title, caption, deadEnd } = node;
  const [left, top] = [-width / 2, -height / 2];
  const head = hasList ? headHeight(node) : height;
  const radius = width === height ? height / 2 : Math.min(kind === 'step' ? 5 : 12, height / 2);
  const outline = (name: string, grow: number) =>
    svg('rect', {
      class: name,
      x: left - grow,
      y: top - grow,
      width: width + 2 * grow,
      height: height + 2 * grow,
      rx: (hasList ? 12 : radius) + grow,
    });
  const frame = [outline('halo', 4), outline('shape', 0)];
  const text = (style: string, pixels: number, x: number, y: number, words: string) =>
    svg('text', { class: style, x, y, 'font-size': pixels }, words);

  switch (kind) {
    case 'group':
    case 'region': {
      const band = `M${left},${top + 24}v-12a12,12 0 0 1 12,-12h${width - 24}a12,12 0 0 1 12,12v12z`;
      return [
        kind === 'group' && svg('path', { class: 'band', d: band }),
        ...frame,
        title !== '' && text('title', TITLE_PIXELS, left + 10, top + 17, title),
      ];
    }
    case 'initial':
    case 'bar':
      return frame;
    case 'final':
      return [...frame, outline('core', -4)];
    case 'choice': {
      const d = `M0,${top}L${-left},0L0,${-top}L${left},0Z`;
      return [outline('halo', 4), svg('path', { class: 'shape', d })];
    }
    default: {
      const middle = top + head / 2;
      return [
        ...frame,
        kind === 'end' && outline('ring', -3),
        hasList && svg('path', { class: 'divider', d: `M${left},${top + head - 2}h${width}` }),
        text('title', TITLE_PIXELS, 0, middle + (caption === undefined ? 4.5 : -2), title),
        caption !== undefined && text('caption', SMALL_PIXELS, 0, middle + 12, caption),
        deadEnd === 'enters' &&
          svg('circle', { class: 'badge', cx: -left - radius / 3, cy: -top - radius / 3, r: 4 }),
      ];
    }
  }
}
