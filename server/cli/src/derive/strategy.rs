//! `homing derive --strategy`, which is also what code falls back on where a test is too large.

use homing_core::{Cancel, Goal, Limit};
use homing_report::derivation::{strategy_program, why_no_program};
use homing_syntax::Export;

use super::analysis::LazyAnalysis;
use super::style::TestStyle;
use crate::error::{Error, Result};
use crate::goal::{outcome_of, refusal};
use crate::outcome::Outcome;
use crate::output::Output;
use crate::progress::with_spinner;

pub(super) fn write_strategy(
    analysis: &LazyAnalysis<'_>,
    goal: Goal,
    format: TestStyle,
    output: &mut Output,
) -> Result {
    let export = format.code();
    let export =
        export.ok_or_else(|| Error::new("`--strategy` needs `--format` with python, rust or c"))?;
    if let Some(program) = program(analysis, &goal, export)? {
        write!(output, "{program}");
        return Ok(Outcome::Passed);
    }
    // That there is no test at all says more than that there is no program.
    let solution = analysis.solve(goal).map_err(refusal)?;
    Err(match solution.why_not(analysis.model) {
        Some(why) => Error::explained(&why).with_outcome(outcome_of(&solution)),
        None => why_no_program().with_help("without `--strategy`, the test is written out").into(),
    })
}

/// Writes the program in place of a test that was refused with `error`, or else passes that on.
pub(super) fn fall_back_on_strategy(
    analysis: &LazyAnalysis<'_>,
    goal: &Goal,
    error: homing_core::Error,
    format: TestStyle,
    output: &mut Output,
) -> Result {
    let is_too_large =
        matches!(error, homing_core::Error::Limit { limit: Limit::TestSize | Limit::TestWork, .. });
    let Some(export) = format.code().filter(|_| is_too_large && !goal.preset) else {
        return Err(refusal(error));
    };
    let program = program(analysis, goal, export)?.ok_or_else(|| refusal(error))?;
    write!(output, "{program}");
    Ok(Outcome::Passed)
}

fn program(analysis: &LazyAnalysis<'_>, goal: &Goal, export: Export) -> Result<Option<String>> {
    let (model, cancel) = (analysis.model, &Cancel::default());
    let write = || strategy_program(model, analysis.get()?, goal, export, cancel);
    Ok(with_spinner("Tabulating pairs", write)?)
}
