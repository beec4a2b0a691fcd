// Fits names of any length and any characters on one line.

/** Control characters, direction overrides, lone surrogates and what else XML cannot hold. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069\ufffe\uffff]/gu;

/** Where names are meant to be whole, these limits only keep a huge one from flooding the page. */
const WHOLE_NAME = 200;
export const WHOLE_LIST = 400;

export function shorten(text: string, most = WHOLE_NAME): string {
  if (text === '') return '""';
  // A character may take two code units. The slice spares splitting all of a huge name.
  const characters = Array.from(text.slice(0, 2 * most + 2));
  const kept = characters.length > most ? `${characters.slice(0, most - 1).join('')}…` : text;
  return kept.replace(UNPRINTABLE, '\ufffd');
}

/** As many of `total` names as fit in about `most` characters, then the count of the rest. */
export function listNames(names: string[], most: number, total = names.length): string {
  const shown: string[] = [];
  let room = most;
  for (const name of names) {
    const text = shorten(name, most);
    if (text.length > room && shown.length > 0) break;
    shown.push(text);
    room -= text.length + 2;
  }
  return shown.join(', ') + (total > shown.length ? ` +${total - shown.length}` : '');
}

export function mayBeIn(states: string[], total = states.length): string {
  return `The system may be in ${listNames(states, WHOLE_LIST, total)}`;
}
