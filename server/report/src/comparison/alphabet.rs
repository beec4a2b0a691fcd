//! One numbering for the inputs and outputs of several models.

use homing_core::comparison::Candidate;
use homing_core::{InputId, Machine, OutputId, Transition};
use homing_syntax::{Kind, Message, Model};
use rustc_hash::FxHashMap;

use crate::failure::Failure;

/// Every input and output of some models, in the order in which they first have them.
pub struct Alphabet<'a> {
    inputs: Numbering<'a>,
    outputs: Numbering<'a>,
}

#[derive(Default)]
struct Numbering<'a> {
    names: Vec<&'a str>,
    numbers: FxHashMap<&'a str, usize>,
}

impl<'a> Numbering<'a> {
    /// The number of each of the model's own names of this kind.
    fn add(&mut self, model: &'a Model, kind: Kind) -> Vec<usize> {
        let number = |name| {
            *self.numbers.entry(name).or_insert_with(|| {
                self.names.push(name);
                self.names.len() - 1
            })
        };
        model.names(kind).iter().map(number).collect()
    }
}

impl<'a> Alphabet<'a> {
    /// The alphabet, and each model's machine in it. A model without an initial state starts in
    /// its first.
    pub fn join(models: &[&'a Model]) -> Result<(Self, Vec<Candidate>), Failure> {
        let mut alphabet = Alphabet { inputs: Numbering::default(), outputs: Numbering::default() };
        let mut candidates = Vec::new();
        for &model in models {
            if model.machine.state_count() == 0 {
                return Err(Failure::refused("a machine without states cannot be compared"));
            }
            let inputs = alphabet.inputs.add(model, Kind::Input);
            let outputs = alphabet.outputs.add(model, Kind::Output);
            let transitions = model.machine.transitions().map(|it| Transition {
                input: InputId::new(inputs[it.input.index()]),
                output: OutputId::new(outputs[it.output.index()]),
                ..it
            });
            let counts = (alphabet.inputs.names.len(), alphabet.outputs.names.len());
            let machine =
                Machine::new(model.machine.state_count(), counts.0, counts.1, transitions)?;
            let own_inputs = inputs.iter().copied().map(InputId::new);
            candidates.push(Candidate::new(
                machine,
                model.initial.unwrap_or_default(),
                own_inputs,
            )?);
        }
        alphabet.refuse_overlapping_patterns(models)?;
        Ok((alphabet, candidates))
    }

    pub fn input_name(&self, input: InputId) -> &'a str {
        self.inputs.names[input.index()]
    }

    pub fn output_name(&self, output: OutputId) -> &'a str {
        self.outputs.names[output.index()]
    }

    pub fn find_output(&self, name: &str) -> Option<OutputId> {
        self.outputs.numbers.get(name).copied().map(OutputId::new)
    }

    /// Two different patterns of bits can stand for the same output, so their names prove nothing.
    fn refuse_overlapping_patterns(&self, models: &[&Model]) -> Result<(), Failure> {
        let has_every_output =
            |model: &&Model| model.machine.output_count() == self.outputs.names.len();
        if models.iter().any(|it| it.has_open_bits()) && !models.iter().all(has_every_output) {
            let message = Message::from("outputs that leave bits open cannot be compared by name")
                .with_note(
                    "the files have different outputs, and a `-` in one may match a bit in another",
                );
            return Err(Failure::Refused(message));
        }
        Ok(())
    }
}
