//! `homing convert`

use std::io::Write;
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use homing_core::Cancel;
use homing_report::comparison::minimized;
use homing_syntax::{Message, Model, ProblemCode, Remedy, fsm, write_dot, write_json};

use crate::diagnostic::{Located, draw};
use crate::error::Result;
use crate::outcome::Outcome;
use crate::output::{Output, warn};
use crate::progress::with_spinner;
use crate::source::Reading;

#[derive(Args)]
pub(crate) struct Arguments {
    /// The machine; `-` is standard input
    file: PathBuf,
    /// The format to write. Comments and tests are not carried over
    #[arg(long, value_enum, value_name = "FORMAT")]
    to: Target,
    /// Drop the states that cannot be reached, and merge equivalent ones
    #[arg(long)]
    minimize: bool,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, ValueEnum)]
enum Target {
    Fsm,
    Dot,
    Json,
}

pub(crate) fn run(arguments: &Arguments, output: &mut Output) -> Result {
    let source = arguments.reading.read_machine(&arguments.file)?;
    let model = source.model();
    // The converted file no longer shows what was doubtful in this one.
    let doubts = model.problems.iter().filter(|problem| {
        matches!(problem.code, ProblemCode::HeaderCount | ProblemCode::Interpretation)
    });
    let diagnostics = Located::of_problems(source.parsed.text(), doubts);
    let _ = anstream::stderr().write_all(draw(&source.name, &diagnostics).as_bytes());
    let smaller = arguments.minimize.then(|| minimize(model, &arguments.reading)).transpose()?;
    let model = smaller.as_ref().unwrap_or(model);
    let text = match arguments.to {
        Target::Fsm => fsm::write_machine(model),
        Target::Dot => write_dot(model),
        Target::Json => write_json(model),
    };
    write!(output, "{text}");
    Ok(Outcome::Passed)
}

fn minimize(model: &Model, reading: &Reading) -> Result<Model> {
    let budget = reading.budget();
    let (smaller, is_reduced) =
        with_spinner("Minimizing", || minimized(model, budget, &Cancel::default()))?;
    if !is_reduced {
        let message = Message::from("the budget ran out, so some equivalent states may be left")
            .with_help(Remedy::RaiseBudget);
        warn(message);
    }
    Ok(smaller)
}
