// Prints what Mermaid finds in each file that is named, as one line of JSON a file.
import { readFileSync } from "node:fs";

import { JSDOM } from "jsdom";

// Mermaid's sanitizer looks for a window as it loads.
const { window } = new JSDOM("");
Object.assign(globalThis, { window, document: window.document });
const { default: mermaid } = await import("mermaid");

/** The text that a browser shows for a label. Mermaid keeps entities between marks of its own. */
function shown(label) {
  const element = window.document.createElement("div");
  element.innerHTML = (label ?? "")
    .replaceAll("\ufb02\u00b0\u00b0", "&#")
    .replaceAll("\ufb02\u00b0", "&")
    .replaceAll("\u00b6\u00df", ";")
    .replace(/<br\s*\/?>/gi, "\n");
  return element.textContent;
}

async function describe(text) {
  await mermaid.parse(text);
  const { type, db } = await mermaid.mermaidAPI.getDiagramFromText(text);
  const { nodes, edges } = db.getData();
  return {
    type,
    states: nodes
      .filter((node) => !node.shape?.startsWith("note"))
      .map((node) => ({
        name: node.id,
        parent: node.parentId,
        shape: node.shape,
        label: shown(node.label),
      })),
    arrows: edges
      .filter((edge) => !edge.classes?.includes("note-edge"))
      .map((edge) => ({ source: edge.start, target: edge.end, label: shown(edge.label) })),
  };
}

for (const path of process.argv.slice(2)) {
  const text = readFileSync(path, "utf8");
  const result = await describe(text).catch((error) => ({ error: String(error.message) }));
  console.log(JSON.stringify(result));
}
