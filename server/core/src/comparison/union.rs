//! The candidates side by side in one machine, so that one set of states says both which of them
//! the system may be and where it may be in each.

use super::candidate::Candidate;
use super::inclusion::{Inclusion, trace_inclusion};
use crate::ids::StateId;
use crate::limits::{Budget, Cancel, Error};
use crate::machine::Machine;

pub(super) struct Union {
    machine: Machine,
    /// Each state's candidate. States are in the order of their candidates.
    candidate_of: Vec<usize>,
    /// Each candidate's initial states, if the system has a reset.
    reset_to: Option<Vec<Vec<StateId>>>,
    /// For each two candidates, whether they are proved equivalent.
    equivalent: Vec<Vec<bool>>,
}

impl Union {
    pub(super) fn new(
        candidates: &[Candidate],
        has_reset: bool,
        budget: Budget,
        cancel: &Cancel,
    ) -> Result<Self, Error> {
        let (mut candidate_of, mut initials, mut transitions) = (vec![], vec![], vec![]);
        let (mut inputs, mut outputs) = (0, 0);
        for (number, Candidate { machine, initial, .. }) in candidates.iter().enumerate() {
            let offset = candidate_of.len();
            let moved = |state: StateId| StateId::new(offset + state.index());
            initials.push(initial.iter().copied().map(moved).collect());
            transitions.extend(machine.transitions().map(|it| it.renamed(moved)));
            candidate_of.resize(offset + machine.state_count(), number);
            inputs = inputs.max(machine.input_count());
            outputs = outputs.max(machine.output_count());
        }
        let includes = |a: usize, b: usize| {
            let inclusion = trace_inclusion(&candidates[a], &candidates[b], budget, cancel)?;
            Ok::<_, Error>(matches!(inclusion, Inclusion::Holds(_)))
        };
        let mut equivalent = vec![vec![true; candidates.len()]; candidates.len()];
        for (a, b) in (0..candidates.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            equivalent[a][b] = includes(a, b)? && includes(b, a)?;
            equivalent[b][a] = equivalent[a][b];
        }
        let machine = Machine::new(candidate_of.len(), inputs, outputs, transitions)?;
        Ok(Union { machine, candidate_of, reset_to: has_reset.then_some(initials), equivalent })
    }

    pub(super) fn machine(&self) -> &Machine {
        &self.machine
    }

    pub(super) fn candidate_of(&self, state: StateId) -> usize {
        self.candidate_of[state.index()]
    }

    /// The candidates that have a state in the sorted `set`.
    pub(super) fn candidates(&self, set: &[StateId]) -> Vec<usize> {
        let mut found: Vec<usize> = set.iter().map(|it| self.candidate_of[it.index()]).collect();
        found.dedup();
        found
    }

    /// How many candidates are possible, or 0 if they are all equivalent.
    ///
    /// Each two are compared over their own shared inputs, so equivalence is not transitive.
    pub(super) fn doubt(&self, set: &[StateId]) -> usize {
        let candidates = self.candidates(set);
        let is_alike = |&a: &usize| candidates.iter().all(|&b| self.equivalent[a][b]);
        if candidates.iter().all(is_alike) { 0 } else { candidates.len() }
    }

    /// The initial states of the candidates that are still possible. `None` if there is no reset.
    pub(super) fn after_reset(&self, set: &[StateId]) -> Option<Vec<StateId>> {
        let initials = self.reset_to.as_ref()?;
        Some(self.candidates(set).into_iter().flat_map(|it| &initials[it]).copied().collect())
    }
}
