// A window of a real VS Code in headless Chromium, as a scenario sees it.

import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { type Browser, type Locator, type Page, chromium } from 'playwright-core';
import { CodeServer, write } from './code-server';
import { Diagram } from './diagram';
import { Testing } from './testing';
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
  // The palette would put an earlier scenario's command before a better match.
  'workbench.commandPalette.history': 0,
  'workbench.editor.enablePreview': false,
  'workbench.editor.useModal': 'off',
  'workbench.enableExperiments': false,
  // A tooltip under the resting mouse would catch the next click.
  'workbench.hover.delay': 3_600_000,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.startupEditor': 'none',
  'workbench.welcomePage.walkthroughs.openOnInstall': false,
};

export interface Setup {
  /** The files that the workspace has from the start, by name. */
  files?: Record<string, string>;
  settings?: object;
  isUntrusted?: boolean;
  viewport?: { width: number; height: number };
}

export class Workbench {
  readonly workspace: string;
  readonly diagram: Diagram;
  readonly testing: Testing;
  /** Where the scenario's files are. */
  private folder: string;

  private constructor(
    readonly server: CodeServer,
    private readonly browser: Browser,
    readonly page: Page,
  ) {
    this.folder = this.workspace = path.join(server.root, 'machines');
    this.diagram = new Diagram(page);
    this.testing = new Testing(page, this.editor);
  }

  static async start(setup: Setup = {}): Promise<Workbench> {
    const { files = {}, settings, isUntrusted, viewport = { width: 1400, height: 900 } } = setup;
    const browser = await chromium.launch({
      executablePath: findChromium(),
      args: [
        '--disable-gpu',
        '--disable-quic',
        '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
      ],
    });
    const code = new Workbench(new CodeServer(), browser, await browser.newPage({ viewport }));
    try {
      fs.mkdirSync(code.workspace);
      for (const [name, text] of Object.entries(files)) code.write(name, text);
      const url = await code.server.start({ ...QUIET_SETTINGS, ...settings }, !isUntrusted);
      code.page.setDefaultTimeout(PATIENCE_MS);
      await code.page.goto(`${url}/?folder=${encodeURIComponent(code.workspace)}`);
      await until('the window has loaded', () => code.server.drive('isReady'), 2 * PATIENCE_MS);
      return code;
    } catch (error) {
      await code.stop();
      throw error;
    }
  }

  async stop(): Promise<void> {
    await this.browser.close();
    await this.server.stop();
  }

  /**
   * Empties the window and the workspace. Later files go in a new folder, because VS Code and the
   * extension remember things by a file's path, such as its lenses.
   */
  async reset(): Promise<void> {
    await this.page.mouse.move(0, 0);
    await this.server.drive('reset');
    const leftovers = this.page.locator('.tab, .notification-toast, iframe.webview');
    await leftovers.first().waitFor({ state: 'detached' });
    assert.deepEqual(fs.readdirSync(this.workspace), []);
    this.folder = fs.mkdtempSync(path.join(this.workspace, 'scenario-'));
  }

  // Setting the scene.

  /** The path of one of the scenario's files. */
  file(name: string): string {
    return path.join(this.folder, name);
  }

  write(name: string, text: string): void {
    write(this.file(name), text);
  }

  /** Opens a file in the first group, with the focus. With `text` it writes the file first. */
  async open(name: string, text?: string): Promise<void> {
    if (text !== undefined) this.write(name, text);
    await this.server.drive('open', this.file(name));
    await this.editorOf(name).waitFor();
  }

  /** Opens the first machine, and waits for the verdict that brings its commands to the palette. */
  async openMachine(name: string, text?: string): Promise<void> {
    await this.open(name, text);
    await this.verdict().waitFor();
  }

  /** Opens a machine, and its diagram on this tab. */
  async openDiagram(name: string, text: string, tab = 'Machine'): Promise<void> {
    await this.openMachine(name, text);
    await this.verdict().click();
    await this.diagram.find('.node').first().waitFor();
    if (tab !== 'Machine') await this.diagram.tab(tab);
  }

  async goTo(line: number, column: number): Promise<void> {
    await this.server.drive('goTo', line, column);
    await this.cursorOnLine(line);
  }

  /** Changes the user's settings, until the scenario ends. */
  async configure(settings: Record<string, unknown>): Promise<void> {
    await this.server.drive('configure', settings);
  }

  /** Runs one of VS Code's commands by its id, and waits until it has finished. */
  async execute(command: string, ...args: unknown[]): Promise<void> {
    await this.server.drive('execute', command, ...args);
  }

  async showProblems(): Promise<void> {
    await this.execute('workbench.panel.markers.view.focus');
  }

  // What a user does.

  /** Runs a command from the palette, which lists only those that were enabled when it opened. */
  async command(title: string): Promise<void> {
    await this.execute('workbench.action.quickOpen', `>${title}`);
    await this.page.locator('.quick-input-list .focused', { hasText: title }).waitFor();
    await this.page.keyboard.press('Enter');
  }

  /** Takes an item from the list that a command has opened. */
  async choose(label: string | RegExp): Promise<void> {
    await this.page.locator('.quick-input-list .monaco-list-row', { hasText: label }).click();
  }

  /** Takes one of the actions at the cursor, which must be on a word of a machine. */
  async codeAction(title: string): Promise<void> {
    // VS Code closes the list when the editor's layout changes, as a first run button can make it.
    // It drops the request when it makes its own, a moment after the cursor or a problem changes.
    await this.annotated();
    await until('VS Code has asked for actions', () => this.server.drive('hasAskedForActions'));
    await this.page.keyboard.press('Control+.');
    const action = this.page.locator('.action-widget .action', { hasText: title }).first();
    await action.waitFor();
    // The list ignores the mouse until that has moved.
    await this.page.mouse.move(1, 1);
    await action.click();
  }

  async closeTab(title: string): Promise<void> {
    const tab = this.page.locator('.tab', { hasText: title });
    await tab.click({ button: 'middle' });
    await tab.waitFor({ state: 'detached' });
  }

  // What a user sees.

  /** The editor of the first group. */
  get editor(): Locator {
    return this.page
      .locator('.editor-group-container .editor-instance .monaco-editor[data-uri]')
      .first();
  }

  /** The same, while it shows this file. */
  editorOf(name: string): Locator {
    return this.editor.and(this.page.locator(`[data-uri$="/${name}"]`));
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

  /** A lens that can be clicked. One that VS Code shows from its cache cannot. */
  lens(text: string | RegExp): Locator {
    return this.editor.locator('.codelens-decoration a', { hasText: text });
  }

  /** Waits for a machine's lenses and run buttons, which move its text as they come. */
  async annotated(): Promise<void> {
    await this.lens('').first().waitFor();
    await this.editor.locator('.testing-run-glyph').first().waitFor();
  }

  /** The verdict in the status bar, if the pattern matches all of it. */
  verdict(text = 'Homing|Not homing.*|Undecided|Has errors'): Locator {
    const hasText = new RegExp(`^\\s*(${text})\\s*$`);
    return this.page.locator('.statusbar-item[id="homing.homing.verdict"]', { hasText });
  }

  language(name: string): Locator {
    return this.page.locator('[id="status.editor.mode"]', { hasText: name });
  }

  problem(text: string | RegExp): Locator {
    return this.page.locator('.markers-panel .monaco-list-row', { hasText: text }).first();
  }

  notification(text: string | RegExp): Locator {
    return this.page.locator('.notification-toast', { hasText: text });
  }
}

function findChromium(): string {
  const folders = process.env.PATH?.split(path.delimiter) ?? [];
  const candidates = ['chromium', 'chromium-browser', 'google-chrome'].flatMap((name) =>
    folders.map((folder) => path.join(folder, name)),
  );
  const found = process.env.CHROMIUM ?? candidates.find((file) => fs.existsSync(file));
  if (!found) throw new Error('Chromium is not on PATH. Install it, or set CHROMIUM.');
  return found;
}
