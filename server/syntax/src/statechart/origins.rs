//! How the states and transitions of a flat machine came from its chart.

use std::ops::RangeInclusive;
use std::sync::Arc;

use homing_core::{InputId, StateId, Transition};

use super::chart::{Action, ArrowId, Chart, NodeId, Phrase};
use super::events::NamedEvents;
use super::options::ChartOptions;
use crate::span::Span;

/// A statechart, and what each state and transition of its flat machine stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Statechart {
    /// The chart as it is written.
    pub chart: Chart,
    pub(super) options: ChartOptions,
    /// The states of the machine that the start may lead to, sorted.
    pub(super) starts: Vec<StateId>,
    pub(super) has_unlisted_start_actions: bool,
    /// The active leaves of each state of the machine.
    pub(super) leaves: Vec<Box<[u32]>>,
    /// The values of the variables in each state of the machine.
    pub(super) values: Vec<Spread>,
    /// By input.
    pub(super) stimuli: Vec<Stimulus>,
    /// Each place of a condition that is neither computed nor controlled.
    pub(super) free_conditions: Vec<Phrase>,
    pub(super) origins: Origins,
    /// The states that no run enters, without those inside them.
    pub(super) unreached: Vec<NodeId>,
}

/// For each variable, its least and its greatest value among the configurations of one state.
pub(super) type Spread = Box<[RangeInclusive<i64>]>;

/// What an adapter does for an input: it makes the conditions so, and then sends the event.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stimulus {
    /// Its name in the chart.
    pub event: String,
    /// Each controlled condition that the event can ask, as first written, and whether it holds.
    pub conditions: Vec<(String, bool)>,
}

/// The origin of each written transition.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Origins {
    /// The different origins. Many transitions share one.
    all: Vec<Origin>,
    /// For each written transition, an index into `all`.
    of_written: Vec<u32>,
    /// The transitions that rest on a guard, sorted, each with an index into `all`.
    guarded: Vec<(Transition, u32)>,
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

impl Origins {
    /// `written` has the machine's transitions in the model's order, each with an index into `all`.
    pub(super) fn new(
        all: Vec<Origin>,
        written: impl Iterator<Item = (Transition, u32)> + Clone,
    ) -> Self {
        let of_written = written.clone().map(|(_, origin)| origin).collect();
        let is_guarded = |origin: u32| !all[origin as usize].assumptions.is_empty();
        let mut guarded: Vec<_> = written.filter(|&(_, origin)| is_guarded(origin)).collect();
        guarded.sort_unstable();
        Origins { all, of_written, guarded }
    }
}

impl Statechart {
    /// The states of the machine that the start may lead to, sorted. Guards can make them several.
    pub(crate) fn starts(&self) -> &[StateId] {
        &self.starts
    }

    /// Whether the start acts, but in ways that are not listed as the model's initial outputs.
    /// That is so where its runs meet again or go round, as they may then be countless.
    pub fn has_unlisted_start_actions(&self) -> bool {
        self.has_unlisted_start_actions
    }

    /// The leaves that are active in a state of the machine, in written order.
    pub fn leaves(&self, state: StateId) -> impl Iterator<Item = NodeId> + Clone {
        self.leaves[state.index()].iter().map(|&leaf| leaf as NodeId)
    }

    /// Each variable in a state of the machine: `tries=1`, or `tries=0..2` where values from 0 to 2
    /// occur that make no difference.
    pub fn values(&self, state: StateId) -> impl Iterator<Item = String> {
        let all = self.options.variables.all().iter().zip(&self.values[state.index()]);
        all.map(|(variable, values)| variable.show_range(values))
    }

    /// What an input of the machine stands for.
    pub fn stimulus(&self, input: InputId) -> &Stimulus {
        &self.stimuli[input.index()]
    }

    /// The conditions that may hold or not, each with the place of a guard that has it.
    pub fn free_conditions(&self) -> &[Phrase] {
        &self.free_conditions
    }

    /// The events that the chart sends to itself and does not handle, unless those are observed.
    pub fn unobserved_sends(&self) -> impl Iterator<Item = &Phrase> {
        let events = NamedEvents::of(&self.chart);
        self.chart.actions().filter(|_| !self.options.observes_sends).filter_map(move |it| match it
        {
            Action::Send(event) if events.taking(&event.text).is_none() => Some(event),
            _ => None,
        })
    }

    /// The states of the machine in which a node is active.
    pub fn states_in(&self, node: NodeId) -> impl Iterator<Item = StateId> + Clone {
        let inside = self.chart.subtree(node);
        let states = (0..self.leaves.len()).map(StateId::new);
        states.filter(move |&state| self.leaves(state).any(|leaf| inside.contains(&leaf)))
    }

    /// Where the model's written transition with this index comes from.
    pub fn origin(&self, written: usize) -> &Origin {
        &self.origins.all[self.origins.of_written[written] as usize]
    }

    /// The arrows that some step of the machine can take, with repeats.
    pub fn taken_arrows(&self) -> impl Iterator<Item = ArrowId> {
        self.origins.all.iter().flat_map(|origin| origin.arrows.iter().copied())
    }

    /// The guards that a transition of the machine rests on.
    pub fn assumptions(&self, transition: Transition) -> &[Assumption] {
        let Origins { all, guarded, .. } = &self.origins;
        let found = guarded.binary_search_by_key(&transition, |&(known, _)| known);
        found.map_or(&[], |index| &all[guarded[index].1 as usize].assumptions)
    }

    /// The states that no run enters, without those inside them.
    pub fn unreached(&self) -> &[NodeId] {
        &self.unreached
    }
}
