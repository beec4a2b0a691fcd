// Runs the command line for one item of the Testing view.

import * as vscode from 'vscode';
import type { Runnables } from '../protocol';
import { type Job, logArguments, testArguments } from './arguments';
import { type Copies, withCopies } from './copies';
import { type Ending, type Invocation, runCommand } from './process';
import type { System } from './system';

export interface Execution extends Omit<Invocation, 'args' | 'workingFolder'> {
  job: Job;
  document: vscode.TextDocument;
  runnables: Runnables;
  /** Undefined for the simulator, and for a log. */
  system: System | undefined;
}

export function execute(execution: Execution): Promise<Ending> {
  const { job, document, runnables, system, program } = execution;
  return withCopies(async (copies) => {
    const machine = await copies.machine(document, runnables);
    let args: string[];
    if (job.kind === 'log') {
      args = logArguments(machine, await logPath(vscode.Uri.parse(job.uri), copies));
    } else {
      const block = runnables.tests.find(({ name }) => job.kind === 'block' && name === job.name);
      const replay =
        job.kind === 'saved' ? await logPath(vscode.Uri.parse(job.uri), copies) : undefined;
      const target = { program, adapter: system?.adapter, start: block?.start ?? null, replay };
      args = testArguments(job, machine, target);
    }
    const ending = await runCommand({
      ...execution,
      args,
      workingFolder: system?.workingFolder ?? copies.folder,
      onErrorLine: (line) => execution.onErrorLine(copies.withoutFolders(line)),
    });
    return { ...ending, errors: copies.withoutFolders(ending.errors) };
  });
}

/** A saved log is read where it is: it may be larger than VS Code lets an extension open. */
async function logPath(log: vscode.Uri, copies: Copies): Promise<string> {
  const isUnsaved = vscode.workspace.textDocuments.some(
    ({ uri, isDirty }) => isDirty && uri.toString() === log.toString(),
  );
  if (log.scheme === 'file' && !isUnsaved) return log.fsPath;
  return copies.add(await vscode.workspace.openTextDocument(log));
}
