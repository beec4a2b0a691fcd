//! A failed run in plain words: what happened, whether it happens again, and what may cause it.

use homing_core::conformance::Suspect;
use homing_report::words::{Words, count};
use homing_syntax::fsm;

use super::failed_run::{Breakdown, FailedRun, Reproduced};
use super::live_result::{LiveResult, Terms};
use crate::adapter::Reset;
use crate::output::printable;
use crate::transcript::MAX_SHOWN_STEPS;

/// How many suspects are shown, unless all are asked for.
const MAX_SHOWN_SUSPECTS: usize = 3;
/// A run that is this long after shrinking is one for the JSON, or for `--details`.
const MAX_SHOWN_SHRUNK_STEPS: usize = 1_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Audience {
    Terminal {
        lists_all: bool,
    },
    /// It has no flags, and shows transitions in the text itself.
    Editor,
}

pub(super) fn headline(run: &FailedRun<'_>) -> String {
    let words = Words::plain(run.source.model());
    let what = match &run.breakdown {
        None => run.transcript.mismatch_sentence(),
        Some(Breakdown { input: None, cause, .. }) => format!("{}.", printable(cause)),
        Some(Breakdown { input: Some(input), cause, possible, is_stray, .. }) => format!(
            "In {}, at {}{}, {}.",
            words.any_of(possible),
            words.input(*input),
            if *is_stray { " or shortly before" } else { "" },
            printable(cause)
        ),
    };
    match run.reproduced {
        Some(Reproduced { failed: 0, runs }) => {
            format!(
                "{what} It did not fail again in {}, so it may be flaky.",
                count(runs, "more run")
            )
        }
        _ => what,
    }
}

/// The lines under the headline.
pub(super) fn body(run: &FailedRun<'_>, terms: &Terms, audience: Audience) -> Vec<String> {
    let mut lines = steps(run, terms, audience);
    if let Some(Reproduced { failed: failed @ 1.., runs }) = run.reproduced {
        lines.push(format!("It failed again in {failed} of {}.", count(runs, "more run")));
    }
    lines.extend(suspects(run, terms, audience));
    lines
}

fn steps(run: &FailedRun<'_>, terms: &Terms, audience: Audience) -> Vec<String> {
    if run.length == 0 {
        return Vec::new();
    }
    let (length, first) = (count(run.length, "input"), run.first_length);
    let sentence = match terms.has_reset() {
        true if run.length < first => {
            format!("The failing run has {length} after a reset, shrunk from {first}")
        }
        true => format!("The failing run has {length} after a reset"),
        false => format!("The failing run has {length}, and cannot be shrunk without a reset"),
    };
    let shown = match audience {
        Audience::Editor => return vec![format!("{sentence}.")],
        Audience::Terminal { lists_all: true } => usize::MAX,
        _ if terms.has_reset() => MAX_SHOWN_SHRUNK_STEPS,
        _ => MAX_SHOWN_STEPS,
    };
    let unanswered = run.breakdown.as_ref().and_then(|it| it.input);
    let table = run.transcript.table_with(shown, unanswered, |index| index as u64 + 1);
    vec![format!("{sentence}:"), table.trim_end().to_owned()]
}

fn suspects(run: &FailedRun<'_>, terms: &Terms, audience: Audience) -> Vec<String> {
    let Some(suspects) = &run.suspects else { return Vec::new() };
    let seen = if terms.keeps_going { "this failure" } else { "what was seen" };
    let mut lines = vec![match suspects.len() {
        0 => format!("No change to a single transition explains {seen}."),
        1 => format!("One suspect, a change to the machine, explains {seen}:"),
        number => {
            format!("Each of {number} suspects, likeliest first, is a change that explains {seen}:")
        }
    }];
    // A line that stands for one more suspect would save nothing.
    let lists_all = audience == Audience::Terminal { lists_all: true };
    let is_whole = lists_all || suspects.len() <= MAX_SHOWN_SUSPECTS + 1;
    let shown = if is_whole { suspects.len() } else { MAX_SHOWN_SUSPECTS };
    let words = Words::plain(run.source.model());
    for &(Suspect { transition, instead, .. }, output) in &suspects[..shown] {
        let answers =
            (instead.output != transition.output).then(|| format!("answers {}", fsm::show(output)));
        let goes = (instead.target != transition.target)
            .then(|| format!("goes to {}", words.state(instead.target)));
        let change = Vec::from_iter(answers.into_iter().chain(goes)).join(" and ");
        let place = match audience {
            Audience::Editor => words.transition(transition),
            Audience::Terminal { .. } => run.source.cite(transition),
        };
        lines.push(format!("  {place}, where the system {change}"));
    }
    if shown < suspects.len() {
        lines.push(format!("  and {} more", suspects.len() - shown));
    }
    lines
}

/// What the runs have shown besides the result.
pub(super) fn notes(result: &LiveResult<'_>) -> Vec<String> {
    let is_listed = result.failures.iter().any(|run| run.breakdown.is_some());
    let breakdown = (result.record.has_breakdown() && !is_listed).then(|| {
        "The adapter also broke down, in a run that was tried after the failure.".to_owned()
    });
    reset_note(result).into_iter().chain(breakdown).collect()
}

/// Why the reset may not work, if anything says so.
fn reset_note(result: &LiveResult<'_>) -> Option<String> {
    let answers: Vec<String> = result.record.reset_answers.iter().map(|it| fsm::show(it)).collect();
    let differ = "the same inputs after it got different answers, unlike the machine";
    // A line that is an input of the machine has an answer for each state.
    let may_vary = match result.terms.reset.as_ref()? {
        Reset::Line(line) => result.source.model().find_input(line).is_some(),
        Reset::Restart => false,
    };
    let why = match (&answers[..], result.has_conflicting_runs) {
        ([first, later], true) => format!("{differ}. It answered {first}, and later {later}"),
        ([first, later], false) if !may_vary => format!("it answered {first}, and later {later}"),
        ([only], true) => format!("{differ}. It answered {only}"),
        (_, true) => format!("{differ}. A system may outlive its adapter"),
        (_, false) => return None,
    };
    Some(format!("The reset may not work: {why}."))
}
