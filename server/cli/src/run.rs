//! `homing run`

mod ending;
mod plan;
pub(crate) mod transcript;
pub(crate) mod transition_lines;
pub(crate) mod verdict;

use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;
use homing_core::conformance::{PossibleStates, TestRun};
use homing_core::{Cancel, Goal, GoalKind, StateId};
use homing_report::derivation::dead_end_warning;
use homing_report::words::Words;
use homing_syntax::{Model, fsm};

use self::ending::Ending;
use self::plan::Plan;
use self::transcript::Transcript;
use crate::adapter::{Adapter, AdapterArguments};
use crate::derive::{GoalArguments, WrittenTest, refusal, write_why_not};
use crate::error::Result;
use crate::outcome::Outcome;
use crate::output::{Output, Style};
use crate::progress::with_spinner;
use crate::source::{Reading, Source};

#[derive(Args)]
pub(crate) struct Arguments {
    /// The machine
    file: PathBuf,
    #[command(flatten)]
    goal: GoalArguments,
    /// Run this test of the file
    #[arg(long, value_name = "NAME", conflicts_with = "GoalArguments")]
    test: Option<String>,
    /// How to write the result
    #[arg(long, value_enum, default_value_t = Style::Text)]
    format: Style,
    /// Add the machine's lines and a summary in words to the JSON
    #[arg(long)]
    details: bool,
    #[command(flatten)]
    adapter: AdapterArguments,
    #[command(flatten)]
    reading: Reading,
}

pub(crate) fn run(arguments: &Arguments, output: &mut Output) -> Result {
    let source = arguments.reading.read_machine(&arguments.file)?;
    let model = source.model();
    let start = |goal: &Goal| PossibleStates::new(&model.machine, goal.states.iter().copied());
    if let Some(name) = &arguments.test {
        let WrittenTest { goal, test, check, .. } = WrittenTest::find(&source, name)?;
        warn_of_dead_ends(model, &check.dead_ends);
        return drive(&source, &goal, TestRun::written(start(&goal)?, test), arguments, output);
    }
    let goal = arguments.goal.named().resolve(model)?;
    let analysis = arguments.reading.analyse(model)?;
    match with_spinner("Planning", || Plan::new(&analysis, &goal)).map_err(refusal)? {
        Plan::Written(derived) => {
            warn_of_dead_ends(model, &derived.dead_ends);
            drive(&source, &goal, TestRun::written(start(&goal)?, &derived.test), arguments, output)
        }
        Plan::OnTheFly(strategy) => {
            drive(&source, &goal, TestRun::on_the_fly(start(&goal)?, *strategy), arguments, output)
        }
        Plan::None(why) => Ok(write_why_not(model, &goal, &why, arguments.format, output)),
    }
}

fn warn_of_dead_ends(model: &Model, dead_ends: &[StateId]) {
    if let Some(warning) = dead_end_warning(Words::plain(model), dead_ends) {
        let _ = writeln!(io::stderr(), "warning: this test has a risk: {warning}");
    }
}

fn drive(
    source: &Source,
    goal: &Goal,
    mut run: TestRun<'_>,
    arguments: &Arguments,
    output: &mut Output,
) -> Result {
    let model = source.model();
    let mut adapter = Adapter::start(&arguments.adapter, None)?;
    let mut transcript = Transcript::new(source, goal.states.clone());
    let mut has_matched = true;
    while has_matched && let Some(input) = run.next_input(&Cancel::default())? {
        let answer = adapter.ask(model.input_name(input))?;
        has_matched = model.classify_output(&answer).is_some_and(|answer| run.observe(answer));
        if arguments.format == Style::Text {
            writeln!(output, "{} / {}", fsm::quote(model.input_name(input)), fsm::quote(&answer));
            output.flush();
        }
        transcript.push(input, answer);
    }
    adapter.finish()?;

    let ending = match has_matched {
        true => Ending::Known {
            now: run.possible().states().to_vec(),
            starts: (goal.kind == GoalKind::Identify).then(|| transcript.fitting_starts()),
        },
        false => Ending::Mismatch,
    };
    match arguments.format {
        Style::Json => output.json_line(&ending.json(model, &transcript, arguments.details)),
        Style::Text => ending.write_text(model, &transcript, output),
    }
    Ok(if has_matched { Outcome::Passed } else { Outcome::Failed })
}
