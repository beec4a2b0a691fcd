// Sentences that Try it and Run share: what a test sets for an input, and what a failure suspects.

import type { Stimulus, Transition } from '../../src/protocol';
import type { Suspect } from '../../src/testing/report';
import { suspectText } from '../../src/wording';
import { type Child, link, named } from '../dom';
import { reveal } from '../host';

/** Nothing for an input without controlled conditions. */
export function stimulusInWords(stimulus: Stimulus | undefined): Child[] {
  if (!stimulus) return [];
  const settings = stimulus.conditions.flatMap(([text, holds], index) => [
    index > 0 && ' and ',
    named(text),
    holds ? ' true' : ' false',
  ]);
  return [
    ' For that input a test makes ',
    ...settings,
    ', then sends ',
    named(stimulus.event),
    '.',
  ];
}

/** The suspect among the transitions of the step on show, or else the likeliest of all. */
export function suspicionInWords(suspects: Suspect[], step: Transition[]): Child[] {
  const parts = ['source', 'input', 'output', 'target'] as const;
  const here = suspects.find((suspect) =>
    step.some((transition) => parts.every((part) => transition[part] === suspect[part])),
  );
  const suspect = here ?? suspects[0];
  if (!suspect) return [];
  const start = suspect.line !== null && { line: suspect.line - 1, character: 0 };
  return [
    here ? 'This step is a suspect. ' : 'The last failed test has a suspect. ',
    ...suspectText(suspect, named),
    ' ',
    start &&
      link(`Go to line ${suspect.line}`, () => void reveal({ range: { start, end: start } })),
  ];
}
