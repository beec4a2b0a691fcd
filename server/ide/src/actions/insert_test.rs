//! The actions that derive a test and write it down.

use homing_core::{Cancel, GoalKind};
use homing_report::derivation::test_block;
use homing_report::diagnostics::Subject;
use homing_report::words::Words;
use homing_report::{Analysed, Failure};
use homing_syntax::{NamedGoal, Span, Symbol, TextEdit, line_at, line_ending};

use super::action::{Action, ActionKind, Task, out_of_date};
use super::offered_tests::{may_be_homing, offered_tests};

pub(super) fn list(analysed: Analysed<'_>, span: Span) -> Vec<Action> {
    let insert = |(what, goal): (String, NamedGoal)| {
        let title = format!("{} {what}", opening(&goal));
        if analysed.model.format.holds_tests() {
            Action::refactor(title, Task::InsertTest(goal))
        } else {
            Action::refactor(title + ", in a new .fsm document", Task::OpenAsFsm(Some(goal)))
        }
    };
    let offers = offered_tests(analysed, span).into_iter().map(insert);
    derive_again(analysed, span).into_iter().chain(offers).collect()
}

fn opening(goal: &NamedGoal) -> &'static str {
    if goal.identify { "Insert identifying test" } else { "Insert homing test" }
}

/// Puts a new test at the end of the text, after a blank line.
pub(super) fn append(
    analysed: Analysed<'_>,
    goal: &NamedGoal,
    cancel: &Cancel,
) -> Result<Vec<TextEdit>, Failure> {
    let text = analysed.snapshot.parsed().text();
    let block = test_block(analysed, goal, None, line_ending(text), cancel)?;
    Ok(vec![TextEdit::new(Span::at(text.len()), gap_after(text) + &block)])
}

/// Derives the steps of a test again. Its name and its goal stay.
pub(super) fn replace(
    analysed: Analysed<'_>,
    test: usize,
    cancel: &Cancel,
) -> Result<Vec<TextEdit>, Failure> {
    let Analysed { snapshot, model, .. } = analysed;
    let text = snapshot.parsed().text();
    let block = model.tests.get(test).ok_or_else(out_of_date)?;
    let goal = block.goal.as_ref().ok_or_else(out_of_date)?;
    let written = test_block(analysed, goal, Some(&block.name), line_ending(text), cancel)?;
    let header = line_at(&written, 0);
    // The header's line stays as the user wrote it, with any comment, but not with a `}`.
    let start = match line_at(text, block.header.start()).end() {
        end if end < block.span.end() => end,
        _ => text[..block.span.end()].rfind('{').ok_or_else(out_of_date)? + 1,
    };
    Ok(vec![TextEdit::new(Span::new(start, block.span.end()), written[header.end()..].trim_end())])
}

/// The line ends that leave one blank line after `text`.
fn gap_after(text: &str) -> String {
    let tail = &text[text.trim_end().len()..];
    let line_ends = tail.replace("\r\n", "\n").matches(['\n', '\r']).count();
    // A last line of only spaces must be ended, even after enough blank lines.
    let wanted = if line_ends >= 2 && !tail.ends_with(['\n', '\r']) {
        1
    } else {
        2usize.saturating_sub(line_ends)
    };
    line_ending(text).repeat(wanted)
}

fn derive_again(analysed: Analysed<'_>, span: Span) -> Option<Action> {
    let Analysed { snapshot, model, .. } = analysed;
    let test = model.test_at(span.start())?;
    let block = &model.tests[test];
    let named = block.goal.as_ref()?;
    let goal = named.resolve(model).ok()?;
    if goal.kind == GoalKind::Home && !may_be_homing(analysed, &goal.states) {
        return None;
    }
    let diagnostics = snapshot.diagnostics().iter().enumerate();
    let faults = diagnostics.filter(|(_, it)| match it.subject {
        Subject::Test(wrong) => wrong == test,
        Subject::Problem => block.span.touches(it.span.start()),
        _ => false,
    });
    let fixes: Vec<usize> = faults.map(|(index, _)| index).collect();
    let name = Words::plain(model).name(Symbol::Test(test));
    let title = format!("{} in place of {name}, derived again", opening(named));
    let kind = if fixes.is_empty() { ActionKind::Refactor } else { ActionKind::QuickFix };
    let action = Action::refactor(title, Task::DeriveAgain { test });
    Some(Action { kind, preferred: !fixes.is_empty(), fixes, ..action })
}
