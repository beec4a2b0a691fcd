// State diagrams that were not written for Homing, in files of their own and in Markdown.

import assert from 'node:assert/strict';
import path from 'node:path';
import { scenario, scenarioInOwnWindow } from '../harness/scenario';
import { until } from '../harness/wait';
import type { Workbench } from '../harness/workbench';
import { LOCK, ORDER, ORDER_ADAPTER, fixture } from './machines';

const OFFER = 'Test code against this diagram';

const JOB = `stateDiagram-v2
  [*] --> Waiting
  Waiting --> Running : start [ready]
  Running --> Waiting : stop
`;

const fenced = (code: string) => `~~~mermaid\n${code}~~~\n\n`;

async function hover(code: Workbench, line: number, column: number, text: RegExp): Promise<void> {
  await code.goTo(line, column);
  await code.execute('editor.action.showHover');
  await code.page.locator('.monaco-hover:visible', { hasText: text }).waitFor();
}

scenarioInOwnWindow('any diagram: only Markdown with one starts the server', {}, async (code) => {
  await code.open('notes.md', `# Notes\n\n${fenced('flowchart TD\n  A --> B\n')}`);
  // This answer shows that the extension is active, and has passed the file by.
  await code.execute('homing.showDiagram');
  await code.notification('Open a state machine first').waitFor();
  assert.deepEqual(code.server.languageServers(), []);
  await code.goTo(8, 1);
  // The editor would add each line's indentation to that of the next.
  await code.page.keyboard.insertText(fenced(JOB.replace(/^ +/gm, '')));
  await code.lens(OFFER).waitFor();
  assert.equal(code.server.languageServers().length, 1);
});

scenario('any diagram: a guest gets only its mistakes, and a lens with the note', async (code) => {
  await code.showProblems();
  await code.open('job.mmd', `${JOB}  Running --> Wating : fail\n`);
  await code.problem('misspelt-name').waitFor();
  assert.match((await code.lens(OFFER).getAttribute('title')) ?? '', /any guard may hold or not/);
  await code.verdict('Diagram').waitFor();
  assert.equal(await code.testing.gutter('run').count(), 0);
  await code.goTo(5, '  Running --> Wa'.length + 1);
  await code.page.keyboard.insertText('i');
  await code.problem('job.mmd').waitFor({ state: 'detached' });
});

scenario('any diagram: each in Markdown has a lens, and a click makes it a test', async (code) => {
  await code.open('design.md', `# Design\n\n${fenced(JOB)}${fenced(ORDER)}`);
  await code.lens(OFFER).nth(1).click();
  await code.line('%% homing: observe states').waitFor();
  await code.lens(/^Homing.*5 states/).waitFor();
  await code.testing.gutter('run').click();
  await code.testing.gutter('passed').waitFor();
  assert.equal(await code.lens(OFFER).count(), 1);
});

scenario('any diagram: the lens shows what cannot be read, on a click', async (code) => {
  await code.showProblems();
  await code.open('job.mmd', `${JOB}  Running => Done\n`);
  const lens = code.lens('Show what Homing cannot read');
  await lens.waitFor();
  assert.equal(await code.problem('job.mmd').count(), 0);
  await lens.click();
  await code.problem('expected a state').waitFor();
});

scenario('any diagram: one setting turns it off', async (code) => {
  for (const [name, text] of Object.entries({ 'job.md': fenced(JOB), 'job.mmd': JOB })) {
    await code.open(name, text);
    await code.lens(OFFER).waitFor();
    await code.configure({ 'homing.anyDiagram.enable': false });
    await code.lens(OFFER).waitFor({ state: 'detached' });
    await code.verdict('.*').waitFor({ state: 'hidden' });
    await code.configure({ 'homing.anyDiagram.enable': true });
    await code.lens(OFFER).waitFor();
  }
});

scenario('any diagram: the panel never goes on showing the file before', async (code) => {
  await code.openDiagram('lock.fsm', LOCK);
  await code.open('job.mmd', JOB);
  await code.diagram.node('Waiting').waitFor();
  await code.open('notes.txt', 'Buy milk.\n');
  await code.diagram.notice('not checking notes.txt').waitFor();
  await code.open('lock.fsm');
  await code.diagram.node('locked').waitFor();
});

scenario('any diagram: states, events and options are completed', async (code) => {
  const { keyboard } = code.page;
  const take = (label: string) =>
    code.page.locator('.suggest-widget .monaco-list-row', { hasText: label }).click();
  await code.open('job.md', fenced(`${JOB}\n\n`));
  await code.lens(OFFER).waitFor();
  await code.goTo(6, 1);
  await keyboard.type('Waiting --> ');
  await take('Running');
  await keyboard.type(' : ');
  await take('stop');
  await code.line('Waiting --> Running : stop').waitFor();
  await code.goTo(7, 1);
  await keyboard.type('%% homing: ');
  await take('observe');
  await keyboard.type(' ');
  await take('states');
  await code.lens(/^Homing/).waitFor();
});

scenario('any diagram: values and conditions show in hovers and in Try it', async (code) => {
  await code.openDiagram('cash.mmd', fixture('statecharts/cash-machine.mmd'), 'Try it');
  await code.diagram.find('.variables', /tries=0.*tries=2/).waitFor();
  await code.diagram.find('.prompt', /a test makes pinOk (true|false), then sends pin/).waitFor();
  await hover(code, 6, '  Pin --> Menu : p'.length + 1, /A test decides pinOk/);
});

scenario("any diagram: a failure's suspect shows in a hover, Run and Try it", async (code) => {
  const { diagram, testing } = code;
  code.write('order.sh', ORDER_ADAPTER);
  const command = ['sh', path.relative(code.workspace, code.file('order.sh'))];
  await code.configure({ 'homing.adapters': [{ files: '**/order.mmd', command, reset: 'reset' }] });
  await code.openMachine('order.mmd', `${ORDER}  %% homing: observe states\n`);
  await code.annotated();
  await testing.gutter('run').click();
  await testing.gutter('failed').waitFor();
  await hover(code, 6, '  Paid --'.length, /Suspect.*On.“cancel”.in.“Paid”/);
  await code.page.keyboard.press('Escape');
  await testing.failure('').click();
  await testing.peek.getByText('Step Through in Diagram').click();
  await diagram.find('.warning', /This step is a suspect\. On cancel in Paid/).waitFor();
  await diagram.tab('Try it');
  await diagram.find('.warning', /On cancel in Paid/).waitFor();

  // The suspect was found for the text as it was.
  await code.goTo(1, 1);
  await code.page.keyboard.insertText('\n');
  await until('it is gone', async () => (await diagram.find('.warning', 'cancel').count()) === 0);
});

scenario("any diagram: the walkthrough's example is tested in two clicks", async (code) => {
  await code.execute('homing.openExample', 'diagram');
  await code.lens(OFFER).click();
  await code.lens(/^Homing/).waitFor();
  await code.testing.gutter('run').click();
  await code.testing.gutter('passed').waitFor();
});
