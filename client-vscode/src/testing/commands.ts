// The commands that belong to the Testing view.

import * as vscode from 'vscode';
import { STEP_THROUGH } from '../notify';
import { pickFile } from '../pick-file';
import { fileName, withoutLinks, withoutVerdict } from '../wording';
import type { TestingView } from './view';

/** What VS Code passes to the button on a failure's message. */
export interface FailureSource {
  test: vscode.TestItem;
  message: vscode.TestMessage;
}

export async function stepThrough(view: TestingView, source: FailureSource): Promise<void> {
  const replay = view.replayOf(source.test, source.message);
  if (!replay) throw new Error('This run is no longer kept. Run the test again.');
  await vscode.commands.executeCommand('homing.showDiagram', replay);
}

export async function checkLog(view: TestingView, machine: vscode.TextDocument): Promise<void> {
  const log = await pickFile({
    title: `Check a log against ${fileName(machine.uri)}`,
    glob: '**/*.{log,trace,txt,csv,jsonl,ndjson}',
    beside: machine,
  });
  const outcome = log && (await view.checkLog(machine, log));
  if (!outcome || outcome.state === 'skipped') return;
  const text = withoutLinks(`${fileName(log)}: ${withoutVerdict(outcome.text)}`);
  if (outcome.state === 'passed') {
    void vscode.window.showInformationMessage(text);
    return;
  }
  const place = outcome.messages?.find(({ location }) => location?.uri === log)?.location;
  const choices = [...(place ? ['Go to Line'] : []), ...(outcome.replay ? [STEP_THROUGH] : [])];
  const choice = await vscode.window.showWarningMessage(text, ...choices);
  if (choice === STEP_THROUGH) {
    await vscode.commands.executeCommand('homing.showDiagram', outcome.replay);
  } else if (choice && place) {
    await vscode.window.showTextDocument(place.uri, { selection: place.range });
  }
}
