//! A homing test as a program, for where its graph of steps is too large to write out.

use homing_core::{Analysis, Cancel, Error, Goal};
use homing_syntax::{Export, Message, Model, export_strategy};

use super::remarks::{dead_end_warning, inputs_needed, remark_on_hiding};
use crate::findings::entered_states;
use crate::words::Words;

/// The program for an adaptive homing goal. `None` if pairs do not settle the goal, or if `export`
/// is a drawing.
pub fn strategy_program(
    model: &Model,
    analysis: &Analysis,
    goal: &Goal,
    export: Export,
    cancel: &Cancel,
) -> Result<Option<String>, Error> {
    let Some(strategy) = analysis.pair_strategy(goal, cancel)? else { return Ok(None) };
    let bound = inputs_needed(usize::try_from(strategy.max_inputs()).unwrap_or(usize::MAX));
    let mut remarks = vec![format!(
        "It picks each input from the states that are still possible, and needs {bound}."
    )];
    // Its runs are too many to follow, so every dead end that it does not avoid is a risk.
    let mut dead_ends = entered_states(strategy.machine());
    dead_ends.retain(|&state| goal.goto.is_none() && model.machine.is_dead_end(state));
    let warning = dead_end_warning(Words::plain(model), &dead_ends);
    remarks.extend(warning.map(|warning| format!("Warning: {warning}.")));
    remarks.extend(remark_on_hiding(model));
    Ok(export_strategy(model, &strategy, &goal.states, &remarks, export))
}

/// Why a goal that may have a test has no program.
pub fn why_no_program() -> Message {
    Message::from("no table of pairs meets this goal, so it cannot be written as a strategy")
        .with_note(
            "a strategy must home every pair of the machine with inputs that all states define \
             observably, and force a state to go to from every other",
        )
}
