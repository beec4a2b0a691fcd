//! `homing pairs`

use std::path::PathBuf;

use clap::Args;
use homing_core::{Analysis, Cancel, PairResult, Verdict};
use homing_report::FileVerdict;
use homing_report::words::count;
use homing_syntax::{Kind, Model, fsm};
use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use crate::error::Result;
use crate::notation::padded;
use crate::outcome::Outcome;
use crate::output::{Output, Style};
use crate::progress::with_spinner;
use crate::source::Reading;

/// A longer name is not worth the room in every other line.
const MAX_PADDING: usize = 40;

#[derive(Args)]
pub(crate) struct Arguments {
    /// The machine; `-` is standard input
    file: PathBuf,
    /// Only count the pairs, and give the most inputs that one of them needs
    #[arg(long)]
    summary: bool,
    /// How to write the results
    #[arg(long, value_enum, default_value_t = Style::Text)]
    format: Style,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Serialize)]
struct Summary {
    pairs: u64,
    non_homing_pairs: u64,
    max_pair_height: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    undecided_pairs: Option<u64>,
    /// False where the height is only the best found.
    #[serde(skip_serializing_if = "Option::is_none")]
    shortest: Option<bool>,
}

#[derive(Serialize)]
struct Row<'a> {
    states: [&'a str; 2],
    verdict: FileVerdict,
    height: Option<u32>,
    input: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    shortest: Option<bool>,
}

pub(crate) fn run(arguments: &Arguments, output: &mut Output) -> Result {
    let source = arguments.reading.read_machine(&arguments.file)?;
    let analysis = arguments.reading.analyse(source.model())?;
    if arguments.summary {
        write_summary(&analysis, arguments.format, output)?;
    } else {
        write_pairs(source.model(), &analysis, arguments.format, output)?;
    }
    Ok(Outcome::from(FileVerdict::from(analysis.verdict())))
}

fn write_summary(analysis: &Analysis, style: Style, output: &mut Output) -> Result<()> {
    let states = analysis.machine().state_count() as u64;
    let max_pair_height =
        with_spinner("Measuring pairs", || analysis.max_pair_height(&Cancel::default()))?;
    let summary = Summary {
        pairs: states * states.saturating_sub(1) / 2,
        non_homing_pairs: analysis.non_homing_pair_count(),
        max_pair_height,
        undecided_pairs: Some(analysis.undecided_pair_count()).filter(|&pairs| pairs > 0),
        shortest: analysis
            .ready_pair_table()
            .is_some_and(|table| !table.is_max_height_exact())
            .then_some(false),
    };
    if style == Style::Json {
        output.json_line(&summary);
        return Ok(());
    }
    let undecided =
        summary.undecided_pairs.map(|pairs| format!(", {pairs} undecided")).unwrap_or_default();
    let bound = if summary.shortest.is_some() { "at most " } else { "" };
    writeln!(
        output,
        "{}, {} not homing{undecided}; greatest height {bound}{max_pair_height}",
        count(summary.pairs, "pair"),
        summary.non_homing_pairs
    );
    if summary.non_homing_pairs == 0 && analysis.verdict() != Verdict::Homing {
        writeln!(output, "Pairs alone do not settle this machine: see `homing check`.");
    }
    Ok(())
}

fn write_pairs(
    model: &Model,
    analysis: &Analysis,
    style: Style,
    output: &mut Output,
) -> Result<()> {
    let table = with_spinner("Measuring pairs", || analysis.pair_table(&Cancel::default()))?;
    let quoted: Vec<_> = model.names(Kind::State).iter().map(fsm::quote).collect();
    let width = quoted.iter().map(|name| name.width()).max().unwrap_or(0).min(MAX_PADDING);
    let names: Vec<String> = quoted.iter().map(|name| padded(name, width)).collect();
    for a in model.machine.states() {
        if output.is_closed() {
            break;
        }
        for b in model.machine.states().skip(a.index() + 1) {
            let PairResult { verdict, height, input, shortest, .. } = table.get(a, b);
            let input = input.map(|input| model.input_name(input));
            if style == Style::Json {
                let states = [a, b].map(|state| model.state_name(state));
                output.json_line(&Row {
                    states,
                    verdict: verdict.into(),
                    height,
                    input,
                    shortest: (height.is_some() && !shortest).then_some(false),
                });
                continue;
            }
            write!(output, "{}  {}  ", names[a.index()], names[b.index()]);
            match height.zip(input) {
                Some((height, input)) => writeln!(
                    output,
                    "homing, height {}{height}, first input {}",
                    if shortest { "" } else { "at most " },
                    fsm::quote(input)
                ),
                None if verdict == Verdict::Undecided => writeln!(output, "undecided"),
                None => writeln!(output, "not homing"),
            }
        }
    }
    Ok(())
}
