//! What a hover says of a test and of its steps.

use homing_core::Next;
use homing_report::Snapshot;
use homing_report::derivation::inputs_needed;
use homing_report::diagnostics::why_invalid;
use homing_report::words::{Words, count};
use homing_syntax::{Aim, Symbol};

const MAX_BRANCHES: usize = 10;

pub(super) fn test(words: Words<'_>, snapshot: Option<&Snapshot>, index: usize) -> Vec<String> {
    let (block, markup) = (&words.model.tests[index], words.markup);
    let mut heading = format!("{} {}", markup.strong("Test"), words.name(Symbol::Test(index)));
    heading += &format!(" · {}", count(block.steps.len(), "step"));
    let mut paragraphs = vec![heading];
    paragraphs.extend(block.aim.as_ref().map(|aim| purpose(words, aim)));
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
    let branch = |&(output, next)| match next {
        Next::Step(next) => format!("- on {}, go on with {}", words.output(output), name(next)),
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

fn purpose(words: Words<'_>, aim: &Aim) -> String {
    let start = aim.states.as_ref().map_or("any state".to_owned(), |states| words.any_of(states));
    let end = match aim.goto {
        Some(state) => format!("bring the machine to {}", words.state(state)),
        None => "find out which state the machine ends in".to_owned(),
    };
    let manner = if aim.preset { ", with one fixed sequence of inputs" } else { "" };
    format!("From {start}, it is to {end}{manner}.")
}
