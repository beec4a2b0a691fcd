// A test as a decision graph: steps apply inputs, edges are outputs, and ends name the state.

import type { Step } from '../../src/protocol';
import { count } from '../../src/wording';
import type { Scene, SceneEdge, SceneNode } from '../graph/scene';
import { listNames, shorten } from '../text';
import { groupBy } from './labels';
import { moreNode } from './witness';

/** Step `n` is node `n`. Each step has its own ends, which keeps edges short and uncrossed. */
export function testScene(steps: Step[], totalSteps: number): Scene {
  const nodes = steps.map(stepNode);
  const beyond = nodes.length;
  if (totalSteps > beyond) nodes.push(moreNode(count(totalSteps - beyond, 'more step')));

  const edges = steps.flatMap((step, from) => {
    const branches = Object.entries(step.on).map(([output, next]) => ({
      output,
      next: 'step' in next ? Math.min(next.step, beyond) : next.state,
    }));
    return groupBy(branches, ({ next }) => next).map((group): SceneEdge => {
      const { next } = group[0];
      const to = typeof next === 'number' ? next : nodes.push(endNode(next)) - 1;
      const outputs = group.map(({ output }) => output);
      return {
        from,
        to,
        lines: [{ output: listNames(outputs, 26) }],
        target: nodes[from]?.target,
        description: `The system answers ${listNames(outputs, 400)}`,
      };
    });
  });
  return { nodes, edges, start: 0 };
}

function stepNode({ input, states, stateCount, name, range }: Step): SceneNode {
  const [first] = states;
  const prefix = name === undefined ? '' : `${shorten(name, 16)}: `;
  const possible = stateCount > 6 ? count(stateCount, 'state') : listNames(states, 32, stateCount);
  const situation =
    stateCount > 0
      ? `The system may be in ${listNames(states, 400, stateCount)}`
      : 'No run gets here';
  return {
    kind: 'step',
    title: prefix + shorten(input, 26),
    caption: stateCount > 0 ? possible : 'never reached',
    description: `Apply ${shorten(input, 200)}\n${situation}`,
    states: [],
    target: range ? { range } : first === undefined ? undefined : { state: first },
  };
}

function endNode(state: string): SceneNode {
  return {
    kind: 'end',
    title: shorten(state, 24),
    description: `The test ends in ${shorten(state, 200)}`,
    states: [state],
    target: { state },
  };
}
