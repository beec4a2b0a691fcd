// Messages to the user that several commands give.

import * as vscode from 'vscode';
import { errorText, withoutLinks } from './wording';

export const NO_MACHINE = 'This file holds no machine that Homing can read.';
export const NOT_RUNNING = 'The Homing server is not running.';
/** The button that opens a run in the diagram. */
export const STEP_THROUGH = 'Step Through in Diagram';

export function showError(error: unknown): void {
  void vscode.window.showErrorMessage(withoutLinks(errorText(error)));
}

/** Works under a notification with a Cancel button. Cancelled work fails without an error. */
export function cancellably<T>(
  title: string,
  work: (token: vscode.CancellationToken) => Promise<T>,
) {
  const options = { location: vscode.ProgressLocation.Notification, title, cancellable: true };
  return vscode.window.withProgress(options, (_, token) =>
    work(token).catch((error: unknown) => {
      if (!token.isCancellationRequested) throw error;
    }),
  );
}
