//! The actions that write a homing test as a program, where it is too large for a block.

use homing_core::{Cancel, Goal, PairStrategy, Verdict};
use homing_report::derivation::{strategy_program, why_no_program};
use homing_report::{Analysed, Failure};
use homing_syntax::Export;

use super::action::{Action, Change, Language, Task};

/// With fewer states than this, even a machine with many answers mostly has a test that fits a block.
const MIN_STATES_IN_DOUBT: usize = 200;

/// Listing derives nothing. So until a lens or an action has tried the block, the size must decide.
pub(super) fn list(Analysed { findings, analysis, .. }: Analysed<'_>) -> Vec<Action> {
    let states = analysis.machine().state_count();
    let is_needed = findings.is_whole_test_too_large().unwrap_or(states >= MIN_STATES_IN_DOUBT);
    if !is_needed || analysis.verdict() != Verdict::Homing || states > PairStrategy::MAX_STATES {
        return Vec::new();
    }
    let offer = |language| {
        let title = format!("Write homing test for the machine as a {language:?} program");
        Action::refactor(title, Task::WriteProgram(language))
    };
    [Language::Python, Language::Rust, Language::C].map(offer).into()
}

pub(super) fn write(
    Analysed { model, analysis, .. }: Analysed<'_>,
    language: Language,
    cancel: &Cancel,
) -> Result<Change, Failure> {
    let export = match language {
        Language::Python => Export::Python,
        Language::Rust => Export::Rust,
        Language::C => Export::C,
    };
    let goal = Goal::home(model.machine.states());
    let program = strategy_program(model, analysis, &goal, export, cancel)?;
    Ok(Change::NewDocument(program.ok_or_else(why_no_program)?))
}
