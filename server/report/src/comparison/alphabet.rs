//! One numbering for the inputs and outputs of several models.

use homing_core::comparison::Candidate;
use homing_core::{InputId, Machine, OutputId, Transition};
use homing_syntax::{Kind, Message, Model, Names, telling_vectors};

use crate::failure::Failure;

/// Every input and output of some models, in the order in which they first have them.
///
/// A KISS2 input stands for a class of vectors, which another model may part. It is then several
/// inputs here.
#[derive(Default)]
pub struct Alphabet {
    inputs: Names,
    outputs: Names,
}

impl Alphabet {
    /// The alphabet, and each model's machine in it.
    pub fn join(models: &[&Model]) -> Result<(Self, Vec<Candidate>), Failure> {
        if models.iter().any(|model| model.machine.state_count() == 0) {
            return Err(Failure::refused("a machine without states cannot be compared"));
        }
        let mut alphabet = Alphabet::default();
        for model in models {
            model.names(Kind::Input).iter().for_each(|name| _ = alphabet.inputs.intern(name));
            model.names(Kind::Output).iter().for_each(|name| _ = alphabet.outputs.intern(name));
        }
        let cubes = models.iter().flat_map(|model| model.input_cubes());
        let vectors = telling_vectors(cubes).map_err(Failure::Refused)?;
        vectors.iter().for_each(|vector| _ = alphabet.inputs.intern(vector));
        alphabet.refuse_overlapping_patterns(models)?;
        let candidates = models.iter().map(|model| alphabet.candidate(model));
        let candidates = candidates.collect::<Result<_, _>>()?;
        Ok((alphabet, candidates))
    }

    /// For each of the model's own inputs, whether the other model has it too, or a part of it.
    pub(super) fn shared_inputs(&self, model: &Model, other: &Model) -> Vec<bool> {
        let is_shared = |&input: &InputId| other.find_input(self.input_name(input)).is_some();
        self.parts_of_inputs(model).iter().map(|parts| parts.iter().any(is_shared)).collect()
    }

    pub fn input_name(&self, input: InputId) -> &str {
        self.inputs.get(input.index())
    }

    pub fn output_name(&self, output: OutputId) -> &str {
        self.outputs.get(output.index())
    }

    /// The output that the model takes a system's answer for.
    pub fn classify_output(&self, model: &Model, answer: &str) -> Option<OutputId> {
        self.outputs.find(model.output_name(model.classify_output(answer)?)).map(OutputId::new)
    }

    fn candidate(&self, model: &Model) -> Result<Candidate, Failure> {
        let inputs = self.parts_of_inputs(model);
        let outputs = model.names(Kind::Output).iter().filter_map(|name| self.outputs.find(name));
        let outputs: Vec<OutputId> = outputs.map(OutputId::new).collect();
        let transitions = model.machine.transitions().flat_map(|it| {
            let output = outputs[it.output.index()];
            inputs[it.input.index()].iter().map(move |&input| Transition { input, output, ..it })
        });
        let (states, starts) = (model.machine.state_count(), model.reset_states());
        let machine = Machine::new(states, self.inputs.len(), self.outputs.len(), transitions)?;
        let candidate = Candidate::new(machine, starts[0], inputs.concat())?;
        Ok(candidate.more_initial_states(starts.iter().copied())?)
    }

    /// For each of the model's own inputs, the inputs here that it stands for.
    fn parts_of_inputs(&self, model: &Model) -> Vec<Vec<InputId>> {
        let mut parts = vec![Vec::new(); model.machine.input_count()];
        for (index, name) in self.inputs.iter().enumerate() {
            if let Some(own) = model.find_input(name) {
                parts[own.index()].push(InputId::new(index));
            }
        }
        parts
    }

    /// Two different patterns of bits can stand for the same output, so their names prove nothing.
    fn refuse_overlapping_patterns(&self, models: &[&Model]) -> Result<(), Failure> {
        let has_every_output = |model: &&Model| model.machine.output_count() == self.outputs.len();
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
