//! What the tests share: fixtures with a `$0` cursor, and drawings of what a user sees.

use std::sync::Arc;

use homing_core::Cancel;
pub(crate) use homing_report::testing::{
    BLIND_LAMP, LAMP, PAPER, PARTIAL_TRAP, codes, cursor, seeded, underline,
};
use homing_report::{Failure, Settings, Snapshot};
use homing_syntax::apply_edits;

use crate::{Change, Document, actions, resolve_action};

pub(crate) fn document(text: &str) -> Document {
    Document::new("a.fsm", "fsm", text.to_owned(), Settings::default())
}

pub(crate) fn analyse(document: &mut Document) -> Arc<Snapshot> {
    document.analyse(&Cancel::default()).unwrap()
}

pub(crate) fn snapshot(text: &str) -> Arc<Snapshot> {
    analyse(&mut document(text))
}

pub(crate) fn snapshot_with(
    file_name: &str,
    text: &str,
    settings: serde_json::Value,
) -> Arc<Snapshot> {
    let settings = serde_json::from_value(settings).unwrap();
    analyse(&mut Document::new(file_name, "", text.to_owned(), settings))
}

pub(crate) fn titles(fixture: &str) -> Vec<String> {
    let (text, span) = cursor(fixture);
    actions(&snapshot(&text), span).into_iter().map(|action| action.title).collect()
}

/// The text after the first action whose title has these words.
pub(crate) fn try_action(words: &str, fixture: &str) -> Result<String, Failure> {
    let (text, span) = cursor(fixture);
    let snapshot = snapshot(&text);
    let offered = actions(&snapshot, span);
    let action = offered.iter().find(|action| action.title.contains(words));
    let action = action.unwrap_or_else(|| panic!("no `{words}` in {offered:#?}"));
    Ok(match resolve_action(&snapshot, &action.id, &Cancel::default())? {
        Change::Edits(edits) => apply_edits(&text, &edits),
        Change::NewDocument(text) => text,
    })
}

pub(crate) fn after(words: &str, fixture: &str) -> String {
    try_action(words, fixture).unwrap()
}
