import assert from 'node:assert/strict';
import { test } from 'node:test';
import { holdsStateDiagram } from '../../src/server/sniff';

test('a state diagram is found in any fence, and under any file name', () => {
  for (const [language, text] of [
    ['markdown', '# Door\n\n```mermaid\n---\ntitle: Door\n---\nstateDiagram-v2\n  A --> B\n```\n'],
    ['markdown', '> ~~~{.plantuml}\r\n> [*] --> A\r\n'],
    ['markdown', '1. ```puml\n   state Idle\n   ```'],
    ['markdown', '```js\n```\n```xml\n<scxml initial="a">\n```'],
    ['xml', '<?xml version="1.0"?>\n<scxml\n  version="1.0">'],
    ['plaintext', '@startuml\nA -> [*]\n@enduml'],
    ['plaintext', 'stateDiagram\nA --> B'],
  ] as const) {
    assert.ok(holdsStateDiagram(language, text), text);
  }
});

test('prose about diagrams, other diagrams and quoted fences are passed by', () => {
  for (const [language, text] of [
    ['markdown', 'stateDiagram is the keyword, and [*] --> A the start.'],
    ['markdown', '```mermaid\nflowchart TD\n  A --> B\n```\nstateDiagram'],
    ['markdown', '```plantuml\nAlice -> Bob : state your name\n```'],
    ['markdown', '````md\n```mermaid\nstateDiagram\n```\n````'],
    ['xml', '<project><scxml-version/></project>'],
    ['plaintext', 'Notes\nstateDiagram'],
  ] as const) {
    assert.ok(!holdsStateDiagram(language, text), text);
  }
});
