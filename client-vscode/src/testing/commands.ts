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
  const { replay } = view.failureOf(source.test, source.message);
  await vscode.commands.executeCommand('homing.showDiagram', replay);
}

/** The button in the view passes its item, and the one on a message that message too. */
export async function saveFailure(view: TestingView, source: FailureSource | vscode.TestItem) {
  const files = await ('test' in source
    ? view.save(source.test, source.message)
    : view.save(source));
  const names = files.map((file) => vscode.workspace.asRelativePath(file)).join(', ');
  const text = `Saved ${names}, to be replayed with the machine's tests.`;
  void vscode.window.showInformationMessage(withoutLinks(text));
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
  const places = outcome.messages?.map(({ location }) => location);
  const place = places?.find((location) => location?.uri.toString() === log.toString());
  const replay = outcome.failures?.[0]?.replay;
  const choices = [...(place ? ['Go to Line'] : []), ...(replay ? [STEP_THROUGH] : [])];
  const choice = await vscode.window.showWarningMessage(text, ...choices);
  if (choice === STEP_THROUGH) {
    await vscode.commands.executeCommand('homing.showDiagram', replay);
  } else if (choice && place) {
    await vscode.window.showTextDocument(place.uri, { selection: place.range });
  }
}
