//! A guard as a formula over conditions, whose own meaning is unknown.
//!
//! `!ok && n >= 2` has the conditions `ok` and `n < 2`, and holds where both fail. The guards of a
//! chart number their conditions together, so `consistency` can tell which of them may hold at
//! once. `shape` finds the operators in a text, and text that is no formula is one condition.

mod consistency;
mod open_choices;
mod shape;
#[cfg(test)]
mod tests;

use rustc_hash::FxHashMap;

pub(super) use self::consistency::{are_consistent, with_related};
pub(super) use self::shape::without_blanks;
use self::shape::{Shape, shape, tested_state};
use super::chart::{Arrow, Chart, NodeId, NodeKind};
use crate::names::Names;
use crate::span::Span;

/// The number of a condition, which all guards of a chart share.
pub(super) type ConditionId = usize;

/// A longer guard is one condition. This bounds the recursion, which is quadratic at worst.
const MAX_GUARD_BYTES: usize = 1000;

pub(super) struct Formula {
    tree: Tree,
    /// Sorted, and each once.
    atoms: Vec<Atom>,
    /// Whether its value may change with the active states, even though no action runs.
    tests_states: bool,
}

enum Tree {
    Atom(Atom),
    Not(Box<Tree>),
    All(Vec<Tree>),
    Any(Vec<Tree>),
}

/// A part of a formula that is true or false by itself.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Atom {
    Condition(ConditionId),
    /// `In(a)`: this state is active.
    Active(NodeId),
}

/// The statement that a formula holds, or that it fails.
#[derive(Clone, Copy)]
pub(super) struct Claim<'a> {
    pub(super) formula: &'a Formula,
    pub(super) holds: bool,
}

/// One place where a condition is written.
pub(super) struct Spelling {
    pub(super) condition: ConditionId,
    pub(super) text: String,
    /// Whether the condition holds where this text does, or fails there.
    pub(super) agrees_with_text: bool,
    /// The guard that it is in.
    pub(super) span: Span,
}

/// Reads the guards of one chart.
pub(super) struct Conditions<'a> {
    chart: &'a Chart,
    names: Names,
    /// The nodes with each name, for `In()`.
    states: FxHashMap<&'a str, Vec<NodeId>>,
    spellings: Vec<Spelling>,
}

impl Formula {
    pub(super) fn claim(&self, holds: bool) -> Claim<'_> {
        Claim { formula: self, holds }
    }

    pub(super) fn tests_states(&self) -> bool {
        self.tests_states
    }

    pub(super) fn asks(&self, condition: ConditionId) -> bool {
        self.atoms.contains(&Atom::Condition(condition))
    }

    /// Makes it ask another condition wherever it asked the `old` one.
    pub(super) fn replace(&mut self, old: ConditionId, new: ConditionId) {
        let mut tree = std::mem::replace(&mut self.tree, Tree::All(Vec::new()));
        let mut waiting = vec![&mut tree];
        while let Some(next) = waiting.pop() {
            match next {
                Tree::Atom(Atom::Condition(condition)) if *condition == old => *condition = new,
                Tree::Atom(_) => {}
                Tree::Not(inner) => waiting.push(inner),
                Tree::All(parts) | Tree::Any(parts) => waiting.extend(parts),
            }
        }
        *self = formula(tree, self.tests_states);
    }
}

impl<'a> Conditions<'a> {
    pub(super) fn of(chart: &'a Chart) -> Self {
        let mut states: FxHashMap<&str, Vec<NodeId>> = FxHashMap::default();
        for (index, node) in chart.nodes.iter().enumerate().filter(|(_, it)| !it.name.is_empty()) {
            states.entry(&node.name).or_default().push(index);
        }
        Conditions { chart, names: Names::default(), states, spellings: Vec::new() }
    }

    /// Each place where a condition has been read, in written order.
    pub(super) fn into_spellings(mut self) -> Vec<Spelling> {
        self.spellings.sort_by_key(|spelling| spelling.span.start());
        self.spellings
    }

    /// The formula of an arrow's guard. `[else]` is none.
    pub(super) fn of_arrow(&mut self, arrow: &Arrow) -> Option<Formula> {
        let guard = arrow.guard.as_ref().filter(|_| !arrow.is_else())?;
        let source = &self.chart.nodes[arrow.source];
        // A choice asks one question, which `yes` and `no` answer.
        match shape::answer(&guard.text).filter(|_| source.kind == NodeKind::Choice) {
            Some(holds) => {
                let question = self.term(&source.name, guard.span);
                Some(formula(if holds { question } else { Tree::Not(question.into()) }, false))
            }
            None => Some(self.parse(&guard.text, guard.span)),
        }
    }

    pub(super) fn parse(&mut self, guard: &str, span: Span) -> Formula {
        let tree = match guard.len() {
            ..=MAX_GUARD_BYTES => self.tree(guard, span),
            _ => self.condition(guard, guard, true, span),
        };
        // In `In('a') == b` the test of a state is hidden inside a condition.
        formula(tree, guard.contains("In(") || guard.contains("In ("))
    }

    fn tree(&mut self, text: &str, span: Span) -> Tree {
        match shape(text) {
            Shape::Any(parts) => Tree::Any(parts.iter().map(|it| self.tree(it, span)).collect()),
            Shape::All(parts) => Tree::All(parts.iter().map(|it| self.tree(it, span)).collect()),
            Shape::Not(inner) => Tree::Not(self.tree(inner, span).into()),
            Shape::Comparison { text, name, holds } => self.condition(text, &name, holds, span),
            Shape::Term(term) => self.state_test(term).unwrap_or_else(|| self.term(term, span)),
        }
    }

    fn term(&mut self, text: &str, span: Span) -> Tree {
        self.condition(text, &without_blanks(text), true, span)
    }

    /// The formula of a `text` that is true where the condition `name` has the value `holds`.
    fn condition(&mut self, text: &str, name: &str, holds: bool, span: Span) -> Tree {
        let (condition, text) = (self.names.intern(name), text.to_owned());
        self.spellings.push(Spelling { condition, text, agrees_with_text: holds, span });
        let atom = Tree::Atom(Atom::Condition(condition));
        if holds { atom } else { Tree::Not(atom.into()) }
    }

    /// `In(a)` holds if any state of that name is active.
    fn state_test(&self, term: &str) -> Option<Tree> {
        let tested = tested_state(term)?;
        let states = self.states.get(tested.name).map_or(&[][..], Vec::as_slice);
        // Anything but the standard's own spelling may be a function of the user's.
        let is_meant = tested.is_standard || !states.is_empty();
        is_meant.then(|| Tree::Any(states.iter().map(|&it| Tree::Atom(Atom::Active(it))).collect()))
    }
}

fn formula(tree: Tree, hides_state_test: bool) -> Formula {
    let (mut atoms, mut waiting) = (Vec::new(), vec![&tree]);
    while let Some(next) = waiting.pop() {
        match next {
            Tree::Atom(atom) => atoms.push(*atom),
            Tree::Not(inner) => waiting.push(inner),
            Tree::All(parts) | Tree::Any(parts) => waiting.extend(parts),
        }
    }
    atoms.sort_unstable();
    atoms.dedup();
    let tests_states = hides_state_test || atoms.iter().any(|it| matches!(it, Atom::Active(_)));
    Formula { tree, atoms, tests_states }
}
