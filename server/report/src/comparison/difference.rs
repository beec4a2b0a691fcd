//! How two machines differ, in their own names and on their own lines.

use homing_core::comparison::{Inclusion, trace_inclusion};
use homing_core::{Budget, Cancel, StateId, Transition};
use homing_syntax::{Kind, Message, Model, Remedy, Span, Symbol, fsm};
use serde::Serialize;

use super::alphabet::Alphabet;
use crate::failure::Failure;
use crate::parsed::Parsed;
use crate::replay::Replay;
use crate::words::{Words, count, list};

/// How the traces of the first machine stand to those of the second.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ts_rs::TS)]
#[serde(rename_all = "kebab-case")]
pub enum ComparisonResult {
    /// They have the same traces.
    Equivalent,
    /// The second has every trace of the first, and more.
    Refines,
    /// The first has every trace of the second, and more.
    RefinedBy,
    /// Each has a trace that the other lacks.
    Different,
    /// The budget ran out.
    Undecided,
}

/// Two machines, compared from their initial states over the inputs that both have.
pub struct Comparison<'a> {
    pub result: ComparisonResult,
    /// For each machine, a shortest trace that the other lacks.
    pub only: [Option<Difference<'a>>; 2],
    /// For each machine, the inputs that the other lacks.
    pub own_inputs: [Vec<&'a str>; 2],
    shared_inputs: usize,
}

/// A trace that one machine has. The other has all of it but the last step.
pub struct Difference<'a> {
    /// The position of the machine that has it: 0 or 1.
    pub owner: usize,
    pub steps: Vec<Step<'a>>,
    /// What the other machine can answer to the last input instead. Empty if that is undefined.
    instead: Vec<&'a str>,
    models: [&'a Model; 2],
}

/// One step of a difference, and how the first and the second machine take it.
pub struct Step<'a> {
    pub input: &'a str,
    pub output: &'a str,
    pub sides: [Side; 2],
}

/// One machine's part in a step, in its own ids.
#[derive(Clone, Copy)]
pub struct Side {
    /// The state before the step.
    pub state: StateId,
    /// In the last step of the machine that lacks the trace, this is its other answer, if any.
    pub transition: Option<Transition>,
}

impl Side {
    /// The place to mark: the transition, or else the state.
    pub fn span(&self, parsed: &Parsed, model: &Model) -> Span {
        let written = self.transition.and_then(|transition| parsed.places().span(transition));
        written.unwrap_or_else(|| model.home(Symbol::State(self.state)))
    }
}

impl<'a> Comparison<'a> {
    /// It fails if a machine has no states, or if their outputs cannot be matched by name.
    pub fn new(models: [&'a Model; 2], budget: Budget, cancel: &Cancel) -> Result<Self, Failure> {
        let [first, second] = models;
        let (alphabet, candidates) = Alphabet::join(&models)?;
        let (mut only, mut is_decided) = ([None, None], true);
        for owner in [0, 1] {
            match trace_inclusion(&candidates[owner], &candidates[1 - owner], budget, cancel)? {
                Inclusion::Holds(_) => {}
                Inclusion::Fails(run) => {
                    only[owner] = Some(Difference::new(models, owner, &alphabet, &run)?);
                }
                _ => is_decided = false,
            }
        }
        let result = match only {
            _ if !is_decided => ComparisonResult::Undecided,
            [None, None] => ComparisonResult::Equivalent,
            [None, Some(_)] => ComparisonResult::Refines,
            [Some(_), None] => ComparisonResult::RefinedBy,
            [Some(_), Some(_)] => ComparisonResult::Different,
        };
        let own_inputs: [Vec<&str>; 2] = [(first, second), (second, first)].map(|(one, other)| {
            one.names(Kind::Input).iter().filter(|name| other.find_input(name).is_none()).collect()
        });
        let shared_inputs = first.machine.input_count() - own_inputs[0].len();
        Ok(Comparison { result, only, own_inputs, shared_inputs })
    }

    /// The shorter difference.
    pub fn shortest(&self) -> Option<&Difference<'a>> {
        self.only.iter().flatten().min_by_key(|difference| difference.steps.len())
    }

    /// The result in words, given what to call the two machines.
    pub fn summary(&self, names: [&str; 2]) -> Message {
        let summary = Message { notes: self.notes(names), ..self.headline(names).into() };
        match self.result {
            ComparisonResult::Undecided => summary.with_help(Remedy::RaiseBudget),
            _ => summary,
        }
    }

    fn headline(&self, [first, second]: [&str; 2]) -> String {
        match self.result {
            ComparisonResult::Equivalent if self.shared_inputs == 0 => {
                format!("{first} and {second} share no input, so nothing tells them apart")
            }
            ComparisonResult::Equivalent => format!("{first} and {second} are equivalent"),
            ComparisonResult::Refines => {
                format!("{first} refines {second}, which allows all that it does and more")
            }
            ComparisonResult::RefinedBy => {
                format!("{first} is refined by {second}, which does only part of what it allows")
            }
            ComparisonResult::Different => format!("{first} and {second} are different"),
            ComparisonResult::Undecided => {
                format!("the budget ran out before {first} and {second} were wholly compared")
            }
        }
    }

    /// A sentence for each machine that has inputs which were left out.
    fn notes(&self, names: [&str; 2]) -> Vec<String> {
        let left_out = self.own_inputs.iter().zip(names).filter(|(inputs, _)| !inputs.is_empty());
        let note = |(inputs, name): (&Vec<&str>, &str)| {
            let listed: Vec<String> = inputs.iter().map(|it| fsm::show(it)).collect();
            format!(
                "not compared, since only {name} has {}: {}",
                if inputs.len() == 1 { "this input" } else { "these inputs" },
                listed.join(", ")
            )
        };
        left_out.map(note).collect()
    }
}

impl<'a> Difference<'a> {
    /// `run` is the owner's, with inputs and outputs numbered as in `alphabet`.
    fn new(
        models: [&'a Model; 2],
        owner: usize,
        alphabet: &Alphabet<'a>,
        run: &[Transition],
    ) -> Result<Self, Failure> {
        let trace: Vec<_> = run
            .iter()
            .map(|it| (alphabet.input_name(it.input), alphabet.output_name(it.output)))
            .collect();
        let (own, other) = (models[owner], models[1 - owner]);
        let (followed, instead) = follow_all_but_last(other, &trace)?;
        let steps = run.iter().zip(trace).zip(followed).map(|((step, (input, output)), theirs)| {
            let label = own.find_input(input).zip(own.find_output(output));
            let transition = label.map(|(input, output)| Transition { input, output, ..*step });
            let mut sides = [Side { state: step.source, transition }, theirs];
            sides.rotate_left(owner);
            Step { input, output, sides }
        });
        Ok(Difference { owner, steps: steps.collect(), instead, models })
    }

    /// Where the machines part, in a sentence, given what to call them.
    pub fn parting(&self, names: [&str; 2]) -> String {
        let Some(Step { input, output, sides }) = self.steps.last() else { return String::new() };
        let [owner, other] = [self.owner, 1 - self.owner].map(|at| {
            format!("{} in {}", names[at], Words::plain(self.models[at]).state(sides[at].state))
        });
        let instead = match self.instead.len() {
            0 => "does not define it".to_owned(),
            total => {
                format!(
                    "answers {}",
                    list(self.instead.iter().map(|it| fsm::show(it)), total, "or")
                )
            }
        };
        let when = match self.steps.len() - 1 {
            0 => "at the start".to_owned(),
            before => format!("after {}", count(before, "input")),
        };
        let [input, output] = [input, output].map(|name| fsm::show(name));
        format!("{when}: {owner} can answer {input} with {output}, but {other} {instead}")
    }
}

/// One run of the model for the trace up to its last input, and every output that it can give to that.
fn follow_all_but_last<'a>(
    model: &'a Model,
    trace: &[(&str, &str)],
) -> Result<(Vec<Side>, Vec<&'a str>), Failure> {
    let Some(((last_input, _), shared)) = trace.split_last() else { return Ok(Default::default()) };
    let mut replay = Replay::new(model, &[model.initial.unwrap_or_default()])?;
    let layers: Vec<Vec<Transition>> = (shared.iter())
        .map_while(|(input, output)| replay.follow(input, output).ok().map(|_| replay.taken()))
        .collect();
    let (possible, input) = (replay.possible(), model.find_input(last_input));
    let transition = input.and_then(|input| possible.transitions(input).next());
    let mut state = transition.map_or(possible.states()[0], |it| it.source);
    let mut sides = vec![Side { state, transition }];
    // Going forwards, a choice among several transitions could lead away from the last state.
    for layer in layers.iter().rev() {
        let transition = layer.iter().copied().find(|it| it.target == state);
        state = transition.map_or(state, |it| it.source);
        sides.push(Side { state, transition });
    }
    sides.reverse();
    let instead = input.into_iter().flat_map(|input| possible.expected(input));
    Ok((sides, instead.map(|output| model.output_name(output)).collect()))
}
