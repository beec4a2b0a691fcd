//! A test as a decision graph: a derived one, or one in the file.

use std::collections::BTreeMap;

use homing_core::{StateId, TestFault};
use homing_report::derivation::{self, Existence, find_test};
use homing_report::diagnostics::why_invalid;
use homing_report::json::sequence;
use homing_report::replay::Exchange;
use homing_report::words::Words;
use homing_report::{Analysed, Failure, FileVerdict};
use homing_syntax::fsm::TestView;
use homing_syntax::{Model, NamedGoal, Symbol};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::follow::{Run, Start};
use super::parts::{NamedTransition, as_object, state_names};
use super::request::{Context, Range, Request};
use super::witness::{Witness, WitnessResult};
use crate::advice::settings_advice;

/// A step names this many of its possible states, and counts the rest.
const MAX_STATES: usize = 50;

#[derive(Debug, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(optional_fields)]
pub(super) struct TestRequest {
    #[serde(flatten)]
    goal: NamedGoal,
    /// A test in the file, in place of a derived one.
    name: Option<String>,
    /// It also bounds a witness's nodes.
    max_steps: Option<usize>,
}

/// What `derive` prints, with what a drawing needs besides.
#[derive(Debug, Default, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(optional_fields)]
pub(super) struct TestResult {
    /// A wrong test of the file is `invalid`. An identifying test has no other verdict.
    #[serde(skip_serializing_if = "Option::is_none")]
    verdict: Option<FileVerdict>,
    /// Whether a derived test meets the goal in full.
    #[serde(skip_serializing_if = "Option::is_none")]
    result: Option<Existence>,
    total_steps: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    test: Option<Test>,
    /// Why there is no test, why it is partial, or what is wrong with it.
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<String>,
    /// The starts that are to blame where there is neither a test nor a witness.
    #[serde(skip_serializing_if = "Option::is_none")]
    states: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    witness: Option<Witness>,
    #[serde(skip_serializing_if = "Option::is_none")]
    total_nodes: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    transitions: Option<Vec<NamedTransition>>,
    /// A run that breaks a wrong test.
    #[serde(skip_serializing_if = "Option::is_none")]
    failing_run: Option<Run>,
    /// The dead ends that the test may leave the system in.
    #[serde(rename = "dead_ends", skip_serializing_if = "Option::is_none")]
    dead_ends: Option<Vec<String>>,
    /// A test that enters no dead end. It is null if there is none, and absent if that is unknown.
    #[serde(skip_serializing_if = "Option::is_none")]
    detour: Option<Option<Detour>>,
}

#[derive(Debug, Serialize, TS)]
struct Detour {
    avoid_states: Vec<String>,
    height: usize,
}

#[derive(Debug, Serialize, TS)]
#[ts(optional_fields)]
struct Test {
    height: usize,
    shortest: bool,
    steps: Vec<Step>,
    /// The inputs of a preset test.
    #[serde(skip_serializing_if = "Option::is_none")]
    sequence: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lower_bound: Option<usize>,
}

#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(optional_fields)]
struct Step {
    input: String,
    #[serde(serialize_with = "as_object")]
    #[ts(as = "BTreeMap<String, Next>")]
    on: Vec<(String, Next)>,
    /// The first of the states that are possible as it begins.
    states: Vec<String>,
    state_count: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    range: Option<Range>,
}

#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "lowercase")]
enum Next {
    /// It may lie past the steps that are sent.
    Step(usize),
    State(String),
    /// An identifying test ends with the states that the run may have started in.
    Starts(Vec<String>),
}

impl Request for TestRequest {
    const METHOD: &'static str = "homing/test";
    const ACTIVITY: &'static str = "Deriving a test";
    type Response = TestResult;

    fn answer(&self, context: Context<'_>) -> Result<Option<TestResult>, Failure> {
        let Some(analysed) = context.snapshot.analysed_or_limit()? else { return Ok(None) };
        let most = self.max_steps.unwrap_or(usize::MAX);
        match &self.name {
            Some(name) => written(context, analysed, name, most).map(Some),
            None => derived(context, analysed, &self.goal, most).map(Some),
        }
    }
}

fn derived(
    context: Context<'_>,
    analysed: Analysed<'_>,
    goal: &NamedGoal,
    most: usize,
) -> Result<TestResult, Failure> {
    let model = analysed.model;
    let all_names = |states: &[StateId]| state_names(model, states, usize::MAX);
    let solution = analysed.solve(goal.resolve(model)?, context.cancel)?;
    let mut result = TestResult {
        verdict: solution.verdict(),
        result: Some(solution.existence()),
        states: solution.blamed_starts().map(all_names),
        message: solution.why_not(model).map(|why| why.text(settings_advice)),
        detour: solution.detour.as_ref().map(|detour| match detour {
            derivation::Detour::Impossible => None,
            derivation::Detour::Avoiding { states, height } => {
                Some(Detour { avoid_states: all_names(states), height: *height })
            }
        }),
        ..TestResult::default()
    };
    if let Some(test) = solution.test() {
        result.total_steps = test.view.test.steps.len();
        result.dead_ends = dead_ends(model, test.dead_ends);
        result.test = Some(Test {
            shortest: test.height == test.lower_bound,
            lower_bound: Some(test.lower_bound),
            ..named(model, test.view, most)
        });
    }
    if let Some(witness) = solution.witness() {
        let found = WitnessResult::new(context, model, witness, most);
        result.witness = found.witness;
        result.total_nodes = Some(found.total_nodes);
        result.transitions = Some(found.transitions);
    }
    Ok(result)
}

fn written(
    context: Context<'_>,
    Analysed { snapshot, model, .. }: Analysed<'_>,
    name: &str,
    most: usize,
) -> Result<TestResult, Failure> {
    let index = find_test(model, name)?;
    let (block, words) = (&model.tests[index], Words::plain(model));
    let name = words.name(Symbol::Test(index));
    let mut result = TestResult { verdict: Some(FileVerdict::Invalid), ..TestResult::default() };
    let (Some(goal), Some(test), Some(check)) = (&block.goal, &block.test, &snapshot.checks[index])
    else {
        result.message = Some(format!("test {name} cannot be drawn until its problems are mended"));
        return Ok(result);
    };
    let check =
        check.as_ref().map_err(|limit| Failure::refused(format!("test {name} is {limit}")))?;
    // A wrong test need not be one sequence, whatever its header says.
    let goal = &goal.resolve(model)?.preset(goal.preset && check.fault.is_none());
    let view = TestView { goal, test, shared_ends: &block.shared_ends, possible: &check.possible };
    let mut drawn = named(model, view, most);
    for (step, written) in drawn.steps.iter_mut().zip(&block.steps) {
        step.name = Some(written.name.to_string());
        step.range = Some((context.range)(written.name_span));
    }
    (result.test, result.total_steps) = (Some(drawn), test.steps.len());
    match &check.fault {
        Some(fault) => {
            let why = why_invalid(words, index, fault).text(settings_advice);
            result.message = Some(format!("test {name} is wrong: {why}"));
            result.failing_run = failing_run(model, fault);
        }
        None => {
            result.verdict = (!view.names_starts()).then_some(FileVerdict::Homing);
            result.dead_ends = dead_ends(model, &check.dead_ends);
        }
    }
    Ok(result)
}

fn failing_run(model: &Model, fault: &TestFault) -> Option<Run> {
    Some(Run {
        start: Start::States(vec![model.state_name(fault.start?).into()]),
        trace: fault.run.iter().map(|it| Exchange::new(model, it.input, it.output)).collect(),
    })
}

fn dead_ends(model: &Model, states: &[StateId]) -> Option<Vec<String>> {
    (!states.is_empty()).then(|| state_names(model, states, usize::MAX))
}

fn named(model: &Model, view: TestView<'_>, most: usize) -> Test {
    let TestView { goal, test, shared_ends, possible } = view;
    let branch = |step: usize, branch: &(_, _)| {
        let next = match branch.1 {
            homing_core::Next::Step(step) => Next::Step(step),
            homing_core::Next::End(_) if view.names_starts() => {
                Next::Starts(state_names(model, shared_ends.named_by(step, branch), usize::MAX))
            }
            homing_core::Next::End(state) => Next::State(model.state_name(state).into()),
        };
        (model.output_name(branch.0).into(), next)
    };
    let steps = test.steps.iter().zip(possible).take(most).enumerate();
    let steps = steps.map(|(index, (step, possible))| Step {
        input: model.input_name(step.input).into(),
        on: step.branches.iter().map(|it| branch(index, it)).collect(),
        states: state_names(model, possible, MAX_STATES),
        state_count: possible.len(),
        name: None,
        range: None,
    });
    Test {
        height: test.height(),
        shortest: false,
        steps: steps.collect(),
        sequence: goal.preset.then(|| sequence(model, test).into_iter().map(Into::into).collect()),
        lower_bound: None,
    }
}
