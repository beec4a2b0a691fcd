//! Tests of the language as a whole.

mod editing;
mod formatting;
mod generate;
mod incremental;
mod meaning;
mod problems;
mod writing;

use std::collections::BTreeSet;

use homing_core::Transition;

use crate::{Kind, Model, ReadOptions};

fn read(text: &str) -> Model {
    super::read(text, &ReadOptions::default())
}

fn names(model: &Model, kind: Kind) -> Vec<&str> {
    model.names(kind).iter().collect()
}

/// The machine by name, so that two can be compared whatever their ids.
fn transitions(model: &Model) -> BTreeSet<[String; 4]> {
    let named = |Transition { source, input, output, target }| {
        let (input, output) = (model.input_name(input), model.output_name(output));
        [model.state_name(source), input, output, model.state_name(target)].map(str::to_owned)
    };
    model.machine.transitions().map(named).collect()
}
