//! Builds a witness from sets that are known to be lost.
//!
//! From a lost set, every input has an answer that leaves a lost set, so the witness is what those
//! answers reach. Any lost subset will do in a set's place. So it stays small by answering each input
//! with a node that it already has, where one fits, and otherwise with a pair rather than a larger set.

use rustc_hash::FxHashSet;

use crate::ids::{OutputId, StateId};
use crate::limits::{Cancel, Error, Limit};
use crate::pairs::PairFacts;
use crate::split::Splitter;
use crate::store::Store;
use crate::witness::{Answer, Witness, WitnessNode};
use crate::work::{Halt, Work, unless_exhausted};

/// How many of the first nodes are tried as subsets of a successor. Trying all would be
/// quadratic, and a witness with more nodes than this is too large to read anyway.
const REUSED_NODES: usize = 32;

pub(crate) struct WitnessBuilder<'a> {
    facts: &'a PairFacts,
    /// Lost sets beyond those that `facts` knows.
    lost_sets: &'a FxHashSet<Vec<StateId>>,
    cancel: &'a Cancel,
    /// Whether a set that holds a non-homing pair gives way to that pair.
    prefer_pairs: bool,
    /// The states of each node, those that have no answers yet included.
    nodes: Store<StateId>,
    splitter: Splitter,
}

impl<'a> WitnessBuilder<'a> {
    pub(crate) fn new(
        facts: &'a PairFacts,
        lost_sets: &'a FxHashSet<Vec<StateId>>,
        cancel: &'a Cancel,
    ) -> Self {
        let (nodes, splitter) = Default::default();
        WitnessBuilder { facts, lost_sets, cancel, prefer_pairs: true, nodes, splitter }
    }

    /// A witness for lost `states`, of which `core` is a lost part.
    pub(crate) fn build(mut self, states: &[StateId], core: &[StateId]) -> Result<Witness, Error> {
        if let Some(witness) = self.build_within(core, usize::MAX)? {
            return Ok(witness);
        }
        // Where inputs permute the states, one pair leads to all pairs but the whole set only to itself.
        self.prefer_pairs = false;
        self.build_within(states, usize::MAX)?.ok_or(Limit::WitnessSize.passed())
    }

    /// `None` if it would have more nodes than this, or pass the size limit.
    pub(crate) fn build_within(
        &mut self,
        root: &[StateId],
        max_nodes: usize,
    ) -> Result<Option<Witness>, Error> {
        let result = unless_exhausted(self.build_nodes(root, max_nodes, usize::MAX))?;
        Ok(result.map(|nodes| Witness { nodes }))
    }

    /// The answers of node 0, with the states that each one leads to.
    pub(crate) fn first_answers(&mut self, root: &[StateId]) -> Option<Vec<Answer>> {
        let answers = self.build_nodes(root, usize::MAX, 1).ok()?.pop()?.answers.into_iter();
        let states = |node| self.nodes.get(node).to_vec();
        Some(answers.map(|(input, output, next)| (input, output, states(next))).collect())
    }

    /// The first `max_answered` nodes, breadth first from `root`.
    fn build_nodes(
        &mut self,
        root: &[StateId],
        max_nodes: usize,
        max_answered: usize,
    ) -> Result<Vec<WitnessNode>, Halt> {
        let machine = self.facts.machine();
        // What is limited is the size of the witness, and not the work of building it.
        let mut room = Work::new(Limit::WitnessSize.max(), self.cancel);
        let mut work = Work::new(u64::MAX, self.cancel);
        self.nodes = Store::new();
        self.nodes.intern(root)?;
        let mut nodes = Vec::new();
        while nodes.len() < self.nodes.len().min(max_answered) {
            if self.nodes.len() > max_nodes {
                return Err(Halt::Exhausted);
            }
            let states = self.nodes.get(nodes.len()).to_vec();
            let mut answers = Vec::new();
            for input in machine.defined_inputs(states[0]) {
                if self.splitter.split(machine, &states, input, &mut work)? {
                    let known = self.nodes.len();
                    let (output, next) = self.answer()?;
                    room.spend(1 + if next == known { self.nodes.get(next).len() } else { 0 })?;
                    answers.push((input, output, next));
                }
            }
            nodes.push(WitnessNode { states, answers });
        }
        Ok(nodes)
    }

    /// Picks one of the splitter's parts, and the node that stands for it.
    fn answer(&mut self) -> Result<(OutputId, usize), Halt> {
        let parts = || self.splitter.parts().filter(|(_, states)| states.len() > 1);
        for (output, states) in parts() {
            if let Some(node) = self.node_within(states) {
                return Ok((output, node));
            }
        }
        for (output, states) in parts() {
            if let Some(pair) = self.facts.non_homing().find_within(states) {
                let next = if self.prefer_pairs { &pair } else { states };
                return Ok((output, self.nodes.intern(next)?));
            }
        }
        let is_lost = |states: &[StateId]| {
            self.facts.searched.lost_sets.contains(states) || self.lost_sets.contains(states)
        };
        let (output, states) = parts()
            .filter(|(_, states)| is_lost(states))
            .min_by_key(|(_, states)| states.len())
            .expect("every input has an answer that keeps a lost set lost");
        Ok((output, self.nodes.intern(states)?))
    }

    /// A node whose states are all among these.
    fn node_within(&self, states: &[StateId]) -> Option<usize> {
        let is_within = |&node: &usize| {
            self.nodes.get(node).iter().all(|state| states.binary_search(state).is_ok())
        };
        let tried = if states.len() > 2 { self.nodes.len().min(REUSED_NODES) } else { 0 };
        self.nodes.find(states).or_else(|| (0..tried).find(is_within))
    }
}
