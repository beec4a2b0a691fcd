//! `--stdio`: the program that started this one is the adapter, and both speak in JSON lines.
//!
//! So a library can test a system inside its own process. The caller starts, steps and reports,
//! and needs to know nothing of machines. `docs/python.md` describes the messages.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::time::{Duration, Instant};

use clap::Args;
use homing_syntax::{Model, SILENT_OUTPUT};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

use super::fault::Fault;
use super::interrupt;
use crate::output::{Output, json_line};
use crate::wire::{self, Line};

#[derive(Args)]
pub(crate) struct CallerArguments {
    /// Start no adapter: the calling program answers, in JSON lines on standard input and output
    #[arg(long, conflicts_with_all = ["command", "format"])]
    pub(crate) stdio: bool,
}

pub(crate) struct Caller<'a> {
    model: &'a Model,
    /// Each condition that the tester decides, for any event.
    conditions: BTreeSet<&'a str>,
}

/// A field with a wrong name is refused, since it would be taken for the silent output.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Reply {
    output: Option<Answer>,
    error: Option<String>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "`output` must be a string, a list of strings or null")]
enum Answer {
    Name(String),
    Actions(Vec<String>),
}

#[derive(Serialize)]
struct Reported<'a, T> {
    #[serde(flatten)]
    result: T,
    report: &'a str,
}

impl CallerArguments {
    pub(crate) fn resolve<'a>(&self, model: &'a Model) -> Option<Caller<'a>> {
        self.stdio.then(|| {
            let charts = model.statechart.iter();
            let stimuli = charts.flat_map(|it| model.machine.inputs().map(|id| it.stimulus(id)));
            let conditions = stimuli.flat_map(|it| &it.conditions).map(|(name, _)| name.as_str());
            Caller { model, conditions: conditions.collect() }
        })
    }
}

impl Caller<'_> {
    /// Asks for a new system, in place of any that it had.
    pub(super) fn start(&self) -> Result<(), Fault> {
        interrupt::watch();
        exchange(&json!({"request": "start", "controlled": self.conditions})).map(drop)
    }

    /// Has an input or a reset line applied, and returns the output's name.
    pub(super) fn ask(&self, input: &str, timeout: Option<Duration>) -> Result<String, Fault> {
        let chart = self.model.statechart.as_ref();
        let stimulus = chart.and_then(|it| Some(it.stimulus(self.model.find_input(input)?)));
        let conditions = stimulus.iter().flat_map(|it| &it.conditions);
        let conditions: Map<_, _> =
            conditions.map(|(name, holds)| (name.clone(), Value::Bool(*holds))).collect();
        let event = stimulus.map_or(input, |it| &it.event);
        let request =
            json!({"request": "input", "input": input, "event": event, "conditions": conditions});
        let asked = Instant::now();
        let answer = exchange(&request)?;
        // A caller cannot be ended, so it is only known to be late once it has answered.
        if let Some(timeout) = timeout.filter(|&it| asked.elapsed() > it) {
            return Err(Fault::Silent(timeout));
        }
        Ok(match answer {
            Some(Answer::Name(name)) => name,
            Some(Answer::Actions(actions)) if !actions.is_empty() => actions.join("; "),
            _ => SILENT_OUTPUT.to_owned(),
        })
    }
}

/// The last line for a caller: a command's JSON, with the text to show a person as its `report`.
pub(crate) fn write_for_caller(output: &mut Output, result: impl Serialize, report: &str) {
    output.json_line(&Reported { result, report: report.trim_end() });
}

fn exchange(request: &Value) -> Result<Option<Answer>, Fault> {
    let mut stdout = io::stdout();
    let sent = stdout.write_all(json_line(request).as_bytes()).and_then(|()| stdout.flush());
    let line = if sent.is_ok() { wire::read_line(&mut io::stdin().lock())? } else { Line::End };
    let reply: Reply = match line {
        Line::Text(line) => serde_json::from_str(&line).map_err(io::Error::from)?,
        Line::TooLong => return Err(Fault::EndlessLine),
        Line::End if interrupt::is_pending() => return Err(Fault::Interrupted),
        Line::End => return Err(Fault::Closed),
    };
    reply.error.map_or(Ok(reply.output), |error| Err(Fault::Raised(error)))
}
