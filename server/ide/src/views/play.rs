//! "Try it": replays the moves so far, and says what can come next. It keeps no state.
//!
//! Where there is a test the user plays the system, against it. Where the states are not homing,
//! the user plays the tester, against the witness.

use homing_core::conformance::{PossibleStates, TestRun};
use homing_core::{Derivation, Goal, GoalKind, InputId, OutputId, Transition, Witness};
use homing_report::derivation::{find_name, why_no_test};
use homing_report::words::Words;
use homing_report::{Analysed, Failure, unless_cancelled};
use homing_syntax::{Kind, Model};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::goal::GoalRequest;
use super::parts::{Exchange, Situation};
use super::request::{Context, Request};
use super::test::find_test;

#[derive(Debug, Deserialize, TS)]
#[ts(optional_fields)]
pub(super) struct PlayRequest {
    #[serde(flatten)]
    goal: GoalRequest,
    /// A test in the file, to play against in place of a derived one.
    name: Option<String>,
    #[serde(default)]
    moves: Vec<Move>,
}

#[derive(Debug, Deserialize, TS)]
#[ts(optional_fields)]
struct Move {
    input: String,
    /// The witness supplies one that is left out.
    output: Option<String>,
}

#[derive(Debug, Serialize, TS)]
pub(super) struct Play {
    role: Role,
    trace: Vec<Exchange>,
    #[serde(flatten)]
    situation: Situation,
    done: bool,
    /// What the tester applies next, and what the user may answer.
    input: Option<String>,
    outputs: Vec<String>,
    /// What the user may apply as the tester.
    inputs: Vec<String>,
    /// Once an identifying test has ended, the states that the run may have started in.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[ts(optional)]
    starts: Option<Vec<String>>,
}

/// The part that the user plays.
#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "lowercase")]
enum Role {
    System,
    Tester,
}

impl Request for PlayRequest {
    const METHOD: &'static str = "homing/play";
    const ACTIVITY: &'static str = "Choosing the next move";
    type Response = Play;

    fn answer(&self, context: Context<'_>) -> Result<Option<Play>, Failure> {
        let Some(analysed) = context.snapshot.analysed_or_limit()? else { return Ok(None) };
        let game = Game { context, model: analysed.model, trace: Vec::new(), taken: Vec::new() };
        match &self.name {
            Some(name) => game.against_written(analysed, name, &self.moves).map(Some),
            None => game.against_derived(analysed, &self.goal, &self.moves).map(Some),
        }
    }
}

struct Game<'a> {
    context: Context<'a>,
    model: &'a Model,
    trace: Vec<Exchange>,
    /// The transitions that the last move may have taken.
    taken: Vec<Transition>,
}

impl<'a> Game<'a> {
    fn against_written(
        self,
        analysed: Analysed<'a>,
        name: &str,
        moves: &[Move],
    ) -> Result<Play, Failure> {
        let index = find_test(self.model, name)?;
        let block = &self.model.tests[index];
        let is_valid = analysed.snapshot.check(index).is_some_and(|check| check.fault.is_none());
        let (Some(aim), Some(test), true) = (&block.aim, &block.test, is_valid) else {
            return Err(Failure::refused("only a valid test can be stepped through"));
        };
        let run = TestRun::written(self.start(&aim.goal(&self.model.machine))?, test);
        self.against_test(run, false, moves)
    }

    fn against_derived(
        self,
        analysed: Analysed<'a>,
        goal: &GoalRequest,
        moves: &[Move],
    ) -> Result<Play, Failure> {
        let (model, cancel) = (self.model, self.context.cancel);
        let goal = goal.resolve(model)?;
        let start = self.start(&goal)?;
        let stops_early = goal.kind == GoalKind::Home && goal.goto.is_none() && !goal.preset;
        match unless_cancelled(analysed.findings.derive(&goal, cancel))?.as_deref() {
            Ok(Derivation::Test(derived)) => {
                self.against_test(TestRun::written(start, &derived.test), stops_early, moves)
            }
            Ok(Derivation::NotHoming(witness)) => self.against_witness(start, witness, moves),
            Ok(other) => {
                Err(Failure::refused(why_no_test(model, &goal, other).unwrap_or_default()))
            }
            // The test is too large to write out.
            Err(error) => match analysed.analysis.strategy(&goal, cancel)? {
                Ok(strategy) => {
                    self.against_test(TestRun::on_the_fly(start, strategy), stops_early, moves)
                }
                Err(_) => Err(error.clone().into()),
            },
        }
    }

    /// `stops_early` ends the game once the state is known: a step that several runs share may be
    /// meant for more states than this run has left.
    fn against_test(
        mut self,
        mut run: TestRun<'_>,
        stops_early: bool,
        moves: &[Move],
    ) -> Result<Play, Failure> {
        let (model, cancel) = (self.model, self.context.cancel);
        for played in moves {
            let (input, output) = self.resolve(played)?;
            let is_expected = run.next_input(cancel)? == Some(input);
            let Some(output) = output.filter(|_| is_expected) else {
                let input = Words::plain(model).input(input);
                return Err(Failure::refused(match is_expected {
                    true => format!("the move {input} needs an output"),
                    false => format!("the test does not apply {input} at this point"),
                }));
            };
            self.record(run.possible(), input, output)?;
            run.observe(output);
        }
        let is_known = run.possible().states().len() < 2;
        let input = run.next_input(cancel)?.filter(|_| !(stops_early && is_known));
        let outputs = input.iter().flat_map(|&input| run.possible().expected(input));
        Ok(Play {
            role: Role::System,
            situation: Situation::new(self.context, model, run.possible().states(), &self.taken),
            trace: self.trace,
            done: input.is_none(),
            input: input.map(|input| model.input_name(input).into()),
            outputs: outputs.map(|output| model.output_name(output).into()).collect(),
            inputs: Vec::new(),
            starts: None,
        })
    }

    fn against_witness(
        mut self,
        mut possible: PossibleStates<'_>,
        witness: &Witness,
        moves: &[Move],
    ) -> Result<Play, Failure> {
        let (model, words) = (self.model, Words::plain(self.model));
        let mut node = &witness.nodes[0];
        for played in moves {
            let (input, output) = self.resolve(played)?;
            let answer = node.answers.iter().find(|answer| answer.0 == input);
            let Some(&(_, answer, next)) = answer.filter(|_| possible.allows(input)) else {
                let input = words.input(input);
                return Err(Failure::refused(format!(
                    "{input} is not defined in every state that is possible at this point"
                )));
            };
            if output.is_some_and(|output| output != answer) {
                let (input, answer) = (words.input(input), words.output(answer));
                return Err(Failure::refused(format!(
                    "at this point the witness answers {input} with {answer}"
                )));
            }
            self.record(&possible, input, answer)?;
            possible.observe(input, answer);
            node = &witness.nodes[next];
        }
        let inputs = node.answers.iter().map(|answer| answer.0).filter(|&it| possible.allows(it));
        Ok(Play {
            role: Role::Tester,
            situation: Situation::new(self.context, model, possible.states(), &self.taken),
            trace: self.trace,
            done: possible.states().len() < 2,
            input: None,
            outputs: Vec::new(),
            starts: None,
            inputs: inputs.map(|input| model.input_name(input).into()).collect(),
        })
    }

    fn start(&self, goal: &Goal) -> Result<PossibleStates<'a>, Failure> {
        Ok(PossibleStates::new(&self.model.machine, goal.states.iter().copied())?)
    }

    fn resolve(&self, played: &Move) -> Result<(InputId, Option<OutputId>), Failure> {
        let output = played.output.as_ref().map(|name| find_name(self.model, Kind::Output, name));
        let input = find_name(self.model, Kind::Input, &played.input)?;
        Ok((InputId::new(input), output.transpose()?.map(OutputId::new)))
    }

    /// Adds a move to the trace, or refuses it if none of the states can make it.
    fn record(
        &mut self,
        before: &PossibleStates<'_>,
        input: InputId,
        output: OutputId,
    ) -> Result<(), Failure> {
        self.taken = before.transitions(input).filter(|it| it.output == output).collect();
        if self.taken.is_empty() {
            let exchange = Words::plain(self.model).exchange(input, output);
            return Err(Failure::refused(format!(
                "no state that is possible at this point gives {exchange}"
            )));
        }
        self.trace.push(Exchange::new(self.model, input, output));
        Ok(())
    }
}
