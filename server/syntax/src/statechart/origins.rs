//! How the states and transitions of a flat machine came from its chart.

use std::sync::Arc;

use homing_core::{StateId, Transition};

use super::chart::{ArrowId, Chart, NodeId};
use crate::span::Span;

/// A statechart, and what each state and transition of its flat machine stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Statechart {
    /// The chart as it is written.
    pub chart: Chart,
    /// The states of the machine that the start may lead to, sorted.
    starts: Vec<StateId>,
    /// The active leaves of each state of the machine.
    leaves: Vec<Box<[u32]>>,
    /// The different origins. Many transitions share one.
    origins: Vec<Origin>,
    /// For each written transition, an index into `origins`.
    origin_indices: Vec<u32>,
    /// The transitions that rest on a guard, sorted, each with an index into `origins`.
    guarded: Vec<(Transition, u32)>,
    /// The states that no run enters, without those inside them.
    unreached: Vec<NodeId>,
}

/// How one transition of the flat machine comes about. It may come about in other ways too.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Origin {
    /// The arrows taken, in order.
    pub arrows: Vec<ArrowId>,
    /// What it takes for granted.
    pub assumptions: Vec<Assumption>,
}

/// A guard, and the value that a transition needs it to have.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub struct Assumption {
    pub guard: Arc<str>,
    pub span: Span,
    pub holds: bool,
}

impl Statechart {
    /// `written` has the machine's transitions in the model's order, each with an index into
    /// `origins`.
    pub(super) fn new(
        chart: Chart,
        starts: Vec<StateId>,
        leaves: Vec<Box<[u32]>>,
        origins: Vec<Origin>,
        written: impl Iterator<Item = (Transition, u32)> + Clone,
        unreached: Vec<NodeId>,
    ) -> Self {
        let origin_indices = written.clone().map(|(_, origin)| origin).collect();
        let is_guarded = |origin: u32| !origins[origin as usize].assumptions.is_empty();
        let mut guarded: Vec<_> = written.filter(|&(_, origin)| is_guarded(origin)).collect();
        guarded.sort_unstable();
        Statechart { chart, starts, leaves, origins, origin_indices, guarded, unreached }
    }

    /// The states of the machine that the start may lead to, sorted. Guards can make them several.
    pub(crate) fn starts(&self) -> &[StateId] {
        &self.starts
    }

    /// The leaves that are active in a state of the machine, in written order.
    pub fn leaves(&self, state: StateId) -> impl Iterator<Item = NodeId> + Clone {
        self.leaves[state.index()].iter().map(|&leaf| leaf as NodeId)
    }

    /// The states of the machine in which a node is active.
    pub fn states_in(&self, node: NodeId) -> impl Iterator<Item = StateId> + Clone {
        let inside = self.chart.subtree(node);
        let states = (0..self.leaves.len()).map(StateId::new);
        states.filter(move |&state| self.leaves(state).any(|leaf| inside.contains(&leaf)))
    }

    /// Where the model's written transition with this index comes from.
    pub fn origin(&self, written: usize) -> &Origin {
        &self.origins[self.origin_indices[written] as usize]
    }

    /// The arrows that some step of the machine can take, with repeats.
    pub fn taken_arrows(&self) -> impl Iterator<Item = ArrowId> {
        self.origins.iter().flat_map(|origin| origin.arrows.iter().copied())
    }

    /// The guards that a transition of the machine rests on.
    pub fn assumptions(&self, transition: Transition) -> &[Assumption] {
        let found = self.guarded.binary_search_by_key(&transition, |&(known, _)| known);
        found.map_or(&[], |index| &self.origins[self.guarded[index].1 as usize].assumptions)
    }

    /// The states that no run enters, without those inside them.
    pub fn unreached(&self) -> &[NodeId] {
        &self.unreached
    }
}
