//! `homing derive --all`

use homing_core::canonical::{CanonicalTest, canonical_test};
use homing_core::{Cancel, Goal, Limit, Next};
use homing_report::derivation::canonical_json;
use homing_syntax::{Model, fsm};

use super::style::TestStyle;
use crate::error::{Error, Result};
use crate::goal::{refusal, write_why_not};
use crate::notation::{exchange, state_set};
use crate::outcome::Outcome;
use crate::output::{Output, Style};
use crate::progress::with_spinner;
use crate::source::Reading;

pub(super) fn write_canonical(
    model: &Model,
    reading: &Reading,
    goal: Goal,
    format: TestStyle,
    output: &mut Output,
) -> Result {
    let style = match format {
        TestStyle::Text => Style::Text,
        TestStyle::Json => Style::Json,
        _ => {
            return Err(Error::new(
                "`--all` holds many tests at once, so it is only written as text or json",
            ));
        }
    };
    let analysis = reading.analyse(model)?;
    let found = with_spinner("Deriving every test", || {
        canonical_test(&analysis, &goal, &Cancel::default())
    });
    match (found.map_err(too_large)?, style) {
        (Err(why), _) => return Ok(write_why_not(model, &goal, why, style, output)),
        (Ok(test), Style::Json) => output.json_line(&canonical_json(model, &test)),
        (Ok(test), Style::Text) => write_text(model, &test, output),
    }
    Ok(Outcome::Passed)
}

fn too_large(error: homing_core::Error) -> Error {
    match error {
        homing_core::Error::Limit { limit: Limit::CanonicalSize | Limit::TestWork, .. } => {
            Error::limit(format_args!(
                "the canonical test is too large: it is {error}\n\
                 help: name fewer states, or leave out `--all` to get one test"
            ))
        }
        _ => refusal(error),
    }
}

/// It is no test block, so it is all comments, like a witness.
fn write_text(model: &Model, test: &CanonicalTest, output: &mut Output) {
    writeln!(
        output,
        "# The canonical test: at each set, any of its inputs leads on to a homing test."
    );
    writeln!(output, "# A `*` marks the inputs that begin a shortest one.");
    for (number, node) in test.nodes.iter().enumerate() {
        let states = state_set(model, &node.states);
        writeln!(output, "#\n# set {number} = {states}, height {}", node.height);
        for step in &node.choices {
            let is_shortest = step.branches.iter().all(|&(_, next)| match next {
                Next::Step(next) => test.nodes[next].height < node.height,
                Next::End(_) => true,
            });
            let mark = if is_shortest { '*' } else { ' ' };
            let input = model.input_name(step.input);
            for &(answer, next) in &step.branches {
                let next = match next {
                    Next::Step(next) => format!("-> set {next}"),
                    Next::End(state) => format!("=> {}", fsm::quote(model.state_name(state))),
                };
                writeln!(output, "# {mark} {} {next}", exchange(input, model.output_name(answer)));
            }
        }
    }
}
