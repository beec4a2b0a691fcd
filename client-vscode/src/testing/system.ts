// Decides what a machine's tests run against: the adapter that the settings name, or the simulator.
//
// An adapter is a command, so it comes only from the settings and never from the machine's text.

import { homedir } from 'node:os';
import * as vscode from 'vscode';
import { type Adapter, expandCommand, readAdapters } from './adapters';

/** An adapter that is ready to start. */
export interface System {
  adapter: Adapter;
  workingFolder: string;
}

/** The first entry of `homing.adapters` that is for this machine. Throws if the setting is faulty. */
export function adapterFor(document: vscode.TextDocument): Adapter | undefined {
  const folder = vscode.workspace.getWorkspaceFolder(document.uri);
  return adaptersIn(document.uri).find(({ files }) => {
    const patterns = folder ? [files, globIn(folder, files)] : [files];
    return patterns.some((pattern) => vscode.languages.match({ pattern }, document) > 0);
  });
}

export function adaptersIn(scope: vscode.Uri): Adapter[] {
  return readAdapters(vscode.workspace.getConfiguration('homing', scope).get('adapters', []));
}

export function globIn(folder: vscode.WorkspaceFolder, files: string): vscode.RelativePattern {
  return new vscode.RelativePattern(folder, files.replace(/^\.\//, ''));
}

/** Undefined stands for the simulator. */
export function systemFor(document: vscode.TextDocument): System | undefined {
  const adapter = adapterFor(document);
  if (!adapter) return undefined;
  // Even the user's own adapter runs in the workspace, where a relative path finds its files.
  if (!vscode.workspace.isTrusted)
    throw new Error('An adapter starts only in a trusted workspace.');
  // A file from elsewhere does not make its own folder the working one, for that is not trusted.
  const folder =
    vscode.workspace.getWorkspaceFolder(document.uri) ?? vscode.workspace.workspaceFolders?.[0];
  const workspaceFolder = folder?.uri.fsPath ?? homedir();
  const command = expandCommand(adapter, { file: document.uri.fsPath, workspaceFolder });
  return { adapter: { ...adapter, command }, workingFolder: workspaceFolder };
}

export function systemText(adapter: Adapter | undefined): string {
  return adapter ? adapter.command.join(' ') : 'built-in simulator';
}
