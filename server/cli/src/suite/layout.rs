//! The formats of a suite. Each name is escaped once, and then copied wherever it occurs.

use homing_core::{InputId, OutputId};
use homing_syntax::{Kind, Model, fsm};
use serde_json::json;

use super::claim::Claim;
use crate::output::{json_line, printable};

const PYTEST_HEAD: &str = include_str!("pytest_head.txt");
const PYTEST_TAIL: &str = include_str!("pytest_tail.txt");

pub(super) struct Layout {
    /// What comes before and after all sequences.
    pub(super) head: String,
    pub(super) tail: String,
    inputs: Vec<String>,
    outputs: Vec<String>,
    shape: Shape,
}

enum Shape {
    /// A line of steps. These go before it, within each step, between steps and after it.
    Line([&'static str; 4]),
    /// An object with all inputs, then all outputs.
    Object,
    /// A numbered row for each step.
    Rows,
}

impl Layout {
    fn new(model: &Model, head: String, shape: Shape, escape: impl Fn(&str) -> String) -> Self {
        let [inputs, outputs] =
            [Kind::Input, Kind::Output].map(|kind| model.names(kind).iter().map(&escape).collect());
        Layout { head, tail: String::new(), inputs, outputs, shape }
    }

    pub(super) fn text(claim: &Claim<'_>) -> Self {
        let shape = Shape::Line(["", " / ", ", ", "\n"]);
        Layout::new(claim.model, comments(claim), shape, |name| fsm::quote(name).into_owned())
    }

    pub(super) fn json(claim: &Claim<'_>) -> Self {
        let mut summary = json!({
            "sequences": claim.suite.sequences().len(),
            "inputs": claim.suite.input_count(),
            "extra": claim.extra,
            "complete": claim.why_not_complete().is_none(),
        });
        if let Some(why) = claim.why_not_complete() {
            summary["reason"] = why.into();
        }
        Layout::new(claim.model, json_line(&summary), Shape::Object, string_literal)
    }

    pub(super) fn pytest(claim: &Claim<'_>) -> Self {
        let matches = match claim.model.has_open_bits() {
            false => "output == expected",
            true => {
                "len(output) == len(expected) and all(\n            \
                 wanted in (\"-\", bit) for wanted, bit in zip(expected, output)\n        )"
            }
        };
        // A checkout may have changed the templates' line ends. The claim comes after the first two
        // lines, where Python would take a name such as `coding: latin-1` for the file's encoding.
        let head = PYTEST_HEAD.replace('\r', "").replace("@CLAIM@\n", &comments(claim));
        let tail = PYTEST_TAIL.replace('\r', "").replace("@MATCHES@", matches);
        let shape = Shape::Line(["    [(", ", ", "), (", ")],\n"]);
        Layout { tail, ..Layout::new(claim.model, head, shape, string_literal) }
    }

    /// A file keeps every character of a name, but a terminal is shown no control character.
    pub(super) fn csv(model: &Model, is_for_terminal: bool) -> Self {
        Layout::new(model, "sequence,step,input,output\n".into(), Shape::Rows, |name| {
            csv_field(&if is_for_terminal { printable(name) } else { name.into() })
        })
    }

    /// Gives the text of one sequence to `write`, piece by piece.
    pub(super) fn write_sequence(
        &self,
        number: usize,
        steps: impl Iterator<Item = (InputId, OutputId)> + Clone,
        write: &mut impl FnMut(&str),
    ) {
        let steps = steps
            .map(|(input, output)| (&self.inputs[input.index()], &self.outputs[output.index()]));
        match self.shape {
            Shape::Line([before, within, between, after]) => {
                for (index, (input, output)) in steps.enumerate() {
                    let opening = if index == 0 { before } else { between };
                    [opening, input, within, output].into_iter().for_each(&mut *write);
                }
                write(after);
            }
            Shape::Object => {
                for (index, (input, _)) in steps.clone().enumerate() {
                    write(if index == 0 { "{\"inputs\":[" } else { "," });
                    write(input);
                }
                for (index, (_, output)) in steps.enumerate() {
                    write(if index == 0 { "],\"outputs\":[" } else { "," });
                    write(output);
                }
                write("]}\n");
            }
            Shape::Rows => {
                for (step, (input, output)) in (1..).zip(steps) {
                    write(&format!("{number},{step},{input},{output}\n"));
                }
            }
        }
    }
}

fn comments(claim: &Claim<'_>) -> String {
    claim.lines().iter().map(|line| format!("# {}\n", printable(line))).collect()
}

/// A JSON string, which Python reads as the same text.
fn string_literal(name: &str) -> String {
    json_line(&name).trim_end().to_owned()
}

/// A spreadsheet would run a name such as `=A1` as a formula, so it gets a `'` in front. So does a
/// name that starts with `'`, which lets a program undo this. A lone `-` is no formula.
fn csv_field(name: &str) -> String {
    let is_formula = name != "-" && name.trim_start().starts_with(['=', '+', '-', '@']);
    let guard = if is_formula || name.starts_with(['\'', '\t', '\r', '\n']) { "'" } else { "" };
    format!("\"{guard}{}\"", name.replace('"', "\"\""))
}
