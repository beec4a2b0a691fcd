//! `homing suite`

mod claim;
mod layout;
mod starts;

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering};

use clap::{Args, ValueEnum};
use homing_core::suite::{Progress, Suite, SuiteBuilder};
use homing_core::{Cancel, StateId};
use homing_syntax::{Message, Model};

use self::claim::Claim;
use self::layout::Layout;
use crate::error::{Error, Result};
use crate::outcome::Outcome;
use crate::output::{Output, warn};
use crate::progress::with_progress;
use crate::source::Reading;

/// How many bytes are gathered before they are written. One sequence can be far longer.
const CHUNK_BYTES: usize = 1 << 16;

#[derive(Args)]
pub(crate) struct Arguments {
    /// The machine, which must be deterministic; `-` is standard input
    file: PathBuf,
    /// Also catch every wrong system that has up to this many more states than the machine
    #[arg(long, value_name = "K", default_value_t = 0)]
    extra: usize,
    /// Of several initial states, the one that the system starts in
    #[arg(long, value_name = "STATE")]
    start: Option<String>,
    /// Write a single sequence, for a system that cannot be reset
    #[arg(long)]
    no_reset: bool,
    /// Write only the suite's size and what it proves
    #[arg(long)]
    summary: bool,
    /// How to write the suite
    #[arg(long, value_enum, default_value_t = SuiteStyle::Text)]
    format: SuiteStyle,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, ValueEnum)]
enum SuiteStyle {
    /// One sequence a line
    Text,
    /// A summary, then one object for each sequence
    Json,
    /// A test file that takes the system from a fixture named `send`
    #[value(alias = "python")]
    Pytest,
    /// One row for each input
    Csv,
}

pub(crate) fn run(arguments: &Arguments, output: &mut Output) -> Result {
    let is_export = matches!(arguments.format, SuiteStyle::Pytest | SuiteStyle::Csv);
    if arguments.summary && is_export {
        return Err(Error::new("`--summary` can only be written as text or JSON"));
    }
    let source = arguments.reading.read_machine(&arguments.file)?;
    let (model, progress) = (source.model(), Progress::default());
    let starts = &starts::chosen(&source, arguments.start.as_deref())?;
    let refusal = |error| claim::refusal(&source, arguments.extra, error);
    let common = (starts.len() > 1).then(|| starts::common_runs(&model.machine, starts));
    let common = common.transpose().map_err(refusal)?;
    let builder = match &common {
        Some(common) => SuiteBuilder::new(common, StateId::new(0)),
        None => SuiteBuilder::new(&model.machine, starts[0]),
    };
    let builder = builder
        .extra_states(arguments.extra)
        .budget(arguments.reading.budget())
        .progress(&progress);
    let build = || match arguments.no_reset {
        true => builder.checking_sequence(&Cancel::default()),
        false => builder.likely_faults(&model.likely_faults()).build(&Cancel::default()),
    };
    let suite = with_progress(|| format!("Building the suite: {}%", progress.percent()), build)
        .map_err(refusal)?;

    let claim = Claim { model, suite: &suite, starts, extra: arguments.extra };
    let layout = match arguments.format {
        SuiteStyle::Text => Layout::text(&claim),
        SuiteStyle::Json => Layout::json(&claim),
        SuiteStyle::Pytest => Layout::pytest(&claim, &source),
        SuiteStyle::Csv => Layout::csv(model, io::stdout().is_terminal()),
    };
    // An export goes to a file, where nobody would see that it proves less than was asked.
    if is_export && let Some(why) = claim.why_not_complete() {
        warn(Message::from("the suite is not proved complete").with_note(why));
    }
    write!(output, "{}", layout.head);
    if !arguments.summary {
        let written = AtomicU64::new(0);
        // All starts give the same outputs to these sequences, so the first stands for the others.
        let mut write = || write_sequences(model, &suite, starts[0], &layout, &written, output);
        if io::stdout().is_terminal() {
            write();
        } else {
            let total = suite.input_count().max(1);
            let percent = || written.load(Ordering::Relaxed) * 100 / total;
            with_progress(|| format!("Writing the suite: {}%", percent()), write);
        }
    }
    Ok(Outcome::Passed)
}

/// Finds the outputs as it writes, and counts the inputs that are `written`.
fn write_sequences(
    model: &Model,
    suite: &Suite,
    start: StateId,
    layout: &Layout<'_>,
    written: &AtomicU64,
    output: &mut Output,
) {
    let mut chunk = String::new();
    for (number, inputs) in (1..).zip(suite.sequences()) {
        let steps = inputs.iter().scan(start, |state, &input| {
            let edge = model.machine.answers(*state, input)[0];
            Some(edge.from(std::mem::replace(state, edge.target)))
        });
        layout.write_sequence(number, steps, &mut |piece| {
            chunk.push_str(piece);
            if chunk.len() >= CHUNK_BYTES {
                write!(output, "{chunk}");
                chunk.clear();
            }
        });
        written.fetch_add(inputs.len() as u64, Ordering::Relaxed);
        if output.is_closed() {
            return;
        }
    }
    write!(output, "{chunk}{}", layout.tail);
}
