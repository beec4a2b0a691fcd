//! Witnesses and lists of names as JSON, by name. They are written as they are walked.

use homing_core::{Next, StateId, Step, Test, Witness, WitnessNode};
use homing_syntax::Model;
use serde::{Serialize, Serializer};

/// A witness: `{"nodes": [{"states": [..], "on": {INPUT: {"output": .., "node": ..}}}]}`.
pub fn witness<'a>(model: &'a Model, witness: &'a Witness) -> impl Serialize + 'a {
    let nodes = witness.nodes.iter().map(move |node| node_json(model, node));
    Object([("nodes", Array(nodes))].into_iter())
}

/// A list of states' names.
pub fn states<'a>(model: &'a Model, states: &'a [StateId]) -> impl Serialize + Clone + 'a {
    Array(states.iter().map(|&state| model.state_name(state)))
}

/// The inputs of a preset test, which every run shares.
pub fn sequence<'a>(model: &'a Model, test: &Test) -> Vec<&'a str> {
    let following = |step: &&Step| {
        step.branches.iter().find_map(|&(_, next)| match next {
            Next::Step(next) => test.steps.get(next),
            Next::End(_) => None,
        })
    };
    // A preset test applies the same inputs on every run, so any branch will do.
    let run = std::iter::successors(test.steps.first(), following).take(test.steps.len());
    run.map(|step| model.input_name(step.input)).collect()
}

fn node_json<'a>(model: &'a Model, node: &'a WitnessNode) -> impl Serialize + 'a {
    #[derive(Serialize)]
    struct NodeJson<States, On> {
        states: States,
        on: On,
    }
    #[derive(Serialize)]
    struct AnswerJson<'a> {
        output: &'a str,
        node: usize,
    }
    let answers = node.answers.iter().map(|&(input, output, node)| {
        (model.input_name(input), AnswerJson { output: model.output_name(output), node })
    });
    NodeJson { states: states(model, &node.states), on: Object(answers) }
}

/// Writes an iterator as a list, without collecting it: a test can have millions of steps.
#[derive(Clone)]
pub(crate) struct Array<Items>(pub(crate) Items);

impl<Items: Iterator<Item: Serialize> + Clone> Serialize for Array<Items> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.clone())
    }
}

/// The same for pairs of a name and a value, as an object.
pub(crate) struct Object<Entries>(pub(crate) Entries);

impl<'a, V: Serialize, Entries: Iterator<Item = (&'a str, V)> + Clone> Serialize
    for Object<Entries>
{
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.clone())
    }
}
