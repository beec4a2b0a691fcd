//! How much a test leaves untold, and what no test from a position can avoid leaving.

use super::position::{Member, groups};
use crate::machine::Machine;
use crate::structure::Classes;

/// The starts that a test leaves together. Less is better, and a full test has none.
///
/// Each start of a deterministic machine has one run, so pairs can be counted exactly and `largest`
/// stays 0. Any other system picks its run, so what counts first is the worst end that it can pick.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Doubt {
    /// The most starts beyond one that an end names.
    pub(super) largest: u32,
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

/// What can be said of a position without a search.
pub(super) struct Appraisal {
    pub(super) starts: u32,
    /// The doubt of a test that ends here.
    pub(super) doubt: Doubt,
    /// The doubt of the starts that may be in the same state or in equivalent ones.
    pub(super) floor: Doubt,
    /// No lower test gets the doubt down to the floor.
    pub(super) least_height: u32,
}

pub(super) struct Appraiser<'a> {
    classes: &'a Classes,
    is_deterministic: bool,
    /// The most outputs that one input has over all states, and so the most branches of a step.
    most_branches: u64,
    /// By class: the starts that may be in it, and the last group counted. Zero between calls.
    tallies: Vec<(u32, u32)>,
    touched: Vec<usize>,
}

impl<'a> Appraiser<'a> {
    pub(super) fn new(machine: &Machine, classes: &'a Classes) -> Self {
        let labels = machine.transitions().map(|it| (it.input, it.output));
        let mut branches = vec![0; machine.input_count()];
        for (input, _) in labels.collect::<rustc_hash::FxHashSet<_>>() {
            branches[input.index()] += 1;
        }
        Appraiser {
            classes,
            is_deterministic: machine.is_deterministic(),
            most_branches: branches.into_iter().max().unwrap_or(0),
            tallies: vec![(0, 0); classes.count()],
            touched: Vec::new(),
        }
    }

    pub(super) fn appraise(&mut self, position: &[Member]) -> Appraisal {
        let mut starts = 0;
        for (number, group) in (1..).zip(groups(position)) {
            starts += group[0].starts;
            for member in group {
                let class = self.classes.class_of(member.state);
                let (tally, last_group) = &mut self.tallies[class];
                if *tally == 0 {
                    self.touched.push(class);
                }
                if std::mem::replace(last_group, number) != number {
                    *tally += group[0].starts;
                }
            }
        }
        let (mut floor, classes) = (Doubt::NONE, self.touched.len());
        while let Some(class) = self.touched.pop() {
            let (tally, _) = std::mem::take(&mut self.tallies[class]);
            floor = floor.and(self.doubt_of(tally));
        }
        let doubt = self.doubt_of(starts);
        let ends = match floor {
            Doubt::NONE => u64::from(starts),
            _ if self.is_deterministic => classes as u64,
            _ => 1 + u64::from(floor.measure() < doubt.measure()),
        };
        Appraisal { starts, doubt, floor, least_height: self.height_for(ends) }
    }

    fn doubt_of(&self, starts: u32) -> Doubt {
        let others = starts.saturating_sub(1);
        Doubt {
            largest: if self.is_deterministic { 0 } else { others },
            pairs: u64::from(starts) * u64::from(others) / 2,
        }
    }

    /// The least height of a tree with this many ends.
    fn height_for(&self, ends: u64) -> u32 {
        if ends < 2 { 0 } else { (ends - 1).ilog(self.most_branches.max(2)) + 1 }
    }
}
