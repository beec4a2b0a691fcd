//! The canonical homing test as JSON.

use homing_core::canonical::{CanonicalNode, CanonicalTest};
use homing_core::{Next, Step};
use homing_syntax::Model;
use serde::Serialize;

use super::solution::Existence;
use crate::json::{Array, Object, states};
use crate::verdict::FileVerdict;

/// What `derive --all` prints where a test exists.
pub fn canonical_json<'a>(model: &'a Model, test: &'a CanonicalTest) -> impl Serialize + 'a {
    #[derive(Serialize)]
    struct ResultJson<Nodes> {
        verdict: FileVerdict,
        canonical: Nodes,
        result: Existence,
    }
    let nodes = Array(test.nodes.iter().map(move |node| node_json(model, node)));
    let canonical = Object([("nodes", nodes)].into_iter());
    ResultJson { verdict: FileVerdict::Homing, canonical, result: Existence::Found }
}

fn node_json<'a>(model: &'a Model, node: &'a CanonicalNode) -> impl Serialize + 'a {
    #[derive(Serialize)]
    struct NodeJson<States, Inputs> {
        states: States,
        height: usize,
        inputs: Inputs,
    }
    #[derive(Serialize)]
    #[serde(rename_all = "lowercase")]
    enum NextJson<'a> {
        Node(usize),
        State(&'a str),
    }
    let choice = move |step: &'a Step| {
        let branches = step.branches.iter().map(move |&(output, next)| {
            let next = match next {
                Next::Step(node) => NextJson::Node(node),
                Next::End(state) => NextJson::State(model.state_name(state)),
            };
            (model.output_name(output), next)
        });
        (model.input_name(step.input), Object(branches))
    };
    let inputs = Object(node.choices.iter().map(choice));
    NodeJson { states: states(model, &node.states), height: node.height, inputs }
}
