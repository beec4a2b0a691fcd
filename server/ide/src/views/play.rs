//! "Try it": replays the moves so far, and says what can come next. It keeps no state.
//!
//! Where the states are homing the user plays the system, against the test. Where they are not,
//! the user plays the tester, against the witness.

use homing_core::{
    Cancel, Derivation, Goal, InputId, Next, OutputId, StateId, Strategy, Test, Witness,
};
use homing_report::derivation::{find_name, find_states, why_no_test};
use homing_report::json::states;
use homing_report::words::Words;
use homing_report::{Analysed, Failure, Snapshot, unless_cancelled};
use homing_syntax::{Kind, Model};
use serde::Deserialize;
use serde_json::{Value, json};

use super::View;

const MAX_STATES: usize = 200;

/// The parameters of `homing/play`.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub struct PlayRequest {
    states: Option<Vec<String>>,
    moves: Vec<Move>,
}

#[derive(Clone, Debug, Deserialize)]
struct Move {
    input: String,
    output: Option<String>,
}

/// `{role, trace, possible, possibleCount, done, input, outputs, inputs}`
pub fn play(snapshot: &Snapshot, request: &PlayRequest, cancel: &Cancel) -> View {
    let Some(analysed) = snapshot.analysed_or_limit()? else { return Ok(None) };
    let Analysed { model, findings, analysis, .. } = analysed;
    let goal = Goal::home(find_states(model, request.states.as_deref())?);
    let game = Game { model, possible: goal.states.clone(), trace: Vec::new() };
    let derivation = unless_cancelled(findings.derive(&goal, cancel))?;
    let refusal =
        |derivation| Failure::Refused(why_no_test(model, &goal, derivation).unwrap_or_default());
    let json = match derivation.as_deref() {
        Ok(Derivation::Test(derived)) => {
            game.against_tester(Tester::Written(&derived.test, 0), &request.moves, cancel)
        }
        Ok(Derivation::NotHoming(witness)) => game.against_witness(witness, &request.moves),
        Ok(other) => Err(refusal(other)),
        // The test is too large to write out.
        Err(error) => match analysis.strategy(&goal, cancel)? {
            Ok(strategy) => {
                game.against_tester(Tester::OnTheFly(Box::new(strategy)), &request.moves, cancel)
            }
            Err(_) => Err(error.clone().into()),
        },
    };
    json.map(Some)
}

enum Tester<'a> {
    /// A test and the next step, which is past its steps once it has ended.
    Written(&'a Test, usize),
    OnTheFly(Box<Strategy<'a>>),
}

impl Tester<'_> {
    fn next_input(&mut self, cancel: &Cancel) -> Result<Option<InputId>, Failure> {
        match self {
            Tester::Written(test, step) => Ok(test.steps.get(*step).map(|step| step.input)),
            Tester::OnTheFly(strategy) => Ok(strategy.next_input(cancel)?),
        }
    }

    fn observe(&mut self, output: OutputId) {
        match self {
            Tester::Written(test, step) => {
                *step = match test.steps[*step].branches.iter().find(|branch| branch.0 == output) {
                    Some(&(_, Next::Step(next))) => next,
                    _ => test.steps.len(),
                };
            }
            Tester::OnTheFly(strategy) => drop(strategy.observe(output)),
        }
    }
}

struct Game<'a> {
    model: &'a Model,
    possible: Vec<StateId>,
    trace: Vec<Value>,
}

impl Game<'_> {
    fn against_tester(
        mut self,
        mut tester: Tester<'_>,
        moves: &[Move],
        cancel: &Cancel,
    ) -> Result<Value, Failure> {
        for played in moves {
            let (input, output) = self.resolve(played)?;
            let is_expected = tester.next_input(cancel)? == Some(input);
            let Some(output) = output.filter(|_| is_expected) else {
                let input = Words::plain(self.model).input(input);
                return Err(Failure::refused(match is_expected {
                    true => format!("the move {input} needs an output"),
                    false => format!("the test does not apply {input} at this point"),
                }));
            };
            self.advance(input, output)?;
            tester.observe(output);
        }
        // A shared step may be meant for more states than this run has left.
        let input = tester.next_input(cancel)?.filter(|_| self.possible.len() > 1);
        let branches = input.and_then(|input| self.model.machine.successors(&self.possible, input));
        let outputs = branches.unwrap_or_default().into_iter().map(|branch| branch.0);
        Ok(self.position("system", input, outputs.collect(), Vec::new()))
    }

    fn against_witness(mut self, witness: &Witness, moves: &[Move]) -> Result<Value, Failure> {
        let mut node = &witness.nodes[0];
        for played in moves {
            let (input, output) = self.resolve(played)?;
            let words = Words::plain(self.model);
            let answer = node.answers.iter().find(|answer| answer.0 == input);
            let &(_, answer, next) = answer.ok_or_else(|| self.undefined(input))?;
            if output.is_some_and(|output| output != answer) {
                let (input, answer) = (words.input(input), words.output(answer));
                return Err(Failure::refused(format!(
                    "at this point the witness answers {input} with {answer}"
                )));
            }
            self.advance(input, answer)?;
            node = &witness.nodes[next];
        }
        let machine = &self.model.machine;
        let is_defined = |input: &InputId| {
            self.possible.iter().all(|&it| !machine.answers(it, *input).is_empty())
        };
        let inputs = node.answers.iter().map(|answer| answer.0).filter(is_defined).collect();
        Ok(self.position("tester", None, Vec::new(), inputs))
    }

    fn resolve(&self, played: &Move) -> Result<(InputId, Option<OutputId>), Failure> {
        let output = played.output.as_ref().map(|name| find_name(self.model, Kind::Output, name));
        let input = find_name(self.model, Kind::Input, &played.input)?;
        Ok((InputId::new(input), output.transpose()?.map(OutputId::new)))
    }

    fn advance(&mut self, input: InputId, output: OutputId) -> Result<(), Failure> {
        let model = self.model;
        let branches =
            model.machine.successors(&self.possible, input).ok_or_else(|| self.undefined(input))?;
        let Some((_, possible)) = branches.into_iter().find(|branch| branch.0 == output) else {
            let exchange = Words::plain(model).exchange(input, output);
            return Err(Failure::refused(format!(
                "no state that is possible at this point gives {exchange}"
            )));
        };
        self.possible = possible;
        self.trace
            .push(json!({ "input": model.input_name(input), "output": model.output_name(output) }));
        Ok(())
    }

    fn undefined(&self, input: InputId) -> Failure {
        let input = Words::plain(self.model).input(input);
        Failure::refused(format!(
            "{input} is not defined in every state that is possible at this point"
        ))
    }

    fn position(
        self,
        role: &str,
        input: Option<InputId>,
        outputs: Vec<OutputId>,
        inputs: Vec<InputId>,
    ) -> Value {
        let Game { model, possible, trace } = self;
        json!({
            "role": role,
            "trace": trace,
            "possible": states(model, &possible[..possible.len().min(MAX_STATES)]),
            "possibleCount": possible.len(),
            "done": possible.len() < 2,
            "input": input.map(|input| model.input_name(input)),
            "outputs": outputs.into_iter().map(|output| model.output_name(output)).collect::<Value>(),
            "inputs": inputs.into_iter().map(|input| model.input_name(input)).collect::<Value>(),
        })
    }
}
