// Tells from a text, without the server, whether it is worth starting the server for it.
//
// The server has the last word. This only has to miss no state diagram, and to pass by other texts.

/** The languages whose files may hold a state diagram under any name. */
export const HOST_LANGUAGES = ['markdown', 'xml', 'mermaid', 'plantuml', 'plaintext'];

const MERMAID = /^[ \t>]*stateDiagram(-v2)?\b/m;
const PLANTUML = /\[\*\] *-|> *\[\*\]|^[ \t>]*state +["\p{L}]/mu;
const SCXML = /<(\w+:)?scxml[\s>]/;
const FENCE = /^[ \t>]*(?:[-*+] +|\d+[.)] +)?(`{3,}|~{3,})(.*)/;

export function holdsStateDiagram(language: string, text: string): boolean {
  if (language === 'markdown') {
    return fencedBlocks(text).some(({ info, code }) => isDiagram(info, code));
  }
  // Plain text has no language to tell its notation, so it must open as a diagram does.
  const opening = /^\s*(?:(stateDiagram)|@start(uml))/.exec(text);
  return isDiagram(opening ? (opening[2] ?? 'mermaid') : language, text);
}

function isDiagram(language: string, code: string): boolean {
  if (/\b(mermaid|mmd)\b/i.test(language)) return MERMAID.test(code);
  if (/\b(plantuml|puml|uml)\b/i.test(language)) return PLANTUML.test(code);
  return /\b(sc)?xml\b/i.test(language) && SCXML.test(code);
}

function fencedBlocks(text: string): { info: string; code: string }[] {
  const blocks = [];
  let open: { fence: string; info: string; code: string } | undefined;
  for (const line of text.split(/\r\n?|\n/)) {
    const [, fence, info = ''] = FENCE.exec(line) ?? [];
    if (!open) {
      if (fence) blocks.push((open = { fence, info, code: '' }));
    } else if (fence?.startsWith(open.fence) && info.trim() === '') {
      open = undefined;
    } else {
      open.code += `${line}\n`;
    }
  }
  return blocks;
}
