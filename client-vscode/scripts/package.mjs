// Usage: node scripts/package.mjs BINARY TARGET OUT.vsix, after `npm run build`.
import { createVSIX } from '@vscode/vsce';
import { chmodSync, cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import process from 'node:process';

const [binary, target, packagePath] = process.argv.slice(2);
const stage = mkdtempSync(path.join(tmpdir(), 'homing-vsix-'));
const staged = (name) => path.join(stage, name);

try {
  for (const name of ['package.json', 'dist', 'media', 'syntaxes']) {
    cpSync(name, staged(name), { recursive: true });
  }
  cpSync('../LICENSE', staged('LICENSE'));
  cpSync('../docs/diagnostics.md', staged('dist/diagnostics.md'));
  cpSync('../fixtures/statecharts/card-reader.puml', staged('media/walkthrough/card-reader.puml'));
  const program = staged(target.startsWith('win32') ? 'dist/homing.exe' : 'dist/homing');
  cpSync(binary, program, { dereference: true });
  chmodSync(program, 0o755);
  writeFileSync(staged('README.md'), readme());
  writeFileSync(staged('.vscodeignore'), 'media/icon.svg\n');
  await createVSIX({
    cwd: stage,
    target,
    packagePath: path.resolve(packagePath),
    dependencies: false,
    allowMissingRepository: true,
  });
} finally {
  rmSync(stage, { recursive: true, force: true });
}

/** An extension's page shows only images on the web, and only a GitHub build knows where ours are. */
function readme() {
  const { GITHUB_REPOSITORY: repository, GITHUB_SHA: commit } = process.env;
  const text = readFileSync('README.md', 'utf8');
  return repository && commit
    ? text.replaceAll('](../', `](https://raw.githubusercontent.com/${repository}/${commit}/`)
    : text.replace(/^!\[.*\r?\n/gm, '');
}
