//! A live test's result as JSON.

use homing_core::Transition;
use homing_core::conformance::{MissReason, Suspect};
use serde::Serialize;

use super::failed_run::{FailedRun, Reason, Reproduced};
use super::failure_text::{self, Audience};
use super::live_result::{Inconclusive, LiveResult};
use super::summary;
use crate::conformance::Conformance;
use crate::source::Source;
use crate::transcript::TranscriptJson;

/// A large machine may have thousands that are alike.
const MAX_SUSPECTS: usize = 100;

#[derive(Serialize)]
pub(super) struct ResultJson<'a> {
    result: Conformance,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<Inconclusive>,
    /// That reason in words, with its cure.
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<String>,
    complete: bool,
    inputs: u64,
    resets: u64,
    covered: usize,
    transitions: usize,
    missed: Vec<TransitionJson<'a>>,
    #[serde(flatten)]
    failure: Option<FailureJson<'a>>,
    /// With `--keep-going`: all of them, the one above included.
    #[serde(skip_serializing_if = "Option::is_none")]
    failures: Option<Vec<ListedFailureJson<'a>>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    notes: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    soaked: Option<u64>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    interrupted: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    taken: Option<Vec<TransitionJson<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    summary: Option<String>,
}

#[derive(Serialize)]
struct FailureJson<'a> {
    #[serde(flatten)]
    breakdown: Option<BreakdownJson<'a>>,
    #[serde(flatten)]
    transcript: TranscriptJson<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reproduced: Option<Reproduced>,
    #[serde(skip_serializing_if = "Option::is_none")]
    suspects: Option<Vec<SuspectJson<'a>>>,
}

/// It can be saved and replayed by itself.
#[derive(Serialize)]
struct ListedFailureJson<'a> {
    result: Conformance,
    #[serde(flatten)]
    failure: FailureJson<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    summary: Option<String>,
}

#[derive(Serialize)]
struct BreakdownJson<'a> {
    reason: Reason,
    message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    input: Option<&'a str>,
    /// The first line of the machine that the input could have taken.
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<usize>,
}

#[derive(Serialize)]
struct SuspectJson<'a> {
    #[serde(flatten)]
    transition: TransitionJson<'a>,
    instead: InsteadJson<'a>,
}

#[derive(Serialize)]
struct InsteadJson<'a> {
    output: &'a str,
    target: &'a str,
}

#[derive(Serialize)]
struct TransitionJson<'a> {
    source: &'a str,
    input: &'a str,
    output: &'a str,
    target: &'a str,
    /// Left out without details, and null for a transition that is not written.
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<Option<usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'static str>,
}

pub(super) fn object<'a>(result: &'a LiveResult<'a>, details: bool) -> ResultJson<'a> {
    let (model, report) = (result.source.model(), &result.report);
    let transition = |it: Transition, reason: Option<MissReason>| TransitionJson {
        reason: reason.filter(|_| details).map(reason_code),
        ..transition_json(result.source, it, details)
    };
    let listed = |run: &'a FailedRun<'a>| ListedFailureJson {
        result: run.conformance(),
        failure: failure_json(run, details),
        summary: details.then(|| summary::of_failure(result, run, Audience::Editor)),
    };
    ResultJson {
        result: result.conformance(),
        reason: result.inconclusive(),
        message: result.inconclusive().map(|_| summary::cause_and_cure(result)),
        complete: result.is_complete(),
        inputs: report.inputs,
        resets: result.record.resets,
        covered: report.covered.len(),
        transitions: model.machine.transition_count(),
        missed: report.missed.iter().map(|&(it, reason)| transition(it, Some(reason))).collect(),
        failure: result.failures.first().map(|run| failure_json(run, details)),
        failures: result.terms.keeps_going.then(|| result.failures.iter().map(listed).collect()),
        notes: failure_text::notes(result),
        soaked: (result.terms.soak > 0).then_some(result.soaked),
        interrupted: result.is_interrupted(),
        taken: details.then(|| report.covered.iter().map(|&it| transition(it, None)).collect()),
        summary: details.then(|| summary::text(result, Audience::Editor).trim_end().to_owned()),
    }
}

fn failure_json<'a>(run: &'a FailedRun<'a>, details: bool) -> FailureJson<'a> {
    let (source, model) = (run.source, run.source.model());
    let lines = || run.unanswered().into_iter().filter_map(|it| source.parsed.line_of(it));
    let breakdown = run.breakdown.as_ref().map(|breakdown| BreakdownJson {
        reason: breakdown.reason,
        message: failure_text::headline(run),
        input: breakdown.input.map(|input| model.input_name(input)),
        line: details.then(|| lines().min()).flatten(),
    });
    let suspect = |&(suspect, output): &(Suspect, &'a str)| SuspectJson {
        transition: transition_json(source, suspect.transition, true),
        instead: InsteadJson { output, target: model.state_name(suspect.instead.target) },
    };
    FailureJson {
        breakdown,
        transcript: run.transcript.json(details),
        reproduced: run.reproduced,
        suspects: run
            .suspects
            .as_ref()
            .map(|it| it.iter().take(MAX_SUSPECTS).map(suspect).collect()),
    }
}

fn transition_json(source: &Source, transition: Transition, has_line: bool) -> TransitionJson<'_> {
    let model = source.model();
    TransitionJson {
        source: model.state_name(transition.source),
        input: model.input_name(transition.input),
        output: model.output_name(transition.output),
        target: model.state_name(transition.target),
        line: has_line.then(|| source.parsed.line_of(transition)),
        reason: None,
    }
}

fn reason_code(reason: MissReason) -> &'static str {
    match reason {
        MissReason::Unreachable => "unreachable",
        MissReason::NoWayBack => "no-way-back",
        MissReason::OtherAnswer => "other-answer",
        MissReason::NeverLedThere => "never-led-there",
        MissReason::StateUnknown => "state-unknown",
        MissReason::Avoided => "avoided",
        MissReason::BehindFailure => "behind-failure",
        _ => "not-tried",
    }
}
