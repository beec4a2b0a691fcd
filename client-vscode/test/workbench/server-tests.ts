import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { until } from './wait';
import type { Scenario, Workbench } from './workbench';

export function serverTests(code: Workbench, scenario: Scenario): void {
  const squiggle = () => code.editor.locator('.squiggly-warning, .squiggly-error');

  function onlyServer(): number {
    const [pid, ...others] = code.serverProcesses();
    assert.ok(pid !== undefined && others.length === 0, 'exactly one server runs');
    return pid;
  }

  scenario('a killed server comes back with its diagnostics', async () => {
    await code.open('lamp.dot');

    await code.verdict('Not homing: 1 pair').waitFor();
    const killed = onlyServer();
    process.kill(killed, 'SIGKILL');
    await until('another server runs', () => onlyServer() !== killed);
    await squiggle().waitFor({ state: 'attached' });
    await code.diagram.tab('Witness');
    await code.diagram.node('dim or bright').waitFor();

    await code.goTo(3, '  dim -> bright [label="press / click'.length + 1);
    await code.page.keyboard.type('ed');
    await code.verdict(/^\s*Homing\s*$/).waitFor();
    await squiggle().waitFor({ state: 'detached' });
  });

  scenario("the server's log reaches the output channel when it is turned on", async () => {
    await code.changeSettings({ 'homing.server.log': 'info' });
    await code.command('Homing: Show Log');
    await code.page
      .locator('.output-view .view-line', { hasText: /\[info\].request\{method=/ })
      .first()
      .waitFor();
    await code.command('Problems: Focus on Problems View');
  });

  scenario('a bad server path is reported, and the bundled server is used', async () => {
    const before = onlyServer();
    await code.changeSettings({ 'homing.server.path': '/from-the-user/homing' });
    await code.notification(/from-the-user\/homing"\) was not found\. Using/).waitFor();
    await until('the bundled server runs again', () => onlyServer() !== before);
    await code.verdict(/^\s*Homing\s*$/).waitFor();
  });

  scenario('with no server at all the message says why, and a restart recovers', async () => {
    const installed = fs.readdirSync(code.extensions).find((name) => name.startsWith('homing.'));
    const bundled = path.join(code.extensions, installed ?? '', 'dist', 'homing');
    fs.chmodSync(bundled, 0o644);
    await code.open('paper.fsm');
    await code.command('Homing: Restart Server');
    await code
      .notification(
        /could not start.*from-the-user.*bundled server is not an executable file.*PATH was not found/,
      )
      .waitFor();
    fs.chmodSync(bundled, 0o755);
    await code.verdict('server stopped').click();
    await code.verdict(/^\s*Homing\s*$/).waitFor();
  });

  // The tests above ran with the workspace's path set, and saw the user's.
  scenario("the workspace's server path counts once the workspace is trusted", async () => {
    await code.command('Workspaces: Manage Workspace Trust');
    await code.page
      .locator('.workspace-trust-editor')
      .getByRole('button', { name: /^Trust/ })
      .first()
      .click();
    await code.notification('from-the-workspace').waitFor();
  });
}
