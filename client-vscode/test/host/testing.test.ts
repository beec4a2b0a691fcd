// The parts of the Testing view that need no editor.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { expandCommand, readAdapters } from '../../src/testing/adapters';
import { testArguments } from '../../src/testing/arguments';
import { type Invocation, runCommand } from '../../src/testing/process';
import { stoppingSteps } from '../../src/testing/stopping';
import { terminalText } from '../../src/wording';

const adapter = { files: '*.fsm', command: ['python3', 'adapter.py'] };

test('a faulty adapter is named, and is never passed over', () => {
  assert.deepEqual(readAdapters([adapter]), [adapter]);
  for (const [faulty, message] of [
    ['adapter.py', /\[1\] must be an object/],
    [{ command: ['x'] }, /\[1\]\.files must be a glob/],
    [{ ...adapter, command: 'python3 adapter.py' }, /\[1\]\.command must be a list/],
    [{ ...adapter, command: [] }, /\[1\]\.command must be a list/],
    [{ ...adapter, rest: 'x' }, /unknown key "rest"/],
    [{ ...adapter, timeout: 0 }, /timeout must be a positive number/],
    [{ ...adapter, extra: 0.5 }, /extra must be a whole number/],
    [{ ...adapter, reset: 'x', restart: true }, /both "reset" and "restart"/],
  ] as const) {
    assert.throws(() => readAdapters([adapter, faulty]), message);
  }
  assert.throws(() => readAdapters(adapter), /must be a list/);
});

test('variables are filled in once, and stay within their word', () => {
  const command = ['${workspaceFolder}/run', '--model=${file}', '${HOME}'];
  const variables = { file: '/a b/${workspaceFolder}$&.fsm', workspaceFolder: '/a b' };
  assert.deepEqual(expandCommand({ ...adapter, command }, variables), [
    '/a b/run',
    '--model=/a b/${workspaceFolder}$&.fsm',
    '${HOME}',
  ]);
});

test('names from a machine cannot become flags, and the simulator reads as the test does', () => {
  const machine = {
    path: '/m.fsm',
    format: 'fsm',
    diagram: null,
    otherwise: '-',
    hide: ['log*'],
    budget: null,
  };
  const reading = ['/m.fsm', '--input-format=fsm', '--otherwise=-', '--hide=log*'];
  const target = { program: 'homing', adapter: undefined, start: '--' };
  assert.deepEqual(testArguments({ kind: 'block', name: '-- sh' }, machine, target), [
    ...['run', ...reading, '--format=json', '--details', '--test=-- sh', '--'],
    ...['homing', 'simulate', ...reading, '--start=--'],
  ]);
});

function shell(script: string, overrides: Partial<Invocation> = {}) {
  return runCommand({
    program: 'sh',
    args: ['-c', script],
    workingFolder: '.',
    signal: new AbortController().signal,
    onProgress: () => undefined,
    onErrorLine: () => undefined,
    ...overrides,
  });
}

test('a cancelled command is asked to stop, and its last report is read', async () => {
  const stop = new AbortController();
  const script = `trap 'echo "{\\"summary\\":\\"stopped\\"}"; exit 3' TERM
    echo warming up >&2; echo '{"event":"progress"}'; while :; do sleep 0.05; done`;
  assert.deepEqual(await shell(script, { signal: stop.signal, onProgress: () => stop.abort() }), {
    status: 3,
    report: { summary: 'stopped' },
    errors: 'warming up',
  });
});

test('a command that goes on is asked again before it is killed', async () => {
  const stop = new AbortController();
  const script = `trap 'trap "exit 130" TERM' TERM
    echo '{"event":"progress"}'; while :; do sleep 0.05; done`;
  const { status } = await shell(script, { signal: stop.signal, onProgress: () => stop.abort() });
  assert.equal(status, 130);
});

test('on Windows the whole tree of processes is ended, before any signal can orphan it', () => {
  assert.deepEqual(
    stoppingSteps('win32', 42).filter(({ afterMs }) => afterMs === 0),
    [{ afterMs: 0, program: 'taskkill', args: ['/T', '/F', '/PID', '42'] }],
  );
});

test('a program that is missing is an error', async () => {
  await assert.rejects(shell('', { program: './no-such-program' }), /ENOENT/);
});

test('control characters never reach the terminal', () => {
  assert.equal(terminalText('a\x1b[2J\r\x9b\nb'), 'a\\u{1b}[2J\\u{d}\\u{9b}\r\nb\r\n');
});
