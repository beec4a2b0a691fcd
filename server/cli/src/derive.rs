//! `homing derive`

mod analysis;
mod canonical;
mod strategy;
mod style;

use std::path::PathBuf;

use clap::Args;
use homing_report::derivation::{
    DerivedTest, Detour, Solution, dead_end_warning, partial_summary, remark_on_hiding,
    solution_json, test_length,
};
use homing_report::words::{Words, count};
use homing_syntax::fsm::{self, TestView};
use homing_syntax::{Export, Message, Model, NamedGoal, export_test};

use self::analysis::LazyAnalysis;
use self::canonical::write_canonical;
use self::strategy::{fall_back_on_strategy, write_strategy};
use self::style::TestStyle;
use crate::advice::flag_advice;
use crate::error::{Error, Result};
use crate::goal::{GoalArguments, WrittenTest, outcome_of, write_no_test};
use crate::outcome::Outcome;
use crate::output::{Output, printable, warn};
use crate::source::{Reading, Source};

#[derive(Args)]
pub(crate) struct Arguments {
    /// The machine; `-` is standard input
    file: PathBuf,
    /// The states that the system may start in [default: all]
    #[arg(value_name = "STATE")]
    states: Vec<String>,
    /// Find out the state that the system started in, not the one that it ends in
    #[arg(long, conflicts_with_all = ["goto", "preset"])]
    identify: bool,
    /// Apply one fixed sequence of inputs, whatever the outputs
    #[arg(long)]
    preset: bool,
    #[command(flatten)]
    goal: GoalArguments,
    /// Write every homing test at once, as one graph over sets of states
    #[arg(long, conflicts_with_all = ["identify", "preset"])]
    all: bool,
    /// Write code that picks each input from a table of pairs, and so stays small
    #[arg(long, conflicts_with_all = ["identify", "preset", "all", "test"])]
    strategy: bool,
    /// Export this test of the file as code or a drawing, and derive nothing
    #[arg(long, value_name = "NAME", conflicts_with_all = ["states", "identify", "preset", "GoalArguments", "all"])]
    test: Option<String>,
    /// How to write the test
    #[arg(long, value_enum, default_value_t = TestStyle::Text)]
    format: TestStyle,
    #[command(flatten)]
    reading: Reading,
}

pub(crate) fn run(arguments: &Arguments, output: &mut Output) -> Result {
    let Arguments { identify, preset, format, ref reading, .. } = *arguments;
    let source = reading.read_machine(&arguments.file)?;
    if let Some(name) = &arguments.test {
        return export_written(&source, name, format, output);
    }
    let (model, states) = (source.model(), Some(arguments.states.clone()));
    let goal = NamedGoal { identify, preset, states, ..arguments.goal.named() }.resolve(model)?;
    if arguments.all {
        return write_canonical(model, reading, goal, format, output);
    }
    let analysis = LazyAnalysis::new(model, reading);
    if arguments.strategy {
        return write_strategy(&analysis, goal, format, output);
    }
    let solution = match analysis.solve(goal.clone()) {
        Ok(solution) => solution,
        Err(error @ homing_core::Error::Limit { .. }) if identify => {
            return Err(Error::limit(format_args!(
                "a test tells all the starts apart, but it is too large to write out: it is {error}\n\
                 help: name fewer states"
            )));
        }
        Err(error) => return fall_back_on_strategy(&analysis, &goal, error, format, output),
    };
    match (solution.useful_test(), format.export()) {
        _ if format == TestStyle::Json => {
            output.json_line(&solution_json(model, &solution, flag_advice))
        }
        (Some(test), None) => write_block(&source, &solution, test, output),
        (None, None) => write_no_test(model, &solution, output),
        (Some(test), Some(export)) => {
            write_export(model, test.view, &remarks(model, &solution), export, output);
        }
        (None, Some(_)) => {
            let why = solution.why_not(model).unwrap_or_default();
            return Err(Error::explained(&why).with_outcome(outcome_of(&solution)));
        }
    }
    Ok(outcome_of(&solution))
}

/// What is said of a test anywhere, and the flags that could get a better one.
fn remarks(model: &Model, solution: &Solution) -> Vec<String> {
    let mut remarks = solution.remarks(model);
    if let Some(Detour::Avoiding { states, .. }) = &solution.detour {
        let flags =
            states.iter().map(|&it| format!(" --avoid-state={}", shell_word(model.state_name(it))));
        remarks.push(format!("To get it, add:{}", flags.collect::<String>()));
    }
    let why = solution.why_not(model).unwrap_or_default();
    remarks.extend(why.help_lines(flag_advice).map(|help| format!("help: {help}")));
    remarks
}

/// A name as one word of a POSIX shell, on one line.
fn shell_word(name: &str) -> String {
    match fsm::quote(name) == name {
        true => name.to_owned(),
        false => format!("'{}'", printable(name).replace('\'', r"'\''")),
    }
}

fn write_block(source: &Source, solution: &Solution, test: DerivedTest<'_>, output: &mut Output) {
    let (model, text) = (source.model(), source.parsed.text());
    let line_end = homing_syntax::line_ending(text);
    // The block is for appending to the file, whose last line may lack its end.
    let open_line_end = if text.ends_with(['\n', '\r']) { "" } else { line_end };
    let mut remarks = remarks(model, solution);
    remarks.insert(0, format!("Needs {}.", test_length(test)));
    write!(
        output,
        "{open_line_end}{}",
        fsm::write_test(model, test.view, &remarks, None, line_end)
    );
}

fn export_written(source: &Source, name: &str, format: TestStyle, output: &mut Output) -> Result {
    let export = format.export().ok_or_else(|| {
        Error::new("`--test` needs `--format` with python, rust, c, dot or mermaid")
    })?;
    let (model, written) = (source.model(), WrittenTest::find(source, name)?);
    let partial = partial_summary(written.view()).map(|it| format!("Partial: {it}."));
    let warning = dead_end_warning(Words::plain(model), &written.check.dead_ends);
    let remarks: Vec<String> =
        partial.into_iter().chain(warning.map(|it| format!("Warning: {it}."))).collect();
    write_export(model, written.view(), &remarks, export, output);
    Ok(Outcome::Passed)
}

fn write_export(
    model: &Model,
    view: TestView<'_>,
    remarks: &[String],
    export: Export,
    output: &mut Output,
) {
    let hiding = remark_on_hiding(model).filter(|_| export.is_code());
    let exported = export_test(model, view, &[remarks, hiding.as_slice()].concat(), export);
    write!(output, "{}", exported.text);
    if exported.arrows_left_out > 0 {
        let lacking = count(exported.arrows_left_out, "arrow");
        let headline = format!("the test is too large for Mermaid, so the drawing lacks {lacking}");
        warn(Message::from(headline).with_help("`--format dot` draws all of it"));
    }
}
