// The diagram's tabs, on small machines and on a very large one.

import assert from 'node:assert/strict';
import fs from 'node:fs';
import { scenario } from '../harness/scenario';
import { until } from '../harness/wait';
import { LOCK, SWITCH, fixture } from './machines';

const PAPER = fixture('paper.fsm');

const HOSTILE = {
  markup: '<img src=x id=pwned>',
  link: '[go](command:workbench.action.openSettings)',
  dot: '"]; \\N <b> &amp;',
};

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

scenario('the machine is drawn, and linked to its text both ways', async (code) => {
  const { diagram } = code;
  const lineOf = (start: RegExp) => PAPER.split('\n').findIndex((line) => start.test(line)) + 1;
  await code.openDiagram('paper.fsm', PAPER);
  await diagram.node('3').waitFor();
  assert.equal(await diagram.find('.node').count(), 3);
  await diagram.find('.label', 'i1, i2, i3 / o1').waitFor();

  await diagram.find('.label', /^i3 \/ o1$/).click();
  await code.cursorOnLine(lineOf(/^2 +-- i3/));
  await code.goTo(lineOf(/^3 +-- i2/), 1);
  await diagram.node('3').and(diagram.find('.cursor')).waitFor();
});

scenario('the diagram pans, zooms and opens a node from the keyboard', async (code) => {
  const { diagram, page } = code;
  await code.openDiagram('paper.fsm', PAPER);
  const box = async () => (await diagram.node('1').boundingBox()) ?? assert.fail('no node');
  const fitted = await box();
  await diagram.find('.frame').press('+');
  await until('it is larger', async () => (await box()).width > fitted.width * 1.2);
  await page.keyboard.press('0');
  await page.keyboard.press('ArrowLeft');
  await until('it has moved', async () => Math.round((await box()).x - fitted.x) === 48);
  await page.mouse.move(fitted.x + 48, fitted.y - 60);
  await page.mouse.down();
  await page.mouse.move(fitted.x + 48, fitted.y - 30, { steps: 3 });
  await page.mouse.up();
  await until('it is dragged', async () => Math.round((await box()).y - fitted.y) === 30);
  await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await diagram.node('1').and(diagram.find('.cursor')).waitFor();
});

scenario('a cell of the matrix opens its test', async (code) => {
  const { diagram } = code;
  await code.openDiagram('paper.fsm', PAPER, 'Pairs');
  assert.deepEqual(await diagram.find('.matrix .cell text').allTextContents(), [
    '2',
    '1',
    '2',
    '1',
    '1',
    '1',
  ]);
  await diagram.find('.cell[data-row="0"][data-column="2"]').click();
  await diagram.find('.note', 'At most 1 input').waitFor();
  assert.deepEqual(await diagram.find('.node.step text').allTextContents(), ['i2', '1, 3']);
});

scenario('Try it as the system ends in one state, and can be undone', async (code) => {
  const { diagram } = code;
  await code.openDiagram('paper.fsm', PAPER, 'Pairs');
  await diagram.find('.cell[data-row="0"][data-column="2"]').click();
  await diagram.find('.note').getByText('Try it').click();
  await diagram.find('.prompt', /You are the system.*applies i2/).waitFor();
  await diagram.find('.possible-states', '2 possible states').waitFor();
  await diagram.find('.choice', 'o2').click();
  await diagram.find('.prompt', 'can only be in 2').waitFor();
  await diagram.button('Undo').click();
  await diagram.find('.possible-states', '2 possible states').waitFor();
  await code.page.keyboard.press('1');
  await diagram.find('.prompt', 'can only be in 1').waitFor();
});

scenario('states can be picked by name, and the test can be a fixed sequence', async (code) => {
  const { diagram } = code;
  await code.openDiagram('paper.fsm', PAPER, 'Test');
  for (const state of ['1', '3']) await diagram.addState(state);
  await diagram.find('.note', 'At most 1 input').waitFor();
  await diagram.addState('2');
  await diagram.find('.note', 'At most 2 inputs').waitFor();
  await diagram.frame.getByLabel('Which test').selectOption('Fixed sequence');
  await diagram.drawn();
  await diagram.button('Remove 3').click();
  await diagram
    .find('.node.step .caption', /^1, 2$/)
    .first()
    .waitFor();
});

scenario("a test's lens draws it, and the cursor lights its step", async (code) => {
  const { diagram } = code;
  await code.openDiagram('paper.fsm', PAPER);
  await code.open('switch.fsm', SWITCH);
  await code.lens('Valid test').click();
  await diagram.node('first: look').waitFor();
  await code.goTo(8, 3);
  await diagram.node('first: look').and(diagram.find('.cursor')).waitFor();
});

scenario('a lens works after the lenses were listed again while it was resolved', async (code) => {
  await code.server.drive('addSlowLens', 7);
  await code.open('switch.fsm', SWITCH);
  await code.lens('Valid test').click();
  await code.diagram.node('first: look').waitFor();
});

scenario('the witness is drawn, and its transitions are lit', async (code) => {
  const { diagram } = code;
  await code.openDiagram('paper.fsm', PAPER);
  await code.open('lock.fsm', LOCK);
  await diagram.frame.locator('footer', { hasText: 'Not homing' }).waitFor();
  await diagram.tab('Witness');
  await diagram.node('unlocked or locked').waitFor();
  assert.equal(
    await diagram.find('[aria-label="Transitions of the witness"] .edge.lit').count(),
    4,
  );
});

scenario('Try it as the tester never gets down to one state', async (code) => {
  const { diagram } = code;
  await code.openDiagram('lock.fsm', LOCK, 'Witness');
  await diagram.find('.note').getByText('Try it').click();
  await diagram.find('.prompt', 'You are the tester').waitFor();
  for (const [input, output] of [
    ['knock', 'thud'],
    ['turn', 'click'],
  ] as const) {
    await diagram.find('.choice', input).click();
    await diagram.find('.prompt', `answers ${output}, and 2 states`).waitFor();
  }
  assert.deepEqual(await diagram.find('.trace li').allTextContents(), [
    'knock / thud',
    'turn / click',
  ]);
});

scenario('the diagram follows typing', async (code) => {
  const { diagram } = code;
  await code.openDiagram('lock.fsm', LOCK);
  await code.goTo(6, 1);
  await code.page.keyboard.insertText('spare -- turn, knock / beep -> spare');
  await diagram.node('spare').waitFor();
});

scenario('hostile names stay text, in the export too', async (code) => {
  const { diagram, page } = code;
  await code.openDiagram('hostile.fsm', hostile());
  await diagram.node(HOSTILE.markup).waitFor();
  await diagram.find('.label', HOSTILE.dot).first().waitFor();

  await diagram.button('Export as SVG').click();
  await page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
  const file = code.file('hostile-machine.svg');
  await until('the file is saved', () => fs.readFileSync(file, 'utf8').endsWith('</svg>\n'));
  const saved = fs.readFileSync(file, 'utf8');
  assert.ok(saved.includes('>&lt;img src=x id=pwned&gt;</text>'));
  assert.doesNotMatch(saved, /var\(|color\(|parsererror/);

  for (const tab of ['Witness', 'Pairs', 'Try it']) {
    await diagram.tab(tab);
    await diagram.find('*', '<img src=x').first().waitFor({ state: 'attached' });
    assert.equal(await diagram.frame.locator('img, a, b').count(), 0);
  }
  await code.goTo(1, 3);
  await code.command('Show or Focus Hover');
  const hover = page.locator('.monaco-hover:visible .markdown-hover', { hasText: HOSTILE.link });
  await hover.waitFor();
  assert.equal(await hover.locator('img, a[data-href*="openSettings"]').count(), 0);
});

scenario("a big machine is drawn around the cursor's state", async (code) => {
  const { diagram } = code;
  await code.openDiagram('chain.fsm', chain(1000));
  await code.goTo(1001, 1);
  await diagram.find('.note', /neighbourhood of s500: \d+ of 1,000 states/).waitFor();
  await diagram.node('s501').click();
  await diagram.find('.note', 'neighbourhood of s501').waitFor();
  await diagram.findState('s777');
  await diagram.find('.note', 'neighbourhood of s777').waitFor();
  await diagram.findState('s501');
  await diagram.find('.note', 'neighbourhood of s501').waitFor();
});

scenario('the matrix of 1,000 states is drawn a window at a time', async (code) => {
  const { diagram, page } = code;
  await code.openDiagram('chain.fsm', chain(1000));
  await code.goTo(1003, 1);
  await diagram.find('.note', 'neighbourhood of s501').waitFor();
  await diagram.tab('Pairs');
  await diagram.find('.readout', 's998 and s999 cannot be homed').waitFor();
  await diagram.find('.class', /1 input.*499,499 pairs/).waitFor();
  await diagram.find('.map').click();
  await diagram.find('.heading.cursor', 's501').first().waitFor();
  await diagram.find('.worst .chip', 's998 · s999').click();
  await diagram.find('.cell.not-homing.selected').waitFor();
  await diagram.find('.scroller').press('Control+End');
  await page.keyboard.press('ArrowLeft');
  await diagram.find('.readout', 's999 and s998 cannot be homed').waitFor();
  assert.ok((await diagram.find('.cell').count()) < 2000);
  await page.keyboard.press('Enter');
  await diagram.node('s998 or s999').waitFor();
});
