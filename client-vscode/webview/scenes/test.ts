// A test as a decision graph: steps apply inputs, edges are outputs, and ends name the state.

import type { Next, Step } from '../../src/protocol';
import { count } from '../../src/wording';
import { abbreviations } from '../abbreviate';
import type { Scene, SceneEdge, SceneNode } from '../graph/scene';
import { WHOLE_LIST, listNames, mayBeIn, shorten } from '../text';
import { Labeller, groupBy } from './labels';
import { moreNode } from './witness';

/** Step `n` is node `n`. Each step has its own ends, which keeps edges short and uncrossed. */
export function testScene(steps: Step[], totalSteps: number): Scene {
  const exchanges = steps.flatMap(({ input, on }) =>
    Object.keys(on).map((output) => ({ input, output })),
  );
  const labeller = new Labeller(exchanges);
  const short = abbreviations(
    steps.map(({ input }) => input),
    26,
  );
  const nodes = steps.map((step) => stepNode(step, short(step.input)));
  // One node, after the steps, stands for all those that are not drawn.
  const beyond = nodes.length;
  if (totalSteps > beyond) nodes.push(moreNode(count(totalSteps - beyond, 'more step')));

  const edges = steps.flatMap((step, from) => {
    const branches = Object.entries(step.on).map(([output, next]) => ({
      output,
      next: 'step' in next ? Math.min(next.step, beyond) : next,
    }));
    return groupBy(branches, ({ next }) => next).map((group): SceneEdge => {
      const { next } = group[0];
      const to = typeof next === 'number' ? next : nodes.push(endNode(next)) - 1;
      const outputs = group.map(({ output }) => output);
      return {
        from,
        to,
        lines: labeller.answers(outputs),
        target: nodes[from]?.target,
        description: `The system answers ${listNames(outputs, WHOLE_LIST)}`,
      };
    });
  });
  return { nodes, edges, start: 0 };
}

function stepNode({ input, states, stateCount, name, range }: Step, title: string): SceneNode {
  const [first] = states;
  const prefix = name === undefined ? '' : `${shorten(name, 16)}: `;
  const possible = stateCount > 6 ? count(stateCount, 'state') : listNames(states, 32, stateCount);
  const situation = stateCount > 0 ? mayBeIn(states, stateCount) : 'No run gets here';
  return {
    kind: 'step',
    title: prefix + title,
    caption: stateCount > 0 ? possible : 'never reached',
    description: `Apply ${shorten(input)}\n${situation}`,
    states: [],
    target: range ? { range } : first === undefined ? undefined : { state: first },
  };
}

function endNode(end: Exclude<Next, { step: number }>): SceneNode {
  const states = 'state' in end ? [end.state] : end.starts;
  const [first = ''] = states;
  const meaning = 'state' in end ? 'The test ends in' : 'The system started in';
  return {
    kind: 'end',
    title: states.length === 1 ? first : listNames(states, 36),
    description: `${meaning} ${listNames(states, WHOLE_LIST)}`,
    states,
    target: { state: first },
  };
}
