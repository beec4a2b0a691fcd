// Shows the transitions that a conformance test confirmed and missed, through the coverage API.

import * as vscode from 'vscode';
import { lineRange } from '../ranges';
import { transitionText } from '../wording';
import type { Transition } from './report';

/** The totals count transitions. A line that gives several has a branch for each. */
export class TransitionCoverage extends vscode.FileCoverage {
  constructor(
    private readonly document: vscode.TextDocument,
    private readonly taken: Transition[],
    private readonly missed: Transition[],
  ) {
    super(document.uri, new vscode.TestCoverageCount(taken.length, taken.length + missed.length));
  }

  details(): vscode.StatementCoverage[] {
    const branchesByLine = new Map<number, vscode.BranchCoverage[]>();
    const add = (transition: Transition, isTaken: boolean) => {
      if (transition.line === null) return;
      const branches = branchesByLine.get(transition.line) ?? [];
      branches.push(new vscode.BranchCoverage(isTaken, undefined, transitionText(transition)));
      branchesByLine.set(transition.line, branches);
    };
    for (const transition of this.taken) add(transition, true);
    for (const transition of this.missed) add(transition, false);
    return [...branchesByLine].map(
      ([line, branches]) =>
        new vscode.StatementCoverage(
          branches.some(({ executed }) => executed),
          lineRange(this.document, line),
          branches.length > 1 ? branches : [],
        ),
    );
  }
}
