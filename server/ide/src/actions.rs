//! Code actions. Listing them is cheap; each one's edits are made only when it is chosen.

mod fixes;
mod insert_test;
mod removal;
mod repairs;
#[cfg(test)]
mod tests;

use homing_core::Cancel;
use homing_syntax::{Format, Span, TextEdit, line_at};
use serde::{Deserialize, Serialize};

use self::fixes::Fix;
pub(crate) use self::repairs::OfferedRepairs;
pub use self::repairs::repair_actions;
use crate::derivation::GoalRequest;
use crate::diagnostics::Diagnostic;
use crate::failure::Failure;
use crate::snapshot::Snapshot;
use crate::views;

/// Something that the user can have done.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Action {
    /// For the menu.
    pub title: String,
    /// Where in the menu.
    pub kind: ActionKind,
    /// The diagnostics that it mends, as indices into the snapshot's.
    pub fixes: Vec<usize>,
    /// Whether it is plainly the right fix.
    pub preferred: bool,
    /// What to give [`resolve_action`], with the same snapshot.
    pub id: ActionId,
}

/// Whether an action mends a diagnostic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum ActionKind {
    QuickFix,
    Refactor,
}

/// Names an action of one snapshot. It can go to the client and back.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ActionId(Deed);

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
enum Deed {
    InsertTest(GoalRequest),
    DeriveAgain { test: usize },
    OpenAsFsm(Option<GoalRequest>),
    Fix { diagnostic: usize, fix: Fix },
    Repair { diagnostic: usize, position: usize },
}

/// What an action does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Change {
    /// Edits the document. The edits do not overlap.
    Edits(Vec<TextEdit>),
    /// Opens a new `.fsm` document with this text.
    NewDocument(String),
}

impl ActionId {
    /// If the action opens a new `.fsm` document: the test to put in it, if any.
    pub fn new_document(&self) -> Option<Option<GoalRequest>> {
        match &self.0 {
            Deed::OpenAsFsm(test) => Some(test.clone()),
            _ => None,
        }
    }
}

impl Action {
    fn refactor(title: String, deed: Deed) -> Self {
        let (kind, id) = (ActionKind::Refactor, ActionId(deed));
        Action { title, kind, fixes: Vec::new(), preferred: false, id }
    }
}

/// The actions for a cursor or a selection: fixes first.
pub fn actions(snapshot: &Snapshot, span: Span) -> Vec<Action> {
    let mut all = fixes::list(snapshot, span);
    if let Some(analysed) = snapshot.analysed() {
        all.extend(insert_test::list(analysed, span));
    }
    if snapshot.parsed().readable_model().is_some_and(|model| model.format != Format::Fsm) {
        all.push(Action::refactor("Convert to .fsm".to_owned(), Deed::OpenAsFsm(None)));
    }
    all
}

/// Does an action's work. Deriving a test can take a while, and can find that there is none.
pub fn resolve_action(
    snapshot: &Snapshot,
    id: &ActionId,
    cancel: &Cancel,
) -> Result<Change, Failure> {
    let analysed = || snapshot.analysed().ok_or_else(out_of_date);
    Ok(match &id.0 {
        Deed::InsertTest(goal) => Change::Edits(insert_test::append(analysed()?, goal, cancel)?),
        Deed::DeriveAgain { test } => {
            Change::Edits(insert_test::replace(analysed()?, *test, cancel)?)
        }
        Deed::OpenAsFsm(test) => Change::NewDocument(
            views::as_fsm(snapshot, test.as_ref(), cancel)?.ok_or_else(out_of_date)?,
        ),
        Deed::Repair { diagnostic, position } => {
            Change::Edits(repairs::edits(analysed()?, *diagnostic, *position, cancel)?)
        }
        Deed::Fix { diagnostic, fix } => {
            Change::Edits(fixes::edits(snapshot, *diagnostic, *fix).ok_or_else(out_of_date)?)
        }
    })
}

/// The diagnostics that touch the lines of `span`, with their indices.
fn diagnostics_on_lines(
    snapshot: &Snapshot,
    span: Span,
) -> impl Iterator<Item = (usize, &Diagnostic)> {
    let text = snapshot.parsed().text();
    let lines = line_at(text, span.start()).cover(line_at(text, span.end()));
    snapshot
        .diagnostics()
        .iter()
        .enumerate()
        .filter(move |(_, it)| it.span.start() <= lines.end() && it.span.end() >= lines.start())
}

fn out_of_date() -> Failure {
    Failure::Refused("this action does not fit the text any more".to_owned())
}
