// Makes the pictures in docs/images, and the PNG icon, from the real thing.

import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Setup, Workbench } from './workbench/harness/workbench';
import { ORDER, ORDER_ADAPTER, fixture } from './workbench/scenarios/machines';

const NAMES = ['turnstile.fsm', 'link.fsm', 'diagrams/mail.fsm', 'diagrams/player.puml'];

const SETUP: Setup = {
  files: {
    ...Object.fromEntries(NAMES.map((name) => [path.basename(name), fixture(name)])),
    'order.mmd': `${ORDER}  %% homing: observe states\n`,
    'order.sh': ORDER_ADAPTER,
  },
  viewport: { width: 1360, height: 1000 },
  settings: {
    'breadcrumbs.enabled': false,
    'editor.fontSize': 13,
    'editor.hover.enabled': 'off',
    'editor.lightbulb.enabled': 'off',
    'homing.adapters': [{ files: 'order.mmd', command: ['sh', 'order.sh'], reset: 'reset' }],
    'testing.automaticallyOpenTestResults': 'neverOpen',
    'workbench.activityBar.location': 'hidden',
    'workbench.colorTheme': 'Default Dark Modern',
  },
};

async function takePictures(code: Workbench): Promise<void> {
  fs.mkdirSync('../docs/images', { recursive: true });
  const { diagram, page } = code;
  const panel = 'iframe.webview.ready';

  async function capture(name: string, selector: string): Promise<void> {
    await code.diagram.drawn();
    await code.page.mouse.move(0, 0);
    await code.page
      .locator(selector)
      .screenshot({ path: `../docs/images/${name}.png`, animations: 'disabled' });
  }

  const goTo = (name: string) => page.getByRole('tab', { name: new RegExp(`^${name}`) }).click();

  for (const name of NAMES.toReversed()) await code.open(path.basename(name));
  await code.execute('workbench.action.closeSidebar');
  await code.verdict('Not homing.*').click();
  await code.showProblems();
  await code.problem('non-homing-pair').waitFor();
  await code.editor.hover();
  await page.mouse.wheel(0, -500);
  await code.lens('Not homing').waitFor();
  await diagram.tab('Witness');
  await capture('overview', '.monaco-workbench');
  await diagram.tab('Pairs');
  await capture('pairs', panel);

  await goTo('link.fsm');
  await diagram.frame.locator('.verdict.homing').waitFor();
  await diagram.tab('Test');
  await capture('test', panel);
  await code.execute('workbench.action.closePanel');
  await diagram.tab('Try it');
  await diagram.find('.choice', 'refused').click();
  await diagram.find('.trace li').waitFor();
  await capture('try-it', panel);

  await diagram.tab('Machine');
  await goTo('mail.fsm');
  await diagram.node('greeted').click();
  await diagram.find('.details').waitFor();
  await capture('machine', panel);
  await goTo('player.puml');
  await diagram.node('Playing').waitFor();
  await capture('statechart', panel);

  await page.setViewportSize({ width: 1360, height: 720 });
  await code.open('order.mmd');
  await code.annotated();
  await code.execute('workbench.view.testing.focus');
  await code.testing.gutter('run').click();
  await code.testing.failure('').click();
  await code.testing.peek.getByText('Step Through in Diagram').click();
  await diagram.find('.warning', 'suspect').waitFor();
  await code.editor.locator('.peekview-actions .codicon-close').click();
  await capture('testing', '.monaco-workbench');

  await page.setViewportSize({ width: 256, height: 256 });
  await page.goto(pathToFileURL('media/icon.svg').href);
  await page.screenshot({ path: 'media/icon.png', omitBackground: true });
}

void Workbench.start(SETUP).then((code) => takePictures(code).finally(() => code.stop()));
