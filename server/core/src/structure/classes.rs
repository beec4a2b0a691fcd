//! A partition of a machine's states.

use crate::ids::StateId;

/// A machine's states, split into classes that are numbered from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Classes {
    class_of: Vec<u32>,
    /// The states of one class after another.
    states: Vec<StateId>,
    starts: Vec<u32>,
}

impl Classes {
    /// From each state's class. Every number below `count` must occur.
    pub(super) fn new(class_of: Vec<u32>, count: usize) -> Self {
        let mut starts = vec![0u32; count + 1];
        for &class in &class_of {
            starts[class as usize] += 1;
        }
        for class in 1..=count {
            starts[class] += starts[class - 1];
        }
        // Each entry is now its class's end. Filling from the back moves it to the start.
        let mut states = vec![StateId::default(); class_of.len()];
        for (state, &class) in class_of.iter().enumerate().rev() {
            starts[class as usize] -= 1;
            states[starts[class as usize] as usize] = StateId::new(state);
        }
        Classes { class_of, states, starts }
    }

    /// The number of classes.
    pub fn count(&self) -> usize {
        self.starts.len() - 1
    }

    /// The number of the state's class. Panics if the state is not the machine's.
    #[inline]
    pub fn class_of(&self, state: StateId) -> usize {
        self.class_of[state.index()] as usize
    }

    /// The states of a class, sorted. Panics if there is no such class.
    #[inline]
    pub fn members(&self, class: usize) -> &[StateId] {
        &self.states[self.starts[class] as usize..self.starts[class + 1] as usize]
    }

    /// The states of each class, in the order of the classes' numbers.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[StateId]> + Clone {
        (0..self.count()).map(|class| self.members(class))
    }
}
