// Makes an SVG file that looks the same without the page's style sheet.

import { html, svg } from './dom';

export interface Picture {
  content: SVGGElement;
  width: number;
  height: number;
}

const MARGIN = 16;
const COLOURS = ['fill', 'stroke'];
const STYLES = [
  'display',
  'opacity',
  'fill-opacity',
  'stroke-opacity',
  'stroke-width',
  'stroke-dasharray',
  'stroke-linejoin',
  'paint-order',
  'font-weight',
  'font-style',
  'text-anchor',
];

/** Stacks the pictures, top to bottom. */
export function exportSvg(pictures: Picture[]): string {
  const width = Math.ceil(Math.max(...pictures.map((picture) => picture.width)) + 2 * MARGIN);
  let height = MARGIN;
  const layers = pictures.map((picture) => {
    const layer = withInlineStyles(picture.content);
    layer.setAttribute('transform', `translate(${(width - picture.width) / 2} ${height})`);
    height += Math.ceil(picture.height) + MARGIN;
    return layer;
  });
  const { backgroundColor, fontFamily } = getComputedStyle(document.body);
  const root = svg(
    'svg',
    { width, height, viewBox: `0 0 ${width} ${height}`, 'font-family': fontFamily },
    svg('rect', { width, height, fill: backgroundColor }),
    ...layers,
  );
  return `${new XMLSerializer().serializeToString(root)}\n`;
}

function withInlineStyles(original: SVGGElement): SVGGElement {
  const copy = original.cloneNode(true) as SVGGElement;
  const originals = original.querySelectorAll(':not(title)');
  copy.querySelectorAll(':not(title)').forEach((element, index) => {
    const style = getComputedStyle(originals.item(index));
    for (const name of COLOURS)
      element.setAttribute(name, plainColour(style.getPropertyValue(name)));
    for (const name of STYLES) element.setAttribute(name, style.getPropertyValue(name));
    for (const name of ['class', 'tabindex', 'role']) element.removeAttribute(name);
  });
  return copy;
}

const palette = html('canvas').getContext('2d', { willReadFrequently: true });

/** A mixed colour is computed as `color(srgb …)`, which few drawing programs read. */
function plainColour(colour: string): string {
  if (!palette || !colour.startsWith('color(')) return colour;
  palette.fillStyle = colour;
  palette.fillRect(0, 0, 1, 1);
  return `rgb(${palette.getImageData(0, 0, 1, 1).data.slice(0, 3).join(', ')})`;
}
