//! The diagnostics' own fixes, and repairs, as actions.

use homing_core::Cancel;
use homing_report::diagnostics::Subject;
use homing_report::{Cancelled, Snapshot, repair, unless_cancelled};
use homing_syntax::Span;

use super::action::{Action, ActionId, ActionKind, Task};

pub(super) fn list(snapshot: &Snapshot, span: Span) -> Vec<Action> {
    let mut all: Vec<Action> = Vec::new();
    for (diagnostic, _) in snapshot.diagnostics_on_lines(span) {
        for (position, fix) in snapshot.fixes(diagnostic).into_iter().enumerate() {
            if let Some(same) = all.iter_mut().find(|it| fix.shared && it.title == fix.title) {
                same.fixes.push(diagnostic);
                continue;
            }
            let action = quick_fix(fix.title, diagnostic, Task::Fix { diagnostic, position });
            all.push(Action { preferred: fix.preferred, ..action });
        }
    }
    all
}

/// The repairs for the homing problem at a cursor, or else for the first one on its line.
///
/// None is preferred, since only the user knows which edit is true of the real system.
pub fn repair_actions(
    snapshot: &Snapshot,
    span: Span,
    cancel: &Cancel,
) -> Result<Vec<Action>, Cancelled> {
    let problems = snapshot
        .diagnostics_on_lines(span)
        .filter(|(_, it)| matches!(it.subject, Subject::Pair(_) | Subject::Machine));
    let nearest = problems.min_by_key(|(_, it)| !it.span.touches(span.start()));
    let Some((analysed, (diagnostic, _))) = snapshot.analysed().zip(nearest) else {
        return Ok(Vec::new());
    };
    let repairs =
        unless_cancelled(repair::quick_fixes(analysed, diagnostic, cancel))?.unwrap_or_default();
    let actions = repairs.iter().enumerate().map(|(position, repair)| {
        quick_fix(repair.title.clone(), diagnostic, Task::Repair { diagnostic, position })
    });
    Ok(actions.collect())
}

fn quick_fix(title: String, diagnostic: usize, task: Task) -> Action {
    let (kind, id) = (ActionKind::QuickFix, ActionId(task));
    Action { title, kind, fixes: vec![diagnostic], preferred: false, id }
}
