//! The non-homing pairs of a complete deterministic machine, with no table over all pairs.
//!
//! Some sequence tells any other two states apart, so only equivalent states can fail, and they
//! fail unless some sequence merges them. Equivalent pairs lead only to each other, so the merging
//! ones are found backwards from those that one input merges. The cost follows their number.

use super::intersection::{Pair, ordered, pair_count, pairs_of};
use crate::ids::StateId;
use crate::limits::{Cancel, Error};
use crate::machine::Machine;

/// The most edges between equivalent pairs to hold, at four bytes each.
const MAX_EDGES: u64 = 200_000_000;

/// The pairs are numbered class by class, and within a class in the order of [`pairs_of`].
pub(super) struct EquivalentPairs {
    /// Those with more than one state.
    classes: Vec<Vec<StateId>>,
    /// The number of each class's first pair.
    class_starts: Vec<usize>,
    /// Each state's class and its position there, unless it is alone.
    places: Vec<Option<(u32, u32)>>,
    /// By the number of the pair.
    never_merge: Vec<bool>,
}

impl EquivalentPairs {
    /// `None` where so many states are equivalent that the bit table is cheaper.
    pub(super) fn never_merging(machine: &Machine, cancel: &Cancel) -> Result<Option<Self>, Error> {
        let classes = machine.equivalence_classes(cancel)?;
        let classes: Vec<_> =
            classes.iter().filter(|class| class.len() > 1).map(<[_]>::to_vec).collect();
        let count: u64 = classes.iter().map(|class| pair_count(class.len())).sum();
        // An edge here costs about what 32 pairs do in the bit table, and a few edges for each
        // transition cost no more than reading the machine did.
        let affordable = (pair_count(machine.state_count()) / 32)
            .max(4 * machine.transition_count() as u64)
            .min(MAX_EDGES);
        if count.saturating_mul(machine.input_count().max(1) as u64) > affordable {
            return Ok(None);
        }
        let mut places = vec![None; machine.state_count()];
        let (mut class_starts, mut start) = (Vec::new(), 0);
        for (number, class) in classes.iter().enumerate() {
            class_starts.push(start);
            start += pair_count(class.len()) as usize;
            for (position, state) in class.iter().enumerate() {
                places[state.index()] = Some((number as u32, position as u32));
            }
        }
        let mut pairs =
            EquivalentPairs { classes, class_starts, places, never_merge: vec![true; start] };
        pairs.remove_merging(machine, cancel)?;
        Ok(Some(pairs))
    }

    pub(super) fn contains(&self, pair: Pair) -> bool {
        self.number(pair).is_some_and(|number| self.never_merge[number])
    }

    pub(super) fn pairs(&self) -> impl Iterator<Item = Pair> {
        let pairs = self.equivalent_pairs().zip(&self.never_merge);
        pairs.filter_map(|(pair, &never)| never.then_some(pair))
    }

    /// The state's class, or nothing if it is alone.
    pub(super) fn class_of(&self, state: StateId) -> &[StateId] {
        self.places[state.index()].map_or(&[], |(class, _)| &self.classes[class as usize])
    }

    fn equivalent_pairs(&self) -> impl Iterator<Item = Pair> {
        self.classes.iter().flat_map(|class| pairs_of(class))
    }

    fn number(&self, [low, high]: Pair) -> Option<usize> {
        let ((class, low), (other_class, high)) =
            (self.places[low.index()]?, self.places[high.index()]?);
        (class == other_class).then(|| {
            self.class_starts[class as usize] + pair_count(high as usize) as usize + low as usize
        })
    }

    fn remove_merging(&mut self, machine: &Machine, cancel: &Cancel) -> Result<(), Error> {
        const NONE: u32 = u32::MAX;
        // Linked lists of the edges into each pair. An edge's number tells its source.
        let inputs = machine.input_count();
        let mut last_edge_into = vec![NONE; self.never_merge.len()];
        let mut earlier_edge = vec![NONE; self.never_merge.len() * inputs];
        let mut merging = Vec::new();
        for (number, [a, b]) in self.equivalent_pairs().enumerate() {
            cancel.check()?;
            let answers = machine.edges(a).iter().zip(machine.edges(b));
            for (edge, (a, b)) in (number * inputs..).zip(answers) {
                if a.target == b.target {
                    merging.push(number);
                    break;
                }
                let next = self
                    .number(ordered(a.target, b.target))
                    .expect("equivalent states have equivalent successors");
                earlier_edge[edge] = std::mem::replace(&mut last_edge_into[next], edge as u32);
            }
        }
        while let Some(number) = merging.pop() {
            if !std::mem::take(&mut self.never_merge[number]) {
                continue;
            }
            let mut edge = last_edge_into[number];
            while edge != NONE {
                merging.push(edge as usize / inputs);
                edge = earlier_edge[edge as usize];
            }
        }
        Ok(())
    }
}
