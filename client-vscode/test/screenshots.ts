// Makes the pictures in docs/images, and the PNG icon, from the real thing.

import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { Workbench } from './workbench/workbench';

const fixture = (name: string) => fs.readFileSync(`../fixtures/${name}`, 'utf8');

const NAMES = ['turnstile.fsm', 'link.fsm', 'diagrams/mail.fsm', 'diagrams/player.puml'];

const code = new Workbench({
  files: Object.fromEntries(NAMES.map((name) => [path.basename(name), fixture(name)])),
  isTrusted: true,
  viewport: { width: 1360, height: 1000 },
  settings: {
    'breadcrumbs.enabled': false,
    'editor.fontSize': 13,
    'editor.hover.enabled': 'off',
    'editor.lightbulb.enabled': 'off',
    'workbench.activityBar.location': 'hidden',
    'workbench.colorTheme': 'Default Dark Modern',
  },
});

async function capture(name: string, selector: string): Promise<void> {
  await code.diagram.drawn();
  await code.page.mouse.move(0, 0);
  await code.page
    .locator(selector)
    .screenshot({ path: `../docs/images/${name}.png`, animations: 'disabled' });
}

async function main(): Promise<void> {
  fs.mkdirSync('../docs/images', { recursive: true });
  await code.start();
  const { diagram, page } = code;
  const panel = 'iframe.webview.ready';

  const goTo = (name: string) => page.getByRole('tab', { name: new RegExp(`^${name}`) }).click();

  for (const name of NAMES.toReversed()) await code.open(path.basename(name));
  await code.command('View: Toggle Primary Side Bar Visibility');
  await code.verdict('Not homing').click();
  await code.command('Problems: Focus on Problems View');
  await code.problem('non-homing-pair').waitFor();
  await code.editor.locator('.view-lines').hover({ position: { x: 300, y: 200 } });
  await page.mouse.wheel(0, -500);
  await code.editor.locator('.codelens-decoration', { hasText: 'Not homing' }).waitFor();
  await diagram.tab('Witness');
  await capture('overview', '.monaco-workbench');
  await diagram.tab('Pairs');
  await capture('pairs', panel);

  await goTo('link.fsm');
  await diagram.frame.locator('.verdict.homing').waitFor();
  await diagram.tab('Test');
  await capture('test', panel);
  await code.command('View: Toggle Panel Visibility');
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

  await page.setViewportSize({ width: 256, height: 256 });
  await page.goto(pathToFileURL('media/icon.svg').href);
  await page.screenshot({ path: 'media/icon.png', omitBackground: true });
}

void main().finally(() => code.stop());
