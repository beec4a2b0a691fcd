//! Says why there is no test. As text it is all comments, which do no harm if they are appended.

use homing_core::{Derivation, Goal, Limit, Witness};
use homing_report::derivation::{Existence, Solution, solution_json};
use homing_syntax::Model;

use crate::advice::flag_advice;
use crate::error::Error;
use crate::notation::{exchange, state_set};
use crate::outcome::Outcome;
use crate::output::{Output, Style, printable_message};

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

pub(crate) fn outcome_of(solution: &Solution) -> Outcome {
    match solution.existence() {
        Existence::Found => Outcome::Passed,
        Existence::None => Outcome::Failed,
        Existence::Undecided => Outcome::Undecided,
    }
}

/// For a homing goal that has no test.
pub(crate) fn write_why_not(
    model: &Model,
    goal: &Goal,
    derivation: Derivation,
    style: Style,
    output: &mut Output,
) -> Outcome {
    let solution = Solution::of_derivation(goal.clone(), derivation);
    match style {
        Style::Json => output.json_line(&solution_json(model, &solution, flag_advice)),
        Style::Text => write_no_test(model, &solution, output),
    }
    outcome_of(&solution)
}

/// The verdict and its cause, with notes and help on further lines that `line_end` joins.
pub(crate) fn no_test_sentence(model: &Model, solution: &Solution, line_end: &str) -> String {
    let heading = match solution.derivation() {
        _ if solution.existence() == Existence::Undecided => "Undecided",
        Some(Derivation::NotHoming(_)) if !solution.goal.avoids_anything() => "Not homing",
        _ => "No such test",
    };
    let why = solution.why_not(model).unwrap_or_default();
    format!("{heading}: {}", printable_message(&why, line_end))
}

pub(crate) fn write_no_test(model: &Model, solution: &Solution, output: &mut Output) {
    writeln!(output, "# {}", no_test_sentence(model, solution, "\n# "));
    match solution.derivation() {
        Some(Derivation::NotHoming(witness)) => write_witness(model, witness, output),
        Some(Derivation::Unforceable(states)) => {
            writeln!(output, "# Cannot be forced there: {}", state_set(model, states))
        }
        _ => {}
    }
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
            writeln!(output, "#   no input can be applied in all of these states");
        }
        for &(input, answer, next) in &node.answers {
            let exchange = exchange(model.input_name(input), model.output_name(answer));
            writeln!(output, "#   {exchange} -> {}", label(next));
        }
    }
}
