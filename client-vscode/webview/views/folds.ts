// Says in words what the server has folded out of a drawing.

import type { Folds } from '../../src/protocol';
import { count } from '../../src/wording';
import { type Child, html, named, namedList } from '../dom';

export function foldsInWords({ deadEnds, intoDeadEnds, loopOutput, loops }: Folds): Child[] {
  const entering = [
    `${count(intoDeadEnds, 'transition')} into the dead end${deadEnds.length > 1 ? 's' : ''} `,
    ...namedList(deadEnds, deadEnds.length, 'and'),
    ', from the states marked ',
    html('span', { class: 'badge', role: 'img', 'aria-label': 'with a dot' }),
  ];
  return [
    'Not drawn: ',
    ...(deadEnds.length > 0 ? entering : []),
    deadEnds.length > 0 && loopOutput !== null && ', and ',
    ...(loopOutput === null
      ? []
      : [`${count(loops, 'self-loop')} that answer `, named(loopOutput)]),
    '. ',
  ];
}
