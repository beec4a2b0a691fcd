//! What a walk must know of the machine's graph: which steps cannot be undone, and what lies beyond.

use crate::ids::StateId;
use crate::limits::{Cancel, Error};
use crate::machine::Machine;
use crate::structure::Classes;
use crate::suite::tour_sizes;

pub(crate) struct Terrain {
    components: Classes,
    /// The classes of equivalent states.
    classes: Classes,
    has_reset: bool,
    /// For each component, the most transitions that one run from it can take.
    worth: Vec<usize>,
}

impl Terrain {
    pub(crate) fn new(machine: &Machine, has_reset: bool, cancel: &Cancel) -> Result<Self, Error> {
        let components = machine.components();
        let worth = tour_sizes(machine, &components);
        Ok(Terrain { components, classes: machine.equivalence_classes(cancel)?, has_reset, worth })
    }

    pub(crate) fn is_strongly_connected(&self) -> bool {
        self.components.count() == 1
    }

    pub(crate) fn reach_each_other(&self, a: StateId, b: StateId) -> bool {
        self.components.class_of(a) == self.components.class_of(b)
    }

    pub(crate) fn are_equivalent(&self, a: StateId, b: StateId) -> bool {
        self.classes.class_of(a) == self.classes.class_of(b)
    }

    /// Whether the system can come back after a step from `source` to `target`.
    pub(super) fn can_undo(&self, source: StateId, target: StateId) -> bool {
        self.has_reset || self.reach_each_other(source, target)
    }

    /// The most transitions that one run from this state can take.
    pub(super) fn worth(&self, state: StateId) -> usize {
        self.worth[self.components.class_of(state)]
    }

    /// One state of each class of equivalent states.
    pub(super) fn representatives(&self) -> impl ExactSizeIterator<Item = StateId> {
        self.classes.iter().map(|members| members[0])
    }
}
