//! `homing test`

mod guesses;
mod inconclusive;
mod json;
mod junit;
mod live_result;
mod live_system;
mod summary;

use std::path::PathBuf;
use std::time::Instant;

use clap::{Args, ValueEnum};
use homing_core::conformance::{LiveTest, Progress};

use self::live_result::{LiveResult, Terms};
use self::live_system::{LiveSystem, Meter};
use self::summary::Audience;
use crate::adapter::{
    Adapter, AdapterArguments, CallerArguments, Fault, ResetArguments, interrupt, write_for_caller,
};
use crate::error::{Error, Result};
use crate::output::{Output, warn};
use crate::progress::with_progress;
use crate::source::Reading;

#[derive(Args)]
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
    /// Pass only if at least this share of the transitions is confirmed
    #[arg(long, value_name = "PERCENT", default_value = "0", value_parser = parse_percent)]
    min_coverage: f64,
    /// Chooses among inputs that are equally good
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// How to write the result
    #[arg(long, value_enum, default_value_t = ReportStyle::Text)]
    format: ReportStyle,
    /// List every missed transition; in JSON, add progress, the machine's lines and a summary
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
    let has_reset = reset.is_some();
    let likely_faults = if has_reset { model.likely_faults() } else { Default::default() };
    let test = LiveTest::new(&model.machine, model.reset_states()[0])
        .more_initial_states(model.reset_states().iter().copied())
        .reset(has_reset)
        .likely_faults(&likely_faults)
        .start(source.start(arguments.start.as_deref())?)
        .extra_states(arguments.extra)
        .max_inputs(arguments.steps)
        .seed(arguments.seed)
        .budget(arguments.reading.budget());

    let (cancel, started) = (interrupt::defer(), Instant::now());
    let meter = Meter::new(model.machine.transition_count());
    let events =
        (arguments.details && arguments.format == ReportStyle::Json).then_some(&mut *output);
    let adapter = Adapter::start(&arguments.adapter, arguments.caller.resolve(model), reset)?;
    let mut system = LiveSystem::new(model, adapter, &meter, events);
    system.tell(Progress::default());
    let report =
        with_progress(|| meter.message(), || test.run(&mut system, &cancel)).map_err(|error| {
            Error::limit(format_args!(
                "{error}\nhelp: lower `--extra`, or set a limit with `--steps N`"
            ))
        })?;
    let (record, fault) = system.finish();
    match fault {
        // The failure was seen before the adapter broke, and only its shrinking was cut short.
        // A surplus line is different: it may have shifted the very answer that failed.
        Some(error) if report.mismatch.is_some() && !matches!(error.fault, Fault::ExtraLines) => {
            warn(error.to_string());
        }
        Some(error) => return Err(error.into()),
        None => {}
    }

    if report.mismatch.is_some() {
        guesses::warn_of(&source);
    }

    let Arguments { extra, min_coverage, .. } = *arguments;
    let terms = Terms { has_reset, extra_states: extra, min_coverage };
    let result = LiveResult::new(&source, report, &record, terms);
    let audience = Audience::Terminal { lists_all: arguments.details };
    match arguments.format {
        _ if arguments.caller.stdio => {
            let json = json::object(&result, arguments.details);
            write_for_caller(output, json, &summary::text(&result, audience))
        }
        ReportStyle::Text => write!(output, "{}", summary::text(&result, audience)),
        ReportStyle::Json => output.json_line(&json::object(&result, arguments.details)),
        ReportStyle::Junit => {
            write!(output, "{}", junit::xml(&result, audience, started.elapsed())?)
        }
    }
    Ok(result.conformance().into())
}

fn parse_percent(text: &str) -> Result<f64, &'static str> {
    let percent = text.strip_suffix('%').unwrap_or(text).trim().parse().ok();
    percent.filter(|it| (0.0..=100.0).contains(it)).ok_or("expected a number from 0 to 100")
}
