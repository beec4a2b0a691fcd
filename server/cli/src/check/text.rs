//! Verdicts for people. The text has colours, for the stream to keep or strip.

use anstyle::{AnsiColor, Style};
use homing_report::FileVerdict;
use homing_report::words::count;
use homing_syntax::Severity;

use super::file_result::FileResult;
use crate::outcome::Outcome;
use crate::output::printable;

/// A file in one line.
pub(super) fn verdict_line(result: &FileResult) -> String {
    let diagram = result.diagram.map(|number| format!(", diagram {number}")).unwrap_or_default();
    let place = format!("{}{diagram}", printable(&result.path));
    if result.is_guest {
        let style = style_of(result.final_outcome());
        let found = match result.mistakes.len() {
            0 => "no mistake found".to_owned(),
            mistakes => count(mistakes, "mistake"),
        };
        let gap = if result.verdict() == FileVerdict::Invalid { " (not wholly read)" } else { "" };
        return format!("{place}: {style}{found}{style:#}{gap}\n");
    }
    let verdict = match result.verdict() {
        FileVerdict::Homing if result.outcome == Outcome::Failed => "homing, but a test is wrong",
        FileVerdict::Homing if result.outcome == Outcome::Undecided => {
            "homing, but a test is too large to check"
        }
        FileVerdict::Homing => "homing",
        FileVerdict::NotHoming => "not homing",
        FileVerdict::Undecided => "undecided",
        FileVerdict::Invalid => "invalid",
    };
    let caveat = result.caveat.as_ref().map(|it| format!(", but {it}")).unwrap_or_default();
    let least = if caveat.is_empty() { Outcome::Passed } else { Outcome::Undecided };
    let style = style_of(result.final_outcome().max(least));
    format!("{place}: {style}{verdict}{caveat}{style:#} ({})\n", printable(&details(result)))
}

pub(super) fn total_line(results: &[FileResult]) -> String {
    let judged = || results.iter().filter(|result| !result.is_guest);
    let with = |verdict| judged().filter(|result| result.verdict() == verdict).count();
    let wrong_tests = results
        .iter()
        .filter(|result| {
            result.diagnostics.iter().any(|diagnostic| diagnostic.code == "invalid-test")
        })
        .count();
    let parts = [
        (with(FileVerdict::Homing), "homing"),
        (with(FileVerdict::NotHoming), "not homing"),
        (with(FileVerdict::Undecided), "undecided"),
        (with(FileVerdict::Invalid), "invalid"),
        (wrong_tests, "with a wrong test"),
        (judged().filter(|result| result.caveat.is_some()).count(), "with a caveat"),
        (results.len() - judged().count(), "checked only for mistakes"),
        (results.iter().filter(|result| result.fails_on_mistakes).count(), "failed by a mistake"),
    ];
    let parts: Vec<String> = parts
        .iter()
        .filter(|part| part.0 > 0)
        .map(|(number, words)| format!("{number} {words}"))
        .collect();
    format!("\n{}: {}\n", count(results.len(), "file"), parts.join(", "))
}

fn details(result: &FileResult) -> String {
    let Some(summary) = result.summary.filter(|summary| summary.verdict != FileVerdict::Invalid)
    else {
        let error =
            result.diagnostics.iter().find(|diagnostic| diagnostic.severity == Severity::Error);
        return error.map_or_else(String::new, |error| match &error.location {
            Some(location) => format!("line {}: {}", location.start.line, error.message.headline),
            None => error.message.headline.clone(),
        });
    };
    let parts = [
        (summary.non_homing_pairs > 0).then(|| count(summary.non_homing_pairs, "non-homing pair")),
        Some(count(summary.states, "state")),
        Some(count(summary.transitions, "transition")),
        (result.tests > 0).then(|| count(result.tests, "test")),
        (!summary.deterministic).then(|| "nondeterministic".to_owned()),
        (!summary.complete).then(|| "partial".to_owned()),
        (!summary.observable).then(|| "not observable".to_owned()),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

fn style_of(outcome: Outcome) -> Style {
    let colour = match outcome {
        Outcome::Passed => AnsiColor::Green,
        Outcome::Undecided => AnsiColor::Yellow,
        Outcome::Failed | Outcome::Unreadable => AnsiColor::Red,
    };
    colour.on_default().bold()
}
