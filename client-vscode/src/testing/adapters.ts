// The setting `homing.adapters`, which says how to reach the system that a machine describes.

export interface Adapter {
  /** A glob for the machines' files, relative to their workspace folder. */
  files: string;
  /** The program and its arguments. No shell reads them. */
  command: string[];
  reset?: string;
  restart?: boolean;
  timeout?: number;
  extra?: number;
  steps?: number;
  seed?: number;
  keepGoing?: boolean;
}

/** The values of `${file}` and `${workspaceFolder}` in a command. */
export interface Variables {
  file: string;
  workspaceFolder: string;
}

const isText = (value: unknown) => typeof value === 'string' && value !== '';
const isBoolean = (value: unknown) => typeof value === 'boolean';
const isCount = (value: unknown) => Number.isSafeInteger(value) && Number(value) >= 0;
const isCommand = (value: unknown) =>
  Array.isArray(value) && isText(value[0]) && value.every((word) => typeof word === 'string');

const FIELDS: Record<keyof Adapter, [isValid: (value: unknown) => boolean, expected: string]> = {
  files: [isText, 'a glob, such as "models/*.fsm"'],
  command: [isCommand, 'a list of a program and its arguments, such as ["python3", "adapter.py"]'],
  reset: [isText, 'the line that resets the system'],
  restart: [isBoolean, 'true or false'],
  timeout: [(value) => typeof value === 'number' && value > 0, 'a positive number of seconds'],
  extra: [isCount, 'a whole number'],
  steps: [isCount, 'a whole number'],
  seed: [isCount, 'a whole number'],
  keepGoing: [isBoolean, 'true or false'],
};
const REQUIRED = ['files', 'command'];

/**
 * Throws at the first mistake. To pass over a faulty entry would run the tests against the
 * simulator, and their passing would be taken for news about the system.
 */
export function readAdapters(setting: unknown): Adapter[] {
  if (!Array.isArray(setting)) throw new Error('homing.adapters must be a list.');
  return setting.map((entry: unknown, index) => readAdapter(entry, `homing.adapters[${index}]`));
}

function readAdapter(entry: unknown, place: string): Adapter {
  if (typeof entry !== 'object' || entry === null || Array.isArray(entry)) {
    throw new Error(`${place} must be an object with "files" and "command".`);
  }
  const given = new Map<string, unknown>(Object.entries(entry));
  const known = Object.keys(FIELDS);
  const unknown = [...given.keys()].find((key) => !known.includes(key));
  if (unknown !== undefined) {
    throw new Error(`${place} has the unknown key "${unknown}". The keys are ${known.join(', ')}.`);
  }
  for (const [key, [isValid, expected]] of Object.entries(FIELDS)) {
    if ((given.has(key) || REQUIRED.includes(key)) && !isValid(given.get(key))) {
      throw new Error(`${place}.${key} must be ${expected}.`);
    }
  }
  if (given.has('reset') && given.get('restart') === true) {
    throw new Error(`${place} has both "reset" and "restart". Keep one of them.`);
  }
  return entry as Adapter;
}

export function expandCommand({ command }: Adapter, variables: Variables): string[] {
  return command.map((word) =>
    word.replace(/\$\{(file|workspaceFolder)\}/g, (_, name: keyof Variables) => variables[name]),
  );
}
