//! "Try it": replays the moves so far, and says what can come next. It keeps no state.
//!
//! Where there is a test the user plays the system, against it. Where the states are not homing,
//! the user plays the tester, against the witness.

use homing_core::conformance::TestRun;
use homing_core::{Goal, GoalKind, InputId, OutputId, Witness};
use homing_report::derivation::find_test;
use homing_report::replay::{Exchange, Replay, fitting_starts};
use homing_report::words::Words;
use homing_report::{Analysed, Failure, unless_cancelled};
use homing_syntax::{Kind, Model, NamedGoal};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::parts::{Situation, Stimulus, state_names};
use super::request::{Context, Request};

#[derive(Debug, Deserialize, TS)]
#[ts(optional_fields)]
pub(super) struct PlayRequest {
    #[serde(flatten)]
    goal: NamedGoal,
    /// A test in the file, to play against in place of a derived one.
    name: Option<String>,
    #[serde(default)]
    moves: Vec<PlayedMove>,
}

#[derive(Debug, Deserialize, TS)]
#[ts(optional_fields, rename = "Move")]
struct PlayedMove {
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
    /// What `input` stands for, or the tester's last move, if that has controlled conditions.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[ts(optional)]
    stimulus: Option<Stimulus>,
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
        match &self.name {
            Some(name) => against_written(context, analysed, name, &self.moves).map(Some),
            None => against_derived(context, analysed, &self.goal, &self.moves).map(Some),
        }
    }
}

fn against_written(
    context: Context<'_>,
    Analysed { snapshot, model, .. }: Analysed<'_>,
    name: &str,
    moves: &[PlayedMove],
) -> Result<Play, Failure> {
    let index = find_test(model, name)?;
    let block = &model.tests[index];
    let is_valid = snapshot.check(index).is_some_and(|check| check.fault.is_none());
    let (Some(goal), Some(test), true) = (&block.goal, &block.test, is_valid) else {
        return Err(Failure::refused("only a valid test can be stepped through"));
    };
    let goal = goal.resolve(model)?;
    let game = Game::new(context, model, &goal)?;
    let run = TestRun::written(game.replay.possible().clone(), test);
    game.against_test(run, &goal, false, moves)
}

fn against_derived(
    context: Context<'_>,
    analysed: Analysed<'_>,
    goal: &NamedGoal,
    moves: &[PlayedMove],
) -> Result<Play, Failure> {
    let (model, cancel) = (analysed.model, context.cancel);
    let goal = goal.resolve(model)?;
    let game = Game::new(context, model, &goal)?;
    let start = game.replay.possible().clone();
    let stops_early = goal.kind == GoalKind::Home && goal.goto.is_none() && !goal.preset;
    let solution = match unless_cancelled(analysed.solve(goal.clone(), cancel))? {
        Ok(solution) => solution,
        Err(error) if goal.kind != GoalKind::Home => return Err(error.into()),
        // The test is too large to write out.
        Err(error) => {
            let strategy = analysed.analysis.strategy(&goal, cancel)?.map_err(|_| error)?;
            let run = TestRun::on_the_fly(start, strategy);
            return game.against_test(run, &goal, stops_early, moves);
        }
    };
    if let Some(test) = solution.useful_test() {
        let run = TestRun::written(start, test.view.test);
        return game.against_test(run, &goal, stops_early, moves);
    }
    match solution.witness() {
        Some(witness) => game.against_witness(witness, moves),
        None => Err(Failure::refused(solution.why_not(model).unwrap_or_default())),
    }
}

/// The moves that have been replayed so far.
struct Game<'a> {
    context: Context<'a>,
    model: &'a Model,
    replay: Replay<'a>,
    trace: Vec<Exchange>,
}

impl<'a> Game<'a> {
    fn new(context: Context<'a>, model: &'a Model, goal: &Goal) -> Result<Self, Failure> {
        Ok(Game { context, model, replay: Replay::new(model, &goal.states)?, trace: Vec::new() })
    }

    /// `stops_early` ends the game once the state is known: a step that several runs share may be
    /// meant for more states than this run has left.
    fn against_test(
        mut self,
        mut run: TestRun<'_>,
        goal: &Goal,
        stops_early: bool,
        moves: &[PlayedMove],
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
            self.record(input, output)?;
            run.observe(output);
        }
        let is_known = run.possible().states().len() < 2;
        let input = run.next_input(cancel)?.filter(|_| !(stops_early && is_known));
        let names_starts = input.is_none() && goal.kind == GoalKind::Identify;
        let starts = names_starts.then(|| fitting_starts(model, &goal.states, &self.trace, cancel));
        let outputs = input.iter().flat_map(|&input| run.possible().expected(input));
        Ok(Play {
            role: Role::System,
            situation: Situation::new(self.context, model, &self.replay),
            trace: self.trace,
            done: input.is_none(),
            input: input.map(|input| model.input_name(input).into()),
            outputs: outputs.map(|output| model.output_name(output).into()).collect(),
            stimulus: input.and_then(|input| Stimulus::of(model, input)),
            inputs: Vec::new(),
            starts: starts.transpose()?.map(|starts| state_names(model, &starts, usize::MAX)),
        })
    }

    fn against_witness(mut self, witness: &Witness, moves: &[PlayedMove]) -> Result<Play, Failure> {
        let (model, words) = (self.model, Words::plain(self.model));
        // A node may hold only some of the possible states, so the others must allow its inputs too.
        let mut node = &witness.nodes[0];
        for played in moves {
            let (input, output) = self.resolve(played)?;
            let answer = node.answers.iter().find(|answer| answer.0 == input);
            let Some(&(_, answer, next)) = answer.filter(|_| self.replay.possible().allows(input))
            else {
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
            self.record(input, answer)?;
            node = &witness.nodes[next];
        }
        let possible = self.replay.possible();
        let inputs = node.answers.iter().map(|answer| answer.0).filter(|&it| possible.allows(it));
        let last = self.trace.last().and_then(|exchange| model.find_input(&exchange.input));
        Ok(Play {
            role: Role::Tester,
            stimulus: last.and_then(|input| Stimulus::of(model, input)),
            situation: Situation::new(self.context, model, &self.replay),
            trace: self.trace,
            done: possible.states().len() < 2,
            input: None,
            outputs: Vec::new(),
            starts: None,
            inputs: inputs.map(|input| model.input_name(input).into()).collect(),
        })
    }

    fn resolve(&self, played: &PlayedMove) -> Result<(InputId, Option<OutputId>), Failure> {
        let input = self.model.find_name(Kind::Input, &played.input)?;
        let output =
            played.output.as_ref().map(|answer| match self.model.classify_output(answer) {
                Some(output) => Ok(output),
                None => self.model.find_name(Kind::Output, answer).map(OutputId::new),
            });
        Ok((InputId::new(input), output.transpose()?))
    }

    /// Adds a move to the trace, or refuses it if none of the states can make it.
    fn record(&mut self, input: InputId, output: OutputId) -> Result<(), Failure> {
        if !self.replay.observe(input, output) {
            let exchange = Words::plain(self.model).exchange(input, output);
            return Err(Failure::refused(format!(
                "no state that is possible at this point gives {exchange}"
            )));
        }
        self.trace.push(Exchange::new(self.model, input, output));
        Ok(())
    }
}
