//! For each pair of states, its *distance*: the length of a shortest word that tells the two apart.
//!
//! A pair has distance 1 if some input gives different outputs, and distance d + 1 if at best an
//! input leads to a pair at distance d. So this is a breadth-first search over pairs, backwards. It
//! costs O(states² × inputs) at worst, and the table is quadratic.

use super::outcome::{MAX_SUITE_STATES, SuiteError};
use super::table::{Cell, Contrast, State, Table, Word};
use crate::ids::{InputId, StateId};
use crate::limits::Cancel;

/// The distance of a state from itself, or from one that no word tells it from.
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
        // In most machines that was nearly every pair. Going back from them all would be slow, so
        // the few others look forwards instead. The limit on states lets a queued one be a `u16`.
        let mut level = Vec::new();
        for a in table.states() {
            cancel.check()?;
            for b in 0..a {
                if distances.get(a, b) != 1 && distances.input_towards(table, a, b, 1).is_some() {
                    distances.set(a, b, 2);
                    level.push([a as u16, b as u16]);
                }
            }
        }
        let reversed = table.machine().reversed();
        // Only a partial machine can need more inputs than it has states. Its pairs beyond the
        // last length count as inseparable, which weakens no proof.
        for length in 3..INSEPARABLE {
            for pair in std::mem::take(&mut level) {
                cancel.check()?;
                // One input takes the pair of `p` and `q` to that of `a` and `b`.
                let [a, b] = pair.map(|state| StateId::new(state.into()));
                for into_a in reversed.answer_groups(a) {
                    for into_b in reversed.answers(b, into_a[0].input) {
                        let q = into_b.target.index() as State;
                        for p in into_a.iter().map(|edge| edge.target.index() as State) {
                            if distances.get(q, p) == INSEPARABLE {
                                distances.set(p, q, length);
                                level.push([p as u16, q as u16]);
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

    /// A shortest word that tells two separable states apart.
    pub(super) fn separating_word(&self, table: &Table, mut a: State, mut b: State) -> Word {
        let mut word = Word::new();
        for left in (1..self.get(a, b)).rev() {
            let input = self.input_towards(table, a, b, left).expect("a shorter pair set this one");
            word.push(input);
            (a, b) = (table.cell(a, input).target, table.cell(b, input).target);
        }
        word.extend(separating_input(table, a, b));
        word
    }

    /// An input that takes the pair to one at the distance `length`.
    fn input_towards(&self, table: &Table, a: State, b: State, length: u16) -> Option<InputId> {
        let leads_there = |(p, q): (&Cell, &Cell)| {
            p.contrast(*q) == Contrast::Alike && self.get(p.target, q.target) == length
        };
        table.row(a).iter().zip(table.row(b)).position(leads_there).map(InputId::new)
    }

    fn set(&mut self, a: State, b: State, length: u16) {
        self.lengths[a as usize * self.states + b as usize] = length;
        self.lengths[b as usize * self.states + a as usize] = length;
    }
}

fn separating_input(table: &Table, a: State, b: State) -> Option<InputId> {
    let mut cells = table.row(a).iter().zip(table.row(b));
    cells.position(|(p, q)| p.contrast(*q) == Contrast::Apart).map(InputId::new)
}
