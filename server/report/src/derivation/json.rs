//! A derivation as JSON.

use homing_core::{Derivation, Goal};
use homing_syntax::{Model, Voice};
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::wording::why_no_test;
use crate::json::{Array, sequence, states, step, witness};
use crate::verdict::FileVerdict;

/// What `derive` prints: the verdict, with a test, a witness, or a message that says why neither.
pub fn to_json<'a>(
    model: &'a Model,
    goal: &'a Goal,
    derivation: &'a Derivation,
    voice: Voice,
) -> impl Serialize + 'a {
    DerivationJson { model, goal, derivation, voice }
}

pub fn verdict_of(derivation: &Derivation) -> FileVerdict {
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
    voice: Voice,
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
        let DerivationJson { model, goal, derivation, voice } = *self;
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
            _ => object.serialize_entry(
                "message",
                &why_no_test(model, goal, derivation).map(|it| it.text(voice)),
            )?,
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

#[cfg(test)]
mod tests {
    use homing_core::Cancel;
    use insta::assert_snapshot;
    use serde_json::{Value, json};

    use crate::derivation::GoalRequest;
    use crate::testing::{BLIND_LAMP, LAMP, snapshot};

    fn derive(text: &str, goal: Value) -> String {
        let snapshot = snapshot(text);
        let model = snapshot.parsed().model().unwrap();
        let goal = serde_json::from_value::<GoalRequest>(goal).unwrap().resolve(model).unwrap();
        let result = snapshot.analysis().unwrap().derive(&goal, &Cancel::default()).unwrap();
        serde_json::to_string(&super::to_json(model, &goal, &result, |_| None)).unwrap()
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
        assert_snapshot!(derive(LAMP, json!({"goto": "off", "preset": true})), @r#"{"verdict":"not-homing","message":"no fixed sequence of inputs will do\nnote: only an adaptive test exists, which picks each input by the outputs so far","states":["off","on"]}"#);
        assert_snapshot!(derive("a, b -- x / 0 -> b", json!({"goto": "a"})), @r#"{"verdict":"not-homing","message":"no test is sure to end in `a` when the machine may start in `b`\nnote: whatever the inputs, it can answer so that the test never gets there for certain","states":["b"]}"#);
    }
}
