// Runs the command line, and reads the JSON lines that it prints with `--details`.

import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import readline from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Progress, Report } from './report';
import { stoppingSteps } from './stopping';

export interface Ending {
  /** Null if a signal ended the program. */
  status: number | null;
  report: Report | undefined;
  /** The end of what the program and its adapter wrote to standard error. */
  errors: string;
}

export interface Invocation {
  program: string;
  args: string[];
  workingFolder: string;
  signal: AbortSignal;
  onProgress: (progress: Progress) => void;
  onErrorLine: (line: string) => void;
}

/** Enough for the command's own error, with the adapter's last words before it. */
const MAX_ERROR_LINES = 20;
/** A daemon that the adapter started may hold standard error open long after the command ends. */
const ERROR_DRAIN_MS = 500;

export async function runCommand(invocation: Invocation): Promise<Ending> {
  const { program, args, workingFolder, signal, onProgress, onErrorLine } = invocation;
  signal.throwIfAborted();
  const child = spawn(program, args, { cwd: workingFolder, stdio: ['ignore', 'pipe', 'pipe'] });
  let report: Report | undefined;
  const errors: string[] = [];
  const keepError = (line: string) => {
    if (errors.push(line) > MAX_ERROR_LINES) errors.shift();
    onErrorLine(line);
  };
  const errorsEnd = once(readline.createInterface(child.stderr).on('line', keepError), 'close');
  const output = readline.createInterface(child.stdout).on('line', (line) => {
    const object = parseObject(line);
    if (!object) keepError(line);
    else if (!('event' in object)) report = object;
    else if (object.event === 'progress') onProgress(object as Progress);
  });

  const timers: NodeJS.Timeout[] = [];
  const stop = () => {
    if (child.pid === undefined) return;
    for (const step of stoppingSteps(process.platform, child.pid)) {
      const take = () =>
        'signal' in step
          ? child.kill(step.signal)
          : execFile(step.program, step.args, { windowsHide: true }, () => undefined);
      // A window that closes runs no more timers, so the first step must not wait for one.
      if (step.afterMs === 0) take();
      else timers.push(setTimeout(take, step.afterMs));
    }
  };
  signal.addEventListener('abort', stop);
  try {
    await Promise.all([once(child, 'exit'), once(output, 'close')]);
    await Promise.race([errorsEnd, sleep(ERROR_DRAIN_MS)]);
    return { status: child.exitCode, report, errors: errors.join('\n') };
  } finally {
    signal.removeEventListener('abort', stop);
    timers.forEach(clearTimeout);
    child.stderr.destroy();
  }
}

function parseObject(line: string): object | undefined {
  try {
    const value: unknown = JSON.parse(line);
    return typeof value === 'object' && value !== null ? value : undefined;
  } catch {
    return undefined;
  }
}
