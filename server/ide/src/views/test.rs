//! A test as a decision graph: a derived one, or one in the file.

use homing_core::{Cancel, Derivation, StateId, Test};
use homing_report::derivation::{to_json, verdict_of};
use homing_report::diagnostics::why_invalid;
use homing_report::json::{sequence, states, step};
use homing_report::words::Words;
use homing_report::{Analysed, Failure, FileVerdict, Snapshot};
use homing_syntax::{Model, Symbol, fsm};
use serde::Deserialize;
use serde_json::{Value, json};

use super::witness::witness_json;
use super::{GoalRequest, Locate, View};
use crate::advice::settings_advice;

const MAX_STATES: usize = 50;

/// The parameters of `homing/test`.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct TestRequest {
    #[serde(flatten)]
    goal: GoalRequest,
    name: Option<String>,
    max_steps: Option<usize>,
}

/// What `derive` prints, with each step's possible states and `totalSteps`.
///
/// `maxSteps` also bounds a witness's nodes. A wrong test of the file has the verdict `invalid`.
pub fn test(
    snapshot: &Snapshot,
    request: &TestRequest,
    locate: Locate<'_>,
    cancel: &Cancel,
) -> View {
    let Some(analysed) = snapshot.analysed_or_limit()? else { return Ok(None) };
    let (model, most) = (analysed.model, request.max_steps.unwrap_or(usize::MAX));
    if let Some(name) = &request.name {
        return written_test(analysed, name, most, locate).map(Some);
    }
    let goal = request.goal.resolve(model)?;
    let result = analysed.findings.derive(&goal, cancel)?;
    let mut json = match &*result {
        Derivation::Test(derived) => {
            let mut test = test_json(model, &derived.test, &derived.possible, goal.preset, most);
            test["shortest"] = derived.is_shortest().into();
            test["lower_bound"] = derived.lower_bound.into();
            json!({ "test": test, "totalSteps": derived.test.steps.len() })
        }
        Derivation::NotHoming(witness) => witness_json(analysed, witness, most, locate),
        other => json!(to_json(model, &goal, other, settings_advice)),
    };
    json["verdict"] = json!(verdict_of(&result));
    json["totalSteps"] = json["totalSteps"].as_u64().unwrap_or(0).into();
    Ok(Some(json))
}

fn written_test(
    analysed: Analysed<'_>,
    name: &str,
    most: usize,
    locate: Locate<'_>,
) -> Result<Value, Failure> {
    let Analysed { snapshot, model, .. } = analysed;
    let index = model.tests.iter().position(|block| block.name == name);
    let index = index
        .ok_or_else(|| Failure::refused(format!("the file has no test {}", fsm::show(name))))?;
    let (block, words) = (&model.tests[index], Words::plain(model));
    let name = words.name(Symbol::Test(index));
    let (Some(test), Some(check)) = (&block.test, &snapshot.checks[index]) else {
        let message = format!("test {name} cannot be drawn until its problems are mended");
        return Ok(json!({ "verdict": FileVerdict::Invalid, "message": message, "totalSteps": 0 }));
    };
    let check =
        check.as_ref().map_err(|limit| Failure::refused(format!("test {name} is {limit}")))?;
    let preset = block.aim.as_ref().is_some_and(|aim| aim.preset) && check.fault.is_none();
    let mut drawn = test_json(model, test, &check.possible, preset, most);
    for (json, step) in drawn["steps"].as_array_mut().into_iter().flatten().zip(&block.steps) {
        json["name"] = step.name.as_str().into();
        json["range"] = locate(step.name_span);
    }
    let mut json =
        json!({ "verdict": FileVerdict::Homing, "test": drawn, "totalSteps": test.steps.len() });
    if let Some(fault) = &check.fault {
        json["verdict"] = json!(FileVerdict::Invalid);
        json["message"] = format!(
            "test {name} is wrong: {}",
            why_invalid(words, index, fault).text(settings_advice)
        )
        .into();
    }
    Ok(json)
}

fn test_json(
    model: &Model,
    test: &Test,
    possible: &[Vec<StateId>],
    preset: bool,
    most: usize,
) -> Value {
    let steps = test.steps.iter().zip(possible).take(most).map(|(written, possible)| {
        let mut json = json!(step(model, written));
        json["states"] = json!(states(model, &possible[..possible.len().min(MAX_STATES)]));
        json["stateCount"] = possible.len().into();
        json
    });
    let mut json =
        json!({ "height": test.height(), "shortest": false, "steps": steps.collect::<Value>() });
    if preset {
        json["sequence"] = sequence(model, test).into();
    }
    json
}
