import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { until } from './wait';
import type { Scenario, Workbench } from './workbench';

/** These need a trusted workspace. */
export function comparingTests(code: Workbench, scenario: Scenario): void {
  const mark = () => code.problem('parts from');
  // Problems draws only the rows in sight, and other files are still open. Its filter can lose
  // text that is typed while the focus moves, so it is filled until the mark shows.
  const markShows = (other: string, line: string) =>
    until(`the mark names ${other} at ${line}`, async () => {
      await code.page.getByLabel('Filter Problems').fill('sound.fsm');
      await mark().filter({ hasText: other }).filter({ hasText: line }).waitFor({ timeout: 2000 });
      return true;
    });

  scenario('a comparison marks where two machines part, until the next edit', async () => {
    await code.find('sound.fsm');
    await code.command('Problems: Focus on Problems View');
    await code.command('Homing: Compare with Another Machine');
    await code.choose('simulated.fsm');
    await code.notification('simulated.fsm are equivalent').waitFor();
    assert.equal(await code.editor.locator('.squiggly-info').count(), 0);

    await code.command('Homing: Compare with Another Machine');
    await code.choose('tested.fsm');
    await markShows('tested.fsm', 'Ln 2');
    await code.goTo(1, 2);
    await code.page.keyboard.type(' ');
    await mark().waitFor({ state: 'detached' });
  });

  scenario('an unsaved edit is compared with the last commit', async () => {
    const git = (...args: string[]) => execFileSync('git', args, { cwd: code.folder });
    git('init', '--quiet');
    git('add', 'systems');
    git('-c', 'user.name=test', '-c', 'user.email=test@example.invalid', 'commit', '-m', 'Add');
    await code.changeSettings({ 'git.enabled': true });
    await code.page.locator('.statusbar-item[id^="status.scm"]').first().waitFor();

    await code.find('sound.fsm');
    await code.goTo(5, 'on -- look / light'.length + 1);
    await code.page.keyboard.type('er');
    await code.command('Homing: Compare with the Last Commit');
    await markShows('committed', 'Ln 5');
    await code.notification(/lighter.*light/).waitFor();
  });
}
