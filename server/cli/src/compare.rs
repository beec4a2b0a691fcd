//! `homing compare`

use std::path::PathBuf;

use clap::Args;
use homing_core::Cancel;
use homing_report::comparison::{Comparison, ComparisonResult, Difference, Side};
use homing_syntax::{Message, Remedy, fsm};
use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use crate::advice::printable_lines;
use crate::error::Result;
use crate::outcome::Outcome;
use crate::output::{Output, Style, printable};
use crate::progress::with_spinner;
use crate::run::transition_lines::TransitionLines;
use crate::source::{Reading, Source};

#[derive(Args)]
pub(crate) struct Arguments {
    /// The first machine; `-` is standard input
    first: PathBuf,
    /// The second machine
    second: PathBuf,
    /// Also exit with 0 if the second machine has every trace of the first, and more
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
    only_first: Option<Vec<Exchange<'a>>>,
    only_second: Option<Vec<Exchange<'a>>>,
    inputs_only_first: &'a [&'a str],
    inputs_only_second: &'a [&'a str],
}

#[derive(Serialize)]
struct Exchange<'a> {
    input: &'a str,
    output: &'a str,
}

pub(crate) fn run(arguments: &Arguments, output: &mut Output) -> Result {
    let Arguments { first, second, reading, .. } = arguments;
    let sources = [reading.read_machine(first)?, reading.read_machine(second)?];
    let (texts, budget) =
        (sources.each_ref().map(|it| &it.parsed), reading.settings().search_budget());
    let comparison =
        with_spinner("Comparing", || Comparison::new(texts, budget, &Cancel::default()))?;
    match arguments.format {
        Style::Json => output.json_line(&json(&comparison)),
        Style::Text => write_text(&comparison, &sources, output),
    }
    Ok(match comparison.result {
        ComparisonResult::Equivalent => Outcome::Passed,
        ComparisonResult::Refines if arguments.refines => Outcome::Passed,
        ComparisonResult::Undecided => Outcome::Undecided,
        _ => Outcome::Failed,
    })
}

fn json<'a>(comparison: &'a Comparison<'a>) -> ComparisonJson<'a> {
    let [only_first, only_second] = comparison.only.each_ref().map(|difference| {
        let steps = difference.as_ref()?.steps.iter();
        Some(steps.map(|step| Exchange { input: step.input, output: step.output }).collect())
    });
    let [inputs_only_first, inputs_only_second] = &comparison.own_inputs;
    ComparisonJson {
        result: comparison.result,
        only_first,
        only_second,
        inputs_only_first,
        inputs_only_second,
    }
}

fn write_text(comparison: &Comparison<'_>, sources: &[Source; 2], output: &mut Output) {
    let names = sources.each_ref().map(|source| printable(&source.name));
    let names = names.each_ref().map(|name| &**name);
    let mut message =
        Message { notes: comparison.notes(names), ..comparison.headline(names).into() };
    if comparison.result == ComparisonResult::Undecided {
        message = message.with_help(Remedy::RaiseBudget);
    }
    writeln!(output, "{}", printable_lines(&message).join("\n"));
    let lines = sources.each_ref().map(TransitionLines::new);
    for (owner, difference) in comparison.only.iter().enumerate() {
        let Some(difference) = difference else { continue };
        let parting = difference.parting(
            owner,
            ["the first", "the second"],
            sources.each_ref().map(Source::model),
        );
        writeln!(output, "\nA shortest run that only {} has:", names[owner]);
        write_table(&rows(difference, owner, sources, &lines), output);
        writeln!(output, "They part {}.", printable(&parting));
    }
}

/// A row for each step: what is seen, then each machine's states and line.
fn rows(
    difference: &Difference<'_>,
    owner: usize,
    sources: &[Source; 2],
    lines: &[TransitionLines<'_>; 2],
) -> Vec<[String; 3]> {
    let cell = |at: usize, side: &Side, is_last: bool| {
        let model = sources[at].model();
        let state = fsm::quote(model.state_name(side.state));
        let Some(transition) = side.transition else { return format!("{state}: undefined") };
        let place =
            lines[at].line(transition).map_or("implied".to_owned(), |it| format!("line {it}"));
        match is_last && at != owner {
            true => format!("{state}: another output ({place})"),
            false => {
                format!("{state} -> {} ({place})", fsm::quote(model.state_name(transition.target)))
            }
        }
    };
    let steps = difference.steps.iter().enumerate().map(|(index, step)| {
        let [first, second] =
            [0, 1].map(|at| cell(at, &step.sides[at], index + 1 == difference.steps.len()));
        [format!("{} / {}", fsm::quote(step.input), fsm::quote(step.output)), first, second]
    });
    [["input / output", "the first", "the second"].map(str::to_owned)]
        .into_iter()
        .chain(steps)
        .collect()
}

fn write_table(rows: &[[String; 3]], output: &mut Output) {
    let widths = [0, 1].map(|column| rows.iter().map(|row| row[column].width()).max().unwrap_or(0));
    for row in rows {
        let [seen, first] =
            [0, 1].map(|at| row[at].clone() + &" ".repeat(widths[at] - row[at].width()));
        writeln!(output, "  {}", printable(&format!("{seen}  {first}  {}", row[2])));
    }
}
