// Failures that are kept as regression tests: those of `lock.fsm` are logs in `lock.fsm.failures/`.

import * as vscode from 'vscode';
import type { Run } from './report';

const FOLDER_SUFFIX = '.failures';
export const SAVED_GLOB = `{**/*${FOLDER_SUFFIX},**/*${FOLDER_SUFFIX}/*}`;
/** A file's name says which inputs failed, as far as they fit in this many characters. */
const MAX_STEM_LENGTH = 40;

export async function savedFailures(machine: vscode.Uri): Promise<vscode.Uri[]> {
  const folder = folderOf(machine);
  const entries = await vscode.workspace.fs.readDirectory(folder).then(undefined, () => []);
  return entries
    .filter(([name, type]) => type & vscode.FileType.File && !name.startsWith('.'))
    .map(([name]) => vscode.Uri.joinPath(folder, name));
}

/** Gives the file that has the run. One that was saved before is not saved again. */
export async function saveRun(machine: vscode.Uri, run: Run): Promise<vscode.Uri> {
  if (machine.scheme === 'untitled') throw new Error('Save the machine first.');
  const { result, input } = run;
  const trace = (run.trace ?? []).map(({ input, output }) => ({ input, output }));
  const bytes = Buffer.from(`${JSON.stringify({ result, trace, input })}\n`);
  const inputs = [...trace, { input }].map(({ input }) => input).join(' ');
  const words = inputs.replace(/[^\p{L}\p{N}_]+/gu, '-');
  const stem =
    Array.from(words).slice(-MAX_STEM_LENGTH).join('').replace(/^-|-$/g, '') || 'failure';
  for (let number = 1; ; number++) {
    const name = `${stem}${number > 1 ? `-${number}` : ''}.jsonl`;
    const file = vscode.Uri.joinPath(folderOf(machine), name);
    const taken = await vscode.workspace.fs.readFile(file).then(undefined, ignoreIfMissing);
    if (!taken) await vscode.workspace.fs.writeFile(file, bytes);
    if (!taken || bytes.equals(taken)) return file;
  }
}

/** The machine that a saved failure, or the folder of them, belongs to. */
export function machineOf(saved: vscode.Uri): vscode.Uri {
  return saved.with({ path: saved.path.slice(0, saved.path.lastIndexOf(FOLDER_SUFFIX)) });
}

function folderOf(machine: vscode.Uri): vscode.Uri {
  return machine.with({ path: machine.path + FOLDER_SUFFIX });
}

function ignoreIfMissing(error: unknown): undefined {
  if (error instanceof vscode.FileSystemError && error.code === 'FileNotFound') return undefined;
  throw error;
}
