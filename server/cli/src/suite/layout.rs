//! The formats of a suite. Each name is escaped once, and then copied wherever it occurs.

use homing_core::Transition;
use homing_report::Parsed;
use homing_syntax::{Kind, Model, fsm};
use serde_json::json;

use super::claim::Claim;
use crate::output::{json_line, printable};
use crate::source::Source;

const PYTEST_HEAD: &str = include_str!("pytest_head.txt");
const PYTEST_TAIL: &str = include_str!("pytest_tail.txt");

pub(super) struct Layout<'a> {
    /// What comes before and after all sequences.
    pub(super) head: String,
    pub(super) tail: String,
    inputs: Vec<String>,
    outputs: Vec<String>,
    shape: Shape<'a>,
}

enum Shape<'a> {
    /// A line of steps.
    Line,
    /// A Python list, which has a line for each step, with its state and its line in the text.
    List { states: Vec<String>, parsed: &'a Parsed },
    /// An object with all inputs, then all outputs.
    Object,
    /// A numbered row for each step.
    Rows,
}

impl<'a> Layout<'a> {
    fn new(model: &Model, head: String, shape: Shape<'a>, escape: impl Fn(&str) -> String) -> Self {
        let [inputs, outputs] =
            [Kind::Input, Kind::Output].map(|kind| model.names(kind).iter().map(&escape).collect());
        Layout { head, tail: String::new(), inputs, outputs, shape }
    }

    pub(super) fn text(claim: &Claim<'_>) -> Self {
        Layout::new(claim.model, comments(claim), Shape::Line, |name| fsm::quote(name).into_owned())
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

    pub(super) fn pytest(claim: &Claim<'_>, source: &'a Source) -> Self {
        let matches = match claim.model.has_open_bits() {
            false => "output == expected",
            true => {
                "len(output) == len(expected) and all(\n            \
                 wanted in (\"-\", bit) for wanted, bit in zip(expected, output)\n        )"
            }
        };
        // A checkout may have changed the templates' line ends. The claim comes after the first two
        // lines, where Python would take a name such as `coding: latin-1` for the file's encoding.
        let origin = format!("{}FILE = {}\n", comments(claim), string_literal(&source.name));
        let head = PYTEST_HEAD.replace('\r', "").replace("@CLAIM_AND_FILE@\n", &origin);
        let tail = PYTEST_TAIL.replace('\r', "").replace("@MATCHES@", matches);
        let states = claim.model.names(Kind::State).iter().map(string_literal).collect();
        let shape = Shape::List { states, parsed: &source.parsed };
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
        transitions: impl Iterator<Item = Transition> + Clone,
        write: &mut impl FnMut(&str),
    ) {
        let names =
            |it: Transition| (&self.inputs[it.input.index()], &self.outputs[it.output.index()]);
        let steps = transitions.clone().map(names);
        match &self.shape {
            Shape::Line => {
                for (index, (input, output)) in steps.enumerate() {
                    let opening = if index == 0 { "" } else { ", " };
                    [opening, input, " / ", output].into_iter().for_each(&mut *write);
                }
                write("\n");
            }
            Shape::List { states, parsed } => {
                write(&format!("    [  # {number}\n"));
                for it in transitions {
                    let (state, (input, output)) = (&states[it.source.index()], names(it));
                    let line = parsed.line_of(it).map_or("None".into(), |line| line.to_string());
                    write(&format!("        ({state}, {input}, {output}, {line}),\n"));
                }
                write("    ],\n");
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
