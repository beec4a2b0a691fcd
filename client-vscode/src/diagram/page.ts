// The panel's page. It holds nothing from the machine: the script builds all of that as text nodes.

import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';

export function page(webview: vscode.Webview, assets: vscode.Uri): string {
  const asset = (name: string) =>
    webview.asWebviewUri(vscode.Uri.joinPath(assets, name)).toString();
  const nonce = randomUUID();
  const policy = [
    "default-src 'none'",
    "base-uri 'none'",
    "form-action 'none'",
    `style-src ${webview.cspSource}`,
    // Graphviz is WebAssembly.
    `script-src 'nonce-${nonce}' 'wasm-unsafe-eval'`,
    // A webview can start a worker only from a blob, so it fetches the worker's source first.
    `connect-src ${webview.cspSource}`,
    'worker-src blob:',
  ].join('; ');
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="stylesheet" href="${asset('diagram.css')}">
<title>Homing</title>
</head>
<body data-worker="${asset('layout-worker.js')}">
<script nonce="${nonce}" src="${asset('diagram.js')}"></script>
</body>
</html>`;
}
