//! What a log has shown, in words and as JSON.

use homing_report::words::{Words, count};
use homing_syntax::{Kind, Model, fsm};
use serde_json::{Value, json};

use super::session::Session;
use super::watch::{Inconclusive, Stop, Watch};
use crate::conformance::Conformance;
use crate::notation::state_names;
use crate::proof::cure_for_silence;
use crate::source::Source;
use crate::transcript::Transcript;

/// The text says where this many sessions ended. The JSON has them all.
const MAX_SHOWN_SESSIONS: usize = 10;

pub(super) fn text(source: &Source, watch: &Watch<'_>) -> String {
    let failure = watch.failure(source);
    let summary = sentences(source.model(), watch, failure.as_ref().map(|failure| &failure.0));
    let table = failure.map(|(transcript, lines)| transcript.table(|index| lines[index]));
    let is_unknown = |stop: &Stop| source.model().find_input(&stop.exchange.input).is_none();
    let help = match watch.stop.as_ref().is_some_and(is_unknown) {
        true => "help: `--skip-input PATTERN` passes by steps that the machine does not model\n",
        false => "",
    };
    format!("{summary}\n{}{help}", table.unwrap_or_default())
}

pub(super) fn json(source: &Source, watch: &Watch<'_>, details: bool) -> Value {
    let (model, result) = (source.model(), watch.conformance());
    let possible = state_names(model, watch.possible());
    let mut json = match &watch.stop {
        None => {
            json!({"result": result, "steps": watch.steps, "possible": possible, "known_after": watch.session().known_after})
        }
        Some(Stop { line, departure, .. }) if result == Conformance::Fail => {
            let expected = departure.expected(model);
            json!({"result": result, "line": line, "expected": expected, "possible": possible})
        }
        Some(Stop { line, exchange, .. }) => {
            json!({"result": result, "line": line, "input": exchange.input, "possible": possible})
        }
    };
    if let Some(reason) = watch.inconclusive() {
        json["reason"] = json!(reason);
    }
    if let Some(sessions) = watch.named_sessions() {
        json["session"] = json!(watch.session().name);
        if watch.stop.is_none() {
            json["sessions"] = sessions.iter().map(|it| session_json(model, it)).collect();
        }
    }
    if watch.skipped > 0 {
        json["skipped"] = watch.skipped.into();
    }
    if details {
        let failure = watch.failure(source).map(|failure| failure.0);
        if let Some(transcript) = &failure {
            // `line` is the log's here, so the transcript's fields are picked and not merged in.
            let run = json!(transcript.json(true));
            let last =
                run["trace"].as_array().and_then(|steps| steps.last()).unwrap_or(&Value::Null);
            for key in ["input", "output", "lines"] {
                json[key] = last[key].clone();
            }
            for key in ["trace", "starts"] {
                json[key] = run[key].clone();
            }
        }
        json["summary"] = sentences(model, watch, failure.as_ref()).into();
    }
    json
}

fn session_json(model: &Model, session: &Session) -> Value {
    json!({
        "session": session.name,
        "steps": session.steps,
        "possible": state_names(model, &session.possible),
        "known_after": session.known_after,
    })
}

fn sentences(model: &Model, watch: &Watch<'_>, failure: Option<&Transcript<'_>>) -> String {
    let (conformance, possible) =
        (watch.conformance(), Words::plain(model).any_of(watch.possible()));
    let sessions = watch.named_sessions();
    let within = sessions.map(|_| format!(", in {}", title(watch.session()))).unwrap_or_default();
    let finding = match (&watch.stop, failure) {
        (Some(stop), Some(transcript)) => {
            format!(
                "Line {} of the log does not fit the machine{within}.\n{}",
                stop.line,
                transcript.mismatch_sentence()
            )
        }
        (Some(stop), None) => format!(
            "The log fits the machine until line {}{within}, where the system is in {possible}.\n{}",
            stop.line,
            undefined_input(model, &stop.exchange.input)
        ),
        (None, _) if watch.steps == 0 && watch.skipped > 0 => {
            "Every step of the log was skipped, so nothing was checked.".to_owned()
        }
        (None, _) if watch.steps == 0 => "The log has no steps, so nothing was checked.".to_owned(),
        (None, _) if watch.inconclusive() == Some(Inconclusive::NoOutput) => format!(
            "The machine gives no output but `-`, so a system that does nothing fits it too.\n\
             After {}, the machine is in {possible}.\nhelp: {}",
            count(watch.steps, "step"),
            cure_for_silence(model)
        ),
        (None, _) => {
            let silence = if watch.has_seen_output { "" } else { ", though none has an output" };
            let steps = count(watch.steps, "step");
            match sessions {
                Some(sessions) => format!(
                    "The log fits the machine, over {steps} in {}{silence}.\n{}",
                    count(sessions.len(), "session"),
                    endings(model, sessions)
                ),
                None => format!(
                    "The log fits the machine, over {steps}{silence}.\n\
                     The system is in {possible}. {}",
                    when_known(watch.session())
                ),
            }
        }
    };
    let skipped = match watch.skipped > 0 && watch.steps > 0 {
        true => format!("\nSkipped {}.", count(watch.skipped, "step")),
        false => String::new(),
    };
    let caveat = watch.partly_defined_line.filter(|_| conformance != Conformance::Inconclusive).map(|line| {
        format!("\nnote: some states leave the input on line {line} undefined, and the system is taken to have been in none of them")
    });
    format!("{conformance}: {finding}{skipped}{}", caveat.unwrap_or_default())
}

fn title(session: &Session) -> String {
    let named = |name: &String| format!("session {}", fsm::show(name));
    session.name.as_ref().map_or_else(|| "the session without a name".to_owned(), named)
}

/// A line for each of the first sessions.
fn endings(model: &Model, sessions: &[Session]) -> String {
    let shown = sessions.iter().take(MAX_SHOWN_SESSIONS).map(|session| {
        let possible = Words::plain(model).any_of(&session.possible);
        format!("After {}, {} is in {possible}.", count(session.steps, "step"), title(session))
    });
    let rest = sessions.len().saturating_sub(MAX_SHOWN_SESSIONS);
    let more = (rest > 0).then(|| format!("And {}.", count(rest, "more session")));
    shown.chain(more).collect::<Vec<_>>().join("\n")
}

fn when_known(session: &Session) -> String {
    match session.known_after {
        None => "Its state was never known.".to_owned(),
        Some(0) => "Its state was known from the start.".to_owned(),
        Some(steps) => format!("Its state was first known after {}.", count(steps, "step")),
    }
}

fn undefined_input(model: &Model, input: &str) -> String {
    let shown = fsm::show(input);
    if model.find_input(input).is_some() {
        return format!("The machine does not say what {shown} does there.");
    }
    match homing_syntax::nearest(input, model.names(Kind::Input).iter()) {
        Some(nearest) => {
            format!("The machine has no input {shown}; did you mean {}?", fsm::show(nearest))
        }
        None => format!("The machine has no input {shown}."),
    }
}
