import assert from 'node:assert/strict';
import { until } from './wait';
import type { Scenario, Workbench } from './workbench';

export function editingTests(code: Workbench, scenario: Scenario): void {
  // First, while no .fsm file has activated the extension or started the server.
  scenario('a DOT machine is checked, and keeps its language', async () => {
    await code.open('lamp.dot');
    await code.command('Problems: Focus on Problems View');
    await code
      .problem(/non-homing-pair/)
      .filter({ hasText: 'dim' })
      .filter({ hasText: 'bright' })
      .waitFor();
    await code.verdict('Not homing: 1 pair').waitFor();
    assert.equal(await code.page.locator('[id="status.editor.mode"]').innerText(), 'Plain Text');
  });

  scenario('a DOT machine converts to .fsm', async () => {
    await code.command('Homing: Convert to .fsm');
    await code.line('dim -- press / click -> bright').waitFor();
    await code.page.locator('[id="status.editor.mode"]', { hasText: 'State Machine' }).waitFor();
    await code.command('View: Revert and Close Editor');
  });

  scenario('a plain graph stays silent, and a table waits to be asked', async () => {
    await code.open('graph.dot');
    await code.open('table.csv');
    await code.verdict(/./).waitFor({ state: 'hidden' });
    await code.command('Homing: Check This File as a Machine');
    await code.problem('table.csv').waitFor();
    // The graph was opened before the table, so its answer has had its turn.
    assert.equal(await code.problem('graph.dot').count(), 0);
    await code.command('Homing: Stop Checking This File');
    await code.problem('table.csv').waitFor({ state: 'detached' });
    await code.command('View: Close All Editors');
    await code.problem('lamp.dot').waitFor({ state: 'detached' });
  });

  scenario('a pair and its witness are in Problems, and the code opens its section', async () => {
    await code.open('lock.fsm');
    const pair = code.problem('non-homing-pair');
    await pair
      .filter({ hasText: /\bunlocked\b/ })
      .filter({ hasText: /\blocked\b/ })
      .waitFor();
    await code.problem(/lock\.fsm.*knock.*thud/).waitFor();

    await pair.getByText('non-homing-pair').click();
    const heading = code.page
      .frameLocator('iframe.webview.ready[src*="markdown-language-features"]')
      .frameLocator('#active-frame')
      .locator('#non-homing-pair');
    await until('the section is at the top of the preview', () =>
      heading.evaluate((element) => Math.abs(element.getBoundingClientRect().top) < 80),
    );
    await code.closeTab('Preview diagnostics.md');
  });

  scenario('typing a fix makes the problem go', async () => {
    await code.goTo(5, 'locked -- knock / thud'.length + 1);
    await code.page.keyboard.type('_rattle');
    await code.problem('non-homing-pair').waitFor({ state: 'detached' });
    await code.verdict(/^\s*Homing\s*$/).waitFor();
  });

  scenario('hovering a state gives its partner and first input', async () => {
    await code.goTo(2, 3);
    await code.command('Show or Focus Hover');
    await code.page
      .locator('.monaco-hover:visible', { hasText: /\blocked\b/ })
      .filter({ hasText: 'knock' })
      .waitFor();
    await code.page.keyboard.press('Escape');
  });

  scenario('a code action inserts a valid test', async () => {
    await code.codeAction('Insert homing test');
    await code.line('knock / thud_rattle => locked').waitFor();
    await code.line('knock / thud => unlocked').waitFor();
    await code.editor.locator('.codelens-decoration', { hasText: 'Valid test' }).waitFor();
    assert.equal(await code.problem('lock.fsm').count(), 0);
  });

  scenario('the inserted test, which is not yet saved, exports as code', async () => {
    await code.command('Homing: Export a Test as Code');
    await code.choose(/^home/);
    await code.choose('Python');
    await code.line('"thud_rattle": "locked"').waitFor();
    await code.page.locator('[id="status.editor.mode"]', { hasText: 'Python' }).waitFor();
    await code.command('View: Revert and Close Editor');
  });

  scenario('a setting applies without a restart', async () => {
    await code.open('repair.fsm');
    await code.problem('non-homing-pair').locator('.codicon-warning').waitFor();
    await code.changeSettings({ 'homing.diagnostics.severity': { 'non-homing-pair': 'error' } });
    await code.problem('non-homing-pair').locator('.codicon-error').waitFor();
  });

  scenario('a quick fix repairs the machine', async () => {
    await code.goTo(2, 3);
    await code.codeAction('makes the machine homing');
    await code.verdict(/^\s*Homing\s*$/).waitFor();
  });

  scenario('the lens catches up when the focus leaves just after an edit', async () => {
    await code.open('empty.fsm');
    for (const [lines, verdict] of [
      ['a -- x / 0 -> b\nb -- x / 0 -> a\n', /^Not homing/],
      ['a -- y / 1 -> a\nb -- y / 2 -> b\n', /^Homing/],
    ] as const) {
      await code.command('View: Focus First Editor Group');
      await code.page.keyboard.insertText(lines);
      await code.page.keyboard.press('Control+Shift+E');
      await code.editor.locator('.codelens-decoration', { hasText: verdict }).waitFor();
    }
    await code.command('View: Revert and Close Editor');
  });

  scenario("the walkthrough's statechart is mended as its comment says", async () => {
    await code.command('Homing: Open an Example Statechart');
    await code.verdict('Not homing').waitFor();
    await code.line('check --> AwaitPin').click();
    await code.page.keyboard.press('End');
    await code.page.keyboard.insertText(' / buzz');
    await code.verdict(/^\s*Homing\s*$/).waitFor();
    await code.command('View: Revert and Close Editor');
  });

  scenario('in Markdown, on request, the machine is the diagram at the cursor', async () => {
    await code.open('design.md');
    await code.goTo(5, 1);
    await code.command('Homing: Check This File as a Machine');
    await code.verdict('Not homing: 1 pair').waitFor();
    await code.goTo(12, 1);
    await code.verdict(/^\s*Homing\s*$/).waitFor();
    await code.closeTab('design.md');
  });

  scenario('a snippet starts a machine', async () => {
    await code.open('empty.fsm');
    await code.page.keyboard.type('machine');
    const snippet = code.page.locator('.suggest-widget .monaco-list-row .codicon-symbol-snippet');
    await until('the snippet is suggested', async () => {
      await code.page.keyboard.press('Escape');
      await code.page.keyboard.press('Control+Space');
      await snippet.click({ timeout: 5000 });
      return true;
    });
    await code.line('on -- press / dark -> off').waitFor();
    await code.verdict(/^\s*Homing\s*$/).waitFor();
    await code.command('View: Revert and Close Editor');
  });
}
