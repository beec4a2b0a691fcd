// A test as an indented list, for one whose graph would be too small to read.

import type { Next, Step } from '../../src/protocol';
import { count } from '../../src/wording';
import { type Child, button, html } from '../dom';
import { reveal } from '../host';
import { groupBy } from '../scenes/labels';
import { listNames, mayBeIn, shorten } from '../text';

/** Each step is written out once. Another branch that leads to it refers to its number. */
export function outline(steps: Step[]): HTMLElement {
  const written = new Map<number, HTMLElement>();
  const shared = new Set<number>();

  const stepParts = (index: number, step: Step): Child[] => {
    const { input, states, stateCount, name, range } = step;
    const apply = button(shorten(input), () => void (range && reveal({ range })), {
      class: 'apply',
      'data-step': index,
      title: mayBeIn(states, stateCount),
    });
    written.set(index, apply);
    const possible =
      stateCount > 4 ? count(stateCount, 'state') : listNames(states, 60, stateCount);
    const branches = groupBy(Object.entries(step.on), ([, next]) => next).map((group) => {
      const outputs = group.map(([output]) => shorten(output)).join(', ');
      const label = html('span', { class: 'output' }, outputs);
      return html('li', {}, label, ' → ', ...nextParts(group[0][1]));
    });
    const caption = `${name === undefined ? '' : `${shorten(name, 30)}: `}${possible || 'never reached'}`;
    return [apply, html('span', { class: 'caption' }, `(${caption})`), html('ul', {}, ...branches)];
  };

  const nextParts = (next: Next): Child[] => {
    if (!('step' in next)) {
      const states = 'state' in next ? [next.state] : next.starts;
      return states.map((state) =>
        button(shorten(state), () => void reveal({ state }), { class: 'end' }),
      );
    }
    const [step, earlier] = [steps[next.step], written.get(next.step)];
    if (!step) return [html('span', { class: 'caption' }, 'more steps, not shown')];
    if (!earlier) return stepParts(next.step, step);
    if (!shared.has(next.step)) earlier.after(html('b', {}, `step ${next.step + 1} `));
    shared.add(next.step);
    return [button(`as in step ${next.step + 1}`, () => earlier.focus(), { class: 'link' })];
  };

  return html('div', {}, ...nextParts({ step: 0 }));
}
