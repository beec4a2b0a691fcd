//! `homing run`

mod ending;

use std::path::PathBuf;

use clap::Args;
use homing_core::conformance::{PossibleStates, TestRun};
use homing_core::{Cancel, Derivation, Error, Goal, GoalKind, Limit, StateId};
use homing_report::derivation::{Solution, dead_end_warning, solution_json};
use homing_report::replay::{Exchange, fitting_starts};
use homing_report::words::Words;
use homing_syntax::Model;

use self::ending::Ending;
use crate::adapter::{Adapter, AdapterArguments, CallerArguments, write_for_caller};
use crate::advice::flag_advice;
use crate::error::Result;
use crate::goal::{
    GoalArguments, WrittenTest, no_test_sentence, outcome_of, refusal, write_why_not,
};
use crate::notation::exchange;
use crate::outcome::Outcome;
use crate::output::{Output, Style, warn};
use crate::progress::with_spinner;
use crate::source::{Reading, Source};
use crate::transcript::Transcript;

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
    caller: CallerArguments,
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
    let why_not = |why, output| Ok(say_why_not(model, &goal, why, arguments, output));
    // Each input costs time on real equipment, so a short test is worth a search.
    match with_spinner("Planning", || analysis.derive(&goal, &Cancel::default())) {
        Ok(Derivation::Test(derived)) => {
            warn_of_dead_ends(model, &derived.dead_ends);
            drive(&source, &goal, TestRun::written(start(&goal)?, &derived.test), arguments, output)
        }
        Ok(why) => why_not(why, output),
        // The test is too large to hold, so each input is picked when it is needed.
        Err(Error::Limit { limit: Limit::TestSize | Limit::TestWork, .. }) => {
            let strategy =
                with_spinner("Planning", || analysis.strategy(&goal, &Cancel::default()));
            match strategy.map_err(refusal)? {
                Ok(strategy) => {
                    let run = TestRun::on_the_fly(start(&goal)?, strategy);
                    drive(&source, &goal, run, arguments, output)
                }
                Err(why) => why_not(why, output),
            }
        }
        Err(error) => Err(refusal(error)),
    }
}

fn say_why_not(
    model: &Model,
    goal: &Goal,
    why: Derivation,
    arguments: &Arguments,
    output: &mut Output,
) -> Outcome {
    if !arguments.caller.stdio {
        return write_why_not(model, goal, why, arguments.format, output);
    }
    let solution = Solution::of_derivation(goal.clone(), why);
    let report = no_test_sentence(model, &solution, "\n");
    write_for_caller(output, solution_json(model, &solution, flag_advice), &report);
    outcome_of(&solution)
}

fn warn_of_dead_ends(model: &Model, dead_ends: &[StateId]) {
    if let Some(warning) = dead_end_warning(Words::plain(model), dead_ends) {
        warn(format!("this test has a risk: {warning}"));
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
    let mut adapter = Adapter::start(&arguments.adapter, arguments.caller.resolve(model), None)?;
    let (mut exchanges, cancel) = (Vec::new(), Cancel::default());
    let mut has_matched = true;
    while has_matched && let Some(input) = run.next_input(&cancel)? {
        let input = model.input_name(input);
        let answer = adapter.ask(input)?;
        has_matched = model.classify_output(&answer).is_some_and(|answer| run.observe(answer));
        if arguments.format == Style::Text && !arguments.caller.stdio {
            writeln!(output, "{}", exchange(input, &answer));
            output.flush();
        }
        exchanges.push(Exchange { input: input.into(), output: answer });
    }
    adapter.finish()?;

    let ending = match has_matched {
        true => Ending::Known {
            now: run.possible().states().to_vec(),
            starts: (goal.kind == GoalKind::Identify)
                .then(|| fitting_starts(model, &goal.states, &exchanges, &cancel))
                .transpose()?,
            is_silent: !exchanges.iter().any(|it| model.shows_something(&it.output)),
        },
        false => Ending::Mismatch,
    };
    let transcript = Transcript::new(source, goal.states.clone(), exchanges);
    let json = || ending.json(model, &transcript, arguments.details);
    match arguments.format {
        _ if arguments.caller.stdio => {
            write_for_caller(output, json(), &ending.report(model, &transcript))
        }
        Style::Json => output.json_line(&json()),
        Style::Text => ending.write_text(model, &transcript, output),
    }
    Ok(if has_matched { Outcome::Passed } else { Outcome::Failed })
}
