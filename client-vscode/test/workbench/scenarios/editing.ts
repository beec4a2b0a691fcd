// Diagnostics, hovers, actions and lenses in the text, and the files that get them.

import assert from 'node:assert/strict';
import { scenario, scenarioInOwnWindow } from '../harness/scenario';
import { until } from '../harness/wait';
import { LAMP_DOT, LOCK } from './machines';

const MENDED_LOCK = LOCK.replace('thud -> locked', 'rattle -> locked');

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

// In this window no .fsm file has activated the extension or started the server.
scenarioInOwnWindow('a DOT machine is checked, and keeps its language', {}, async (code) => {
  await code.open('lamp.dot', LAMP_DOT);
  await code.verdict('Not homing: 1 pair').waitFor();
  await code.language('Plain Text').waitFor();
  await code.showProblems();
  await code
    .problem('non-homing-pair')
    .filter({ hasText: 'dim' })
    .filter({ hasText: 'bright' })
    .waitFor();
  await code.closeTab('lamp.dot');
  await code.problem('lamp.dot').waitFor({ state: 'detached' });
});

scenario('a DOT machine converts to .fsm', async (code) => {
  await code.openMachine('lamp.dot', LAMP_DOT);
  await code.command('Homing: Convert to .fsm');
  await code.line('dim -- press / click -> bright').waitFor();
  await code.language('State Machine').waitFor();
});

scenario("a DOT machine's derived test comes in a new .fsm document", async (code) => {
  await code.openMachine('lamp.dot', LAMP_DOT.replace('click', 'clack'));
  await code.goTo(3, 4);
  await code.codeAction('for the machine, in a new .fsm document');
  await code.line('press / clack => bright').waitFor();
});

scenario('a plain graph stays silent, and a table waits to be asked', async (code) => {
  await code.showProblems();
  await code.openMachine('lock.fsm', LOCK);
  await code.open('graph.dot', 'digraph { build -> test -> release }\n');
  await code.open('table.csv', 'state,tick\neven,odd/tock\nodd,even/tock\n');
  await code.verdict('.*').waitFor({ state: 'hidden' });
  await code.command('Homing: Check This File as a Machine');
  await code.problem('table.csv').waitFor();
  // The graph was opened before the table, so its answer has had its turn.
  assert.equal(await code.problem('graph.dot').count(), 0);
  await code.command('Homing: Stop Checking This File');
  await code.problem('table.csv').waitFor({ state: 'detached' });
});

scenario('a pair and its witness are in Problems, and the code opens its section', async (code) => {
  await code.open('lock.fsm', LOCK);
  await code.showProblems();
  const pair = code.problem('non-homing-pair');
  await pair
    .filter({ hasText: /\bunlocked\b/ })
    .filter({ hasText: /\blocked\b/ })
    .waitFor();
  await code.problem(/lock\.fsm.*knock.*thud/).waitFor();

  await pair.getByText('non-homing-pair').click();
  const heading = code.page
    .frameLocator('iframe.webview.ready[src*="markdown-language-features"]')
    .frameLocator('#active-frame')
    .locator('#non-homing-pair');
  await until('the section is at the top of the preview', () =>
    heading.evaluate((element) => Math.abs(element.getBoundingClientRect().top) < 80),
  );
  // The page's own diagrams have mistakes, which are none of the user's.
  assert.equal(await code.problem('diagnostics.md').count(), 0);
});

scenario('typing a fix makes the problem go', async (code) => {
  await code.open('lock.fsm', LOCK);
  await code.showProblems();
  await code.problem('non-homing-pair').waitFor();
  await code.goTo(5, 'locked -- knock / thud'.length + 1);
  await code.page.keyboard.type('_rattle');
  await code.problem('non-homing-pair').waitFor({ state: 'detached' });
  await code.verdict('Homing').waitFor();
});

scenario('hovering a state gives its partner and first input', async (code) => {
  await code.openMachine('lock.fsm', MENDED_LOCK);
  await code.goTo(2, 3);
  await code.command('Show or Focus Hover');
  await code.page
    .locator('.monaco-hover:visible', { hasText: /\blocked\b/ })
    .filter({ hasText: 'knock' })
    .waitFor();
});

scenario('a code action inserts a valid test, which exports before it is saved', async (code) => {
  await code.showProblems();
  await code.openMachine('lock.fsm', MENDED_LOCK);
  await code.goTo(2, 3);
  await code.codeAction('Insert homing test');
  await code.line('knock / rattle => locked').waitFor();
  await code.line('knock / thud => unlocked').waitFor();
  await code.lens('Valid test').waitFor();
  assert.equal(await code.problem('lock.fsm').count(), 0);

  await code.command('Homing: Export a Test as Code');
  await code.choose(/^home/);
  await code.choose('Python');
  await code.line('"rattle": "locked"').waitFor();
  await code.language('Python').waitFor();
});

scenario('a setting applies without a restart', async (code) => {
  await code.open('lock.fsm', LOCK);
  await code.showProblems();
  // A row that has the focus hides its icon behind a light bulb.
  const shownAs = (icon: string) =>
    code.problem('non-homing-pair').locator(`.codicon-${icon}`).waitFor({ state: 'attached' });
  await shownAs('warning');
  const servers = code.server.languageServers();
  await code.configure({ 'homing.diagnostics.severity': { 'non-homing-pair': 'error' } });
  await shownAs('error');
  assert.deepEqual(code.server.languageServers(), servers);
});

scenario('a quick fix repairs the machine', async (code) => {
  await code.openMachine('lock.fsm', LOCK);
  await code.goTo(2, 3);
  await code.codeAction('makes the machine homing');
  await code.verdict('Homing').waitFor();
});

scenario('the lens catches up when the focus leaves just after an edit', async (code) => {
  await code.open('empty.fsm', '');
  for (const [lines, verdict] of [
    ['a -- x / 0 -> b\nb -- x / 0 -> a\n', /^Not homing/],
    ['a -- y / 1 -> a\nb -- y / 2 -> b\n', /^Homing/],
  ] as const) {
    await code.execute('workbench.action.focusFirstEditorGroup');
    await code.page.keyboard.insertText(lines);
    await code.page.keyboard.press('Control+Shift+E');
    await code.lens(verdict).waitFor();
  }
});

scenario('the lens catches up when the focus leaves just after a reminder too', async (code) => {
  await code.openMachine('lock.fsm', `${MENDED_LOCK}locked -- knock / thud -> locked\n`);
  await code.lens(/^Not homing/).waitFor();
  await code.goTo(6, 1);
  // Each of these moves of the focus cancels VS Code's next request for lenses.
  const moves = await code.editor.locator(':focus').evaluate((input: HTMLElement) =>
    window.setInterval(() => {
      input.focus();
      input.blur();
    }, 50),
  );
  await code.execute('editor.action.deleteLines');
  await code.verdict('Homing').waitFor();
  // They go on for a second after the verdict, which is past the extension's first reminder.
  await code.page.evaluate((moves) => setTimeout(() => clearInterval(moves), 1000), moves);
  await code.lens(/^Homing/).waitFor();
});

scenario("the walkthrough's statechart is mended as its comment says", async (code) => {
  await code.command('Homing: Open an Example Statechart');
  await code.verdict('Not homing.*').waitFor();
  await code.annotated();
  await code.line('check --> AwaitPin').click();
  await code.page.keyboard.press('End');
  await code.page.keyboard.insertText(' / buzz');
  await code.verdict('Homing').waitFor();
});

scenario('in Markdown the machine is the diagram at the cursor', async (code) => {
  await code.open('design.md', DESIGN);
  await code.verdict('Not homing: 1 pair').waitFor();
  await code.goTo(12, 1);
  await code.verdict('Diagram').waitFor();
  await code.command('Homing: Check This File as a Machine');
  await code.verdict('Homing').waitFor();
});

scenario('a snippet starts a machine', async (code) => {
  await code.open('empty.fsm', '');
  await code.page.keyboard.type('machine');
  await code.page.locator('.suggest-widget .monaco-list-row .codicon-symbol-snippet').click();
  await code.line('on -- press / dark -> off').waitFor();
  await code.verdict('Homing').waitFor();
});
