// Asks for a file to use with a machine: an open one, one from the workspace, or any other.

import * as vscode from 'vscode';
import { fileName, withoutIcons } from './wording';

/** The list is for the usual case. "Browse" reaches the rest. */
const MAX_LISTED_FILES = 1000;

export interface Question {
  title: string;
  /** The workspace's files that are likely to be meant. */
  glob: string;
  /** The machine itself, which is not offered. */
  beside: vscode.TextDocument;
}

export async function pickFile({ title, glob, beside }: Question): Promise<vscode.Uri | undefined> {
  const open = vscode.window.tabGroups.all
    .flatMap(({ tabs }) => tabs)
    .flatMap(({ input }) => (input instanceof vscode.TabInputText ? [input.uri] : []));
  const list = async () => {
    const found = await vscode.workspace.findFiles(glob, undefined, MAX_LISTED_FILES);
    found.sort((a, b) => a.path.localeCompare(b.path));
    const files = new Map([...found, ...open].map((uri) => [uri.toString(), uri]));
    files.delete(beside.uri.toString());
    const items = [...files.values()].map((uri) => {
      const [name, path] = [fileName(uri), vscode.workspace.asRelativePath(uri)];
      return {
        label: withoutIcons(name),
        description: path === name ? '' : withoutIcons(path),
        uri,
      };
    });
    return [...items, { label: '$(folder-opened) Browse…', alwaysShow: true, uri: undefined }];
  };
  const choice = await vscode.window.showQuickPick(list(), { title, matchOnDescription: true });
  if (!choice || choice.uri) return choice?.uri;
  const defaultUri = beside.isUntitled ? undefined : vscode.Uri.joinPath(beside.uri, '..');
  return (await vscode.window.showOpenDialog({ title, defaultUri }))?.[0];
}
