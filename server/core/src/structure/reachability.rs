//! Which states a machine can reach, by breadth-first search, and which it cannot leave.

use crate::ids::StateId;
use crate::machine::Machine;

impl Machine {
    /// The states that some run from one of `starts` can reach, nearest first, the starts included.
    pub fn reachable_from(&self, starts: impl IntoIterator<Item = StateId>) -> Vec<StateId> {
        let mut seen = vec![false; self.state_count()];
        let mut is_new = |state: &StateId| !std::mem::replace(&mut seen[state.index()], true);
        let mut reached: Vec<StateId> = starts.into_iter().filter(&mut is_new).collect();
        let mut done = 0;
        while let Some(&state) = reached.get(done) {
            reached.extend(self.edges(state).iter().map(|edge| edge.target).filter(&mut is_new));
            done += 1;
        }
        reached
    }

    /// Whether the machine has other states, but no transition leads from this one to any of them.
    pub fn is_dead_end(&self, state: StateId) -> bool {
        self.edges(state).iter().all(|edge| edge.target == state) && self.state_count() > 1
    }
}
