//! The options that say how to reach a system, and how to reset it.

use std::ffi::OsString;
use std::time::Duration;

use clap::Args;
use homing_report::words::Words;
use homing_syntax::Model;

use crate::error::{Error, Result};
use crate::wire;

#[derive(Args)]
pub(crate) struct AdapterArguments {
    /// How long to wait for each output [default: 10 for an adapter that is started]
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    pub(super) timeout: Option<Duration>,
    /// The adapter and its arguments: a program that reads an input a line, applies it to the
    /// system, and prints the output on a line
    #[arg(last = true, required = true)]
    pub(super) command: Vec<OsString>,
}

#[derive(Args)]
pub(crate) struct ResetArguments {
    /// Bring the system to its initial state by sending this line; one line is read back
    #[arg(long, value_name = "LINE", value_parser = parse_line, conflicts_with = "restart")]
    reset: Option<String>,
    /// Bring the system to its initial state by starting the adapter again
    #[arg(long)]
    restart: bool,
}

/// A way to bring the system to its initial state.
#[derive(Clone)]
pub(crate) enum Reset {
    Line(String),
    Restart,
}

impl ResetArguments {
    /// The reset that was asked for, if any, once it is known to suit each of the machines.
    pub(crate) fn resolve<'a>(
        &self,
        models: impl IntoIterator<Item = &'a Model>,
    ) -> Result<Option<Reset>> {
        let Some(line) = &self.reset else { return Ok(self.restart.then_some(Reset::Restart)) };
        models.into_iter().try_for_each(|model| check_reset_line(model, line))?;
        Ok(Some(Reset::Line(line.clone())))
    }
}

/// A system cannot tell the reset from an input of the same name, so that input must be a reset.
pub(crate) fn check_reset_line(model: &Model, line: &str) -> Result<()> {
    let Some(input) = model.find_input(&wire::decode(line)) else { return Ok(()) };
    let (starts, words) = (model.reset_states(), Words::plain(model));
    let mut transitions = model.machine.transitions();
    let Some(astray) = transitions.find(|it| it.input == input && !starts.contains(&it.target))
    else {
        return Ok(());
    };
    let [source, target] = [astray.source, astray.target].map(|state| words.state(state));
    let initial = words.any_of(starts);
    Err(Error::new(format_args!(
        "the input {} is no reset: it can lead from {source} to {target}, and not to {initial}; \
         give --reset another line",
        words.input(input)
    )))
}

pub(crate) fn parse_line(text: &str) -> Result<String, &'static str> {
    let is_one_line = !text.trim().is_empty() && !text.contains(['\n', '\r']);
    is_one_line.then(|| text.to_owned()).ok_or("expected one line that is not blank")
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.filter(|seconds| !seconds.is_zero()).ok_or("expected a positive number of seconds")
}
