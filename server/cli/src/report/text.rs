//! Reports for people, in the style of rustc. The text has colours, for the stream to keep or strip.

use anstyle::{AnsiColor, Style};
use homing_report::FileVerdict;
use homing_syntax::Severity;

use super::file::Report;
use super::finding::Finding;
use super::snippet::draw;
use crate::outcome::Outcome;
use crate::output::printable;
use homing_report::words::count;

pub(crate) fn findings(path: &str, findings: &[Finding]) -> String {
    findings.iter().map(|finding| draw(&printable(path), finding) + "\n\n").collect()
}

/// A file in one line.
pub(crate) fn verdict_line(report: &Report) -> String {
    let verdict = match report.verdict() {
        FileVerdict::Homing if report.outcome == Outcome::Failed => "homing, but a test is wrong",
        FileVerdict::Homing if report.outcome == Outcome::Undecided => {
            "homing, but a test is too large to check"
        }
        FileVerdict::Homing => "homing",
        FileVerdict::NotHoming => "not homing",
        FileVerdict::Undecided => "undecided",
        FileVerdict::Invalid => "invalid",
    };
    let style = style_of(report.outcome);
    let diagram = report.diagram.map(|number| format!(", diagram {number}")).unwrap_or_default();
    format!(
        "{}{diagram}: {style}{verdict}{style:#} ({})\n",
        printable(&report.path),
        printable(&details(report))
    )
}

pub(crate) fn total_line(reports: &[Report]) -> String {
    let with = |verdict| reports.iter().filter(|report| report.verdict() == verdict).count();
    let wrong_tests = reports
        .iter()
        .filter(|report| report.findings.iter().any(|finding| finding.code == "invalid-test"))
        .count();
    let parts = [
        (with(FileVerdict::Homing), "homing"),
        (with(FileVerdict::NotHoming), "not homing"),
        (with(FileVerdict::Undecided), "undecided"),
        (with(FileVerdict::Invalid), "invalid"),
        (wrong_tests, "with a wrong test"),
    ];
    let parts: Vec<String> = parts
        .iter()
        .filter(|part| part.0 > 0)
        .map(|(number, words)| format!("{number} {words}"))
        .collect();
    format!("\n{}: {}\n", count(reports.len(), "file"), parts.join(", "))
}

fn details(report: &Report) -> String {
    let Some(summary) = report.summary.filter(|summary| summary.verdict != FileVerdict::Invalid)
    else {
        let error = report.findings.iter().find(|finding| finding.severity == Severity::Error);
        return error.map_or_else(String::new, |error| match &error.place {
            Some(place) => format!("line {}: {}", place.start.line, error.message.headline),
            None => error.message.headline.clone(),
        });
    };
    let parts = [
        (summary.non_homing_pairs > 0).then(|| count(summary.non_homing_pairs, "non-homing pair")),
        Some(count(summary.states, "state")),
        Some(count(summary.transitions, "transition")),
        (report.tests > 0).then(|| count(report.tests, "test")),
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
