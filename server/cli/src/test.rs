//! `homing test`

mod driver;
mod failed_run;
mod failure_text;
mod guesses;
mod inconclusive;
mod json;
mod junit;
mod live_result;
mod live_system;
mod record;
mod replayed;
mod summary;
mod surplus;

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::time::Instant;

use clap::{ArgGroup, Args, ValueEnum};
use homing_core::conformance::{Inquiry, LiveTest};
use homing_syntax::NamedGoal;

use self::driver::Driver;
use self::failure_text::Audience;
use self::live_result::{LiveResult, Terms};
use crate::adapter::{
    Adapter, AdapterArguments, CallerArguments, ResetArguments, interrupt, write_for_caller,
};
use crate::conformance::Conformance;
use crate::error::{Error, Result};
use crate::goal::AvoidArguments;
use crate::output::{Output, warn};
use crate::source::Reading;

#[derive(Args)]
#[command(group = ArgGroup::new("any_reset").args(["reset", "restart"]))]
pub(crate) struct Arguments {
    /// The machine
    file: PathBuf,
    #[command(flatten)]
    reset: ResetArguments,
    /// The state that a system without a reset is known to be in [default: any]
    #[arg(long, value_name = "STATE", conflicts_with_all = ["reset", "restart"])]
    start: Option<String>,
    /// How many more states than the machine the system may have
    #[arg(long, value_name = "K", default_value_t = 0)]
    extra: usize,
    /// Apply at most this many inputs, and go on that long for allowed answers that have not come
    #[arg(long, value_name = "N")]
    steps: Option<u64>,
    /// Then apply this many more inputs, in long runs that repeat inputs and cycles
    #[arg(long, value_name = "N", default_value_t = 0)]
    soak: u64,
    /// After a failure, go round its transition, and list each different failure; needs a reset
    #[arg(long, requires = "any_reset")]
    keep_going: bool,
    /// Apply the inputs of a log or of a saved failure, and judge today's answers
    #[arg(long, value_name = "LOG", conflicts_with_all = ["extra", "soak", "keep_going"])]
    replay: Option<PathBuf>,
    #[command(flatten)]
    avoided: AvoidArguments,
    /// Pass only if at least this share of the transitions is confirmed
    #[arg(long, value_name = "PERCENT", default_value = "0", value_parser = parse_percent)]
    min_coverage: f64,
    /// Chooses among inputs that are equally good
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// How to write the result
    #[arg(long, value_enum, default_value_t = ReportStyle::Text)]
    format: ReportStyle,
    /// List every missed transition, step and suspect; in JSON, add progress, the machine's lines and a summary
    #[arg(long)]
    details: bool,
    #[command(flatten)]
    adapter: AdapterArguments,
    #[command(flatten)]
    caller: CallerArguments,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum ReportStyle {
    Text,
    /// One object a line
    Json,
    /// JUnit XML, for CI
    Junit,
}

pub(crate) fn run(arguments: &Arguments, output: &mut Output) -> Result {
    let source = arguments.reading.read_machine(&arguments.file)?;
    let model = source.model();
    let reset = arguments.reset.resolve([model])?;
    let (has_reset, start) = (reset.is_some(), source.start(arguments.start.as_deref())?);
    let avoided = arguments.avoided.added_to(NamedGoal::default()).resolve(model)?;
    let replayed = arguments.replay.as_ref().map(|log| replayed::read(log, model, has_reset));
    let replayed = replayed.transpose()?;
    let replayed_inputs = replayed.iter().flatten().flatten().count() as u64;
    if arguments.steps.is_some_and(|limit| limit < replayed_inputs) {
        return Err(Error::new("the log has more inputs than --steps allows"));
    }
    let likely_faults = if has_reset { model.likely_faults() } else { Default::default() };
    let line_of = |transition| source.parsed.line_of(transition);
    let inquiry = |max_inputs| {
        let test = LiveTest::new(&model.machine, model.reset_states()[0])
            .more_initial_states(model.reset_states().iter().copied())
            .reset(has_reset)
            .likely_faults(&likely_faults)
            .start(start)
            .extra_states(arguments.extra)
            .max_inputs(max_inputs)
            .seed(arguments.seed)
            .budget(arguments.reading.budget());
        let inquiry = Inquiry::new(test)
            .avoid(avoided.clone())
            .keep_going(arguments.keep_going)
            .soak(arguments.soak)
            .replay(replayed.as_deref());
        if model.statechart.is_some() { inquiry.statements(&line_of) } else { inquiry }
    };

    let started = Instant::now();
    let has_events = arguments.details && arguments.format == ReportStyle::Json;
    let driver = Driver {
        model,
        inquiry: &inquiry,
        start_adapter: &|| {
            Adapter::start(&arguments.adapter, arguments.caller.resolve(model), reset.clone())
        },
        has_reset,
        max_inputs: arguments.steps,
        cancel: &interrupt::defer(),
        events: has_events.then_some(&mut *output),
    };
    let (findings, record) = driver.run()?;
    let terms = Terms {
        reset: reset.clone(),
        start,
        extra_states: arguments.extra,
        min_coverage: arguments.min_coverage,
        max_inputs: arguments.steps,
        soak: arguments.soak,
        keeps_going: arguments.keep_going,
        is_replay: replayed.is_some(),
    };
    let result = LiveResult::new(&source, findings, &record, terms);
    if let Some(error) = result.later_loss() {
        warn(error.to_string());
    }
    if result.failures.iter().any(|run| run.breakdown.is_none()) {
        guesses::warn_of(&source);
    }
    write_result(&result, arguments, started, output)
}

fn write_result(
    result: &LiveResult<'_>,
    arguments: &Arguments,
    started: Instant,
    output: &mut Output,
) -> Result {
    let audience = Audience::Terminal { lists_all: arguments.details };
    match arguments.format {
        _ if arguments.caller.stdio => {
            let json = json::object(result, arguments.details);
            write_for_caller(output, json, &summary::text(result, audience))
        }
        ReportStyle::Text => write!(output, "{}", summary::text(result, audience)),
        ReportStyle::Json => output.json_line(&json::object(result, arguments.details)),
        ReportStyle::Junit => {
            write!(output, "{}", junit::xml(result, audience, started.elapsed())?)
        }
    }
    // Status 2 always has its cause on standard error, unless the report has just shown it there.
    let is_shown = arguments.format == ReportStyle::Text && io::stdout().is_terminal();
    match result.failures.first().filter(|_| result.conformance() == Conformance::Error) {
        Some(run) if !is_shown && !arguments.caller.stdio => {
            Err(Error::new(failure_text::headline(run)))
        }
        _ => Ok(result.conformance().into()),
    }
}

fn parse_percent(text: &str) -> Result<f64, &'static str> {
    let percent = text.strip_suffix('%').unwrap_or(text).trim().parse().ok();
    percent.filter(|it| (0.0..=100.0).contains(it)).ok_or("expected a number from 0 to 100")
}
