// Phrases that the status bar and the diagram share.

import type { Status } from './protocol';

export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;
}

export function verdictText({ verdict, nonHomingPairs }: Status): string {
  switch (verdict) {
    case 'homing':
      return 'Homing';
    case 'not-homing':
      return nonHomingPairs > 0 ? `Not homing: ${count(nonHomingPairs, 'pair')}` : 'Not homing';
    case 'undecided':
      return 'Undecided';
    case 'invalid':
      return 'Has errors';
    case null:
      return 'Not a machine';
  }
}

export function sizeText({ states, inputs, outputs, transitions }: Status): string {
  return [
    count(states, 'state'),
    count(inputs, 'input'),
    count(outputs, 'output'),
    count(transitions, 'transition'),
  ].join(' · ');
}

export function errorText(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Notifications turn `[text](target)` into a link, even to a command, and have no escape. */
export function withoutLinks(text: string): string {
  return text.replaceAll('](', ']\u200b(');
}
