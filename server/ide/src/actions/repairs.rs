//! Repairs as quick fixes. Their titles give their effect, so listing them takes a search.

use std::sync::{Arc, Mutex, PoisonError};

use homing_core::{Cancel, Error};
use homing_syntax::{Span, TextEdit};

use super::{Action, ActionId, ActionKind, Deed, diagnostics_on_lines, out_of_date};
use crate::diagnostics::Subject;
use crate::failure::{Cancelled, Failure, unless_cancelled};
use crate::repair::quick_repairs;
use crate::snapshot::{Analysed, Snapshot};

/// A diagnostic's index, and the title and edit of each of its repairs.
#[derive(Default)]
pub(crate) struct OfferedRepairs(Mutex<Option<(usize, Arc<Offers>)>>);

type Offers = Vec<(String, TextEdit)>;

/// The repairs for the homing problem at a cursor, or else for the first one on its line.
pub fn repair_actions(
    snapshot: &Snapshot,
    span: Span,
    cancel: &Cancel,
) -> Result<Vec<Action>, Cancelled> {
    let problems = diagnostics_on_lines(snapshot, span)
        .filter(|(_, it)| matches!(it.subject, Subject::Pair(_) | Subject::Machine));
    let nearest = problems.min_by_key(|(_, it)| !it.span.touches(span.start()));
    let Some((analysed, (diagnostic, _))) = snapshot.analysed().zip(nearest) else {
        return Ok(Vec::new());
    };
    let offers = unless_cancelled(offers(analysed, diagnostic, cancel))?.unwrap_or_default();
    let action = |(position, (title, _)): (usize, &(String, TextEdit))| Action {
        title: title.clone(),
        kind: ActionKind::QuickFix,
        fixes: vec![diagnostic],
        // Only the user knows which edit is true of the real system.
        preferred: false,
        id: ActionId(Deed::Repair { diagnostic, position }),
    };
    Ok(offers.iter().enumerate().map(action).collect())
}

pub(super) fn edits(
    analysed: Analysed<'_>,
    diagnostic: usize,
    position: usize,
    cancel: &Cancel,
) -> Result<Vec<TextEdit>, Failure> {
    Ok(vec![offers(analysed, diagnostic, cancel)?.get(position).ok_or_else(out_of_date)?.1.clone()])
}

fn offers(
    analysed: Analysed<'_>,
    diagnostic: usize,
    cancel: &Cancel,
) -> Result<Arc<Offers>, Error> {
    let snapshot = analysed.snapshot;
    let last = || snapshot.offered_repairs.0.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, offers)) = last().as_ref().filter(|last| last.0 == diagnostic) {
        return Ok(offers.clone());
    }
    let repairs = match snapshot.diagnostics().get(diagnostic).map(|it| it.subject) {
        Some(Subject::Pair(pair)) => quick_repairs(analysed, Some(pair), cancel)?,
        Some(Subject::Machine) => quick_repairs(analysed, None, cancel)?,
        _ => Vec::new(),
    };
    let offers: Arc<Offers> = Arc::new(
        repairs
            .into_iter()
            .map(|it| (it.title, difference(snapshot.parsed().text(), &it.text)))
            .collect(),
    );
    *last() = Some((diagnostic, offers.clone()));
    Ok(offers)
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
