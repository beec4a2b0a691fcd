//! What a hover says of a test and of its steps.

use homing_core::{Goal, GoalKind, Next};
use homing_report::Snapshot;
use homing_report::derivation::{
    dead_end_warning, inputs_needed, partial_summary, what_is_avoided,
};
use homing_report::diagnostics::why_invalid;
use homing_report::words::{Words, count};
use homing_syntax::Symbol;
use homing_syntax::fsm::TestView;

const MAX_BRANCHES: usize = 10;

pub(super) fn test(words: Words<'_>, snapshot: Option<&Snapshot>, index: usize) -> Vec<String> {
    let (block, markup) = (&words.model.tests[index], words.markup);
    let mut heading = format!("{} {}", markup.strong("Test"), words.name(Symbol::Test(index)));
    heading += &format!(" · {}", count(block.steps.len(), "step"));
    let mut paragraphs = vec![heading];
    let goal = block.goal.as_ref().and_then(|goal| goal.resolve(words.model).ok());
    paragraphs.extend(goal.as_ref().map(|goal| purpose(words, goal)));
    let checked = block.test.as_ref().zip(snapshot.and_then(|it| it.check(index)));
    paragraphs.extend(checked.map(|(test, check)| match &check.fault {
        Some(fault) => {
            let why = why_invalid(words, index, fault);
            let parts = [vec![why.headline], why.notes].concat();
            format!("{}: {}.", markup.strong("Wrong"), parts.join("; "))
        }
        None => format!(
            "{} on every run that the machine allows. It takes {} (height {}).",
            markup.strong("Valid"),
            inputs_needed(test.height()),
            test.height()
        ),
    }));
    if let Some((goal, (test, check))) = goal.as_ref().zip(checked)
        && check.fault.is_none()
    {
        let view =
            TestView { goal, test, shared_ends: &block.shared_ends, possible: &check.possible };
        let remark = |title, text| format!("{}: {text}.", markup.strong(title));
        paragraphs.extend(partial_summary(view).map(|it| remark("Partial", it)));
        paragraphs
            .extend(dead_end_warning(words, &check.dead_ends).map(|it| remark("Warning", it)));
    }
    paragraphs
}

pub(super) fn step(
    words: Words<'_>,
    snapshot: Option<&Snapshot>,
    test: usize,
    step: usize,
) -> Vec<String> {
    let name = |step| words.name(Symbol::Step { test, step });
    let (kind, test_name) = (words.markup.strong("Step"), words.name(Symbol::Test(test)));
    let mut paragraphs = vec![format!("{kind} {} of test {test_name}", name(step))];
    let possible = snapshot.and_then(|it| it.check(test)?.possible.get(step));
    paragraphs.extend(possible.map(|possible| match possible.as_slice() {
        [] => "No run gets here.".to_owned(),
        [only] => format!("Here the machine is in {}.", words.state(*only)),
        _ => format!("Here the machine may be in {}.", words.any_of(possible)),
    }));
    let Some(written) = words.model.tests[test].test.as_ref().and_then(|it| it.steps.get(step))
    else {
        return paragraphs;
    };
    let block = &words.model.tests[test];
    let branch = |branch @ &(output, next): &_| match next {
        Next::Step(next) => format!("- on {}, go on with {}", words.output(output), name(next)),
        Next::End(_) if block.goal.as_ref().is_some_and(|goal| goal.identify) => {
            let starts = words.any_of(block.shared_ends.named_by(step, branch));
            format!("- on {}, it started in {starts}", words.output(output))
        }
        Next::End(state) => format!("- on {}, end in {}", words.output(output), words.state(state)),
    };
    let mut branches: Vec<String> =
        written.branches.iter().take(MAX_BRANCHES).map(branch).collect();
    if written.branches.len() > MAX_BRANCHES {
        branches.push(format!("- and {} more", written.branches.len() - MAX_BRANCHES));
    }
    paragraphs.extend([format!("Apply {}, and:", words.input(written.input)), branches.join("\n")]);
    paragraphs
}

fn purpose(words: Words<'_>, goal: &Goal) -> String {
    let is_for_all = goal.states.len() == words.model.machine.state_count();
    let start = if is_for_all { "any state".to_owned() } else { words.any_of(&goal.states) };
    let end = match (goal.kind, goal.goto) {
        (GoalKind::Identify, _) => "find out which state the machine started in".to_owned(),
        (_, Some(state)) => format!("bring the machine to {}", words.state(state)),
        (_, None) => "find out which state the machine ends in".to_owned(),
    };
    let manner = if goal.preset { ", with one fixed sequence of inputs" } else { "" };
    let avoided = what_is_avoided(words, goal).map(|it| format!(", and {it}")).unwrap_or_default();
    format!("From {start}, it is to {end}{manner}{avoided}.")
}
