// Phrases that the extension and the diagram share, and the escapes that keep names text.

import type { Status } from './protocol';
import type { Suspect } from './testing/report';

export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;
}

export function verdictText(status: Status): string {
  return status.caveat ? `${bareVerdict(status)}, but ${status.caveat}` : bareVerdict(status);
}

function bareVerdict({ verdict, nonHomingPairs }: Status): string {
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

export function transitionText(
  transition: Record<'source' | 'input' | 'output' | 'target', string>,
): string {
  const { source, input, output, target } = transition;
  return `${source} -- ${input} / ${output} -> ${target}`;
}

/** A sentence in parts, so that `named` can set off each of the user's names. */
export function suspectText<T>(suspect: Suspect, named: (name: string) => T): (string | T)[] {
  const { source, input, output, target, instead } = suspect;
  const answers = ['answer ', named(instead.output), ', not ', named(output)];
  const goes = ['go to ', named(instead.target), ', not ', named(target)];
  const changes = [
    ...(instead.output === output ? [] : [answers]),
    ...(instead.target === target ? [] : [goes]),
  ].flatMap((change, index) => (index > 0 ? [', and to ', ...change] : change));
  return ['On ', named(input), ' in ', named(source), ' the system seems to ', ...changes, '.'];
}

/** The server's messages follow a compiler's style, with no capital and no full stop. */
export function sentence(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1) + (/[.?]$/.test(text) ? '' : '.');
}

/** A command's summary on one line, for a place where an icon already says "pass" or "fail". */
export function withoutVerdict(summary: string): string {
  return summary.replace(/^(pass|fail): /, '').replaceAll('\n', ' ');
}

export function fileName({ path }: { path: string }): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

export function errorText(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Notifications turn `[text](target)` into a link, even to a command, and have no escape. */
export function withoutLinks(text: string): string {
  return text.replaceAll('](', ']\u200b(');
}

/** Labels turn `$(name)` into an icon. */
export function withoutIcons(text: string): string {
  return text.replaceAll('$(', '$\u200b(');
}

/** Lines for a terminal, which would obey the control characters in a name or an adapter's words. */
export function terminalText(text: string): string {
  const escape = (character: string) => `\\u{${character.charCodeAt(0).toString(16)}}`;
  return `${text.replace(/[^\P{Cc}\n\t]/gu, escape)}\n`.replaceAll('\n', '\r\n');
}
