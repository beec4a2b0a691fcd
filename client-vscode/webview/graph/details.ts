// The card that lists a selected node's edges in full, which the drawing may have had to abridge.

import { button, fill, html, iconButton, named } from '../dom';
import { reveal } from '../host';
import { WHOLE_LIST, shorten } from '../text';
import { at } from './geometry';
import { type Scene, edgesLeaving } from './scene';

const MAX_ROWS = 300;

export class Details {
  readonly element = html('aside', { class: 'details', 'aria-label': 'Details', hidden: '' });

  constructor(private readonly select: (node: number | undefined) => void) {}

  /** The card keeps to the half of the frame that the node is not in. */
  show(scene: Scene, node: number, isNodeLow: boolean): void {
    const { title, description, notes = [] } = at(scene.nodes, node);
    const rows = edgesLeaving(scene, node).flatMap(({ to, rows = [] }) =>
      rows.map((row) => ({ ...row, to })),
    );
    const body = rows.slice(0, MAX_ROWS).map(({ input = '', output = '', target, to }) => {
      const words = html(
        'span',
        {},
        input && shorten(input, WHOLE_LIST),
        output && ' / ',
        output && html('span', { class: 'output' }, shorten(output, WHOLE_LIST)),
      );
      const end = at(scene.nodes, to);
      const goOn = () => this.select(to);
      return html(
        'li',
        {},
        button(words, () => void (target && reveal(target)), { title: 'Go to its line' }),
        to === node
          ? html('span', { class: 'stays' }, 'stays')
          : button(`→ ${shorten(end.title || end.description, 30)}`, goOn, { class: 'link' }),
      );
    });
    const close = iconButton('remove', 'Close (Escape)', () => this.select(undefined));
    fill(
      this.element,
      html('div', { class: 'heading' }, named(title || description), close),
      html(
        'ul',
        {},
        ...notes.map((note) => html('li', {}, shorten(note, WHOLE_LIST))),
        ...body,
        rows.length === 0 && html('li', { class: 'stays' }, 'No transition starts here.'),
        rows.length > body.length && html('li', {}, `and ${rows.length - body.length} more`),
      ),
    );
    this.element.classList.toggle('top', isNodeLow);
    this.element.hidden = false;
  }
}
