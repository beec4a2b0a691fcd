// Builds elements. Strings become text nodes and attribute values, never markup.

import type { Exchange } from '../src/protocol';
import { shorten } from './text';

type Attributes = Record<string, string | number | undefined>;
/** `false` and `undefined` add nothing, so that a part can be written as `isWanted && part`. */
export type Child = Node | string | false | undefined;

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return build(document.createElement(tag), attributes, children);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): SVGElementTagNameMap[Tag] {
  return build(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

export function fill(element: Element, ...children: Child[]): void {
  element.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
}

function build<E extends Element>(element: E, attributes: Attributes, children: Child[]): E {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) element.setAttribute(name, String(value));
  }
  fill(element, ...children);
  return element;
}

export function button(
  label: Child,
  onClick: () => void,
  attributes: Attributes = {},
): HTMLButtonElement {
  const element = html('button', { type: 'button', ...attributes }, label);
  element.addEventListener('click', onClick);
  return element;
}

export function link(label: string, onClick: () => void): HTMLButtonElement {
  return button(label, onClick, { class: 'link' });
}

const ICONS = {
  zoomIn: 'M3 8h10M8 3v10',
  zoomOut: 'M3 8h10',
  fit: 'M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10',
  save: 'M8 2v8M5 7l3 3 3-3M2.5 11v2.5h11V11',
  first: 'M4 3.5v9M12 3.5L7 8l5 4.5',
  previous: 'M10 3.5L5 8l5 4.5',
  next: 'M6 3.5L11 8l-5 4.5',
  last: 'M12 3.5v9M4 3.5L9 8l-5 4.5',
  remove: 'M5 5l6 6M11 5l-6 6',
};

export function iconButton(
  icon: keyof typeof ICONS,
  title: string,
  onClick: () => void,
): HTMLButtonElement {
  const picture = svg(
    'svg',
    { viewBox: '0 0 16 16', 'aria-hidden': 'true' },
    svg('path', { d: ICONS[icon] }),
  );
  return button(picture, onClick, { class: 'icon', title, 'aria-label': title });
}

/** A name from the machine, set off from the sentence around it. */
export function named(name: string): HTMLElement {
  return html('bdi', { class: 'name' }, shorten(name));
}

/** `input / output`, with the output in its colour. */
export function exchangeParts({ input, output }: Exchange): Child[] {
  return [`${shorten(input)} / `, html('span', { class: 'output' }, shorten(output))];
}

/** A message of the server, in which names stand between backticks. It stays text throughout. */
export function prose(message: string): Child[] {
  const sentence = message.charAt(0).toUpperCase() + message.slice(1);
  // Splitting on a group leaves what it matched at the odd places.
  return sentence.split(/`([^`\n]+)`/).map((part, index) => (index % 2 ? named(part) : part));
}

/** `a or b`, `a, b or c`, or the first few of many. */
export function namedList(names: string[], total = names.length, conjunction = 'or'): Child[] {
  const shown = names.slice(0, 5).map(named);
  const parts = total > shown.length ? [...shown, `${total - shown.length} more`] : shown;
  return parts.flatMap((part, index) => [
    index > 0 && (index < parts.length - 1 ? ', ' : ` ${conjunction} `),
    part,
  ]);
}

const ruler = html('canvas').getContext('2d');
const { fontFamily } = getComputedStyle(document.body);
let rulerFont = '';

/** The width of a text in the page's font. */
export function measure(text: string, pixels: number, isBold = false): number {
  if (!ruler) return text.length * pixels;
  const font = `${isBold ? 600 : 400} ${pixels}px ${fontFamily}`;
  // Setting a font costs more than measuring with it.
  if (font !== rulerFont) ruler.font = rulerFont = font;
  return ruler.measureText(text).width;
}
