//! Tests for single pairs of an observable machine, found as they are needed and kept.
//!
//! It follows the intersection breadth first from the pair. A move is won once all pairs that it
//! leads to are, and the search ends as soon as that wins the first pair. So a test is low, but
//! unlike one from `on_demand` it need not be the lowest: it may go on with tests found earlier.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::intersection::{Pair, for_successors_on};
use crate::ids::InputId;
use crate::lists::sorted_set;
use crate::machine::Machine;
use crate::work::{Halt, Work};

/// A move's pairs are hashed and queued, which is worth several transitions.
const WORK_PER_MOVE: usize = 8;
/// Clearing a map takes time for all its room, so the rare large search must give its room back.
const KEPT_ROOM: usize = 256;

pub(super) struct PairPlans<'a> {
    machine: &'a Machine,
    /// Each pair's first input. It leads only to pairs that were won before.
    won: FxHashMap<Pair, InputId>,
    /// The pairs that the current search has met, in that order.
    met: Vec<Pair>,
    /// For each of those, the number of the last wait for it.
    last_wait: FxHashMap<Pair, Option<usize>>,
    waits: Vec<Wait>,
    moves: Vec<PairMove>,
}

/// A move that waits for a pair to be won. The waits for one pair form a linked list.
struct Wait {
    by_move: usize,
    earlier: Option<usize>,
}

struct PairMove {
    from: Pair,
    input: InputId,
    /// How many of the pairs that it leads to are not won.
    open: usize,
}

impl<'a> PairPlans<'a> {
    pub(super) fn new(machine: &'a Machine) -> Self {
        let (won, met, last_wait, waits, moves) = Default::default();
        PairPlans { machine, won, met, last_wait, waits, moves }
    }

    /// The first input for a pair that has been planned, or that such a pair's test leads to.
    pub(super) fn input(&self, pair: Pair) -> InputId {
        self.won[&pair]
    }

    /// All inputs of a planned pair's test, sorted.
    pub(super) fn inputs(&self, pair: Pair) -> Vec<InputId> {
        let (mut seen, mut unvisited) = (FxHashSet::from_iter([pair]), vec![pair]);
        while let Some(pair) = unvisited.pop() {
            for_successors_on(self.machine, pair, self.input(pair), |next| {
                unvisited.extend(seen.insert(next).then_some(next));
            });
        }
        sorted_set(seen.into_iter().map(|pair| self.input(pair)))
    }

    /// Whether it finds a test by trying `inputs` on at most `max_pairs` pairs. Every state must
    /// define those inputs.
    pub(super) fn plan(
        &mut self,
        root: Pair,
        inputs: &[InputId],
        max_pairs: usize,
        work: &mut Work,
    ) -> Result<bool, Halt> {
        self.start_at(root);
        let mut opened = 0;
        while !self.won.contains_key(&root) {
            let Some(&pair) = self.met.get(opened).filter(|_| opened < max_pairs) else {
                return Ok(false);
            };
            opened += 1;
            work.spend(WORK_PER_MOVE * inputs.len())?;
            if inputs.iter().any(|&input| self.add_move(pair, input)) {
                self.win_by_last_move();
            }
        }
        Ok(true)
    }

    fn start_at(&mut self, root: Pair) {
        self.met.clear();
        self.waits.clear();
        self.moves.clear();
        self.last_wait.clear();
        self.last_wait.shrink_to(KEPT_ROOM);
        self.met.push(root);
        self.last_wait.insert(root, None);
    }

    /// True if the move has nothing to wait for.
    fn add_move(&mut self, from: Pair, input: InputId) -> bool {
        let mut open = 0;
        for_successors_on(self.machine, from, input, |next| {
            if self.won.contains_key(&next) {
                return;
            }
            let last = self.last_wait.entry(next).or_insert_with(|| {
                self.met.push(next);
                None
            });
            let earlier = last.replace(self.waits.len());
            self.waits.push(Wait { by_move: self.moves.len(), earlier });
            open += 1;
        });
        self.moves.push(PairMove { from, input, open });
        open == 0
    }

    /// Wins that move's pair, and then each pair that has a move with nothing else to wait for.
    fn win_by_last_move(&mut self) {
        let (mut winning, mut done) = (vec![self.moves.len() - 1], 0);
        while let Some(&number) = winning.get(done) {
            done += 1;
            let PairMove { from, input, .. } = self.moves[number];
            let Entry::Vacant(entry) = self.won.entry(from) else { continue };
            entry.insert(input);
            let mut wait = self.last_wait[&from];
            while let Some(&Wait { by_move, earlier }) = wait.map(|number| &self.waits[number]) {
                self.moves[by_move].open -= 1;
                winning.extend((self.moves[by_move].open == 0).then_some(by_move));
                wait = earlier;
            }
        }
    }
}
