//! For each pair of states, the length of a shortest input sequence that tells them apart.
//!
//! A breadth-first search over pairs, backwards from those that one input separates. In most
//! machines that is nearly every pair, so the second level is found forwards from the other pairs
//! instead. It costs O(states² × inputs) at worst, and the table is quadratic.

use super::outcome::{MAX_SUITE_STATES, SuiteError};
use super::table::{Input, NONE, State, Table};
use crate::ids::StateId;
use crate::limits::Cancel;

/// The distance of a state from itself, or from one that no sequence tells it from.
pub(super) const INSEPARABLE: u16 = u16::MAX;

pub(super) struct Distances {
    states: usize,
    lengths: Vec<u16>,
}

impl Distances {
    pub(super) fn new(table: &Table, cancel: &Cancel) -> Result<Self, SuiteError> {
        let states = table.state_count();
        if states > MAX_SUITE_STATES {
            return Err(SuiteError::TooManyStates);
        }
        let mut distances = Distances { states, lengths: vec![INSEPARABLE; states * states] };
        for a in table.states() {
            cancel.check()?;
            for b in (0..a).filter(|&b| separating_input(table, a, b).is_some()) {
                distances.set(a, b, 1);
            }
        }
        let mut level = Vec::new();
        for a in table.states() {
            cancel.check()?;
            for b in 0..a {
                if distances.get(a, b) != 1 && distances.input_towards(table, a, b, 1).is_some() {
                    distances.set(a, b, 2);
                    level.push((a as u16, b as u16));
                }
            }
        }
        let reversed = table.to_machine()?.reversed();
        // Only a partial machine can need more inputs than it has states. Its pairs beyond the
        // last length count as inseparable, which weakens no proof.
        for length in 3..INSEPARABLE {
            for (a, b) in std::mem::take(&mut level) {
                cancel.check()?;
                let [a, b] = [a, b].map(|state| StateId::new(state.into()));
                for into_a in reversed.answer_groups(a) {
                    for into_b in reversed.answers(b, into_a[0].input) {
                        let q = into_b.target.index() as State;
                        for p in into_a.iter().map(|edge| edge.target.index() as State) {
                            if distances.get(q, p) == INSEPARABLE {
                                distances.set(p, q, length);
                                level.push((p as u16, q as u16));
                            }
                        }
                    }
                }
            }
            if level.is_empty() {
                break;
            }
        }
        Ok(distances)
    }

    #[inline]
    pub(super) fn get(&self, a: State, b: State) -> u16 {
        self.lengths[a as usize * self.states + b as usize]
    }

    #[inline]
    pub(super) fn are_separable(&self, a: State, b: State) -> bool {
        self.get(a, b) != INSEPARABLE
    }

    /// Two different states that nothing tells apart. Only a partial machine has them.
    pub(super) fn compatible_pair(&self) -> Option<(State, State)> {
        let mut pairs = (0..self.states as State).flat_map(|b| (0..b).map(move |a| (a, b)));
        pairs.find(|&(a, b)| !self.are_separable(b, a))
    }

    /// A shortest sequence that tells two separable states apart.
    pub(super) fn separating_word(&self, table: &Table, mut a: State, mut b: State) -> Vec<Input> {
        let mut word = Vec::new();
        for left in (1..self.get(a, b)).rev() {
            let input = self.input_towards(table, a, b, left).expect("a shorter pair set this one");
            word.push(input);
            (a, b) = (table.cell(a, input).target, table.cell(b, input).target);
        }
        word.extend(separating_input(table, a, b));
        word
    }

    /// An input that takes the pair to one at the distance `length`.
    fn input_towards(&self, table: &Table, a: State, b: State, length: u16) -> Option<Input> {
        let mut cells = table.row(a).iter().zip(table.row(b));
        let position = cells.position(|(p, q)| {
            p.target != NONE && q.target != NONE && self.get(p.target, q.target) == length
        });
        position.map(|input| input as Input)
    }

    fn set(&mut self, a: State, b: State, length: u16) {
        self.lengths[a as usize * self.states + b as usize] = length;
        self.lengths[b as usize * self.states + a as usize] = length;
    }
}

fn separating_input(table: &Table, a: State, b: State) -> Option<Input> {
    let mut cells = table.row(a).iter().zip(table.row(b));
    let position =
        cells.position(|(p, q)| p.output != q.output && p.target != NONE && q.target != NONE);
    position.map(|input| input as Input)
}
