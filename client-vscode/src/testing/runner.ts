// Runs the chosen items one after another, and tells VS Code how each went.

import * as vscode from 'vscode';
import type { Server } from '../server/server';
import type { Suspects } from '../suspects';
import { count, errorText, fileName, terminalText } from '../wording';
import { TransitionCoverage } from './coverage';
import { execute } from './execute';
import { type Failure, failuresIn, failuresNote, isCrash } from './failure';
import type { Ending } from './process';
import type { Progress } from './report';
import { type System, systemFor } from './system';
import { CONFORMANCE, type TestTree } from './tree';

/** How an item ended, in a sentence or a few. */
export interface Outcome {
  state: 'passed' | 'failed' | 'errored' | 'skipped';
  text: string;
  /** Whether the text is what the command wrote to standard error, which is shown as it comes. */
  isInOutput?: boolean;
  messages?: vscode.TestMessage[];
  failures?: Failure[];
}

/** What the items of one run share. */
interface RunContext {
  results: vscode.TestRun;
  signal: AbortSignal;
  hasCoverage: boolean;
  status: vscode.Progress<{ message: string }>;
}

const CANCELLED: Outcome = { state: 'skipped', text: 'Cancelled.' };

export class Runner {
  /** Each item's failures, by their messages' text: VS Code hands back only copies of messages. */
  readonly failures = new WeakMap<vscode.TestItem, Map<unknown, Failure>>();
  /** The failures of each item's last run. */
  readonly latest = new WeakMap<vscode.TestItem, Failure[]>();
  /** Adapters take turns, because two at once would disturb each other on one system. */
  private lastAdapter: Promise<unknown> = Promise.resolve();
  private readonly disposed = new AbortController();

  constructor(
    private readonly controller: vscode.TestController,
    private readonly tree: TestTree,
    private readonly server: Server,
    private readonly suspects: Suspects,
  ) {}

  /** Stops every run, so that no adapter outlives the window. */
  dispose(): void {
    this.disposed.abort();
  }

  async run(request: vscode.TestRunRequest, token?: vscode.CancellationToken): Promise<Outcome[]> {
    const results = this.controller.createTestRun(request);
    const stop = new AbortController();
    for (const source of [token, results.token])
      source?.onCancellationRequested(() => stop.abort());
    const signal = AbortSignal.any([stop.signal, this.disposed.signal]);
    const hasCoverage = request.profile?.kind === vscode.TestRunProfileKind.Coverage;
    const progress = { location: vscode.ProgressLocation.Window, title: 'Homing' };
    try {
      return await vscode.window.withProgress(progress, async (status) => {
        const run = { results, signal, hasCoverage, status };
        const items = await this.choose(request, run);
        for (const item of items) results.enqueued(item);
        const outcomes = [];
        for (const item of items) outcomes.push(await this.runAndRecord(item, run));
        return outcomes;
      });
    } finally {
      results.end();
    }
  }

  /** The tests that a request stands for. A machine stands for all of its own. */
  private async choose(
    request: vscode.TestRunRequest,
    run: RunContext,
  ): Promise<vscode.TestItem[]> {
    const isWanted = (item: vscode.TestItem) =>
      !request.exclude?.includes(item) &&
      (!run.hasCoverage || item.tags.some(({ id }) => id === CONFORMANCE.id));
    const chosen: vscode.TestItem[] = [];
    for (const item of (request.include ?? itemsOf(this.controller.items)).filter(isWanted)) {
      if (this.tree.jobOf(item)) chosen.push(item);
      else if (item.uri && !run.signal.aborted) {
        try {
          await this.tree.load(item.uri);
          chosen.push(...itemsOf(item.children).filter(isWanted));
        } catch (error) {
          run.results.errored(item, new vscode.TestMessage(errorText(error)));
        }
      }
    }
    return [...new Set(chosen)];
  }

  private async runAndRecord(item: vscode.TestItem, run: RunContext): Promise<Outcome> {
    const { results, signal } = run;
    const start = Date.now();
    const outcome = await this.runItem(item, run).catch((error: unknown): Outcome =>
      signal.aborted ? CANCELLED : { state: 'errored', text: errorText(error) },
    );
    const { state, text, failures = [], messages = [messageAt(item, text)] } = outcome;
    // VS Code would not notice `undefined`, and keep the last progress in sight.
    item.description = failures.length > 0 ? failuresNote(failures) : '';
    results.appendOutput(terminalText(outcome.isInOutput ? '' : `${text}\n`), undefined, item);
    this.latest.set(item, failures);
    for (const failure of failures) {
      const earlier = this.failures.get(item) ?? new Map<unknown, Failure>();
      this.failures.set(item, earlier.set(failure.messages[0]?.message, failure));
    }
    if (state === 'skipped') results.skipped(item);
    else if (state === 'passed') results.passed(item, Date.now() - start);
    else results[state](item, messages, Date.now() - start);
    return outcome;
  }

  private async runItem(item: vscode.TestItem, run: RunContext): Promise<Outcome> {
    const { results, signal } = run;
    signal.throwIfAborted();
    const [job, uri] = [this.tree.jobOf(item), item.parent?.uri];
    if (!job || !uri) throw new Error('This test is no longer in its file.');
    const [document, runnables] = await this.tree.load(uri);
    if (!runnables) throw new Error(`${fileName(uri)} holds no machine.`);
    const log = job.kind === 'log' ? item.uri : undefined;
    const system = log ? undefined : systemFor(document);
    const print = (text: string) => results.appendOutput(terminalText(text), undefined, item);
    const onProgress = (progress: Progress) => {
      item.description = progressText(progress);
      run.status.report({ message: item.description });
    };

    let { version } = document;
    const ending = await this.inTurn(system, signal, async () => {
      results.started(item);
      run.status.report({ message: `Testing ${fileName(uri)}` });
      print(`${fileName(uri)}: ${item.label}${log ? '' : againstText(system)}`);
      const program = await this.server.program();
      version = document.version;
      const execution = { job, document, runnables, system, program, signal };
      return execute({ ...execution, onProgress, onErrorLine: print });
    });
    const { report = {} } = ending;
    if (run.hasCoverage && report.taken && report.missed) {
      results.addCoverage(new TransitionCoverage(document, report.taken, report.missed));
    }
    const failures = failuresIn(report, { item, job, machine: document });
    const suspects = failures.flatMap(({ run }) => run.suspects ?? []);
    this.suspects.set(document, item, { version, suspects });
    if (failures.length > 0) {
      const state = failures.every(({ run }) => isCrash(run)) ? 'errored' : 'failed';
      const messages = failures.flatMap((failure) => failure.messages);
      return { state, text: report.summary ?? '', messages, failures };
    }
    // A fault found before the cancel counts, and so does a test that had already passed.
    if (signal.aborted && ending.status !== 0) return CANCELLED;
    const outcome = outcomeOf(ending);
    if (log && report.line) {
      const location = new vscode.Location(log, new vscode.Position(report.line - 1, 0));
      outcome.messages = [Object.assign(new vscode.TestMessage(outcome.text), { location })];
    }
    return outcome;
  }

  /** Waits for the adapters that were started earlier, unless the run is cancelled first. */
  private inTurn<T>(system: System | undefined, signal: AbortSignal, work: () => Promise<T>) {
    if (!system) return work();
    const earlier = this.lastAdapter;
    const turn = new Promise<unknown>((resolve) => {
      if (signal.aborted) resolve(undefined);
      signal.addEventListener('abort', resolve);
      void earlier.then(resolve);
    });
    const done = turn.then(() => {
      signal.throwIfAborted();
      return work();
    });
    // A cancelled turn ends early, so the next must also wait for the earlier ones.
    this.lastAdapter = Promise.allSettled([earlier, done]).then(() => undefined);
    return done;
  }
}

/** Only a wrong output fails a test. A run that proves nothing either way is an error. */
function outcomeOf({ status, report, errors }: Ending): Outcome {
  const text = report?.summary ?? report?.message;
  if (status === 0 && report) return { state: 'passed', text: text ?? 'Passed.' };
  if (text === undefined && errors) return { state: 'errored', text: errors, isInOutput: true };
  return { state: 'errored', text: text ?? 'Homing ended without a result.' };
}

function againstText(system: System | undefined): string {
  return system
    ? `, against ${system.adapter.command.join(' ')}`
    : ', against the built-in simulator, which plays the machine itself.\n' +
        'To test a real system, name its adapter in the setting homing.adapters.';
}

function progressText({ covered, transitions, inputs }: Progress): string {
  const confirmed = `${covered.toLocaleString('en')} of ${count(transitions, 'transition')}`;
  return `${confirmed} · ${count(inputs, 'input')}`;
}

function messageAt({ uri, range }: vscode.TestItem, text: string): vscode.TestMessage {
  const message = new vscode.TestMessage(text);
  if (uri && range) message.location = new vscode.Location(uri, range);
  return message;
}

function itemsOf(collection: vscode.TestItemCollection): vscode.TestItem[] {
  return [...collection].map(([, item]) => item);
}
