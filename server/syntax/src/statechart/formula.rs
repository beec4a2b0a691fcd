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
use self::shape::{Shape, shape, tested_state, without_blanks};
use super::chart::{Arrow, Chart, NodeId, NodeKind};
use crate::names::Names;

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
enum Atom {
    /// The condition with this number.
    Condition(usize),
    /// `In(a)`: this state is active.
    Active(NodeId),
}

/// The statement that a formula holds, or that it fails.
#[derive(Clone, Copy)]
pub(super) struct Claim<'a> {
    pub(super) formula: &'a Formula,
    pub(super) holds: bool,
}

/// Reads the guards of one chart.
pub(super) struct Conditions<'a> {
    chart: &'a Chart,
    names: Names,
    /// The nodes with each name, for `In()`.
    states: FxHashMap<&'a str, Vec<NodeId>>,
}

impl Formula {
    pub(super) fn claim(&self, holds: bool) -> Claim<'_> {
        Claim { formula: self, holds }
    }

    pub(super) fn tests_states(&self) -> bool {
        self.tests_states
    }
}

impl<'a> Conditions<'a> {
    pub(super) fn of(chart: &'a Chart) -> Self {
        let mut states: FxHashMap<&str, Vec<NodeId>> = FxHashMap::default();
        for (index, node) in chart.nodes.iter().enumerate().filter(|(_, it)| !it.name.is_empty()) {
            states.entry(&node.name).or_default().push(index);
        }
        Conditions { chart, names: Names::default(), states }
    }

    /// The formula of an arrow's guard. `[else]` is none.
    pub(super) fn of_arrow(&mut self, arrow: &Arrow) -> Option<Formula> {
        let guard = &arrow.guard.as_ref().filter(|_| !arrow.is_else())?.text;
        let source = &self.chart.nodes[arrow.source];
        // A choice asks one question, which `yes` and `no` answer.
        match shape::answer(guard).filter(|_| source.kind == NodeKind::Choice) {
            Some(holds) => {
                let tree = self.condition(&without_blanks(&source.name), holds);
                Some(formula(tree, false))
            }
            None => Some(self.parse(guard)),
        }
    }

    pub(super) fn parse(&mut self, guard: &str) -> Formula {
        let tree = match guard.len() {
            ..=MAX_GUARD_BYTES => self.tree(guard),
            _ => self.condition(guard, true),
        };
        // In `In('a') == b` the test of a state is hidden inside a condition.
        formula(tree, guard.contains("In(") || guard.contains("In ("))
    }

    fn tree(&mut self, text: &str) -> Tree {
        match shape(text) {
            Shape::Any(parts) => Tree::Any(parts.iter().map(|part| self.tree(part)).collect()),
            Shape::All(parts) => Tree::All(parts.iter().map(|part| self.tree(part)).collect()),
            Shape::Not(inner) => Tree::Not(self.tree(inner).into()),
            Shape::Comparison { name, holds } => self.condition(&name, holds),
            Shape::Term(term) => {
                self.state_test(term).unwrap_or_else(|| self.condition(&without_blanks(term), true))
            }
        }
    }

    fn condition(&mut self, name: &str, holds: bool) -> Tree {
        let atom = Tree::Atom(Atom::Condition(self.names.intern(name)));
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
