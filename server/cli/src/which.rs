//! `homing which`

use std::path::PathBuf;

use clap::Args;
use homing_core::comparison::{Fingerprint, Move, Standstill};
use homing_core::{Budget, Cancel};
use homing_report::comparison::{Alphabet, Comparison, ComparisonResult};
use homing_report::words::count;
use homing_syntax::{Message, Model, Remedy};
use serde::Serialize;

use crate::adapter::{Adapter, AdapterArguments, ResetArguments};
use crate::error::Result;
use crate::notation::exchange;
use crate::outcome::Outcome;
use crate::output::{Output, Style, printable, printable_message};
use crate::progress::with_spinner;
use crate::source::{Reading, Source};

#[derive(Args)]
pub(crate) struct Arguments {
    /// The machines that the system may follow
    #[arg(required = true, num_args = 2.., value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    reset: ResetArguments,
    /// Give up after this many inputs; a nondeterministic system may never show what tells it apart
    #[arg(long, value_name = "N", default_value_t = 10_000)]
    steps: u64,
    /// How to write the result
    #[arg(long, value_enum, default_value_t = Style::Text)]
    format: Style,
    #[command(flatten)]
    adapter: AdapterArguments,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Serialize)]
struct Conclusion<'a> {
    result: &'static str,
    models: Vec<&'a str>,
    inputs: u64,
    resets: u64,
}

pub(crate) fn run(arguments: &Arguments, output: &mut Output) -> Result {
    let Arguments { files, reading, format, .. } = arguments;
    let sources: Vec<Source> =
        files.iter().map(|file| reading.read_machine(file)).collect::<Result<_>>()?;
    let models: Vec<&Model> = sources.iter().map(Source::model).collect();
    let reset = arguments.reset.resolve(models.iter().copied())?;
    let (has_reset, budget, cancel) = (reset.is_some(), reading.budget(), Cancel::default());
    let (alphabet, candidates) = Alphabet::join(&models)?;
    let mut fingerprint =
        with_spinner("Comparing", || Fingerprint::new(&candidates, has_reset, budget, &cancel))?;

    let mut adapter = Adapter::start(&arguments.adapter, None, reset)?;
    let mut tell = |line: &str| {
        if *format == Style::Text {
            writeln!(output, "{}", printable(line));
            output.flush();
        }
    };
    let (mut inputs, mut has_seen_output) = (0, false);
    let standstill = loop {
        match fingerprint.next_move(&cancel)? {
            Move::Stop(why) => break Some(why),
            _ if inputs == arguments.steps => break None,
            Move::Reset => {
                adapter.reset()?;
                tell("# reset");
            }
            Move::Apply(input) => {
                let (input, before) = (alphabet.input_name(input), fingerprint.possible());
                let answer = adapter.ask(input)?;
                inputs += 1;
                // Each file may hide other outputs, so each model reads the answer for itself.
                fingerprint.observe_each(|at| alphabet.classify_output(models[at], &answer));
                has_seen_output |= before.iter().any(|&at| models[at].shows_something(&answer));
                tell(&exchange(input, &answer));
                let after = fingerprint.possible();
                for &ruled_out in before.iter().filter(|it| !after.contains(it)) {
                    tell(&format!("# not {}", sources[ruled_out].name));
                }
            }
        }
    };
    let resets = adapter.resets();
    adapter.finish()?;

    let left: Vec<&Source> = fingerprint.possible().into_iter().map(|at| &sources[at]).collect();
    let doubt = match standstill {
        Some(Standstill::Found) => why_not_equivalent(&left, budget)?,
        _ => None,
    };
    let (result, outcome) = match standstill {
        Some(Standstill::Found) if doubt.is_none() => ("found", Outcome::Passed),
        Some(Standstill::NoCandidate) => ("none", Outcome::Failed),
        _ => ("undecided", Outcome::Undecided),
    };
    let models = left.iter().map(|source| source.name.as_str()).collect();
    let conclusion = Conclusion { result, models, inputs, resets };
    match format {
        Style::Json => output.json_line(&conclusion),
        Style::Text => {
            let mut message = in_words(&conclusion, standstill, doubt, has_reset);
            if outcome == Outcome::Passed && !has_seen_output {
                message = message.with_note(match inputs {
                    0 => "the system was asked nothing, so it may be none of them",
                    _ => "the system gave no output, so one that does nothing would get this result too",
                });
            }
            writeln!(output, "{}", printable_message(&message, "\n"));
            conclusion.models.iter().for_each(|path| writeln!(output, "=> {}", printable(path)));
        }
    }
    Ok(outcome)
}

/// No input tells these models apart. They are equivalent only if `compare` says so too, which
/// needs something to compare, and also knows of outputs that come before any input.
fn why_not_equivalent(left: &[&Source], budget: Budget) -> Result<Option<Message>> {
    for (index, second) in left.iter().enumerate() {
        for first in &left[..index] {
            let models = [first.model(), second.model()];
            let comparison = Comparison::new(models, budget, &Cancel::default())?;
            if comparison.result != ComparisonResult::Equivalent {
                return Ok(Some(comparison.summary([&first.name, &second.name])));
            }
        }
    }
    Ok(None)
}

/// `standstill` is `None` where the steps ran out.
fn in_words(
    conclusion: &Conclusion<'_>,
    standstill: Option<Standstill>,
    doubt: Option<Message>,
    has_reset: bool,
) -> Message {
    let mut effort = count(conclusion.inputs, "input");
    if has_reset {
        effort += &format!(" and {}", count(conclusion.resets, "reset"));
    }
    let say = |words: &str| Message::from(format!("After {effort}, {words}."));
    let left = conclusion.models.len();
    if let Some(Message { headline, notes, help }) = doubt {
        let message = say(&format!("{left} models are left, which no input tells apart"));
        return Message { notes: [vec![headline], notes].concat(), help, ..message };
    }
    let undecided = || say(&format!("{left} different models are still possible"));
    match standstill {
        Some(Standstill::Found) if left == 1 => say("one model is left"),
        Some(Standstill::Found) => say(&format!("{left} models are left, which are equivalent")),
        Some(Standstill::NoCandidate) => say("no model is left: none of them gives these answers"),
        Some(Standstill::Inseparable) if has_reset => undecided()
            .with_note("only inputs that one of them does not define could tell them apart"),
        Some(Standstill::Inseparable) => undecided()
            .with_note("from the states that they may be in now, no inputs tell them apart")
            .with_help("if the system can be reset, pass `--reset LINE` or `--restart`"),
        Some(_) => undecided()
            .with_note("the search for inputs that tell them apart ran out of budget")
            .with_help(Remedy::RaiseBudget),
        None => undecided()
            .with_note("the system has not yet given an answer that tells them apart")
            .with_help("allow more inputs with `--steps N`"),
    }
}
