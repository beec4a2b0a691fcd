// Comparing a machine with another file and with its last commit.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { scenario, scenarioInOwnWindow } from '../harness/scenario';
import { SWITCH } from './machines';

scenario('a comparison marks where two machines part, until the next edit', async (code) => {
  code.write('same.fsm', `${SWITCH}spare -- press, look / dark -> off\n`);
  code.write('other.fsm', SWITCH.replace('click', 'snap'));
  await code.showProblems();
  await code.openMachine('switch.fsm', SWITCH);
  const mark = code.problem('parts from');
  await code.command('Homing: Compare with Another Machine');
  await code.choose('same.fsm');
  await code.notification('same.fsm are equivalent').waitFor();
  assert.equal(await mark.count(), 0);

  await code.command('Homing: Compare with Another Machine');
  await code.choose('other.fsm');
  await mark.filter({ hasText: /other\.fsm.*Ln 2/s }).waitFor();
  // This is the command's last step. Before it the command moves the cursor and takes the focus.
  await code.notification(/click.*snap/).waitFor();
  await code.goTo(1, 2);
  await code.page.keyboard.type(' ');
  await mark.waitFor({ state: 'detached' });
});

// The Git extension cannot be turned off again.
scenarioInOwnWindow('an unsaved edit is compared with the last commit', {}, async (code) => {
  const git = (...args: string[]) => execFileSync('git', args, { cwd: code.workspace });
  code.write('switch.fsm', SWITCH);
  git('init', '--quiet');
  git('add', '.');
  git('-c', 'user.name=test', '-c', 'user.email=test@example.invalid', 'commit', '-m', 'Add');
  await code.configure({ 'git.enabled': true });
  await code.page.locator('.statusbar-item[id^="status.scm"]').first().waitFor();

  await code.showProblems();
  await code.openMachine('switch.fsm');
  await code.goTo(5, 'on -- look / light'.length + 1);
  await code.page.keyboard.insertText('er');
  await code.command('Homing: Compare with the Last Commit');
  await code.notification(/lighter.*light/).waitFor();
  await code.problem(/parts from the committed.*Ln 5/s).waitFor();
});
