import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import type { Scenario, Workbench } from './workbench';

/** These need a trusted workspace. */
export function comparingTests(code: Workbench, scenario: Scenario): void {
  const mark = () => code.problem('parts from');

  scenario('a comparison marks where two machines part, until the next edit', async () => {
    await code.find('sound.fsm');
    await code.command('Problems: Focus on Problems View');
    // Problems draws only the rows in sight, and other files are still open.
    await code.page.getByLabel('Filter Problems').fill('sound.fsm');
    await code.command('Homing: Compare with Another Machine');
    await code.choose('simulated.fsm');
    await code.notification('simulated.fsm are equivalent').waitFor();
    assert.equal(await mark().count(), 0);

    await code.command('Homing: Compare with Another Machine');
    await code.choose('tested.fsm');
    await mark().filter({ hasText: 'tested.fsm' }).filter({ hasText: 'Ln 2' }).waitFor();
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
    await mark().filter({ hasText: 'committed' }).filter({ hasText: 'Ln 5' }).waitFor();
    await code.notification(/lighter.*light/).waitFor();
  });
}
