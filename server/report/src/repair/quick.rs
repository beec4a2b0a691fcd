//! Repairs as quick fixes. Their titles give their effect, so listing them takes a search.

use std::sync::{Arc, PoisonError};

use homing_core::{Cancel, Error};
use homing_syntax::{Fix, Span, TextEdit};

use super::offers::quick_repairs;
use crate::diagnostics::Subject;
use crate::snapshot::Analysed;

/// The repairs for the diagnostic with this index. Those last asked for are remembered.
pub fn quick_fixes(
    analysed: Analysed<'_>,
    diagnostic: usize,
    cancel: &Cancel,
) -> Result<Arc<[Fix]>, Error> {
    let snapshot = analysed.snapshot;
    let last = || snapshot.offered_repairs.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, fixes)) = last().as_ref().filter(|last| last.0 == diagnostic) {
        return Ok(fixes.clone());
    }
    let repairs = match snapshot.diagnostics().get(diagnostic).map(|it| it.subject) {
        Some(Subject::Pair(pair)) => quick_repairs(analysed, Some(pair), cancel)?,
        Some(Subject::Machine) => quick_repairs(analysed, None, cancel)?,
        _ => Vec::new(),
    };
    let text = snapshot.parsed().text();
    let fixes = repairs
        .into_iter()
        .map(|it| Fix { edits: vec![difference(text, &it.text)], title: it.title });
    let fixes: Arc<[Fix]> = fixes.collect();
    *last() = Some((diagnostic, fixes.clone()));
    Ok(fixes)
}

/// One edit over the lines that differ. Whole lines, so that it splits no character and no CRLF.
fn difference(old: &str, new: &str) -> TextEdit {
    let common =
        |old: &mut dyn Iterator<Item = &str>, new: &mut dyn Iterator<Item = &str>| -> usize {
            old.zip(new).take_while(|(old, new)| old == new).map(|(line, _)| line.len()).sum()
        };
    let start = common(&mut old.split_inclusive('\n'), &mut new.split_inclusive('\n'));
    let end = common(
        &mut old[start..].split_inclusive('\n').rev(),
        &mut new[start..].split_inclusive('\n').rev(),
    );
    TextEdit::new(Span::new(start, old.len() - end), &new[start..new.len() - end])
}
