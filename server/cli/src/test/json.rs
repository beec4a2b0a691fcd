//! A live test's result as JSON.

use homing_core::Transition;
use homing_core::conformance::MissReason;
use serde::Serialize;

use super::live_result::{Inconclusive, LiveResult};
use super::summary::{self, Audience};
use crate::conformance::Conformance;
use crate::transcript::TranscriptJson;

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
    failure: Option<TranscriptJson<'a>>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    interrupted: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    taken: Option<Vec<TransitionJson<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    summary: Option<String>,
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
        source: model.state_name(it.source),
        input: model.input_name(it.input),
        output: model.output_name(it.output),
        target: model.state_name(it.target),
        line: details.then(|| result.source.parsed.line_of(it)),
        reason: reason.filter(|_| details).map(reason_code),
    };
    ResultJson {
        result: result.conformance(),
        reason: result.inconclusive(),
        message: result.inconclusive().map(|_| summary::cause_and_cure(result)),
        complete: result.is_complete(),
        inputs: report.inputs,
        resets: result.resets,
        covered: report.covered.len(),
        transitions: model.machine.transition_count(),
        missed: report.missed.iter().map(|&(it, reason)| transition(it, Some(reason))).collect(),
        failure: result.failure.as_ref().map(|transcript| transcript.json(details)),
        interrupted: result.is_interrupted(),
        taken: details.then(|| report.covered.iter().map(|&it| transition(it, None)).collect()),
        summary: details.then(|| summary::text(result, Audience::Editor).trim_end().to_owned()),
    }
}

fn reason_code(reason: MissReason) -> &'static str {
    match reason {
        MissReason::Unreachable => "unreachable",
        MissReason::NoWayBack => "no-way-back",
        MissReason::OtherAnswer => "other-answer",
        MissReason::NeverLedThere => "never-led-there",
        MissReason::StateUnknown => "state-unknown",
        _ => "not-tried",
    }
}
