//! `homing derive`

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use homing_core::{Cancel, Derivation, Goal, Limit, StateId, Witness};
use homing_report::derivation::{GoalRequest, test_length, to_json, why_no_test};
use homing_syntax::{Export, Model, export_test, fsm};

use crate::advice::{flag_advice, printable_lines};
use crate::error::{Error, Result};
use crate::outcome::Outcome;
use crate::output::{Output, Style};
use crate::progress::with_spinner;
use crate::source::Reading;

#[derive(Args)]
pub(crate) struct Arguments {
    /// The machine; `-` is standard input
    file: PathBuf,
    /// The states that the system may start in [default: all]
    #[arg(value_name = "STATE")]
    states: Vec<String>,
    /// End in this state, whatever the start
    #[arg(long, value_name = "STATE")]
    goto: Option<String>,
    /// Apply one fixed sequence of inputs, whatever the outputs
    #[arg(long)]
    preset: bool,
    /// How to write the test
    #[arg(long, value_enum, default_value_t = TestStyle::Text)]
    format: TestStyle,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, ValueEnum)]
enum TestStyle {
    /// A test block, ready to append to the .fsm file
    #[value(alias = "fsm")]
    Text,
    Json,
    Python,
    Rust,
    C,
    Dot,
    Mermaid,
}

pub(crate) fn run(arguments: &Arguments, output: &mut Output) -> Result {
    let source = arguments.reading.read_machine(&arguments.file)?;
    let (model, text) = (source.model(), source.parsed.text());
    let request = GoalRequest {
        states: Some(arguments.states.clone()),
        goto: arguments.goto.clone(),
        preset: arguments.preset,
    };
    let goal = request.resolve(model)?;
    let analysis = arguments.reading.analyse(model)?;
    let derivation = with_spinner("Deriving a test", || analysis.derive(&goal, &Cancel::default()))
        .map_err(refusal)?;

    let export = match arguments.format {
        TestStyle::Text | TestStyle::Json => None,
        TestStyle::Python => Some(Export::Python),
        TestStyle::Rust => Some(Export::Rust),
        TestStyle::C => Some(Export::C),
        TestStyle::Dot => Some(Export::Dot),
        TestStyle::Mermaid => Some(Export::Mermaid),
    };
    match (&derivation, arguments.format, export) {
        (_, TestStyle::Json, _) => {
            output.json_line(&to_json(model, &goal, &derivation, flag_advice))
        }
        (Derivation::Test(derived), _, Some(export)) => write!(
            output,
            "{}",
            export_test(model, &goal, &derived.test, &derived.possible, export)
        ),
        (Derivation::Test(derived), _, None) => {
            let line_end = homing_syntax::line_ending(text);
            let open_line_end = if text.ends_with(['\n', '\r']) { "" } else { line_end };
            let block =
                fsm::write_test(model, &goal, &derived.test, &derived.possible, None, line_end);
            let (header, steps) = block.split_once(line_end).unwrap_or((&block, ""));
            write!(
                output,
                "{open_line_end}{header}{line_end}  # Needs {}.{line_end}{steps}",
                test_length(derived)
            );
        }
        (_, _, Some(_)) => {
            return Err(Error::explained(
                &why_no_test(model, &goal, &derivation).unwrap_or_default(),
            )
            .with_outcome(outcome_of(&derivation)));
        }
        (_, _, None) => return Ok(write_why_not(model, &goal, &derivation, Style::Text, output)),
    }
    Ok(outcome_of(&derivation))
}

/// A witness too large to write still proves the verdict.
pub(crate) fn refusal(error: homing_core::Error) -> Error {
    match error {
        homing_core::Error::Limit { limit: Limit::WitnessSize, .. } => {
            Error::limit(format_args!("the states are not homing, and the witness is {error}"))
                .with_outcome(Outcome::Failed)
        }
        _ => error.into(),
    }
}

/// As text it is all comments, which do no harm where a test was to be appended.
pub(crate) fn write_why_not(
    model: &Model,
    goal: &Goal,
    derivation: &Derivation,
    style: Style,
    output: &mut Output,
) -> Outcome {
    if style == Style::Json {
        output.json_line(&to_json(model, goal, derivation, flag_advice));
        return outcome_of(derivation);
    }
    let heading = match derivation {
        Derivation::NotHoming(_) => "Not homing",
        Derivation::Undecided => "Undecided",
        _ => "No such test",
    };
    let why = why_no_test(model, goal, derivation).unwrap_or_default();
    writeln!(output, "# {heading}: {}", printable_lines(&why).join("\n# "));
    match derivation {
        Derivation::NotHoming(witness) => write_witness(model, witness, output),
        Derivation::Unforceable(states) => {
            writeln!(output, "# Cannot be forced there: {}", state_set(model, states))
        }
        _ => {}
    }
    outcome_of(derivation)
}

fn write_witness(model: &Model, witness: &Witness, output: &mut Output) {
    writeln!(
        output,
        "#\n# The witness: to each input, an answer that leaves two or more states possible."
    );
    // A large set would be repeated in every line that leads to it.
    let label = |node: usize| match witness.nodes[node].states.as_slice() {
        states @ [_, _] | states @ [_, _, _] => state_set(model, states),
        _ => format!("set {node}"),
    };
    for (number, node) in witness.nodes.iter().enumerate() {
        let members = if node.states.len() > 3 {
            format!(" = {}", state_set(model, &node.states))
        } else {
            String::new()
        };
        writeln!(output, "# {}{members}", label(number));
        if node.answers.is_empty() {
            writeln!(output, "#   no input is defined in all of these states");
        }
        for &(input, answer, next) in &node.answers {
            writeln!(
                output,
                "#   {} / {} -> {}",
                fsm::quote(model.input_name(input)),
                fsm::quote(model.output_name(answer)),
                label(next)
            );
        }
    }
}

fn state_set(model: &Model, states: &[StateId]) -> String {
    format!(
        "{{{}}}",
        states
            .iter()
            .map(|&state| fsm::quote(model.state_name(state)))
            .collect::<Vec<_>>()
            .join(", ")
    )
}

fn outcome_of(derivation: &Derivation) -> Outcome {
    match derivation {
        Derivation::Test(_) => Outcome::Passed,
        Derivation::Undecided => Outcome::Undecided,
        _ => Outcome::Failed,
    }
}
