// Finds a `homing` program that runs: the configured one, the bundled one, then the one on PATH.

import { execFile } from 'node:child_process';
import { homedir } from 'node:os';
import path from 'node:path';
import { errorText } from '../wording';

export interface Places {
  /** The value of `homing.server.path`. */
  configured: string;
  /** The folder that a relative path starts from; none in an untrusted workspace. */
  workspace: string | undefined;
  extension: string;
}

export interface Failure {
  origin: 'configured' | 'bundled' | 'PATH';
  message: string;
}

export interface Search {
  command: string | undefined;
  failures: Failure[];
}

const PROBE_TIMEOUT_MS = 10_000;

export async function locateServer(places: Places): Promise<Search> {
  const program = process.platform === 'win32' ? 'homing.exe' : 'homing';
  const bundled = path.join(places.extension, 'dist', program);
  const candidates = [
    { origin: 'bundled', label: 'The bundled server', command: bundled },
    { origin: 'PATH', label: `"${program}" on PATH`, command: program },
  ] as const;
  const configured = {
    origin: 'configured',
    label: `homing.server.path ("${places.configured}")`,
    command: expand(places),
  } as const;

  const failures: Failure[] = [];
  const tried = places.configured ? [configured, ...candidates] : candidates;
  for (const { origin, label, command } of tried) {
    const fault = command
      ? await probe(command, places.extension)
      : 'is relative, which needs a trusted workspace folder';
    if (fault === undefined) return { command, failures };
    failures.push({ origin, message: `${label} ${fault}.` });
  }
  return { command: undefined, failures };
}

function expand({ configured, workspace }: Places): string | undefined {
  if (/^~[/\\]/.test(configured)) return path.join(homedir(), configured.slice(2));
  if (path.isAbsolute(configured) || path.basename(configured) === configured) return configured;
  return workspace && path.resolve(workspace, configured);
}

/** Says what is wrong with the program, if anything. */
function probe(command: string, cwd: string): Promise<string | undefined> {
  return new Promise<string | undefined>((resolve) => {
    const options = { cwd, timeout: PROBE_TIMEOUT_MS, killSignal: 'SIGKILL' } as const;
    const child = execFile(command, ['--version'], options, (error, stdout, stderr) => {
      if (!error) resolve(stdout.startsWith('homing ') ? undefined : 'is some other program');
      else if (error.code === 'ENOENT') resolve('was not found');
      else if (error.code === 'EACCES') resolve('is not an executable file');
      else if (error.killed) resolve('did not answer');
      else resolve(`failed: ${(stderr.trim() || error.message).replace(/\n[^]*/, '')}`);
    });
    child.stdin?.end();
  }).catch((error: unknown) => `could not be run: ${errorText(error)}`);
}
