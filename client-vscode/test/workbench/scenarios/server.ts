// Finding, losing and restarting the server.

import assert from 'node:assert/strict';
import fs from 'node:fs';
import { scenario, scenarioInOwnWindow } from '../harness/scenario';
import { until } from '../harness/wait';
import type { Workbench } from '../harness/workbench';
import { LAMP_DOT, SWITCH } from './machines';

const MISSING_SERVER = { 'homing.server.path': '/from-the-user/homing' };

function onlyServer(code: Workbench): number {
  const [pid, ...others] = code.server.languageServers();
  assert.ok(pid !== undefined && others.length === 0, 'exactly one server runs');
  return pid;
}

scenario('a killed server comes back with its diagnostics', async (code) => {
  const squiggle = code.editor.locator('.squiggly-warning').first();
  await code.openDiagram('lamp.dot', LAMP_DOT);
  const killed = onlyServer(code);
  process.kill(killed, 'SIGKILL');
  await until('another server runs', () => onlyServer(code) !== killed);
  await code.diagram.tab('Witness');
  await code.diagram.node('dim or bright').waitFor();
  await squiggle.waitFor({ state: 'attached' });

  await code.goTo(3, '  dim -> bright [label="press / click'.length + 1);
  await code.page.keyboard.type('ed');
  await code.verdict('Homing').waitFor();
  await squiggle.waitFor({ state: 'detached' });
});

scenario("the server's log reaches the output channel when it is turned on", async (code) => {
  await code.openMachine('switch.fsm', SWITCH);
  await code.configure({ 'homing.server.log': 'info' });
  await code.command('Homing: Show Log');
  await code.page
    .locator('.output-view .view-line', { hasText: /\[info\].request\{method=/ })
    .first()
    .waitFor();
});

scenario('a bad server path is reported, and the bundled server is used', async (code) => {
  await code.openMachine('switch.fsm', SWITCH);
  const before = onlyServer(code);
  await code.configure(MISSING_SERVER);
  await code.notification(/from-the-user\/homing"\) was not found\. Using/).waitFor();
  await until('the bundled server runs again', () => onlyServer(code) !== before);
  await code.verdict('Homing').waitFor();
});

scenario('with no server at all the message says why, and a restart recovers', async (code) => {
  await code.configure(MISSING_SERVER);
  await code.openMachine('switch.fsm', SWITCH);
  fs.chmodSync(code.server.bundledServer, 0o644);
  await code.command('Homing: Restart Server');
  await code
    .notification(
      /could not start.*from-the-user.*bundled server is not an executable file.*PATH was not found/,
    )
    .waitFor();
  fs.chmodSync(code.server.bundledServer, 0o755);
  await code.verdict('Homing server stopped').click();
  await code.verdict('Homing').waitFor();
});

scenarioInOwnWindow(
  "the workspace's server path counts only once the workspace is trusted",
  {
    isUntrusted: true,
    files: { '.vscode/settings.json': '{ "homing.server.path": "/from-the-workspace/homing" }' },
  },
  async (code) => {
    await code.configure(MISSING_SERVER);
    await code.openDiagram('switch.fsm', SWITCH);
    await code.diagram.node('off').waitFor();
    await code.execute('notifications.showList');
    const message = (text: string) =>
      code.page.locator('.notification-list-item', { hasText: text });
    await message('from-the-user').waitFor();
    assert.equal(await message('from-the-workspace').count(), 0);
    await code.execute('notifications.hideList');

    await code.execute('workbench.trust.manage');
    await code.page
      .locator('.workspace-trust-editor')
      .getByRole('button', { name: /^Trust/ })
      .first()
      .click();
    await code.notification('from-the-workspace').waitFor();
  },
);
