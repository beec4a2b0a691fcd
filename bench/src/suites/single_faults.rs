//! Runs a suite on every machine that differs from the right one in a single output or target.
//!
//! Such a machine differs only from the moment that it takes the faulty transition until it is in
//! the right state again, so only those stretches are run.

use std::collections::HashMap;

use anyhow::Result;
use homing_core::{InputId, Machine, OutputId, Transition};
use homing_syntax::Model;

use crate::faults::can_be_found;

/// A sequence's number, and a position in it.
type Point = (usize, usize);

/// The number of faulty machines that pass, though they are not equivalent to the right one.
pub(super) fn missed(model: &Model, sequences: &[Vec<InputId>]) -> Result<usize> {
    let (machine, start) = (&model.machine, model.initial.unwrap_or_default());
    let mut uses: HashMap<Transition, Vec<Point>> = HashMap::new();
    for (number, sequence) in sequences.iter().enumerate() {
        let mut state = start;
        for (position, &input) in sequence.iter().enumerate() {
            let taken = machine.answers(state, input)[0].from(state);
            uses.entry(taken).or_default().push((number, position));
            state = taken.target;
        }
    }
    let mut missed = 0;
    for right in machine.transitions() {
        let uses = uses.remove(&right).unwrap_or_default();
        // Whatever finds one wrong output finds them all.
        let output = OutputId::new((right.output.index() + 1) % machine.output_count());
        let targets = machine.states().map(|target| Transition { target, ..right });
        for wrong in targets.chain([Transition { output, ..right }]).filter(|&it| it != right) {
            if !is_found(machine, wrong, sequences, &uses) {
                let faulty = machine.edited(&[right], &[wrong])?;
                missed += usize::from(can_be_found(machine, [start], &faulty, start)?);
            }
        }
    }
    Ok(missed)
}

/// `uses` has, in order, each point at which the right machine takes the transition that is wrong.
fn is_found(
    machine: &Machine,
    wrong: Transition,
    sequences: &[Vec<InputId>],
    uses: &[Point],
) -> bool {
    let mut done = (0, 0);
    for &(number, start) in uses {
        // A use within the last stretch came while the faulty machine was in another state.
        if (number, start) < done {
            continue;
        }
        let (mut right, mut faulty) = (wrong.source, wrong.source);
        for (position, &input) in sequences[number].iter().enumerate().skip(start) {
            let is_hit = (faulty, input) == (wrong.source, wrong.input);
            let actual =
                if is_hit { wrong } else { machine.answers(faulty, input)[0].from(faulty) };
            let expected = machine.answers(right, input)[0];
            if actual.output != expected.output {
                return true;
            }
            (right, faulty, done) = (expected.target, actual.target, (number, position + 1));
            if right == faulty {
                break;
            }
        }
    }
    false
}
