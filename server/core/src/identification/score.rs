//! How much a test leaves untold, and what no test from a position can avoid leaving.
//!
//! No test is sure to tell starts apart that may be in one state, or in equivalent ones. Their doubt is
//! the position's *floor*. Say that the starts `a` and `b` of a deterministic machine have been merged
//! and `c` has not. Ending here leaves three pairs together, and the floor is the one pair of `a` and
//! `b`. A test that singles `c` out is *at the floor*, and only its height can still be bettered.

use rustc_hash::FxHashSet;

use super::position::{Member, groups};
use crate::machine::Machine;
use crate::pairs::pair_count;
use crate::structure::Classes;

/// The number of a move in the graph of positions.
pub(super) type MoveId = usize;

/// The starts that a test leaves together. Less is better, and a full test has none.
///
/// Each start of a deterministic machine has one run, so pairs can be counted exactly and `largest`
/// stays 0. Any other system picks its run, so what counts first is the worst end that it can pick.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Doubt {
    /// The most starts beyond one that an end names.
    largest: u32,
    /// The pairs of starts that share an end, summed over the ends.
    pub(super) pairs: u64,
}

impl Doubt {
    pub(super) const NONE: Doubt = Doubt { largest: 0, pairs: 0 };

    /// The doubt of two sets of ends together.
    pub(super) fn and(self, other: Doubt) -> Doubt {
        Doubt {
            largest: self.largest.max(other.largest),
            pairs: self.pairs.saturating_add(other.pairs),
        }
    }

    /// The part that tests are proved best in. The rest only breaks ties.
    pub(super) fn measure(self) -> u64 {
        if self.largest > 0 { u64::from(self.largest) } else { self.pairs }
    }
}

/// A test's quality. Less is better, and a test is always worse than any of its parts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Score {
    pub(super) doubt: Doubt,
    pub(super) height: u32,
}

impl Score {
    /// That of a step, given those of the tests that follow its outputs.
    pub(super) fn of_step(after: impl Iterator<Item = Score>) -> Score {
        after.fold(Score::default(), |score, after| Score {
            doubt: score.doubt.and(after.doubt),
            height: score.height.max(after.height + 1),
        })
    }
}

/// What is known of the tests from a position.
pub(super) struct Standing {
    /// How many starts are possible.
    pub(super) starts: u32,
    /// No test leaves less doubt.
    pub(super) floor: Doubt,
    /// No lower test gets the doubt down to the floor.
    pub(super) least_height: u32,
    /// That of the best test known.
    pub(super) score: Score,
    /// The first move of that test, or `None` if it ends here.
    pub(super) first_move: Option<MoveId>,
}

impl Standing {
    pub(super) fn is_full(&self) -> bool {
        self.score.doubt == Doubt::NONE
    }

    /// Whether its test tells apart all that is not already lost.
    pub(super) fn is_at_floor(&self) -> bool {
        self.score.doubt.measure() == self.floor.measure()
    }

    /// Whether it does so with at most this many inputs.
    pub(super) fn fits(&self, height: u32) -> bool {
        self.is_at_floor() && self.score.height <= height
    }
}

/// The starts of a position that may be in one class of equivalent states.
#[derive(Clone, Copy, Default)]
struct Tally {
    starts: u32,
    /// The last group that was counted, from 1, since a group can have several states in the class.
    last_group: u32,
}

/// Says what can be said of a position without a search.
pub(super) struct Appraiser<'a> {
    classes: &'a Classes,
    is_deterministic: bool,
    /// The most outputs that one input has over all states, and so the most branches of a step.
    most_branches: u64,
    /// By class. Zero between calls.
    tallies: Vec<Tally>,
    touched: Vec<usize>,
}

impl<'a> Appraiser<'a> {
    pub(super) fn new(machine: &Machine, classes: &'a Classes) -> Self {
        let labels = machine.transitions().map(|it| (it.input, it.output));
        let mut branches = vec![0; machine.input_count()];
        for (input, _) in labels.collect::<FxHashSet<_>>() {
            branches[input.index()] += 1;
        }
        Appraiser {
            classes,
            is_deterministic: machine.is_deterministic(),
            most_branches: branches.into_iter().max().unwrap_or(0),
            tallies: vec![Tally::default(); classes.count()],
            touched: Vec::new(),
        }
    }

    pub(super) fn appraise(&mut self, position: &[Member]) -> Standing {
        let mut starts = 0;
        for (number, group) in (1..).zip(groups(position)) {
            starts += group[0].starts;
            for member in group {
                let class = self.classes.class_of(member.state);
                let tally = &mut self.tallies[class];
                if tally.starts == 0 {
                    self.touched.push(class);
                }
                if std::mem::replace(&mut tally.last_group, number) != number {
                    tally.starts += group[0].starts;
                }
            }
        }
        let (mut floor, classes) = (Doubt::NONE, self.touched.len());
        while let Some(class) = self.touched.pop() {
            let tally = std::mem::take(&mut self.tallies[class]);
            floor = floor.and(self.doubt_of(tally.starts));
        }
        let score = Score { doubt: self.doubt_of(starts), height: 0 };
        // A test at the floor has an end for each start if it is full, or else for each class. Where
        // only the largest end counts, all that is sure is two ends if there is anything to gain.
        let ends = match floor {
            Doubt::NONE => u64::from(starts),
            _ if self.is_deterministic => classes as u64,
            _ => 1 + u64::from(floor.measure() < score.doubt.measure()),
        };
        Standing { starts, floor, least_height: self.height_for(ends), score, first_move: None }
    }

    /// The doubt of one end with this many starts.
    fn doubt_of(&self, starts: u32) -> Doubt {
        let largest = if self.is_deterministic { 0 } else { starts.saturating_sub(1) };
        Doubt { largest, pairs: pair_count(starts as usize) }
    }

    /// The least height of a tree with this many ends.
    fn height_for(&self, ends: u64) -> u32 {
        if ends < 2 { 0 } else { (ends - 1).ilog(self.most_branches.max(2)) + 1 }
    }
}
