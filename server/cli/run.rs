//! `homing run`

mod driver;

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use homing_core::{Cancel, Derivation, Goal, Limit};
use homing_report::FileVerdict;
use homing_report::derivation::GoalRequest;
use homing_syntax::{Model, fsm};
use serde::Serialize;

use self::driver::Driver;
use crate::adapter::Adapter;
use crate::derive::{refusal, write_why_not};
use crate::error::{Error, Result};
use crate::outcome::Outcome;
use crate::output::{Output, Style};
use crate::progress::with_spinner;
use crate::source::Reading;

#[derive(Args)]
pub(crate) struct Arguments {
    /// The machine
    file: PathBuf,
    /// Bring the system to this state
    #[arg(long, value_name = "STATE", conflicts_with = "test")]
    goto: Option<String>,
    /// Run this test of the file
    #[arg(long, value_name = "NAME")]
    test: Option<String>,
    /// How long to wait for each output
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = parse_seconds)]
    timeout: Duration,
    /// How to write the result
    #[arg(long, value_enum, default_value_t = Style::Text)]
    format: Style,
    /// The adapter and its arguments
    #[arg(last = true, required = true)]
    command: Vec<OsString>,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Serialize)]
struct Run<'a> {
    verdict: FileVerdict,
    state: Option<&'a str>,
    trace: Vec<Exchange<'a>>,
    /// After a mismatch: the outputs that could have come in place of the last one, and from where.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    expected: Vec<&'a str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    possible: Vec<&'a str>,
}

#[derive(Serialize)]
struct Exchange<'a> {
    input: &'a str,
    output: String,
}

pub(crate) fn run(arguments: &Arguments, output: &mut Output) -> Result {
    let source = arguments.reading.read_machine(&arguments.file)?;
    if let Some(name) = &arguments.test {
        return drive(source.model(), Driver::of_test_block(&source, name)?, arguments, output);
    }
    let model = source.model();
    let goal: Goal =
        GoalRequest { goto: arguments.goto.clone(), ..GoalRequest::default() }.resolve(model)?;
    let analysis = arguments.reading.analyse(model)?;
    // Each input costs time on real equipment, so a short test is worth a search where one can be held.
    let driver = with_spinner("Planning", || match analysis.derive(&goal, &Cancel::default()) {
        Ok(Derivation::Test(derived)) => {
            Ok(Ok(Driver::written(&model.machine, derived.test, &goal)))
        }
        Ok(no_test) => Ok(Err(no_test)),
        Err(homing_core::Error::Limit { limit: Limit::TestSize | Limit::TestWork, .. }) => {
            Ok(analysis.strategy(&goal, &Cancel::default())?.map(Driver::on_the_fly))
        }
        Err(error) => Err(error),
    });
    match driver.map_err(refusal)? {
        Ok(driver) => drive(model, driver, arguments, output),
        Err(no_test) => Ok(write_why_not(model, &goal, &no_test, arguments.format, output)),
    }
}

fn drive(
    model: &Model,
    mut driver: Driver<'_>,
    arguments: &Arguments,
    output: &mut Output,
) -> Result {
    let (program, rest) = (&arguments.command[0], &arguments.command[1..]);
    let mut adapter = Adapter::start(program, rest, arguments.timeout)
        .map_err(|error| Error::new(format_args!("cannot start {}: {error}", program.display())))?;
    let mut run = Run {
        verdict: FileVerdict::Homing,
        state: None,
        trace: Vec::new(),
        expected: Vec::new(),
        possible: Vec::new(),
    };
    while let Some(input) = driver.next_input()? {
        let name = model.input_name(input);
        let answer = adapter.ask(name).map_err(|fault| {
            Error::new(format_args!(
                "at input {}, {}: {fault}",
                run.trace.len() + 1,
                fsm::show(name)
            ))
        })?;
        let matches = model.classify_output(&answer).is_some_and(|answer| driver.observe(answer));
        if arguments.format == Style::Text {
            writeln!(output, "{} / {}", fsm::quote(name), fsm::quote(&answer));
            output.flush();
        }
        run.trace.push(Exchange { input: name, output: answer });
        if !matches {
            let branches = model.machine.successors(driver.possible(), input).unwrap_or_default();
            run.verdict = FileVerdict::Invalid;
            run.expected = branches.iter().map(|branch| model.output_name(branch.0)).collect();
            run.possible = driver.possible().iter().map(|&state| model.state_name(state)).collect();
            break;
        }
    }
    let has_matched = run.verdict == FileVerdict::Homing;
    run.state =
        driver.possible().first().filter(|_| has_matched).map(|&state| model.state_name(state));
    match (arguments.format, run.state) {
        (Style::Json, _) => output.json_line(&run),
        (Style::Text, Some(state)) => writeln!(output, "=> {}", fsm::quote(state)),
        (Style::Text, None) => {
            let list = |names: &[&str]| {
                names.iter().map(|name| fsm::quote(name)).collect::<Vec<_>>().join(", ")
            };
            writeln!(
                output,
                "The system does not match the machine: no possible state gives the last output."
            );
            writeln!(
                output,
                "expected: {}\npossible: {}",
                list(&run.expected),
                list(&run.possible)
            );
        }
    }
    Ok(if has_matched { Outcome::Passed } else { Outcome::Failed })
}

fn parse_seconds(text: &str) -> std::result::Result<Duration, &'static str> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.filter(|seconds| !seconds.is_zero()).ok_or("expected a positive number of seconds")
}
