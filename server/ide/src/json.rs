//! Tests, witnesses and derivations as JSON, by name. They are written as they are walked.

use homing_core::{Derivation, Goal, Next, StateId, Step, Test, Witness, WitnessNode};
use homing_syntax::Model;
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use crate::derivation::why_no_test;
use crate::summary::FileVerdict;

/// What `derive` prints: the verdict, with a test, a witness, or a message that says why neither.
pub fn derivation<'a>(
    model: &'a Model,
    goal: &'a Goal,
    derivation: &'a Derivation,
) -> impl Serialize + 'a {
    DerivationJson { model, goal, derivation }
}

/// A witness: `{"nodes": [{"states": [..], "on": {INPUT: {"output": .., "node": ..}}}]}`.
pub fn witness<'a>(model: &'a Model, witness: &'a Witness) -> impl Serialize + 'a {
    first_nodes(model, witness, usize::MAX)
}

pub(crate) fn first_nodes<'a>(
    model: &'a Model,
    witness: &'a Witness,
    most: usize,
) -> impl Serialize + 'a {
    let nodes = witness.nodes.iter().take(most).map(move |node| node_json(model, node));
    Object([("nodes", Array(nodes))].into_iter())
}

pub(crate) fn states<'a>(model: &'a Model, states: &'a [StateId]) -> impl Serialize + Clone + 'a {
    Array(states.iter().map(|&state| model.state_name(state)))
}

pub(crate) fn step<'a>(model: &'a Model, step: &'a Step) -> impl Serialize + 'a {
    #[derive(Serialize)]
    struct StepJson<'a, On> {
        input: &'a str,
        on: On,
    }
    #[derive(Serialize)]
    #[serde(rename_all = "lowercase")]
    enum NextJson<'a> {
        Step(usize),
        State(&'a str),
    }
    let branches = step.branches.iter().map(|&(output, next)| {
        let next = match next {
            Next::Step(step) => NextJson::Step(step),
            Next::End(state) => NextJson::State(model.state_name(state)),
        };
        (model.output_name(output), next)
    });
    StepJson { input: model.input_name(step.input), on: Object(branches) }
}

/// The inputs of a preset test, which every run shares.
pub(crate) fn sequence<'a>(model: &'a Model, test: &Test) -> Vec<&'a str> {
    let following = |step: &&Step| {
        step.branches.iter().find_map(|&(_, next)| match next {
            Next::Step(next) => test.steps.get(next),
            Next::End(_) => None,
        })
    };
    let run = std::iter::successors(test.steps.first(), following).take(test.steps.len());
    run.map(|step| model.input_name(step.input)).collect()
}

pub(crate) fn verdict_of(derivation: &Derivation) -> FileVerdict {
    match derivation {
        Derivation::Test(_) => FileVerdict::Homing,
        Derivation::Undecided => FileVerdict::Undecided,
        _ => FileVerdict::NotHoming,
    }
}

struct DerivationJson<'a> {
    model: &'a Model,
    goal: &'a Goal,
    derivation: &'a Derivation,
}

#[derive(Serialize)]
struct TestJson<'a, Steps> {
    height: usize,
    shortest: bool,
    lower_bound: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    sequence: Option<Vec<&'a str>>,
    steps: Steps,
}

impl Serialize for DerivationJson<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let DerivationJson { model, goal, derivation } = *self;
        let mut object = serializer.serialize_map(None)?;
        object.serialize_entry("verdict", &verdict_of(derivation))?;
        match derivation {
            Derivation::Test(derived) => {
                let test = TestJson {
                    height: derived.height,
                    shortest: derived.is_shortest(),
                    lower_bound: derived.lower_bound,
                    sequence: goal.preset.then(|| sequence(model, &derived.test)),
                    steps: Array(derived.test.steps.iter().map(|it| step(model, it))),
                };
                object.serialize_entry("test", &test)?;
            }
            Derivation::NotHoming(found) => {
                object.serialize_entry("witness", &witness(model, found))?;
            }
            _ => object.serialize_entry("message", &why_no_test(model, goal, derivation))?,
        }
        match derivation {
            Derivation::Unforceable(lost) => {
                object.serialize_entry("states", &states(model, lost))?
            }
            Derivation::OnlyAdaptive => {
                object.serialize_entry("states", &states(model, &goal.states))?;
            }
            _ => {}
        }
        object.end()
    }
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

#[derive(Clone)]
struct Array<Items>(Items);

impl<Items: Iterator<Item: Serialize> + Clone> Serialize for Array<Items> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.clone())
    }
}

struct Object<Entries>(Entries);

impl<'a, V: Serialize, Entries: Iterator<Item = (&'a str, V)> + Clone> Serialize
    for Object<Entries>
{
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.clone())
    }
}

#[cfg(test)]
mod tests {
    use homing_core::Cancel;
    use insta::assert_snapshot;
    use serde_json::{Value, json};

    use crate::GoalRequest;
    use crate::testing::{BLIND_LAMP, LAMP, snapshot};

    fn derive(text: &str, goal: Value) -> String {
        let snapshot = snapshot(text);
        let model = snapshot.parsed().model().unwrap();
        let goal = serde_json::from_value::<GoalRequest>(goal).unwrap().resolve(model).unwrap();
        let result = snapshot.analysis().unwrap().derive(&goal, &Cancel::default()).unwrap();
        serde_json::to_string(&super::derivation(model, &goal, &result)).unwrap()
    }

    #[test]
    fn a_test_and_a_witness() {
        assert_snapshot!(derive(LAMP, json!({"goto": "off"})), @r#"{"verdict":"homing","test":{"height":2,"shortest":true,"lower_bound":2,"steps":[{"input":"look","on":{"dark":{"state":"off"},"light":{"step":1}}},{"input":"press","on":{"click":{"state":"off"}}}]}}"#);
        assert_snapshot!(derive(BLIND_LAMP, json!({})), @r#"{"verdict":"not-homing","witness":{"nodes":[{"states":["off","on"],"on":{"press":{"output":"click","node":0}}}]}}"#);
    }

    #[test]
    fn a_preset_test_has_its_sequence() {
        assert_snapshot!(derive(LAMP, json!({"preset": true})), @r#"{"verdict":"homing","test":{"height":1,"shortest":true,"lower_bound":1,"sequence":["look"],"steps":[{"input":"look","on":{"dark":{"state":"off"},"light":{"state":"on"}}}]}}"#);
    }

    #[test]
    fn a_goal_that_cannot_be_met_has_a_message_and_states() {
        assert_snapshot!(derive(LAMP, json!({"goto": "off", "preset": true})), @r#"{"verdict":"not-homing","message":"no fixed sequence of inputs will do: only an adaptive test exists, which picks each input by the outputs so far","states":["off","on"]}"#);
        assert_snapshot!(derive("a, b -- x / 0 -> b", json!({"goto": "a"})), @r#"{"verdict":"not-homing","message":"no test is sure to end in `a` when the machine may start in `b`: whatever the inputs, it can answer so that the test never gets there for certain","states":["b"]}"#);
    }
}
