import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { Testing } from './testing';
import { until } from './wait';
import type { Scenario, Workbench } from './workbench';

export function untrustedTestingTests(code: Workbench, scenario: Scenario): void {
  const testing = new Testing(code);

  scenario('a run waits for trust, and a log is checked without it', async () => {
    await code.find('sound.fsm');
    const dialog = code.page.locator('.monaco-dialog-box', { hasText: /trust/i });
    await testing.runConformance(dialog);
    await dialog.getByRole('button', { name: 'Cancel' }).click();

    await code.command('Homing: Check a Log Against This Machine');
    await code.choose('good.log');
    await code.notification(/good\.log.*\bon\b/).waitFor();
    assert.ok(!fs.existsSync(path.join(code.folder, 'started')), 'no adapter has started');
  });
}

export function testingTests(code: Workbench, scenario: Scenario): void {
  const testing = new Testing(code);

  scenario('both kinds of test pass against a sound system', async () => {
    await code.find('sound.fsm');
    await testing.gutter('run').nth(1).waitFor();
    await code.command('Test: Run Tests in Current File');
    await testing.gutter('passed').nth(1).waitFor();
    assert.ok(fs.existsSync(path.join(code.folder, 'started')), 'the adapter has started');
  });

  scenario("a failure is on its transition's line, and can be stepped through", async () => {
    await code.find('faulty.fsm');
    await testing.runConformance(testing.gutter('failed'));
    assert.equal(await testing.failureLine('dim != light'), 5);
    await testing.failure('dim != light').click();
    await testing.peek.locator('.editor.original', { hasText: 'light' }).waitFor();
    await testing.peek.locator('.editor.modified', { hasText: 'dim' }).waitFor();
    await testing.peek.getByText('Step Through in Diagram').click();
    await code.diagram.frame.locator('main', { hasText: /look.*dim/ }).waitFor();
    await code.closeTab('Diagram of');
  });

  scenario('a run shows its progress, and cancelling it ends the adapter', async () => {
    await code.find('silent.fsm');
    const progress = code.page.locator('.statusbar-item', { hasText: '0 of 4 transitions' });
    await testing.runConformance(progress);
    const pid = () => Number(fs.readFileSync(path.join(code.folder, 'pid'), 'utf8'));
    await until('the adapter runs', () => pid() > 0 && isRunning(pid()));
    await code.command('Test: Cancel Test Run');
    await testing.gutter('skipped').waitFor();
    await until('the adapter has ended', () => !isRunning(pid()));
  });

  scenario('with no adapter the simulator runs, and coverage marks what it missed', async () => {
    await code.find('simulated.fsm');
    await code.command('Testing: Focus on Test Explorer View');
    await testing.item(/simulated\.fsm.*built-in simulator/).waitFor();
    await code.command('View: Focus First Editor Group');
    await code.command('Test: Run Tests with Coverage in Current File');
    await code.page
      .locator('.test-coverage-list-item', { hasText: /simulated\.fsm.*66/ })
      .waitFor();
    await until('each line is marked', async () => {
      const [hit, missed] = [await testing.coverage('hit'), await testing.coverage('miss')];
      return hit.join() === '2,3,4,5' && missed.join() === '11';
    });
  });

  scenario('a wrong log is marked in the machine and in the log', async () => {
    await code.find('sound.fsm');
    await code.command('Homing: Check a Log Against This Machine');
    await code.choose('wrong.log');
    assert.equal(await testing.failureLine('click != clack'), 3);
    await code.notification('wrong.log').getByRole('button', { name: 'Go to Line' }).click();
    await code.editor.and(code.page.locator('[data-uri$="/wrong.log"]')).waitFor();
    await code.cursorOnLine(3);
  });
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}
