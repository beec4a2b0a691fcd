//! Replays an observed run on the machine, from the names that a log, an adapter or an editor has.
//!
//! The core's [`PossibleStates`] follows ids. This adds what every user of names needs: the
//! transitions behind a step, and what was expected where the run departs from the machine.
//!
//! An answer's text need not be an output's name: it may be hidden, or a vector of bits. Only
//! [`Model::classify_output`] knows those rules, so whatever judges an answer must go through it.

use std::collections::BTreeSet;

use homing_core::conformance::PossibleStates;
use homing_core::{Cancel, Error, InputId, OutputId, StateId, Transition};
use homing_syntax::Model;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// An input and the output that answered it.
#[derive(Clone, Debug, Serialize, Deserialize, TS)]
pub struct Exchange {
    pub input: String,
    pub output: String,
}

impl Exchange {
    pub fn new(model: &Model, input: InputId, output: OutputId) -> Self {
        Exchange { input: model.input_name(input).into(), output: model.output_name(output).into() }
    }
}

/// A run so far. It keeps only the last step, so a run of any length takes the same memory.
pub struct Replay<'a> {
    model: &'a Model,
    possible: PossibleStates<'a>,
    last: Option<(InputId, OutputId)>,
    /// The states that were possible before the last step.
    before: Vec<StateId>,
    /// Room for the next `before`, so that a step allocates nothing.
    spare: Vec<StateId>,
}

/// An exchange that no possible state gives.
pub struct Departure {
    /// The transitions that its input could have taken. Empty if no possible state defines it.
    pub allowed: Vec<Transition>,
    /// Whether every possible state defines its input. If not, the system may have been in a state
    /// where the machine does not say what happens.
    pub is_defined_everywhere: bool,
}

impl<'a> Replay<'a> {
    /// A run that may begin in any of these states.
    pub fn new(model: &'a Model, starts: &[StateId]) -> Result<Self, Error> {
        let possible = PossibleStates::new(&model.machine, starts.iter().copied())?;
        Ok(Replay { model, possible, last: None, before: Vec::new(), spare: Vec::new() })
    }

    /// The states that the system may be in now.
    pub fn possible(&self) -> &PossibleStates<'a> {
        &self.possible
    }

    /// Takes a step, and gives its input and output as the machine has them. A departure changes
    /// nothing.
    pub fn follow(&mut self, input: &str, answer: &str) -> Result<(InputId, OutputId), Departure> {
        let input = self.model.find_input(input);
        match input.zip(self.model.classify_output(answer)) {
            Some((input, output)) if self.observe(input, output) => Ok((input, output)),
            _ => Err(Departure {
                allowed: input.iter().flat_map(|&input| self.possible.transitions(input)).collect(),
                is_defined_everywhere: input.is_some_and(|input| self.possible.allows(input)),
            }),
        }
    }

    /// The same by ids. False, and no change, if no possible state gives the output.
    pub fn observe(&mut self, input: InputId, output: OutputId) -> bool {
        self.possible.states().clone_into(&mut self.spare);
        let fits = self.possible.observe(input, output);
        if fits {
            std::mem::swap(&mut self.before, &mut self.spare);
            self.last = Some((input, output));
        }
        fits
    }

    /// The transitions that the last step may have taken, sorted.
    pub fn taken(&self) -> Vec<Transition> {
        let Some((input, output)) = self.last else { return Vec::new() };
        let transitions = self.before.iter().flat_map(|&source| {
            self.model.machine.answers(source, input).iter().map(move |edge| edge.from(source))
        });
        transitions.filter(|transition| transition.output == output).collect()
    }
}

impl Departure {
    /// The outputs that could have come instead, in the machine's order.
    pub fn expected<'m>(&self, model: &'m Model) -> Vec<&'m str> {
        let outputs: BTreeSet<OutputId> = self.allowed.iter().map(|it| it.output).collect();
        outputs.into_iter().map(|output| model.output_name(output)).collect()
    }
}

/// Those of `starts` from which the machine can give the whole run.
pub fn fitting_starts(
    model: &Model,
    starts: &[StateId],
    run: &[Exchange],
    cancel: &Cancel,
) -> Result<Vec<StateId>, Error> {
    let mut fitting = Vec::new();
    for &start in starts {
        cancel.check()?;
        let mut replay = Replay::new(model, &[start])?;
        if run.iter().all(|step| replay.follow(&step.input, &step.output).is_ok()) {
            fitting.push(start);
        }
    }
    Ok(fitting)
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::testing::{snapshot, snapshot_with};

    fn all_states(model: &Model) -> Vec<StateId> {
        model.machine.states().collect()
    }

    #[test]
    fn a_departure_says_what_was_allowed_and_changes_nothing() {
        let snapshot = snapshot("a, b -- x / 0 -> a, b\na -- y / 1, 2 -> a\n");
        let model = snapshot.parsed().model().unwrap();
        let mut replay = Replay::new(model, &all_states(model)).unwrap();
        assert!(replay.taken().is_empty() && replay.follow("x", "0").is_ok());
        for (input, expected, is_defined_everywhere) in
            [("x", vec!["0"], true), ("y", vec!["1", "2"], false), ("z", vec![], false)]
        {
            let departure = replay.follow(input, "3").unwrap_err();
            assert_eq!(departure.expected(model), expected);
            assert_eq!(departure.is_defined_everywhere, is_defined_everywhere);
        }
        assert!(replay.follow("x", "1").is_err());
        assert_eq!((replay.taken().len(), replay.possible().states().len()), (4, 2));
    }

    #[test]
    fn a_vector_of_bits_fits_the_starts_whose_pattern_holds_it() {
        let snapshot = snapshot_with("a.kiss2", ".i 1\n.o 2\n1 a b 1-\n1 b a 00\n", json!({}));
        let model = snapshot.parsed().model().unwrap();
        let run = [Exchange { input: "1".into(), output: "11".into() }];
        let fitting = fitting_starts(model, &all_states(model), &run, &Cancel::default());
        assert_eq!(fitting, Ok(vec![model.find_state("a").unwrap()]));
    }
}
