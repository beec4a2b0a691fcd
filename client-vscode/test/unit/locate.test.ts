import assert from 'node:assert/strict';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { after, test } from 'node:test';
import { locateServer } from '../../src/server/locate';

const root = fs.mkdtempSync(path.join(tmpdir(), 'homing-locate-'));
after(() => fs.rmSync(root, { recursive: true }));

function program(name: string, script = 'echo homing 1.0', mode = 0o755): string {
  const file = path.join(root, name);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, `#!/bin/sh\n${script}\n`, { mode });
  return file;
}

const bundled = program('extension/dist/homing');
const own = program('project/bin/homing');
const places = {
  configured: '',
  workspace: path.join(root, 'project'),
  extension: path.join(root, 'extension'),
};

test('the configured program comes first, then the bundled one, then PATH', async () => {
  process.env.PATH = path.dirname(own);
  assert.deepEqual(await locateServer({ ...places, configured: 'bin/homing' }), {
    command: own,
    failures: [],
  });
  assert.deepEqual(await locateServer(places), { command: bundled, failures: [] });
  assert.equal((await locateServer({ ...places, extension: root })).command, 'homing');
});

test('a bad configured path is explained and passed over', async () => {
  const faults = {
    'was not found': path.join(root, 'missing'),
    'is not an executable file': program('plain', '', 0o644),
    'is some other program': program('other', 'echo cat 9.1'),
    'failed: no libc': program('broken', 'echo no libc >&2; exit 1'),
    'is relative, which needs a trusted workspace': './bin/homing',
    'could not be run': 'nul\0byte',
  };
  for (const [fault, configured] of Object.entries(faults)) {
    const { command, failures } = await locateServer({
      ...places,
      workspace: undefined,
      configured,
    });
    assert.equal(command, bundled);
    assert.match(
      failures.map(({ message }) => message).join(),
      new RegExp(`^homing.server.path .* ${fault}`),
    );
  }
});

test('when nothing runs, each place is reported', async () => {
  process.env.PATH = root;
  const { command, failures } = await locateServer({
    ...places,
    extension: root,
    configured: 'missing',
  });
  assert.equal(command, undefined);
  assert.deepEqual(
    failures.map(({ origin }) => origin),
    ['configured', 'bundled', 'PATH'],
  );
});
