//! `homing simulate`

use std::io;
use std::path::{Path, PathBuf};

use clap::Args;
use fastrand::Rng;
use homing_core::{InputId, StateId};
use homing_report::derivation::find_name;
use homing_syntax::{Kind, fsm};

use crate::error::{Error, Result};
use crate::outcome::Outcome;
use crate::output::Output;
use crate::source::Reading;
use crate::wire::{self, Line, MAX_LINE_BYTES};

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
    let mut random = arguments.seed.map_or_else(Rng::new, Rng::with_seed);
    let mut state = match &arguments.start {
        Some(name) => StateId::new(find_name(model, Kind::State, name)?),
        None => random
            .choice(model.machine.states())
            .ok_or_else(|| Error::new("the machine has no states"))?,
    };
    while !output.is_closed() {
        let line = match wire::read_line(&mut io::stdin().lock())
            .map_err(|error| Error::new(format_args!("cannot read an input: {error}")))?
        {
            Line::Text(line) if line.trim().is_empty() => continue,
            Line::Text(line) => line,
            Line::TooLong => {
                return Err(Error::new(format_args!(
                    "an input is over the limit of {MAX_LINE_BYTES} bytes"
                )));
            }
            Line::End => break,
        };
        let input = wire::decode(&line);
        let answers =
            model.machine.answers(state, InputId::new(find_name(model, Kind::Input, &input)?));
        let Some(edge) = random.choice(answers) else {
            let [state, input] = [model.state_name(state), &input].map(fsm::show);
            return Err(Error::new(format_args!(
                "{state} does not define the input {input}; --otherwise gives such inputs an answer"
            )));
        };
        state = edge.target;
        write!(output, "{}", wire::encode(model.output_name(edge.output)));
        output.flush();
    }
    Ok(Outcome::Passed)
}
