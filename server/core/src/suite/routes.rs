//! A breadth-first search over states that keeps its tables from one use to the next.

use super::table::{Input, NONE, State};

#[derive(Default)]
pub(super) struct Routes {
    /// The input and state from which the last search came to each state.
    came_from: Vec<(Input, State)>,
    /// The states that it met, with their distances.
    queue: Vec<(State, u32)>,
    pub(super) edges_seen: usize,
}

impl Routes {
    pub(super) fn new(states: usize) -> Self {
        Routes { came_from: vec![(NONE, NONE); states], queue: Vec::new(), edges_seen: 0 }
    }

    /// The nearest state that is wanted at its distance from `start`.
    pub(super) fn nearest<'e>(
        &mut self,
        start: State,
        neighbours: impl Fn(State) -> &'e [(Input, State)],
        mut is_wanted: impl FnMut(State, u32) -> bool,
        max_distance: u32,
        max_edges: usize,
    ) -> Option<State> {
        for (state, _) in self.queue.drain(..) {
            self.came_from[state as usize] = (NONE, NONE);
        }
        self.edges_seen = 0;
        self.came_from[start as usize] = (NONE, start);
        self.queue.push((start, 0));
        if is_wanted(start, 0) {
            return Some(start);
        }
        let mut done = 0;
        while let Some(&(state, distance)) = self.queue.get(done).filter(|e| e.1 < max_distance) {
            done += 1;
            for &(input, neighbour) in neighbours(state) {
                self.edges_seen += 1;
                if self.edges_seen > max_edges {
                    return None;
                }
                if self.came_from[neighbour as usize].1 == NONE {
                    self.came_from[neighbour as usize] = (input, state);
                    self.queue.push((neighbour, distance + 1));
                    if is_wanted(neighbour, distance + 1) {
                        return Some(neighbour);
                    }
                }
            }
        }
        None
    }

    /// The inputs on the last search's way to `state`, from there back to its start.
    pub(super) fn back_from(&self, mut state: State) -> Vec<Input> {
        let mut inputs = Vec::new();
        while let (input, previous) = self.came_from[state as usize]
            && input != NONE
        {
            inputs.push(input);
            state = previous;
        }
        inputs
    }
}
