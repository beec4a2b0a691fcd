// code-server on loopback, with a clean profile, the packaged extension and the driver.

import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { type IncomingMessage, request } from 'node:http';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import type { Operations } from './driver';
import { PATIENCE_MS, until } from './wait';

const DRIVER_MANIFEST = {
  publisher: 'tests',
  name: 'driver',
  version: '0.0.0',
  engines: { vscode: '^1.91.0' },
  main: 'driver.js',
  activationEvents: ['onStartupFinished'],
  capabilities: { untrustedWorkspaces: { supported: true } },
};

type Result<Name extends keyof Operations> = Awaited<ReturnType<Operations[Name]>>;

export class CodeServer {
  /** Short, because it holds Unix sockets. */
  readonly root = fs.mkdtempSync(path.join(tmpdir(), 'homing-'));
  private readonly extensions = path.join(this.root, 'extensions');
  private readonly socket = path.join(this.root, 'driver.sock');
  private process: ChildProcess | undefined;

  /** Gives the address that it serves. */
  async start(settings: object, isTrusted: boolean): Promise<string> {
    const [config, data] = [path.join(this.root, 'config.yaml'), path.join(this.root, 'data')];
    write(config, 'bind-addr: 127.0.0.1:0\nauth: none\n');
    write(path.join(data, 'User', 'settings.json'), JSON.stringify(settings));
    // A new profile takes on the extensions that its folder already holds.
    const driver = path.join(this.extensions, 'tests.driver-0.0.0');
    write(path.join(driver, 'package.json'), JSON.stringify(DRIVER_MANIFEST));
    fs.copyFileSync('out/workbench/harness/driver.js', path.join(driver, 'driver.js'));

    const program = required('HOMING_CODE_SERVER');
    const args = ['--config', config, '--user-data-dir', data, '--extensions-dir', this.extensions];
    // Neither Rust nor a `homing` is on this PATH, so only the bundled server can run.
    const env = { PATH: '/usr/bin:/bin', HOME: this.root, TMPDIR: this.root };
    execFileSync(program, [...args, '--install-extension', required('HOMING_VSIX')], { env });

    if (isTrusted) args.push('--disable-workspace-trust');
    const server = spawn(program, args, { env, detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
    this.process = server;
    // Its own process group is out of Ctrl-C's reach. Playwright turns that signal into an exit.
    process.once('exit', this.kill);
    let log = '';
    for (const stream of [server.stdout, server.stderr])
      stream.on('data', (data: Buffer) => (log += data.toString()));
    const address = () => /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(log)?.[1];
    await until('code-server listens', () => address() !== undefined || server.exitCode !== null);
    const url = address();
    if (url === undefined) throw new Error(`code-server ended:\n${log}`);
    return url;
  }

  async stop(): Promise<void> {
    process.off('exit', this.kill);
    if (this.process && this.kill()) await once(this.process, 'exit');
    // The rest of its process group may still be writing for a moment.
    fs.rmSync(this.root, { recursive: true, force: true, maxRetries: 5 });
  }

  /** Has the driver do something, and waits until that is done. */
  async drive<Name extends keyof Operations>(
    name: Name,
    ...args: Parameters<Operations[Name]>
  ): Promise<Result<Name>> {
    const signal = AbortSignal.timeout(PATIENCE_MS);
    const call = request({ socketPath: this.socket, method: 'POST', agent: false, signal });
    const answer = once(call.end(JSON.stringify([name, ...args])), 'response');
    const [response] = (await answer) as [IncomingMessage];
    const body = await text(response);
    if (response.statusCode !== 200) throw new Error(`The driver's ${name} failed. ${body}`);
    return JSON.parse(body) as Result<Name>;
  }

  /** The `homing` program in the installed extension. */
  get bundledServer(): string {
    const installed = fs.readdirSync(this.extensions).find((name) => name.startsWith('homing.'));
    return path.join(this.extensions, installed ?? '', 'dist', 'homing');
  }

  /** The language servers that this VS Code has started, and no others. */
  languageServers(): number[] {
    return execFileSync('ps', ['-eo', 'pid=,pgid=,args='], { encoding: 'utf8' })
      .split('\n')
      .map((row) => row.trim().split(/\s+/))
      .filter(
        ([, group, program, verb]) =>
          Number(group) === this.process?.pid && program?.startsWith(this.root) && verb === 'lsp',
      )
      .map(([pid]) => Number(pid));
  }

  /** Tells whether there was anything to kill. */
  private readonly kill = (): boolean => {
    const { pid, exitCode, signalCode } = this.process ?? {};
    return (
      pid !== undefined && exitCode === null && signalCode === null && process.kill(-pid, 'SIGKILL')
    );
  };
}

export function write(file: string, text: string): void {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text);
}

function required(name: string): string {
  const value = process.env[name];
  if (!value) throw new Error(`${name} is not set. Run this through cargo xtask.`);
  return value;
}
