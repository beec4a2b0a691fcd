//! The actions that derive a test and write it down.

use homing_core::{Cancel, Goal, StateId, Verdict};
use homing_report::derivation::{GoalRequest, test_block};
use homing_report::diagnostics::Subject;
use homing_report::words::Words;
use homing_report::{Analysed, Failure};
use homing_syntax::{Span, Symbol, TextEdit, line_at, line_ending};

use super::action::{Action, ActionKind, Task, out_of_date};

const MAX_PARTNERS: usize = 3;
/// Up to this many states, the pair table takes no time that a user could notice.
const SMALL_MACHINE: usize = 300;

pub(super) fn list(analysed: Analysed<'_>, span: Span) -> Vec<Action> {
    let Analysed { snapshot, model, analysis, .. } = analysed;
    let words = Words::plain(model);
    let mut all: Vec<Action> = derive_again(analysed, span).into_iter().collect();
    let mut offer = |what: String, goal: GoalRequest| {
        all.push(if model.format.holds_tests() {
            Action::refactor(format!("Insert homing test {what}"), Task::InsertTest(goal))
        } else {
            let title = format!("Insert homing test {what}, in a new .fsm document");
            Action::refactor(title, Task::OpenAsFsm(Some(goal)))
        });
    };
    let machine_is_homing =
        analysis.verdict() == Verdict::Homing && model.machine.state_count() > 1;
    if machine_is_homing {
        offer("for the machine".to_owned(), GoalRequest::default());
    }
    let selected = selected_states(analysed, span);
    if selected.len() > 1 && may_be_homing(analysed, &selected) {
        let what = format!("for the selected states {}", words.all_of(&selected));
        offer(what, GoalRequest::for_states(model, &selected));
    }
    let state = snapshot.parsed().state_at(span.start()).filter(|_| selected.len() < 2);
    if let Some(state) = state {
        for pair in partners(analysed, state).into_iter().map(|partner| [state, partner]) {
            offer(format!("for {}", words.all_of(&pair)), GoalRequest::for_states(model, &pair));
        }
    }
    if let Some(state) = state.filter(|&state| machine_is_homing && is_entered(analysed, state)) {
        let goto = Some(model.state_name(state).to_owned());
        let what = format!("that ends in {} (goto)", words.state(state));
        offer(what, GoalRequest { goto, ..GoalRequest::default() });
    }
    if machine_is_homing {
        let what = "as one fixed sequence of inputs (preset)".to_owned();
        offer(what, GoalRequest { preset: true, ..GoalRequest::default() });
    }
    all
}

/// Puts a new test at the end of the text, after a blank line.
pub(super) fn append(
    analysed: Analysed<'_>,
    goal: &GoalRequest,
    cancel: &Cancel,
) -> Result<Vec<TextEdit>, Failure> {
    let text = analysed.snapshot.parsed().text();
    let block =
        test_block(analysed, &goal.resolve(analysed.model)?, None, line_ending(text), cancel)?;
    Ok(vec![TextEdit::new(Span::at(text.len()), gap_after(text) + &block)])
}

/// Derives the steps of a test again. Its name and its aim stay.
pub(super) fn replace(
    analysed: Analysed<'_>,
    test: usize,
    cancel: &Cancel,
) -> Result<Vec<TextEdit>, Failure> {
    let Analysed { snapshot, model, .. } = analysed;
    let text = snapshot.parsed().text();
    let block = model.tests.get(test).ok_or_else(out_of_date)?;
    let goal = block.aim.as_ref().ok_or_else(out_of_date)?.goal(&model.machine);
    let written = test_block(analysed, &goal, Some(&block.name), line_ending(text), cancel)?;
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
    if !may_be_homing(analysed, &block.aim.as_ref()?.goal(&model.machine).states) {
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
    let title = format!("Insert homing test in place of {name}, derived again");
    let kind = if fixes.is_empty() { ActionKind::Refactor } else { ActionKind::QuickFix };
    let action = Action::refactor(title, Task::DeriveAgain { test });
    Some(Action { kind, preferred: !fixes.is_empty(), fixes, ..action })
}

/// False only if it is known that no test exists. Finding out for sure is the derivation's job.
fn may_be_homing(Analysed { analysis, .. }: Analysed<'_>, states: &[StateId]) -> bool {
    if analysis.verdict() == Verdict::Homing || states.len() == analysis.machine().state_count() {
        return analysis.verdict() == Verdict::Homing;
    }
    let states = &states[..states.len().min(SMALL_MACHINE)];
    states.iter().enumerate().all(|(index, &a)| {
        states[..index].iter().all(|&b| analysis.pair_verdict(a, b) == Verdict::Homing)
    })
}

/// A state that nothing else leads to cannot be gone to.
fn is_entered(Analysed { model, .. }: Analysed<'_>, state: StateId) -> bool {
    model.machine.transitions().any(|it| it.target == state && it.source != state)
}

fn selected_states(Analysed { snapshot, model, .. }: Analysed<'_>, span: Span) -> Vec<StateId> {
    let mentions = model.mentions_in(snapshot.parsed().text(), span).into_iter();
    let inside = mentions.filter(|it| it.span.start() < span.end() && span.start() < it.span.end());
    let states = inside.filter_map(|mention| match mention.symbol {
        Symbol::State(state) => Some(state),
        _ => None,
    });
    Goal::home(states).states
}

/// A few homing partners: the hardest, if that is known.
fn partners(Analysed { model, analysis, .. }: Analysed<'_>, state: StateId) -> Vec<StateId> {
    let machine = &model.machine;
    let is_homing =
        |&other: &StateId| other != state && analysis.pair_verdict(state, other) == Verdict::Homing;
    let homing = machine.states().filter(is_homing);
    let is_quick = machine.state_count() <= SMALL_MACHINE && machine.is_observable();
    let table = if is_quick {
        analysis.pair_table(&Cancel::default()).ok()
    } else {
        analysis.ready_pair_table()
    };
    let Some(table) = table else { return homing.take(MAX_PARTNERS).collect() };
    let mut partners: Vec<StateId> = homing.collect();
    partners.sort_by_cached_key(|&other| std::cmp::Reverse(table.get(state, other).height));
    partners.truncate(MAX_PARTNERS);
    partners
}
