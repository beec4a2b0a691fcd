// Shortens a set of names so that different names stay different.
//
// A long name loses one stretch, chosen so that what is left fits as few other names as possible.
// Names that differ only far from both ends keep their middle instead, and any that still look
// alike are numbered.

import { shorten } from './text';

/** Gives the short form of each of the names. It has at most `most` characters, but for a number. */
export function abbreviations(names: Iterable<string>, most: number): (name: string) => string {
  const all = [...new Set(names)].map((name) => ({ name, letters: Array.from(name) }));
  const cut = (letters: string[], head: number) =>
    `${letters.slice(0, head).join('')}…${letters.slice(letters.length - (most - 1 - head)).join('')}`;
  const heads = [...Array(most).keys()];
  // For each way to cut a name, such as `con…ed`, the names that it could stand for.
  const fitting = new Map<string, string[][]>();
  for (const { letters } of all.filter(({ letters }) => letters.length >= most - 1)) {
    for (const text of heads.map((head) => cut(letters, head))) {
      const others = fitting.get(text);
      if (others) others.push(letters);
      else fitting.set(text, [letters]);
    }
  }

  const shortForm = (letters: string[]) => {
    const options = heads.map((head) => {
      const alike = fitting.get(cut(letters, head)) ?? [];
      // Being unlike the others comes first. Awkwardness is under 10, and only breaks ties.
      return { head, alike, cost: 100 * alike.length + awkwardness(letters, head, most) };
    });
    const { head, alike } = options.reduce((a, b) => (b.cost < a.cost ? b : a));
    return alike.length > 1 ? middle(letters, alike, most) : cut(letters, head);
  };
  const taken = new Set<string>();
  const short = new Map<string, string>();
  // Whole names go first, so that they are never the ones to be numbered.
  const isLong = ({ letters }: { letters: string[] }) => Number(letters.length > most);
  for (const { name, letters } of all.toSorted((a, b) => isLong(a) - isLong(b))) {
    const text = shorten(letters.length > most ? shortForm(letters) : name, most);
    let free = text;
    for (let number = 2; taken.has(free); number++) free = `${text} #${number}`;
    taken.add(free);
    short.set(name, free);
  }
  return (name) => short.get(name) ?? shorten(name, most);
}

/** A cut reads best between words, and with more of the beginning kept than of the end. */
function awkwardness(letters: string[], head: number, most: number): number {
  const splitsWord = (index: number) =>
    /^(\p{L}\p{Ll}|\p{Lu}\p{Lu}|\p{N}\p{N})$/u.test(
      (letters[index - 1] ?? '') + (letters[index] ?? ''),
    );
  const tail = letters.length - (most - 1 - head);
  return (
    Number(splitsWord(head)) +
    2 * Number(splitsWord(tail)) +
    (3 * Math.abs(head - 0.6 * most)) / most
  );
}

/** The stretch around the last place that is needed to tell this name from those like it. */
function middle(letters: string[], alike: string[][], most: number): string {
  const shared = (other: string[]) => {
    const index = letters.findIndex((letter, place) => letter !== other[place]);
    return index < 0 ? letters.length : index;
  };
  const place = Math.max(...alike.filter((other) => other !== letters).map(shared));
  const first = Math.max(Math.min(place - Math.floor(most / 2), letters.length - most + 1), 0);
  const kept = letters.slice(first, first + most - 1);
  const isCutShort = first > 0 && first + kept.length < letters.length;
  if (first === 0) return `${kept.join('')}…`;
  return isCutShort ? `…${kept.slice(0, -1).join('')}…` : `…${kept.join('')}`;
}
