// Bundles the extension into dist/, or with --tests the tests into out/.
import { build } from 'esbuild';
import { readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import process from 'node:process';

const node = { bundle: true, platform: 'node', target: 'node20' };

if (process.argv.includes('--tests')) {
  rmSync('out', { recursive: true, force: true });
  await build({
    ...node,
    entryPoints: ['test/**/*.test.ts', 'test/screenshots.ts', 'test/workbench/harness/driver.ts'],
    outdir: 'out',
    packages: 'external',
    sourcemap: 'inline',
  });
} else {
  rmSync('dist', { recursive: true, force: true });
  const shipped = { outdir: 'dist', minify: true, metafile: true };
  const bundles = await Promise.all([
    build({ ...node, ...shipped, entryPoints: ['src/extension.ts'], external: ['vscode'] }),
    build({
      ...shipped,
      bundle: true,
      target: 'chrome122',
      entryPoints: [
        { in: 'webview/main.ts', out: 'diagram' },
        { in: 'webview/styles/index.css', out: 'diagram' },
        { in: 'webview/graph/worker.ts', out: 'layout-worker' },
      ],
    }),
  ]);
  writeFileSync('dist/THIRD-PARTY-NOTICES.txt', notices(bundles));
}

/** The licences of the packages that ended up in the bundles. */
function notices(bundles) {
  const folders = bundles
    .flatMap(({ metafile }) => Object.keys(metafile.inputs))
    .flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []);
  const sections = [...new Set(folders)].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    const text = file ? readFileSync(`${folder}/${file}`, 'utf8') : '';
    return `${name} ${version} (${license})\n\n${text}`;
  });
  const inViz =
    '@viz-js/viz contains, as WebAssembly, Graphviz (Eclipse Public License; source at\n' +
    'https://graphviz.org) and Expat (MIT; source at https://libexpat.github.io).\n';
  return [...sections, inViz].join(`\n${'-'.repeat(80)}\n`);
}
