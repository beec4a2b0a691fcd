//! How two machines differ, in their own names and on their own lines.

use homing_core::{StateId, Transition};
use homing_syntax::{Model, Span, Symbol, fsm};

use super::alphabet::Alphabet;
use crate::failure::Failure;
use crate::parsed::Parsed;
use crate::replay::{Exchange, Replay};
use crate::words::{Words, count, list};

/// A trace that one machine has. The other has all of it but the last step.
pub struct Difference<'a> {
    /// The position of the machine that has it: 0 or 1.
    pub owner: usize,
    /// There are none if the machines differ in their outputs before any input.
    pub steps: Vec<Step>,
    /// What the other machine can answer to the last input instead. Empty if that is undefined.
    instead: Vec<&'a str>,
    models: [&'a Model; 2],
}

/// One step of a difference, and how the first and the second machine take it.
pub struct Step {
    pub exchange: Exchange,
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

impl<'a> Difference<'a> {
    /// `run` is the owner's, with inputs and outputs numbered as in `alphabet`.
    pub(super) fn new(
        models: [&'a Model; 2],
        owner: usize,
        alphabet: &Alphabet,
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
            Step { exchange: Exchange { input: input.into(), output: output.into() }, sides }
        });
        Ok(Difference { owner, steps: steps.collect(), instead, models })
    }

    /// Where the machines part, in a sentence, given what to call them.
    pub fn parting(&self, names: [&str; 2]) -> String {
        let Some(Step { exchange, sides }) = self.steps.last() else { return String::new() };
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
        let [input, output] = [&exchange.input, &exchange.output].map(|name| fsm::show(name));
        format!("{when}: {owner} can answer {input} with {output}, but {other} {instead}")
    }
}

/// One run of the model for the trace up to its last input, and every output that it can give to that.
fn follow_all_but_last<'a>(
    model: &'a Model,
    trace: &[(&str, &str)],
) -> Result<(Vec<Side>, Vec<&'a str>), Failure> {
    let Some(((last_input, _), shared)) = trace.split_last() else { return Ok(Default::default()) };
    let mut replay = Replay::new(model, model.reset_states())?;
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
