//! `homing simulate`

use std::io;
use std::path::{Path, PathBuf};

use clap::Args;
use fastrand::Rng;
use homing_core::InputId;
use homing_syntax::{Kind, Message, Remedy, fsm};

use crate::adapter::{check_reset_line, parse_line};
use crate::error::{Error, Result};
use crate::outcome::Outcome;
use crate::output::Output;
use crate::source::Reading;
use crate::wire::{self, Line, MAX_LINE_BYTES};

/// The answer to a reset that is not also an input of the machine.
const RESET_ANSWER: &str = "ok";

#[derive(Args)]
pub(crate) struct Arguments {
    /// The machine
    file: PathBuf,
    /// The state to start in [default: any, at random]
    #[arg(long, value_name = "STATE")]
    start: Option<String>,
    /// Makes the random choices repeat
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Go to the initial state on this line, and answer it with one line
    #[arg(long, value_name = "LINE", value_parser = parse_line)]
    reset: Option<String>,
    #[command(flatten)]
    reading: Reading,
}

pub(crate) fn run(arguments: &Arguments, output: &mut Output) -> Result {
    if arguments.file == Path::new("-") {
        return Err(Error::new(
            "standard input carries the inputs, so the machine must be in a file",
        ));
    }
    let source = arguments.reading.read_machine(&arguments.file)?;
    let model = source.model();
    arguments.reset.iter().try_for_each(|line| check_reset_line(model, line))?;
    let reset = arguments.reset.as_deref().map(wire::decode);
    let mut random = arguments.seed.map_or_else(Rng::new, Rng::with_seed);
    let start = source.start(arguments.start.as_deref())?;
    let mut state = start.or_else(|| random.choice(model.machine.states())).unwrap_or_default();
    while !output.is_closed()
        && let Some(line) = next_line()?
    {
        let name = wire::decode(&line);
        let is_reset = reset.as_ref() == Some(&name);
        let input = match is_reset {
            true => model.find_input(&name),
            false => Some(InputId::new(model.find_name(Kind::Input, &name)?)),
        };
        let edge = input.and_then(|input| random.choice(model.machine.answers(state, input)));
        let answer;
        (answer, state) = match edge {
            Some(edge) => (model.output_name(edge.output), edge.target),
            None if is_reset => {
                (RESET_ANSWER, *random.choice(model.reset_states()).unwrap_or(&state))
            }
            None => {
                let [state, input] = [model.state_name(state), &name].map(fsm::show);
                let message = Message::from(format!("{state} does not define the input {input}"));
                return Err(Error::explained(&message.with_help(Remedy::GiveOtherwise)));
            }
        };
        write!(output, "{}", wire::encode(answer));
        output.flush();
    }
    Ok(Outcome::Passed)
}

/// The next line of standard input that is not blank.
fn next_line() -> Result<Option<String>> {
    loop {
        let line = wire::read_line(&mut io::stdin().lock())
            .map_err(|error| Error::new(format_args!("cannot read an input: {error}")))?;
        match line {
            Line::Text(line) if line.trim().is_empty() => {}
            Line::Text(line) => return Ok(Some(line)),
            Line::End => return Ok(None),
            Line::TooLong => {
                return Err(Error::new(format_args!(
                    "an input is over the limit of {MAX_LINE_BYTES} bytes"
                )));
            }
        }
    }
}
