//! The pieces that sentences are made of: names, lists, counts and runs.

use homing_core::{InputId, OutputId, StateId, Transition};
use homing_syntax::{Model, Symbol, fsm};

use crate::markup::Markup;

/// A longer list ends in "and N more".
const MAX_LISTED: usize = 6;
/// A longer run loses its middle.
const MAX_MOVES: usize = 12;

/// Writes a model's names into sentences.
#[derive(Clone, Copy)]
pub struct Words<'a> {
    pub model: &'a Model,
    pub markup: Markup,
}

impl<'a> Words<'a> {
    pub fn plain(model: &'a Model) -> Self {
        Words { model, markup: Markup::Plain }
    }

    pub fn name(self, symbol: Symbol) -> String {
        self.markup.code(&self.bare(symbol))
    }

    pub fn state(self, state: StateId) -> String {
        self.name(Symbol::State(state))
    }

    pub fn input(self, input: InputId) -> String {
        self.name(Symbol::Input(input))
    }

    pub fn output(self, output: OutputId) -> String {
        self.name(Symbol::Output(output))
    }

    /// `a`, `b` and `c`
    pub fn all_of(self, states: &[StateId]) -> String {
        list(states.iter().map(|&state| self.state(state)), states.len(), "and")
    }

    /// `a`, `b` or `c`
    pub fn any_of(self, states: &[StateId]) -> String {
        list(states.iter().map(|&state| self.state(state)), states.len(), "or")
    }

    /// The first of `total` inputs.
    pub fn inputs(self, inputs: impl Iterator<Item = InputId>, total: usize) -> String {
        list(inputs.map(|input| self.input(input)), total, "and")
    }

    /// The same with its noun, since names are often bare numbers.
    pub fn the_inputs(self, inputs: impl Iterator<Item = InputId>, total: usize) -> String {
        format!("{} {}", if total == 1 { "input" } else { "inputs" }, self.inputs(inputs, total))
    }

    /// `x / 0`
    pub fn exchange(self, input: InputId, output: OutputId) -> String {
        let (input, output) = (self.bare(Symbol::Input(input)), self.bare(Symbol::Output(output)));
        self.markup.code(&format!("{input} / {output}"))
    }

    /// `a -- x / 0 -> b`
    pub fn transition(self, transition: Transition) -> String {
        let Transition { source, input, output, target } = transition;
        let [source, input, output, target] = [
            Symbol::State(source),
            Symbol::Input(input),
            Symbol::Output(output),
            Symbol::State(target),
        ]
        .map(|symbol| self.bare(symbol));
        self.markup.code(&format!("{source} -- {input} / {output} -> {target}"))
    }

    /// `x / 0`, `y / 1`
    pub fn run(self, run: &[Transition]) -> String {
        let moves = |run: &[Transition]| {
            run.iter().map(|it| self.exchange(it.input, it.output)).collect::<Vec<_>>().join(", ")
        };
        if run.len() <= MAX_MOVES {
            return moves(run);
        }
        let (first, last) = (&run[..MAX_MOVES / 2], &run[run.len() - MAX_MOVES / 2..]);
        format!("{}, {} more, {}", moves(first), run.len() - MAX_MOVES, moves(last))
    }

    /// A name for a place that takes no markup.
    pub fn bare(self, symbol: Symbol) -> String {
        shortened(self.model.name(symbol))
    }
}

/// A name on one line and of bounded length.
pub fn shortened(name: &str) -> String {
    let shown = fsm::show(name);
    shown[1..shown.len() - 1].to_owned()
}

/// Joins the first of `total` items. It takes only those that it shows.
pub fn list(items: impl Iterator<Item = String>, total: usize, conjunction: &str) -> String {
    let shown = if total > MAX_LISTED { MAX_LISTED - 1 } else { total };
    let mut items: Vec<String> = items.take(shown).collect();
    if total > items.len() {
        items.push(format!("{} more", total - items.len()));
    }
    match items.split_last() {
        None => String::new(),
        Some((only, [])) => only.clone(),
        Some((last, rest)) => format!("{} {conjunction} {last}", rest.join(", ")),
    }
}

/// `1 state`, `2 states`
pub fn count<N: std::fmt::Display + PartialEq + From<u8>>(number: N, noun: &str) -> String {
    let plural = if number == N::from(1) { "" } else { "s" };
    format!("{number} {noun}{plural}")
}
