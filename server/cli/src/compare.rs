//! `homing compare`

use std::path::PathBuf;

use clap::Args;
use homing_core::Cancel;
use homing_report::comparison::{Comparison, ComparisonResult, Difference, Side, Undecided};
use homing_report::replay::Exchange;
use homing_syntax::{Model, fsm};
use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use crate::error::Result;
use crate::notation::{exchange, padded};
use crate::outcome::Outcome;
use crate::output::{Output, Style, printable, printable_message};
use crate::progress::with_spinner;
use crate::source::{Reading, Source};

#[derive(Args)]
pub(crate) struct Arguments {
    /// The first machine; `-` is standard input
    first: PathBuf,
    /// The second machine
    second: PathBuf,
    /// Also exit with 0 if the second machine has every run of the first, and more
    #[arg(long)]
    refines: bool,
    /// How to write the result
    #[arg(long, value_enum, default_value_t = Style::Text)]
    format: Style,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Serialize)]
struct ComparisonJson<'a> {
    result: ComparisonResult,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<Undecided>,
    only_first: Option<Vec<&'a Exchange>>,
    only_second: Option<Vec<&'a Exchange>>,
    inputs_only_first: &'a [&'a str],
    inputs_only_second: &'a [&'a str],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    initial_outputs_first: &'a [String],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    initial_outputs_second: &'a [String],
}

pub(crate) fn run(arguments: &Arguments, output: &mut Output) -> Result {
    let Arguments { first, second, reading, .. } = arguments;
    let sources = [reading.read_machine(first)?, reading.read_machine(second)?];
    let (models, budget) = (sources.each_ref().map(Source::model), reading.budget());
    let comparison =
        with_spinner("Comparing", || Comparison::new(models, budget, &Cancel::default()))?;
    match arguments.format {
        Style::Json => output.json_line(&json(&comparison, models)),
        Style::Text => write_text(&comparison, &sources, output),
    }
    Ok(match comparison.result {
        ComparisonResult::Equivalent => Outcome::Passed,
        ComparisonResult::Refines if arguments.refines => Outcome::Passed,
        ComparisonResult::Undecided => Outcome::Undecided,
        _ => Outcome::Failed,
    })
}

fn json<'a>(comparison: &'a Comparison<'a>, models: [&'a Model; 2]) -> ComparisonJson<'a> {
    let [only_first, only_second] = comparison.only.each_ref().map(|difference| {
        Some(difference.as_ref()?.steps.iter().map(|step| &step.exchange).collect())
    });
    let [inputs_only_first, inputs_only_second] = &comparison.own_inputs;
    ComparisonJson {
        result: comparison.result,
        reason: comparison.undecided,
        only_first,
        only_second,
        inputs_only_first,
        inputs_only_second,
        initial_outputs_first: models[0].initial_outputs(),
        initial_outputs_second: models[1].initial_outputs(),
    }
}

fn write_text(comparison: &Comparison<'_>, sources: &[Source; 2], output: &mut Output) {
    let names = sources.each_ref().map(|source| printable(&source.name));
    let names = names.each_ref().map(|name| &**name);
    writeln!(output, "{}", printable_message(&comparison.summary(names), "\n"));
    for difference in comparison.only.iter().flatten().filter(|it| !it.steps.is_empty()) {
        writeln!(output, "\nA shortest run that only {} has:", names[difference.owner]);
        write_table(&rows(difference, sources), output);
        let parting = difference.parting(["the first", "the second"]);
        writeln!(output, "They part {}.", printable(&parting));
    }
}

/// A row for each step: what is seen, then each machine's states and line.
fn rows(difference: &Difference<'_>, sources: &[Source; 2]) -> Vec<[String; 3]> {
    let cell = |at: usize, side: &Side, is_last: bool| {
        let model = sources[at].model();
        let state = fsm::quote(model.state_name(side.state));
        let Some(transition) = side.transition else { return format!("{state}: undefined") };
        let line = sources[at].parsed.line_of(transition);
        let place = line.map_or("implied".to_owned(), |it| format!("line {it}"));
        match is_last && at != difference.owner {
            true => format!("{state}: another output ({place})"),
            false => {
                format!("{state} -> {} ({place})", fsm::quote(model.state_name(transition.target)))
            }
        }
    };
    let steps = difference.steps.iter().enumerate().map(|(index, step)| {
        let [first, second] =
            [0, 1].map(|at| cell(at, &step.sides[at], index + 1 == difference.steps.len()));
        [exchange(&step.exchange.input, &step.exchange.output), first, second]
    });
    [["input / output", "the first", "the second"].map(str::to_owned)]
        .into_iter()
        .chain(steps)
        .collect()
}

fn write_table(rows: &[[String; 3]], output: &mut Output) {
    let widths = [0, 1].map(|column| rows.iter().map(|row| row[column].width()).max().unwrap_or(0));
    for row in rows {
        let [seen, first] = [0, 1].map(|at| padded(&row[at], widths[at]));
        writeln!(output, "  {}", printable(&format!("{seen}  {first}  {}", row[2])));
    }
}
