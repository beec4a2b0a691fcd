// The files in the tests' workspace.

import fs from 'node:fs';
import { ADAPTERS, SYSTEM_FILES } from './testing';

export const HOSTILE = {
  markup: '<img src=x id=pwned>',
  link: '[go](command:workbench.action.openSettings)',
  dot: '"]; \\N <b> &amp;',
};

const LOCK = `initial unlocked
unlocked -- turn / click -> locked
unlocked -- knock / thud -> unlocked
locked -- turn / click -> unlocked
locked -- knock / thud -> locked
`;

const LAMP = `digraph lamp {
  __start0 -> dim
  dim -> bright [label="press / click"]
  bright -> dim [label="press / click"]
}
`;

const TESTED = `off -- press / light -> on
on -- press / dark -> off

test look {
  first -- press / light => on
  first -- press / dark => off
}
`;

const DESIGN = `# Two lamps

~~~mermaid
stateDiagram-v2
  dim --> bright : press / click
  bright --> dim : press / click
~~~

The second can be homed.

~~~fsm
off -- press / light -> on
on -- press / dark -> off
~~~
`;

function hostile(): string {
  const [markup, link, dot] = Object.values(HOSTILE).map((name) => JSON.stringify(name)) as [
    string,
    string,
    string,
  ];
  return `${markup} -- ${dot} / ${markup} -> ${link}\n${link} -- ${dot} / ${markup} -> ${markup}\n`;
}

/** A chain whose states each give their own output, but for the last two, which are twins. */
function chain(size: number): string {
  return Array.from({ length: size }, (_, state) => {
    const twin = Math.min(state, size - 2);
    const next = state < size - 2 ? state + 1 : state;
    return `s${state} -- look / o${twin} -> s${state}\ns${state} -- next / ok -> s${next}\n`;
  }).join('');
}

export const FILES = {
  'broken.fsm': LOCK,
  'design.md': DESIGN,
  'empty.fsm': '',
  'graph.dot': 'digraph { build -> test -> release }\n',
  'hostile.fsm': hostile(),
  'lamp.dot': LAMP,
  'lock.fsm': LOCK,
  'paper.fsm': fs.readFileSync('../fixtures/paper.fsm', 'utf8'),
  'repair.fsm': LOCK,
  'chain.fsm': chain(1000),
  'table.csv': 'state,tick\neven,odd/tock\nodd,even/tock\n',
  'tested.fsm': TESTED,
  ...SYSTEM_FILES,
  // None of this may be tried until the workspace is trusted.
  '.vscode/settings.json': JSON.stringify({
    'homing.server.path': '/from-the-workspace/homing',
    'homing.adapters': ADAPTERS,
  }),
};
