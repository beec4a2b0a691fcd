// The bundled page that explains each diagnostic code.

import * as vscode from 'vscode';

export function documentationUri(extension: vscode.Uri): vscode.Uri {
  return vscode.Uri.joinPath(extension, 'dist', 'diagnostics.md');
}

export async function explain(extension: vscode.Uri, code: unknown): Promise<void> {
  const fragment = typeof code === 'string' ? code : '';
  const section = documentationUri(extension).with({ fragment });
  await vscode.commands.executeCommand('markdown.showPreviewToSide', section);
}

/** VS Code would open a link to a Markdown file as source, and at its top. */
export function linkToPreview(diagnostic: vscode.Diagnostic): void {
  if (typeof diagnostic.code !== 'object') return;
  const query = JSON.stringify([diagnostic.code.target.fragment]);
  diagnostic.code.target = vscode.Uri.from({ scheme: 'command', path: 'homing.explain', query });
}
