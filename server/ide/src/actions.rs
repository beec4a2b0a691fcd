//! Code actions. Listing them is cheap; each one's edits are made only when it is chosen.

mod action;
mod fixes;
mod insert_test;
mod offered_tests;
mod options;
mod program;
#[cfg(test)]
mod tests;

use homing_core::Cancel;
use homing_report::derivation::as_fsm;
use homing_report::{Failure, Parsed, Snapshot, repair};
use homing_syntax::{Span, diagram_at};

pub use self::action::{Action, ActionId, ActionKind, Change};
use self::action::{Task, out_of_date};
pub use self::fixes::repair_actions;
pub use self::options::observe_states;

/// The actions for a cursor or a selection: fixes first.
pub fn actions(snapshot: &Snapshot, span: Span) -> Vec<Action> {
    let mut all = fixes::list(snapshot, span);
    if !is_in_machine(snapshot.parsed(), span.start()) {
        return all;
    }
    all.extend(options::list(snapshot.parsed(), span.start()));
    // Any action puts a light bulb on its line, and a guest must not have one on every line.
    if snapshot.parsed().is_guest() {
        return all;
    }
    if let Some(analysed) = snapshot.analysed() {
        all.extend(insert_test::list(analysed, span));
        all.extend(program::list(analysed));
    }
    if snapshot.parsed().readable_model().is_some_and(|model| !model.format.holds_tests()) {
        all.push(Action::refactor("Convert to .fsm".to_owned(), Task::OpenAsFsm(None)));
    }
    all
}

/// In Markdown, prose and the other diagrams are not.
fn is_in_machine(parsed: &Parsed, offset: usize) -> bool {
    !parsed.is_page() || diagram_at(parsed.text(), offset) == parsed.settings.diagram.or(Some(1))
}

/// Does an action's work. Deriving a test can take a while, and can find that there is none.
pub fn resolve_action(
    snapshot: &Snapshot,
    id: &ActionId,
    cancel: &Cancel,
) -> Result<Change, Failure> {
    let analysed = || snapshot.analysed().ok_or_else(out_of_date);
    Ok(match &id.0 {
        Task::InsertTest(goal) => Change::Edits(insert_test::append(analysed()?, goal, cancel)?),
        Task::DeriveAgain { test } => {
            Change::Edits(insert_test::replace(analysed()?, *test, cancel)?)
        }
        Task::OpenAsFsm(test) => {
            Change::NewDocument(as_fsm(snapshot, test.as_ref(), cancel)?.ok_or_else(out_of_date)?)
        }
        Task::WriteProgram(language) => program::write(analysed()?, *language, cancel)?,
        Task::AddOption { offset, position } => {
            let edit = options::edit(snapshot.parsed(), *offset, *position);
            Change::Edits(vec![edit.ok_or_else(out_of_date)?])
        }
        Task::Repair { diagnostic, position } => {
            let repairs = repair::quick_fixes(analysed()?, *diagnostic, cancel)?;
            Change::Edits(repairs.get(*position).ok_or_else(out_of_date)?.edits.clone())
        }
        Task::Fix { diagnostic, position } => {
            let fix = snapshot.fixes(*diagnostic).into_iter().nth(*position);
            Change::Edits(fix.and_then(|fix| fix.edits()).ok_or_else(out_of_date)?)
        }
    })
}
