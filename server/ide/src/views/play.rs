//! "Try it": replays the moves so far, and says what can come next. It keeps no state.
//!
//! Where there is a test the user plays the system, against it. Where the states are not homing,
//! the user plays the tester, against the witness.

use homing_core::conformance::{PossibleStates, TestRun};
use homing_core::{Derivation, Goal, GoalKind, InputId, OutputId, StateId, Transition, Witness};
use homing_report::derivation::Found;
use homing_report::words::Words;
use homing_report::{Analysed, Failure, unless_cancelled};
use homing_syntax::{Kind, Model, NamedGoal};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::parts::{Exchange, Situation, state_names};
use super::request::{Context, Request};
use super::test::find_test;

#[derive(Debug, Deserialize, TS)]
#[ts(optional_fields)]
pub(super) struct PlayRequest {
    #[serde(flatten)]
    goal: NamedGoal,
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
    trace: Vec<(InputId, OutputId)>,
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
        let (Some(goal), Some(test), true) = (&block.goal, &block.test, is_valid) else {
            return Err(Failure::refused("only a valid test can be stepped through"));
        };
        let goal = goal.resolve(self.model)?;
        let run = TestRun::written(self.start(&goal)?, test);
        self.against_test(run, &goal, false, moves)
    }

    fn against_derived(
        self,
        analysed: Analysed<'a>,
        goal: &NamedGoal,
        moves: &[Move],
    ) -> Result<Play, Failure> {
        let (model, cancel) = (self.model, self.context.cancel);
        let goal = goal.resolve(model)?;
        let start = self.start(&goal)?;
        let stops_early = goal.kind == GoalKind::Home && goal.goto.is_none() && !goal.preset;
        let solution = match unless_cancelled(analysed.solve(goal.clone(), cancel))? {
            Ok(solution) => solution,
            Err(error) if goal.kind != GoalKind::Home => return Err(error.into()),
            // The test is too large to write out.
            Err(error) => {
                let strategy = analysed.analysis.strategy(&goal, cancel)?.map_err(|_| error)?;
                let run = TestRun::on_the_fly(start, strategy);
                return self.against_test(run, &goal, stops_early, moves);
            }
        };
        if let Some(test) = solution.useful_test() {
            let run = TestRun::written(start, test.view.test);
            return self.against_test(run, &goal, stops_early, moves);
        }
        if let Found::Homing(derivation) = &solution.found
            && let Derivation::NotHoming(witness) = &**derivation
        {
            return self.against_witness(start, witness, moves);
        }
        Err(Failure::refused(solution.why_not(model).unwrap_or_default()))
    }

    /// `stops_early` ends the game once the state is known: a step that several runs share may be
    /// meant for more states than this run has left.
    fn against_test(
        mut self,
        mut run: TestRun<'_>,
        goal: &Goal,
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
        let names_starts = input.is_none() && goal.kind == GoalKind::Identify;
        let starts = names_starts.then(|| self.fitting_starts(goal)).transpose()?;
        let outputs = input.iter().flat_map(|&input| run.possible().expected(input));
        Ok(Play {
            role: Role::System,
            situation: Situation::new(self.context, model, run.possible().states(), &self.taken),
            trace: self.named_trace(),
            done: input.is_none(),
            input: input.map(|input| model.input_name(input).into()),
            outputs: outputs.map(|output| model.output_name(output).into()).collect(),
            inputs: Vec::new(),
            starts,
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
            trace: self.named_trace(),
            done: possible.states().len() < 2,
            input: None,
            outputs: Vec::new(),
            starts: None,
            inputs: inputs.map(|input| model.input_name(input).into()).collect(),
        })
    }

    /// The starts from which the machine can make the moves so far.
    fn fitting_starts(&self, goal: &Goal) -> Result<Vec<String>, Failure> {
        let mut starts: Vec<StateId> = Vec::new();
        for &start in &goal.states {
            self.context.cancel.check()?;
            let mut possible = PossibleStates::new(&self.model.machine, [start])?;
            if self.trace.iter().all(|&(input, output)| possible.observe(input, output)) {
                starts.push(start);
            }
        }
        Ok(state_names(self.model, &starts, usize::MAX))
    }

    fn named_trace(&self) -> Vec<Exchange> {
        self.trace.iter().map(|&(input, output)| Exchange::new(self.model, input, output)).collect()
    }

    fn start(&self, goal: &Goal) -> Result<PossibleStates<'a>, Failure> {
        Ok(PossibleStates::new(&self.model.machine, goal.states.iter().copied())?)
    }

    fn resolve(&self, played: &Move) -> Result<(InputId, Option<OutputId>), Failure> {
        let output = played.output.as_ref().map(|name| self.model.find_name(Kind::Output, name));
        let input = self.model.find_name(Kind::Input, &played.input)?;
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
        self.trace.push((input, output));
        Ok(())
    }
}
