//! What the readers' tests share.

use homing_core::Transition;
use proptest::test_runner::{Config, RngSeed};

use crate::{Format, Message, Model, ReadOptions, apply_edits, read};

pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Config::default() }
}

pub(crate) fn model(format: Format, text: &str) -> Model {
    read(text, format, &ReadOptions { mentions: true, ..ReadOptions::default() }).unwrap()
}

/// Each transition as `source input/output target`, sorted.
pub(crate) fn transitions(model: &Model) -> Vec<String> {
    let show = |Transition { source, input, output, target }| {
        let (source, target) = (model.state_name(source), model.state_name(target));
        format!("{source} {}/{} {target}", model.input_name(input), model.output_name(output))
    };
    let mut transitions: Vec<_> = model.machine.transitions().map(show).collect();
    transitions.sort();
    transitions
}

/// Checks the transitions of a text that has no errors.
#[track_caller]
pub(crate) fn check(format: Format, text: &str, expected: &[&str]) -> Model {
    let model = model(format, text);
    assert!(model.is_readable(), "{:?}", model.problems);
    assert_eq!(transitions(&model), expected);
    model
}

/// Checks every problem: the text that it is on, and a part of `Severity code: message notes help`.
#[track_caller]
pub(crate) fn check_problems(format: Format, text: &str, expected: &[(&str, &str)]) {
    let problems = model(format, text).problems;
    assert_eq!(problems.len(), expected.len(), "{problems:?}");
    for (problem, (place, part)) in problems.iter().zip(expected) {
        let Message { headline, notes, help } = &problem.message;
        let (severity, code) = (problem.severity, problem.code.as_str());
        let shown = format!("{severity:?} {code}: {headline} {} {help:?}", notes.join(" "));
        assert!(shown.contains(part), "{shown}");
        assert_eq!(&text[problem.span.range()], *place, "{shown}");
    }
}

/// Checks that the text has a typographic slip, and what it is after every fix.
#[track_caller]
pub(crate) fn check_fix(format: Format, text: &str, expected: &str) {
    let problems = model(format, text).problems;
    assert!(
        problems.iter().any(|problem| problem.message.headline.contains("typographic")),
        "{problems:?}"
    );
    let fixes = problems.into_iter().flat_map(|problem| problem.fixes);
    assert_eq!(apply_edits(text, &fixes.flat_map(|fix| fix.edits).collect::<Vec<_>>()), expected);
}

#[track_caller]
pub(crate) fn check_refusal(format: Format, text: &str, part: &str) {
    let reason = read(text, format, &ReadOptions::default()).unwrap_err().reason;
    assert!(reason.contains(part), "{reason}");
}

pub(crate) fn initial(model: &Model) -> Option<&str> {
    model.initial.map(|state| model.state_name(state))
}
