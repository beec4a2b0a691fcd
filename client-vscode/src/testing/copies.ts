// The command line reads temporary copies of the editor's documents, so that unsaved edits count.

import fs from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import * as vscode from 'vscode';
import type { Runnables } from '../protocol';
import { fileName } from '../wording';
import type { MachineFile } from './arguments';

export async function withCopies<T>(use: (copies: Copies) => Promise<T>): Promise<T> {
  const copies = new Copies(await fs.mkdtemp(path.join(tmpdir(), 'homing-run-')));
  try {
    return await use(copies);
  } finally {
    await fs.rm(copies.folder, { recursive: true, force: true });
  }
}

export class Copies {
  /** Each copy has a folder to itself, so that it can keep its document's name. */
  private readonly subfolders: string[] = [];

  constructor(readonly folder: string) {}

  /** Gives the copy's path. */
  async add(document: vscode.TextDocument): Promise<string> {
    const subfolder = path.join(this.folder, String(this.subfolders.length));
    const [file, text] = [path.join(subfolder, fileName(document.uri)), document.getText()];
    this.subfolders.push(subfolder);
    await fs.mkdir(subfolder);
    await fs.writeFile(file, text);
    return file;
  }

  async machine(
    document: vscode.TextDocument,
    { format, diagram }: Runnables,
  ): Promise<MachineFile> {
    const settings = vscode.workspace.getConfiguration('homing');
    return {
      path: await this.add(document),
      format,
      diagram,
      otherwise: settings.get('otherwise', ''),
      hide: settings.get('hide', []),
      budget: settings.get('budget', null),
    };
  }

  /** Messages name the copies, whose folders mean nothing to the user. */
  withoutFolders(message: string): string {
    return this.subfolders.reduce(
      (text, folder) => text.replaceAll(folder + path.sep, ''),
      message,
    );
  }
}
