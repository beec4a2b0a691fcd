// Opens a test as code, or as a picture's source, in a new document.

import { execFile } from 'node:child_process';
import * as vscode from 'vscode';
import { openUntitled } from '../new-document';
import { NO_MACHINE, cancellably } from '../notify';
import type { Server } from '../server/server';
import { withoutIcons } from '../wording';
import { exportArguments } from './arguments';
import { withCopies } from './copies';

/** Each format has the name of its language in VS Code. */
const FORMATS = [
  { label: 'Python', format: 'python' },
  { label: 'Rust', format: 'rust' },
  { label: 'C', format: 'c' },
  { label: 'Graphviz DOT', format: 'dot' },
  { label: 'Mermaid', format: 'mermaid' },
];
/** VS Code keeps a larger document from extensions. */
const MAX_CODE_BYTES = 50 << 20;

export async function exportTest(server: Server, machine: vscode.TextDocument): Promise<void> {
  const runnables = await server.request('homing/runnables', machine, {});
  if (!runnables) throw new Error(NO_MACHINE);
  const derived = { label: 'A derived homing test', name: undefined };
  const written = runnables.tests.map(({ name }) => ({ label: withoutIcons(name), name }));
  const test =
    written.length > 0
      ? await vscode.window.showQuickPick([...written, derived], { title: 'Export which test?' })
      : derived;
  const choice = test && (await vscode.window.showQuickPick(FORMATS, { title: 'Export it as' }));
  if (!choice) return;

  const program = await server.program();
  const code = await cancellably('Exporting a test', (token) =>
    withCopies(async (copies) => {
      const file = await copies.machine(machine, runnables);
      const args = exportArguments(file, choice.format, test.name);
      const options = { cwd: copies.folder, maxBuffer: MAX_CODE_BYTES };
      return new Promise<string | undefined>((resolve, reject) => {
        const child = execFile(program, args, options, (error, stdout, stderr) => {
          if (token.isCancellationRequested) resolve(undefined);
          else if (!error) resolve(stdout);
          // A number is an exit status, and then the program has said what is wrong.
          else if (typeof error.code !== 'number') reject(new Error(error.message));
          else reject(new Error(copies.withoutFolders(stderr || stdout).trim()));
        });
        token.onCancellationRequested(() => child.kill());
      });
    }),
  );
  if (code !== undefined) await openUntitled(code, choice.format, vscode.ViewColumn.Active);
}
