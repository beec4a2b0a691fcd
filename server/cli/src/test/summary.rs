//! A live test's result in plain words: what was covered, what was not and why, and what is proved.

use std::collections::BTreeMap;

use homing_core::Transition;
use homing_core::conformance::{EarlyEnd, MissReason, Shortfall};
use homing_report::words::{Words, count};

use super::failed_run::FailedRun;
use super::failure_text::{self, Audience};
use super::inconclusive::{self, cure_for_no_output, is_machine_silent, why_stuck};
use super::live_result::{Inconclusive, LiveResult};
use crate::conformance::Conformance;
use crate::proof::{agreement, caveats, why_incomplete};

/// How many missed transitions are shown for each reason, unless all are asked for.
const MAX_EXAMPLES: usize = 3;

const START_OR_RESET: &str =
    "name the system's state with `--start STATE`, or reset it with `--reset LINE` or `--restart`";

pub(super) fn headline(result: &LiveResult<'_>) -> String {
    let resets = result.terms.has_reset().then(|| count(result.record.resets, "reset"));
    let effort = format!(
        "{} and {}",
        count(result.report.inputs, "input"),
        resets.as_deref().unwrap_or("no reset")
    );
    let covered = result.report.covered.len();
    let total = result.source.model().machine.transition_count();
    match (&result.failures[..], result.inconclusive()) {
        ([run], _) => failure_text::headline(run),
        (runs @ [_, ..], _) => format!("Found {} different failures, over {effort}.", runs.len()),
        ([], Some(why)) => inconclusive::cause(result, why, &effort),
        ([], None) if covered < total => format!(
            "The system matched the machine on {covered} of {total} transitions, over {effort}."
        ),
        ([], None) => format!("The system matched the machine, over {effort}."),
    }
}

pub(super) fn cause_and_cure(result: &LiveResult<'_>) -> String {
    let help = help(result, Audience::Terminal { lists_all: false });
    help.iter().fold(headline(result), |text, help| format!("{text}\nhelp: {help}"))
}

pub(super) fn text(result: &LiveResult<'_>, audience: Audience) -> String {
    let mut lines = vec![format!("{}: {}", result.conformance(), headline(result))];
    match &result.failures[..] {
        [] => lines.extend(without_failure(result, audience)),
        [run] => lines.extend(failure_text::body(run, &result.terms, audience)),
        runs => {
            let numbered = (1..)
                .zip(runs)
                .map(|(number, run)| format!("\n{number}. {}", of_failure(result, run, audience)));
            lines.extend(numbered.chain([String::new()]));
        }
    }
    if result.terms.keeps_going && !result.failures.is_empty() {
        lines.push(coverage(result));
        lines.extend(missed(result, audience));
        lines.extend(early_end(result));
    }
    lines.extend(failure_text::notes(result).iter().map(|note| format!("note: {note}")));
    lines.join("\n") + "\n"
}

/// One of several failures.
pub(super) fn of_failure(
    result: &LiveResult<'_>,
    run: &FailedRun<'_>,
    audience: Audience,
) -> String {
    let body = failure_text::body(run, &result.terms, audience);
    [vec![failure_text::headline(run)], body].concat().join("\n")
}

fn without_failure(result: &LiveResult<'_>, audience: Audience) -> Vec<String> {
    let (mut lines, is_pass) = (Vec::new(), result.conformance() == Conformance::Pass);
    // Silence confirms nothing, so a count of covered transitions would mislead.
    if !result.terms.is_replay && result.inconclusive() != Some(Inconclusive::NoOutput) {
        lines.push(coverage(result));
        lines.extend(missed(result, audience));
    }
    lines.extend(soak(result));
    lines.extend(early_end(result));
    match result.terms.is_replay {
        true if is_pass => lines.push("Only the inputs of the log were applied.".to_owned()),
        false if is_pass => lines.extend(proof(result)),
        _ => {}
    }
    lines.extend(dead_end(result));
    lines.extend(help(result, audience).iter().map(|help| format!("help: {help}")));
    lines
}

fn soak(result: &LiveResult<'_>) -> Option<String> {
    let (soaked, asked) = (count(result.soaked, "input"), result.terms.soak);
    (asked > 0).then(|| match result.report.early_end {
        _ if result.soaked == asked => format!("The soak took {soaked} of those."),
        Some(_) => format!("The soak ended after {soaked} of {asked}."),
        None => format!(
            "The soak ended after {soaked} of {asked}, where no input could be applied and undone."
        ),
    })
}

fn coverage(result: &LiveResult<'_>) -> String {
    let (covered, checked) = (result.report.covered.len(), result.report.checked);
    let total = count(result.source.model().machine.transition_count(), "transition");
    match checked {
        0 => format!("Covered {covered} of {total}."),
        _ if checked == covered => {
            format!("Covered {covered} of {total}, and checked where each led.")
        }
        _ => format!("Covered {covered} of {total}, and checked where {checked} of them led."),
    }
}

fn missed(result: &LiveResult<'_>, audience: Audience) -> Vec<String> {
    let mut by_reason: BTreeMap<MissReason, Vec<Transition>> = BTreeMap::new();
    for &(transition, reason) in &result.report.missed {
        by_reason.entry(reason).or_default().push(transition);
    }
    let mut lines = Vec::new();
    for (reason, transitions) in by_reason {
        let sentence = format!("Missed {}, because {}", transitions.len(), cause(result, reason));
        let Audience::Terminal { lists_all } = audience else {
            lines.push(format!("{sentence}."));
            continue;
        };
        // A line that stands for one more transition would save nothing.
        let is_short = transitions.len() <= MAX_EXAMPLES + 1;
        let shown = if lists_all || is_short { transitions.len() } else { MAX_EXAMPLES };
        lines.push(format!("{sentence}:"));
        lines
            .extend(transitions[..shown].iter().map(|&it| format!("  {}", result.source.cite(it))));
        if shown < transitions.len() {
            lines
                .push(format!("  and {} more, which `--details` lists", transitions.len() - shown));
        }
    }
    lines
}

fn cause(result: &LiveResult<'_>, reason: MissReason) -> String {
    // With a reset, where the last run ended says nothing of the others.
    let is_stuck = || (!result.terms.has_reset() || result.report.inputs == 0) && result.is_stuck();
    let cause = match reason {
        MissReason::StateUnknown if result.report.possible.len() > 1 && is_stuck() => {
            return why_stuck(result);
        }
        MissReason::Unreachable => "no run from the initial state leads there",
        MissReason::NoWayBack => "the system cannot get there any more without a reset",
        MissReason::OtherAnswer => "the system chose other answers, as it may",
        MissReason::NeverLedThere => "the system's own choices never led there",
        MissReason::StateUnknown => "the answers left open which state the system was in",
        MissReason::Avoided => "what is avoided lies there, or on every way there",
        MissReason::BehindFailure => "a failure lies there, or on every way there",
        _ => "the test ended early",
    };
    cause.to_owned()
}

fn early_end(result: &LiveResult<'_>) -> Option<String> {
    let cause = match result.report.early_end? {
        EarlyEnd::InputLimit => "it reached its limit of inputs",
        EarlyEnd::Cancelled if !result.failures.is_empty() => "it was interrupted",
        EarlyEnd::TooManySets => "the sets of possible states grew too many to plan with",
        _ => return None,
    };
    Some(format!("The test ended because {cause}."))
}

fn proof(result: &LiveResult<'_>) -> Vec<String> {
    let model = result.source.model();
    let shortfall = match &result.report.complete_up_to {
        Ok(states) => {
            let caveats = caveats(model, states - result.terms.extra_states);
            let (states, agreement) = (count(*states, "state"), agreement(model));
            let claim = format!(
                "Proved: if the system is deterministic and has at most {states}, it {agreement}."
            );
            return [vec![claim], caveats].concat();
        }
        Err(shortfall) => shortfall,
    };
    let why = match shortfall {
        Shortfall::Nondeterministic => {
            "a nondeterministic system may have answers that it did not show".to_owned()
        }
        Shortfall::SeveralInitialStates => {
            format!("a reset may lead to {}", Words::plain(model).any_of(model.reset_states()))
        }
        Shortfall::StateUnknown => "the system's state could not be found".to_owned(),
        Shortfall::TooLong(inputs) => {
            format!("a proof takes {inputs} inputs, more than the limit left")
        }
        Shortfall::TooLarge => "the machine is too large to plan a proof for".to_owned(),
        Shortfall::Avoided => "a part of the machine was avoided".to_owned(),
        Shortfall::Gap(gap) => why_incomplete(model, *gap),
        _ => "the test did not get to its end".to_owned(),
    };
    vec![format!("This is evidence and no proof: {why}.")]
}

fn dead_end(result: &LiveResult<'_>) -> Option<String> {
    let (model, possible) = (result.source.model(), &result.report.possible);
    let is_stuck = possible.iter().all(|&state| model.machine.is_dead_end(state));
    (is_stuck && result.report.inputs > 0 && !result.terms.has_reset()).then(|| {
        format!(
            "The system is left in {}, a state with no way out.",
            Words::plain(model).any_of(possible)
        )
    })
}

fn help(result: &LiveResult<'_>, audience: Audience) -> Vec<String> {
    let has_no_output = result.inconclusive() == Some(Inconclusive::NoOutput);
    // No flag makes a silent machine show anything.
    let can_flags_help =
        audience != Audience::Editor && !(has_no_output && is_machine_silent(result));
    let flags = flag_help(result).filter(|_| can_flags_help).map(str::to_owned);
    has_no_output.then(|| cure_for_no_output(result)).into_iter().chain(flags).collect()
}

fn flag_help(result: &LiveResult<'_>) -> Option<&'static str> {
    let (machine, report) = (&result.source.model().machine, &result.report);
    let has = |wanted| report.missed.iter().any(|&(_, reason)| reason == wanted);
    let is_cut_short = matches!(report.complete_up_to, Err(Shortfall::TooLong(_)))
        || report.early_end == Some(EarlyEnd::InputLimit) && has(MissReason::NotTried);
    let could_be_proved = result.source.model().reset_states().len() == 1
        && report.complete_up_to.as_ref().is_err_and(|why| *why != Shortfall::Nondeterministic);
    if result.is_interrupted() || machine.transition_count() == 0 {
        None
    } else if result.terms.is_replay {
        let may_be_elsewhere = !result.terms.has_reset() && result.undefined_input.is_some();
        may_be_elsewhere.then_some(START_OR_RESET)
    } else if is_cut_short {
        Some("raise `--steps`, or leave it out")
    } else if !result.terms.has_reset() && report.covered.is_empty() {
        Some(START_OR_RESET)
    } else if !result.terms.has_reset() && (has(MissReason::NoWayBack) || could_be_proved) {
        Some("with `--reset LINE` or `--restart` the test can go further")
    } else if report.early_end.is_none() && has(MissReason::OtherAnswer) {
        Some("`--steps N` goes on trying for rare answers, up to N inputs")
    } else if result.terms.soak == 0
        && result.terms.max_inputs.is_some_and(|max| report.inputs < max)
    {
        Some("`--steps` is only a limit; `--soak N` goes on for N more inputs")
    } else {
        None
    }
}
