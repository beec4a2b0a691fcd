//! How two machines differ, in their own names and on their own lines.

use homing_core::comparison::{Inclusion, trace_inclusion};
use homing_core::{Budget, Cancel, StateId, Transition};
use homing_syntax::{Kind, Model, Span, Symbol};
use serde::Serialize;

use super::alphabet::Alphabet;
use crate::failure::Failure;
use crate::parsed::Parsed;
use crate::words::{Words, count, list, shortened};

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
    pub steps: Vec<Step<'a>>,
    /// What the other machine can answer to the last input instead. Empty if that is undefined.
    pub instead: Vec<&'a str>,
}

/// One step of a difference, and how the first and the second machine take it.
pub struct Step<'a> {
    pub input: &'a str,
    pub output: &'a str,
    pub sides: [Side; 2],
}

/// One machine's part in a step, in its own ids.
pub struct Side {
    /// The state before the step.
    pub state: StateId,
    /// In the last step of the machine that lacks the trace, this is its other answer, if any.
    pub transition: Option<Transition>,
    /// Where that transition is written. `None` if there is none, or `otherwise` gives it.
    pub span: Option<Span>,
}

impl Side {
    /// The place to mark: the transition, or else the state.
    pub fn place(&self, model: &Model) -> Span {
        self.span.unwrap_or_else(|| model.home(Symbol::State(self.state)))
    }
}

impl<'a> Comparison<'a> {
    /// It fails unless both texts are readable machines.
    pub fn new(texts: [&'a Parsed; 2], budget: Budget, cancel: &Cancel) -> Result<Self, Failure> {
        let [Some(first), Some(second)] = texts.map(Parsed::readable_model) else {
            return Err(Failure::refused("both texts must be machines without errors"));
        };
        let (alphabet, candidates) = Alphabet::join(&[first, second])?;
        let (mut only, mut is_decided) = ([None, None], true);
        for owner in [0, 1] {
            match trace_inclusion(&candidates[owner], &candidates[1 - owner], budget, cancel)? {
                Inclusion::Holds(_) => {}
                Inclusion::Fails(run) => {
                    only[owner] =
                        Some(Difference::new(texts, [first, second], owner, &alphabet, &run));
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

    /// The shorter difference, with the position of the machine that has its trace.
    pub fn shortest(&self) -> Option<(usize, &Difference<'a>)> {
        let found = self.only.iter().enumerate().filter_map(|(at, it)| Some((at, it.as_ref()?)));
        found.min_by_key(|(_, difference)| difference.steps.len())
    }

    /// The result in a sentence, given what to call the two machines.
    pub fn headline(&self, [first, second]: [&str; 2]) -> String {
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
    pub fn notes(&self, names: [&str; 2]) -> Vec<String> {
        let left_out = self.own_inputs.iter().zip(names).filter(|(inputs, _)| !inputs.is_empty());
        let note = |(inputs, name): (&Vec<&str>, &str)| {
            let listed: Vec<String> =
                inputs.iter().map(|it| format!("`{}`", shortened(it))).collect();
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
    fn new(
        texts: [&Parsed; 2],
        models: [&'a Model; 2],
        owner: usize,
        alphabet: &Alphabet<'a>,
        run: &[Transition],
    ) -> Self {
        let trace: Vec<_> = run
            .iter()
            .map(|it| (alphabet.input_name(it.input), alphabet.output_name(it.output)))
            .collect();
        let (own, other) = (models[owner], models[1 - owner]);
        let (followed, instead) = follow_all_but_last(other, &trace);
        let side = |at: usize, state, transition: Option<Transition>| Side {
            state,
            transition,
            span: transition.and_then(|it| texts[at].places().span(it)),
        };
        let steps = run.iter().zip(trace).zip(followed).map(|((step, (input, output)), theirs)| {
            let label = own.find_input(input).zip(own.find_output(output));
            let ours = label.map(|(input, output)| Transition { input, output, ..*step });
            let mut sides = [side(owner, step.source, ours), side(1 - owner, theirs.0, theirs.1)];
            sides.rotate_left(owner);
            Step { input, output, sides }
        });
        Difference { steps: steps.collect(), instead }
    }

    /// Where the machines part, in a sentence. `owner` is the position of the one with this trace.
    pub fn parting(&self, owner: usize, names: [&str; 2], models: [&Model; 2]) -> String {
        let Some(Step { input, output, sides }) = self.steps.last() else { return String::new() };
        let code = |name: &str| format!("`{}`", shortened(name));
        let state = |at: usize| Words::plain(models[at]).state(sides[at].state);
        let instead = match self.instead.len() {
            0 => "does not define it".to_owned(),
            total => {
                format!("answers {}", list(self.instead.iter().map(|it| code(it)), total, "or"))
            }
        };
        let when = match self.steps.len() - 1 {
            0 => "at the start".to_owned(),
            before => format!("after {}", count(before, "input")),
        };
        format!(
            "{when}: {} in {} can answer {} with {}, but {} in {} {instead}",
            names[owner],
            state(owner),
            code(input),
            code(output),
            names[1 - owner],
            state(1 - owner),
        )
    }
}

type Followed = Vec<(StateId, Option<Transition>)>;

/// One run of the model for the trace up to its last input, and every output that it can give to that.
fn follow_all_but_last<'a>(model: &'a Model, trace: &[(&str, &str)]) -> (Followed, Vec<&'a str>) {
    let machine = &*model.machine;
    let mut states = vec![model.initial.unwrap_or_default()];
    let mut layers: Vec<Vec<Transition>> = Vec::new();
    for (index, &(input, output)) in trace.iter().enumerate() {
        let starts = states.iter().flat_map(|&state| Some((state, model.find_input(input)?)));
        let steps = starts.flat_map(|(state, input)| {
            machine.answers(state, input).iter().map(move |it| it.from(state))
        });
        let is_last = index + 1 == trace.len();
        layers.push(steps.filter(|it| is_last || model.output_name(it.output) == output).collect());
        if !is_last {
            states = layers[index].iter().map(|it| it.target).collect();
            states.sort_unstable();
            states.dedup();
        }
    }
    let last = layers.pop().unwrap_or_default();
    let mut followed =
        vec![(last.first().map_or(states[0], |it| it.source), last.first().copied())];
    for layer in layers.iter().rev() {
        let step = layer.iter().find(|it| it.target == followed[followed.len() - 1].0);
        followed.extend(step.map(|step| (step.source, Some(*step))));
    }
    followed.reverse();
    let mut outputs: Vec<_> = last.iter().map(|it| it.output).collect();
    outputs.sort_unstable();
    outputs.dedup();
    (followed, outputs.into_iter().map(|it| model.output_name(it)).collect())
}
