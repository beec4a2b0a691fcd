//! A solution as JSON.

use homing_core::identification::{Confusion, Identification, ObstacleNode, Setback};
use homing_core::{Next, Step};
use homing_syntax::{Model, Voice};
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::solution::{DerivedTest, Detour, Found, Solution};
use crate::json::{Array, Object, sequence, states, witness};

/// What `derive` prints: the result, with a test, the reason why there is none, or both.
pub fn solution_json<'a>(
    model: &'a Model,
    solution: &'a Solution,
    voice: Voice,
) -> impl Serialize + 'a {
    SolutionJson { model, solution, voice }
}

struct SolutionJson<'a> {
    model: &'a Model,
    solution: &'a Solution,
    voice: Voice,
}

impl Serialize for SolutionJson<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let SolutionJson { model, solution, voice } = *self;
        let mut object = serializer.serialize_map(None)?;
        if let Some(verdict) = solution.verdict() {
            object.serialize_entry("verdict", &verdict)?;
        }
        if let Some(test) = solution.test() {
            object.serialize_entry("test", &test_json(model, test))?;
            if !test.dead_ends.is_empty() {
                object.serialize_entry("dead_ends", &states(model, test.dead_ends))?;
            }
        }
        match &solution.detour {
            None => {}
            Some(Detour::Impossible) => object.serialize_entry("detour", &())?,
            Some(Detour::Avoiding { states: avoided, height }) => {
                let detour = DetourJson { avoid_states: states(model, avoided), height: *height };
                object.serialize_entry("detour", &detour)?;
            }
        }
        if let Some(proof) = solution.witness() {
            object.serialize_entry("witness", &witness(model, proof))?;
        } else if let Some(why) = solution.why_not(model) {
            object.serialize_entry("message", &why.text(voice))?;
        }
        if let Some(starts) = solution.blamed_starts() {
            object.serialize_entry("states", &states(model, starts))?;
        }
        if let Found::Identifying(found) = &solution.found
            && !found.is_full()
        {
            object.serialize_entry("reason", &reason(model, found))?;
        }
        object.serialize_entry("result", &solution.existence())?;
        object.end()
    }
}

#[derive(Serialize)]
struct DetourJson<States> {
    avoid_states: States,
    height: usize,
}

fn test_json<'a>(model: &'a Model, test: DerivedTest<'a>) -> impl Serialize + 'a {
    #[derive(Serialize)]
    struct TestJson<'a, Steps> {
        height: usize,
        shortest: bool,
        lower_bound: usize,
        #[serde(skip_serializing_if = "Option::is_none")]
        sequence: Option<Vec<&'a str>>,
        steps: Steps,
    }
    #[derive(Serialize)]
    struct StepJson<'a, On> {
        input: &'a str,
        on: On,
    }
    #[derive(Serialize)]
    #[serde(rename_all = "lowercase")]
    enum NextJson<'a, Starts> {
        Step(usize),
        State(&'a str),
        Starts(Starts),
    }
    let DerivedTest { view, height, lower_bound, .. } = test;
    let step = move |(number, step): (usize, &'a Step)| {
        let branches = step.branches.iter().map(move |branch| {
            let next = match branch.1 {
                Next::Step(step) => NextJson::Step(step),
                Next::End(state) if !view.names_starts() => {
                    NextJson::State(model.state_name(state))
                }
                Next::End(_) => {
                    NextJson::Starts(states(model, view.shared_ends.named_by(number, branch)))
                }
            };
            (model.output_name(branch.0), next)
        });
        StepJson { input: model.input_name(step.input), on: Object(branches) }
    };
    TestJson {
        height,
        shortest: height == lower_bound,
        lower_bound,
        sequence: view.goal.preset.then(|| sequence(model, view.test)),
        steps: Array(view.test.steps.iter().enumerate().map(step)),
    }
}

/// Why an identifying test is partial.
fn reason<'a>(model: &'a Model, found: &'a Identification) -> impl Serialize + 'a {
    #[derive(Serialize)]
    struct ReasonJson<Groups, Nodes> {
        groups: Groups,
        tells_most: bool,
        obstacle: Option<Nodes>,
    }
    #[derive(Serialize)]
    struct GroupJson<States, Inputs> {
        starts: States,
        equivalent: bool,
        merged_by: Inputs,
        left_in: States,
    }
    let group = move |confusion: &'a Confusion| GroupJson {
        starts: states(model, &confusion.starts),
        equivalent: confusion.are_equivalent,
        merged_by: Array(confusion.merged_by.iter().map(move |&input| model.input_name(input))),
        left_in: states(model, &confusion.left_in),
    };
    let obstacle = found.obstacle.as_ref().map(move |obstacle| {
        let nodes = obstacle.nodes.iter().map(move |node| obstacle_node(model, node));
        Object([("nodes", Array(nodes))].into_iter())
    });
    let groups = Array(found.confusions.iter().map(group));
    ReasonJson { groups, tells_most: found.tells_most, obstacle }
}

fn obstacle_node<'a>(model: &'a Model, node: &'a ObstacleNode) -> impl Serialize + 'a {
    #[derive(Serialize)]
    struct NodeJson<Groups, On> {
        groups: Groups,
        on: On,
    }
    #[derive(Serialize)]
    #[serde(untagged)]
    enum AnswerJson<'a> {
        Merge { output: &'a str, merges: [&'a str; 2], into: &'a str },
        Node { output: &'a str, node: usize },
    }
    let answers = node.answers.iter().map(move |&(input, output, setback)| {
        let (output, name) = (model.output_name(output), |state| model.state_name(state));
        let answer = match setback {
            Setback::Merge { sources, target } => {
                AnswerJson::Merge { output, merges: sources.map(name), into: name(target) }
            }
            Setback::Node(node) => AnswerJson::Node { output, node },
        };
        (model.input_name(input), answer)
    });
    let groups = Array(node.groups.iter().map(move |group| states(model, group)));
    NodeJson { groups, on: Object(answers) }
}

#[cfg(test)]
mod tests {
    use homing_core::Cancel;
    use homing_syntax::NamedGoal;
    use insta::assert_snapshot;
    use serde_json::{Value, json};

    use crate::testing::{BLIND_LAMP, LAMP, snapshot};

    fn derive(text: &str, goal: Value) -> String {
        let snapshot = snapshot(text);
        let model = snapshot.parsed().model().unwrap();
        let goal = serde_json::from_value::<NamedGoal>(goal).unwrap().resolve(model).unwrap();
        let result = snapshot.analysed().unwrap().solve(goal, &Cancel::default()).unwrap();
        serde_json::to_string(&super::solution_json(model, &result, |_| None)).unwrap()
    }

    #[test]
    fn a_test_and_a_witness() {
        assert_snapshot!(derive(LAMP, json!({"goto": "off"})), @r#"{"verdict":"homing","test":{"height":2,"shortest":true,"lower_bound":2,"steps":[{"input":"look","on":{"dark":{"state":"off"},"light":{"step":1}}},{"input":"press","on":{"click":{"state":"off"}}}]},"result":"found"}"#);
        assert_snapshot!(derive(BLIND_LAMP, json!({})), @r#"{"verdict":"not-homing","witness":{"nodes":[{"states":["off","on"],"on":{"press":{"output":"click","node":0}}}]},"result":"none"}"#);
    }

    #[test]
    fn a_preset_test_has_its_sequence() {
        assert_snapshot!(derive(LAMP, json!({"preset": true})), @r#"{"verdict":"homing","test":{"height":1,"shortest":true,"lower_bound":1,"sequence":["look"],"steps":[{"input":"look","on":{"dark":{"state":"off"},"light":{"state":"on"}}}]},"result":"found"}"#);
    }

    #[test]
    fn a_goal_that_cannot_be_met_has_a_message_and_states() {
        assert_snapshot!(derive(LAMP, json!({"goto": "off", "preset": true})), @r#"{"verdict":"not-homing","message":"no fixed sequence of inputs will do\nnote: only an adaptive test exists, which picks each input by the outputs so far","states":["off","on"],"result":"none"}"#);
        assert_snapshot!(derive("a, b -- x / 0 -> b", json!({"goto": "a"})), @r#"{"verdict":"not-homing","message":"no test is sure to end in `a` when the machine may start in `b`\nnote: whatever the inputs, it can answer so that the test never gets there for certain","states":["b"],"result":"none"}"#);
    }
}
