// The command lines that run and export a machine's tests.

import type { Adapter } from './adapters';

/** What an item does when it is run. */
export type Job =
  | { kind: 'conformance' }
  | { kind: 'block'; name: string }
  | { kind: 'log'; uri: string }
  | { kind: 'saved'; uri: string };

/** A machine's file, and the options that make the command line read it as the editor does. */
export interface MachineFile {
  path: string;
  format: string;
  /** Which of a Markdown file's diagrams it is, from 1. */
  diagram: number | null;
  otherwise: string;
  hide: string[];
  budget: number | null;
}

export interface Target {
  /** The `homing` program, which is also the simulator. */
  program: string;
  adapter: Adapter | undefined;
  /** Where the simulator must start, for a test that covers only some states. */
  start: string | null;
  /** The path of a saved failure, whose inputs are to be applied. */
  replay?: string;
}

/** No input is likely to have this name. If one has, the simulator refuses it and says so. */
const SIMULATOR_RESET = '#reset';
const REPORTING = ['--format=json', '--details'];

export function logArguments(machine: MachineFile, log: string): string[] {
  return ['trace', ...readingArguments(machine), ...REPORTING, log];
}

export function testArguments(
  job: Exclude<Job, { kind: 'log' }>,
  machine: MachineFile,
  target: Target,
): string[] {
  const reading = readingArguments(machine);
  const common = [...reading, ...REPORTING];
  const simulator = [target.program, 'simulate', ...reading];
  if (job.kind === 'block') {
    const { adapter, start } = target;
    const own = flags({ test: job.name, timeout: adapter?.timeout });
    const command = adapter?.command ?? [...simulator, ...flags({ start })];
    return ['run', ...common, ...own, '--', ...command];
  }
  const {
    command,
    reset,
    restart,
    timeout,
    extra,
    steps,
    seed,
    keepGoing,
  }: Omit<Adapter, 'files'> = target.adapter ?? {
    command: [...simulator, ...flags({ reset: SIMULATOR_RESET })],
    reset: SIMULATOR_RESET,
  };
  const search =
    job.kind === 'saved'
      ? { replay: target.replay }
      : { extra, steps, seed, 'keep-going': keepGoing };
  const own = flags({ reset, restart, timeout, ...search });
  return ['test', ...common, ...own, '--', ...command];
}

/** With no name, the test is a derived homing test. */
export function exportArguments(
  machine: MachineFile,
  format: string,
  test: string | undefined,
): string[] {
  return ['derive', ...readingArguments(machine), ...flags({ test, format })];
}

function readingArguments(machine: MachineFile): string[] {
  const { path, format, diagram, otherwise, hide, budget } = machine;
  return [
    path,
    ...flags({ 'input-format': format, diagram, otherwise: otherwise || null, budget }),
    ...hide.flatMap((pattern) => flags({ hide: pattern })),
  ];
}

/** A value is joined to its flag, so that one which begins with a dash is no flag of its own. */
function flags(values: Record<string, string | number | boolean | null | undefined>): string[] {
  return Object.entries(values).flatMap(([name, value]) => {
    if (value === true) return [`--${name}`];
    return value === false || value === null || value === undefined ? [] : [`--${name}=${value}`];
  });
}
