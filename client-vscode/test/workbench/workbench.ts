// A real VS Code in headless Chromium, with a clean profile and the packaged extension.

import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { type Browser, type Locator, type Page, chromium } from 'playwright-core';
import { Diagram } from './diagram';
import { PATIENCE_MS, until } from './wait';

const QUIET_SETTINGS = {
  'chat.disableAIFeatures': true,
  'editor.minimap.enabled': false,
  'extensions.autoCheckUpdates': false,
  'extensions.ignoreRecommendations': true,
  'files.autoSave': 'off',
  'git.enabled': false,
  'json.schemaDownload.enable': false,
  'remote.autoForwardPorts': false,
  'security.workspace.trust.banner': 'never',
  'security.workspace.trust.startupPrompt': 'never',
  'telemetry.telemetryLevel': 'off',
  'workbench.editor.enablePreview': false,
  'workbench.editor.useModal': 'off',
  'workbench.enableExperiments': false,
  // A tooltip under the resting mouse would catch the next click.
  'workbench.hover.delay': 3_600_000,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.startupEditor': 'none',
  'workbench.welcomePage.walkthroughs.openOnInstall': false,
};

export type Scenario = (name: string, run: () => Promise<void>) => void;

export interface Setup {
  /** The workspace's files, by name. */
  files: Record<string, string>;
  settings?: object;
  isTrusted: boolean;
  viewport: { width: number; height: number };
}

export class Workbench {
  /** Short, because it holds a Unix socket. */
  private readonly root = fs.mkdtempSync(path.join(tmpdir(), 'homing-'));
  readonly folder = path.join(this.root, 'machines');
  readonly extensions = path.join(this.root, 'extensions');
  private readonly data = path.join(this.root, 'data');
  private server: ChildProcess | undefined;
  private browser: Browser | undefined;
  page!: Page;

  constructor(private readonly setup: Setup) {}

  async start(): Promise<void> {
    for (const [name, text] of Object.entries(this.setup.files))
      write(path.join(this.folder, name), text);
    const settings = JSON.stringify({ ...QUIET_SETTINGS, ...this.setup.settings });
    write(path.join(this.data, 'User', 'settings.json'), settings);
    const url = await this.serve();
    this.browser = await chromium.launch({
      executablePath: findChromium(),
      args: [
        '--disable-gpu',
        '--disable-quic',
        '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
      ],
    });
    this.page = await this.browser.newPage({ viewport: this.setup.viewport });
    this.page.setDefaultTimeout(PATIENCE_MS);
    await this.page.goto(`${url}/?folder=${encodeURIComponent(this.folder)}`);
    await this.page
      .locator('.explorer-folders-view .monaco-list-row')
      .first()
      .waitFor({ timeout: 2 * PATIENCE_MS });
  }

  async stop(): Promise<void> {
    await this.browser?.close();
    if (this.server && this.killServer()) await once(this.server, 'exit');
    fs.rmSync(this.root, { recursive: true, force: true, maxRetries: 5 });
  }

  get diagram(): Diagram {
    return new Diagram(this.page);
  }

  /** The editor of the first group. */
  get editor(): Locator {
    return this.page
      .locator('.editor-group-container .editor-instance .monaco-editor[data-uri]')
      .first();
  }

  verdict(text: string | RegExp): Locator {
    return this.page.locator('.statusbar-item[id="homing.homing.verdict"]', { hasText: text });
  }

  problem(text: string | RegExp): Locator {
    return this.page.locator('.markers-panel .monaco-list-row', { hasText: text }).first();
  }

  notification(text: string | RegExp): Locator {
    return this.page.locator('.notification-toast', { hasText: text });
  }

  line(text: string): Locator {
    // The editor draws spaces as U+00A0.
    const pattern = text.replace(/[^\w ]/g, '\\$&').replaceAll(' ', '\\s+');
    return this.editor.locator('.view-line', { hasText: new RegExp(pattern) });
  }

  async cursorOnLine(line: number): Promise<void> {
    await this.editor
      .locator('.active-line-number', { hasText: new RegExp(`^${line}$`) })
      .waitFor();
  }

  async command(title: string): Promise<void> {
    await this.pick(`>${title}`, title);
  }

  /** Opens a file from the Explorer, in the first group. */
  async open(name: string): Promise<void> {
    await this.command('View: Focus First Editor Group');
    await this.page
      .locator('.explorer-folders-view')
      .getByRole('treeitem', { name: new RegExp(`^${name}`) })
      .dblclick();
    await this.editor.and(this.page.locator(`[data-uri$="/${name}"]`)).waitFor();
  }

  /** Opens a file by its name, from any folder, in the first group. */
  async find(name: string): Promise<void> {
    await this.command('View: Focus First Editor Group');
    await this.pick(name, name);
    await this.editor.and(this.page.locator(`[data-uri$="/${name}"]`)).waitFor();
  }

  /** Takes an item from the list that a command has opened. */
  async choose(label: string | RegExp): Promise<void> {
    await this.page.locator('.quick-input-list .monaco-list-row', { hasText: label }).click();
  }

  async goTo(line: number, column: number): Promise<void> {
    await this.command('View: Focus First Editor Group');
    await this.pick(`:${line}:${column}`, `line ${line}`);
    await this.cursorOnLine(line);
  }

  async codeAction(title: string | RegExp): Promise<void> {
    const rows = this.page.locator('.action-widget .monaco-list-row.action');
    await until(`the action ${String(title)} is offered`, async () => {
      await this.page.keyboard.press('Escape');
      await this.page.keyboard.press('Control+.');
      await rows.filter({ hasText: title }).first().waitFor({ timeout: 5000 });
      return true;
    });
    await until(`the action ${String(title)} is focused`, async () => {
      if (await rows.and(this.page.locator('.focused')).filter({ hasText: title }).isVisible())
        return true;
      await this.page.keyboard.press('ArrowDown');
      return false;
    });
    await this.page.keyboard.press('Enter');
  }

  /** Replaces the user's settings for this machine, which in code-server is a remote one. */
  async changeSettings(settings: object): Promise<void> {
    await this.command('View: Focus First Editor Group');
    await this.command('Preferences: Open Remote Settings (JSON)');
    await this.editor.and(this.page.locator('.focused[data-uri$="/settings.json"]')).waitFor();
    await this.page.keyboard.press('Control+A');
    await this.page.keyboard.insertText(JSON.stringify(settings));
    const tab = this.page.locator('.tab[data-resource-name="settings.json"]');
    await tab.and(this.page.locator('.dirty')).waitFor();
    await this.command('File: Save without Formatting');
    await tab.and(this.page.locator(':not(.dirty)')).waitFor();
    await this.closeTab('settings.json');
  }

  async closeTab(title: string): Promise<void> {
    const tab = this.page.locator('.tab', { hasText: title });
    await tab.click({ button: 'middle' });
    await tab.waitFor({ state: 'detached' });
  }

  /** The language servers that this workbench has started, and no others. */
  serverProcesses(): number[] {
    return execFileSync('ps', ['-eo', 'pid=,pgid=,args='], { encoding: 'utf8' })
      .split('\n')
      .map((row) => row.trim().split(/\s+/))
      .filter(
        ([, group, program, verb]) =>
          Number(group) === this.server?.pid && program?.startsWith(this.root) && verb === 'lsp',
      )
      .map(([pid]) => Number(pid));
  }

  private killServer(): boolean {
    const { pid, exitCode, signalCode } = this.server ?? {};
    return (
      pid !== undefined && exitCode === null && signalCode === null && process.kill(-pid, 'SIGKILL')
    );
  }

  /** Types into the quick input until its best match has the label. */
  private async pick(text: string, label: string): Promise<void> {
    const box = this.page.locator('.quick-input-box input');
    await until(`"${text}" can be picked`, async () => {
      if (await box.isVisible()) await this.page.keyboard.press('Escape');
      await this.page.keyboard.press('F1');
      await box.fill(text, { timeout: 5000 });
      await this.page
        .locator('.quick-input-list .monaco-list-row.focused', { hasText: label })
        .waitFor({ timeout: 5000 });
      return true;
    });
    await this.page.keyboard.press('Enter');
  }

  private async serve(): Promise<string> {
    const program = required('HOMING_CODE_SERVER');
    const config = path.join(this.root, 'config.yaml');
    write(config, 'bind-addr: 127.0.0.1:0\nauth: none\n');
    const args = [
      '--config',
      config,
      '--user-data-dir',
      this.data,
      '--extensions-dir',
      this.extensions,
    ];
    // Neither Rust nor a `homing` is on this PATH, so only the bundled server can run.
    const env = { PATH: '/usr/bin:/bin', HOME: this.root, TMPDIR: this.root };
    execFileSync(program, [...args, '--install-extension', required('HOMING_VSIX')], { env });

    if (this.setup.isTrusted) args.push('--disable-workspace-trust');
    const server = spawn(program, args, { env, detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
    this.server = server;
    // Its own process group is out of Ctrl-C's reach. Playwright turns that signal into an exit.
    process.once('exit', () => this.killServer());
    let log = '';
    for (const stream of [server.stdout, server.stderr])
      stream.on('data', (data: Buffer) => (log += data.toString()));
    const address = () => /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(log)?.[1];
    await until('code-server listens', () => address() !== undefined || server.exitCode !== null);
    const url = address();
    if (url === undefined) throw new Error(`code-server ended:\n${log}`);
    return url;
  }
}

function write(file: string, text: string): void {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text);
}

function required(name: string): string {
  const value = process.env[name];
  if (!value) throw new Error(`${name} is not set. Run this through cargo xtask.`);
  return value;
}

export function findChromium(): string {
  const folders = process.env.PATH?.split(path.delimiter) ?? [];
  const candidates = ['chromium', 'chromium-browser', 'google-chrome'].flatMap((name) =>
    folders.map((folder) => path.join(folder, name)),
  );
  const found = process.env.CHROMIUM ?? candidates.find((file) => fs.existsSync(file));
  if (!found) throw new Error('Chromium is not on PATH. Install it, or set CHROMIUM.');
  return found;
}
