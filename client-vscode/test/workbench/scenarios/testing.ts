// The Testing view: runs against adapters and the simulator, and logs.

import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import type { Locator } from 'playwright-core';
import { scenario, scenarioInOwnWindow } from '../harness/scenario';
import { until } from '../harness/wait';
import type { Workbench } from '../harness/workbench';
import { SWITCH } from './machines';

/** The switch, which starts on. */
const SOUND_ADAPTER = `touch started
state=on
while read -r input; do
  case $state/$input in
    */reset) state=off; echo ok ;;
    off/press) state=on; echo click ;;
    on/press) state=off; echo clack ;;
    off/look) echo dark ;;
    on/look) echo light ;;
  esac
done
`;

/** Opens the switch, with this shell script as its adapter, and waits until its tests are listed. */
async function openSwitch(code: Workbench, script: string, options = {}): Promise<void> {
  code.write('adapter.sh', script);
  const command = ['sh', path.relative(code.workspace, code.file('adapter.sh'))];
  const adapter = { files: '**/switch.fsm', command, reset: 'reset', timeout: 600, ...options };
  await code.configure({ 'homing.adapters': [adapter] });
  await code.openMachine('switch.fsm', SWITCH);
  await code.annotated();
}

/** Runs the switch's conformance test from the Testing view, and gives its item there. */
async function runFromView(code: Workbench): Promise<Locator> {
  await code.execute('workbench.view.testing.focus');
  await code.testing.item('switch.fsm').locator('.monaco-tl-twistie').click();
  const conformance = code.testing.item('Conformance');
  await code.testing.press(conformance);
  return conformance;
}

/** An adapter runs in the workspace's folder, and leaves its traces there. */
function trace(code: Workbench, name: string): string {
  return path.join(code.workspace, name);
}

scenarioInOwnWindow(
  'a run waits for trust, and a log is checked without it',
  { isUntrusted: true },
  async (code) => {
    code.write('good.log', 'press / click\nlook / light\n');
    await openSwitch(code, SOUND_ADAPTER);
    await code.testing.gutter('run').first().click();
    const dialog = code.page.locator('.monaco-dialog-box', { hasText: /trust/i });
    await dialog.getByRole('button', { name: 'Cancel' }).click();
    await dialog.waitFor({ state: 'detached' });

    await code.command('Homing: Check a Log Against This Machine');
    await code.choose('good.log');
    await code.notification(/good\.log.*\bon\b/).waitFor();
    assert.ok(!fs.existsSync(trace(code, 'started')), 'no adapter has started');
  },
);

scenario('both kinds of test pass against a sound system', async (code) => {
  await openSwitch(code, SOUND_ADAPTER);
  await code.command('Test: Run Tests in Current File');
  await code.testing.gutter('passed').nth(1).waitFor();
  assert.ok(fs.existsSync(trace(code, 'started')), 'the adapter has started');
});

scenario("a failure is on its transition's line, and can be stepped through", async (code) => {
  const { testing } = code;
  await openSwitch(code, SOUND_ADAPTER.replace('light', 'dim'));
  await code.testing.gutter('run').first().click();
  await testing.gutter('failed').waitFor();
  assert.equal(await testing.failureLine('dim != light'), 5);
  await testing.failure('dim != light').click();
  await testing.peek.locator('.editor.original', { hasText: 'light' }).waitFor();
  await testing.peek.locator('.editor.modified', { hasText: 'dim' }).waitFor();
  await testing.peek.getByText('Step Through in Diagram').click();
  await code.diagram.find('.prompt', /answered look with dim/).waitFor();
});

scenario("a failure lands on its suspect's line, where a quick fix accepts it", async (code) => {
  const { testing } = code;
  // The wrong target on line 3 shows only in a later answer, which is on another line.
  await openSwitch(code, SOUND_ADAPTER.replace('state=off; echo clack', 'echo clack'));
  const conformance = await runFromView(code);
  assert.equal(await testing.failureLine('seems to go to `on` here'), 3);
  await conformance.filter({ hasText: '3 of 3 repeats failed' }).waitFor();
  await code.open('switch.fsm');
  await code.goTo(3, 2);
  await code.codeAction('Let `press` in `on` lead to `on`, to fit the system');
  await code.line('on -- press / clack -> on').waitFor();
  await testing.press(conformance);
  await testing.gutter('passed').waitFor();
});

scenario('a failure that is a crash is saved, and replayed until it is mended', async (code) => {
  const { testing } = code;
  await openSwitch(code, SOUND_ADAPTER.replace('echo light', 'exit 7'));
  const conformance = await runFromView(code);
  assert.equal(await testing.failureLine('ended'), 5);
  await conformance.filter({ hasText: 'crashed' }).waitFor();
  await testing.press(conformance, 'Save as a Regression Test');
  await code.notification('switch.fsm.failures/press-look.jsonl').waitFor();

  const saved = testing.item('Replay press-look.jsonl');
  await testing.press(saved);
  await saved.filter({ hasText: 'crashed' }).waitFor();
  code.write('adapter.sh', SOUND_ADAPTER);
  await testing.press(saved);
  await saved.locator('.codicon-testing-passed-icon').waitFor();
  fs.rmSync(code.file('switch.fsm.failures'), { recursive: true });
  await saved.waitFor({ state: 'detached' });
});

scenario('a failure that does not come again is told from a solid one', async (code) => {
  const once = 'if [ -e flaked ]; then echo light; else touch flaked; echo dim; fi';
  await openSwitch(code, SOUND_ADAPTER.replace('echo light', once));
  const conformance = await runFromView(code);
  await conformance.filter({ hasText: 'flaky · 0 of 3 repeats failed' }).waitFor();
});

scenario('a failure hides no other from a run that keeps going', async (code) => {
  const script = SOUND_ADAPTER.replace('light', 'dim').replace('dark', 'black');
  await openSwitch(code, script, { keepGoing: true });
  await code.testing.gutter('run').first().click();
  assert.equal(await code.testing.failureLine('black != dark'), 4);
  assert.equal(await code.testing.failureLine('dim != light'), 5);
});

scenario('a failure to see any output is an error, and no pass', async (code) => {
  await code.openMachine('mute.fsm', 'a -- x / "-" -> b\nb -- x / "-" -> a\n');
  await code.annotated();
  await code.testing.gutter('run').first().click();
  await code.testing.gutter('error').waitFor();
  await code.testing.failure('inconclusive').waitFor();
});

scenario('a run shows its progress, and cancelling it ends the adapter', async (code) => {
  // After a slow answer, an adapter is usually given longer to leave than a cancel can wait.
  await openSwitch(code, 'read reset; sleep 2.5; echo ok; echo $$ > pid; exec sleep 600');
  await code.testing.gutter('run').first().click();
  await code.page.locator('.statusbar-item', { hasText: '0 of 4 transitions' }).waitFor();
  const pid = () => Number(fs.readFileSync(trace(code, 'pid'), 'utf8'));
  await until('the adapter runs', () => pid() > 0 && isRunning(pid()));
  await code.command('Test: Cancel Test Run');
  await code.testing.gutter('skipped').waitFor();
  await until('the adapter has ended', () => !isRunning(pid()));
});

scenario('with no adapter the simulator runs, and coverage marks what it missed', async (code) => {
  const { testing } = code;
  await code.execute('workbench.view.testing.focus');
  // Nothing leads to `spare`, so no test can cover it.
  await code.openMachine('spare.fsm', `${SWITCH}spare -- press, look / dark -> off\n`);
  await testing.item(/spare\.fsm.*built-in simulator/).waitFor();
  await code.annotated();
  await code.command('Test: Run Tests with Coverage in Current File');
  await code.page.locator('.test-coverage-list-item', { hasText: /spare\.fsm.*66/ }).waitFor();
  await until('each line is marked', async () => {
    const [hit, missed] = [await testing.coverage('hit'), await testing.coverage('miss')];
    return hit.join() === '2,3,4,5' && missed.join() === '11';
  });
});

scenario('a wrong log is marked in the machine and in the log', async (code) => {
  code.write('wrong.log', 'press / click\nlook / light\npress / click\n');
  await code.openMachine('switch.fsm', SWITCH);
  await code.annotated();
  await code.command('Homing: Check a Log Against This Machine');
  await code.choose('wrong.log');
  assert.equal(await code.testing.failureLine('click != clack'), 3);
  await code.notification('wrong.log').getByRole('button', { name: 'Go to Line' }).click();
  await code.editorOf('wrong.log').waitFor();
  await code.cursorOnLine(3);
});

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}
