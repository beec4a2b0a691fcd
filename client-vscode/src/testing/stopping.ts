// How a cancelled command is stopped, so that its adapter ends with it.

/** A signal to send or a program to run, if the command is still there after this time. */
type Step = { afterMs: number } & (
  { signal: NodeJS.Signals } | { program: string; args: string[] }
);

export function stoppingSteps(platform: NodeJS.Platform, pid: number): Step[] {
  // Killing the command leaves its adapter behind, so that is the last resort.
  const kill: Step = { afterMs: 6000, signal: 'SIGKILL' };
  if (platform === 'win32') {
    // There any signal kills at once, and a process's descendants are found only while it runs.
    const args = ['/T', '/F', '/PID', String(pid)];
    return [{ afterMs: 0, program: 'taskkill', args }, kill];
  }
  // The first signal asks for a report. On a second, the command ends the adapter and gives none.
  return [{ afterMs: 0, signal: 'SIGTERM' }, { afterMs: 3000, signal: 'SIGTERM' }, kill];
}
