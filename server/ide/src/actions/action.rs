//! What a code action is.

use homing_report::Failure;
use homing_syntax::{NamedGoal, TextEdit};
use serde::{Deserialize, Serialize};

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
    /// What to give [`resolve_action`](crate::resolve_action), with the same snapshot.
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
pub struct ActionId(pub(super) Task);

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Task {
    InsertTest(NamedGoal),
    DeriveAgain { test: usize },
    OpenAsFsm(Option<NamedGoal>),
    WriteProgram(Language),
    Fix { diagnostic: usize, position: usize },
    Repair { diagnostic: usize, position: usize },
    AddOption { offset: usize, position: usize },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Language {
    Python,
    Rust,
    C,
}

/// What an action does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Change {
    /// Edits the document. The edits do not overlap.
    Edits(Vec<TextEdit>),
    /// Opens a new document with this text, of the kind that [`ActionId::new_extension`] says.
    NewDocument(String),
}

impl ActionId {
    /// If the action opens a new `.fsm` document: the test to put in it, if any.
    pub fn new_document(&self) -> Option<Option<NamedGoal>> {
        match &self.0 {
            Task::OpenAsFsm(test) => Some(test.clone()),
            _ => None,
        }
    }

    /// If the action opens a new document of any kind: the extension for its file.
    pub fn new_extension(&self) -> Option<&'static str> {
        match &self.0 {
            Task::OpenAsFsm(_) => Some("fsm"),
            Task::WriteProgram(Language::Python) => Some("py"),
            Task::WriteProgram(Language::Rust) => Some("rs"),
            Task::WriteProgram(Language::C) => Some("c"),
            _ => None,
        }
    }
}

impl Action {
    pub(super) fn refactor(title: String, task: Task) -> Self {
        let (kind, id) = (ActionKind::Refactor, ActionId(task));
        Action { title, kind, fixes: Vec::new(), preferred: false, id }
    }
}

pub(super) fn out_of_date() -> Failure {
    Failure::refused("this action does not fit the text any more")
}
