//! Lee and Yannakakis's splitting tree, which decides whether a deterministic machine has a full test.
//!
//! The root holds every state. A leaf is split by an input that all of its states define and that
//! merges none of them: by their outputs if those differ, or else by where the input takes them in
//! the tree so far. A full test exists exactly when this ends in single states. If it gets stuck,
//! every input merges states of a largest leaf, is undefined there, or maps it onto another largest
//! leaf, which proves that there is none. The tree then goes on with inputs that do merge, as a
//! guide for a partial test.
//!
//! Say that `x` gets one output from state 1 and another from 2 and 3: it splits the root into {1}
//! and {2, 3}. If `y` then takes 2 to 1 and 3 to 2 with one output, it splits {2, 3} *via* the root,
//! and the sequence that tells them apart is `y x`. A block keeps only the first input of its
//! sequence, since the rest is that of the block which the states have then got to.
//!
//! Each round reads the transitions of every leaf that is left, so the cost is at worst inputs ×
//! states², where each round splits off one state.

use std::ops::Range;

use crate::ids::{InputId, StateId};
use crate::machine::Machine;
use crate::structure::Classes;
use crate::test_case::FirstStep;
use crate::work::{Halt, Work};

pub(super) struct SplittingTree {
    blocks: Vec<TreeBlock>,
    /// The states, in an order in which each block is a range.
    order: Vec<StateId>,
    /// By state: its place in `order`, and its leaf.
    places: Vec<u32>,
    leaves: Vec<u32>,
    /// A largest leaf at the time when no input could split one without merging.
    stuck: Option<usize>,
}

struct TreeBlock {
    places: Range<usize>,
    parent: usize,
    children: Range<usize>,
    /// How the sequence begins that tells its children apart. `None` for a leaf.
    sequence: Option<FirstStep>,
}

/// A way to split a leaf.
struct LeafSplit {
    input: InputId,
    /// The block that splits the input's targets. `None` if the outputs differ.
    via: Option<usize>,
    /// That of the whole sequence.
    length: u32,
    /// How many states it loses by taking them where it takes another, with the same output.
    merges: usize,
    largest_part: usize,
}

impl SplittingTree {
    /// The machine must be deterministic, and may be partial.
    pub(super) fn new(machine: &Machine, classes: &Classes, work: &mut Work) -> Result<Self, Halt> {
        let count = machine.state_count();
        let mut tree = SplittingTree {
            blocks: vec![TreeBlock { places: 0..count, parent: 0, children: 0..0, sequence: None }],
            order: machine.states().collect(),
            places: (0..count as u32).collect(),
            leaves: vec![0; count],
            stuck: None,
        };
        let mut open = Vec::from_iter((count > 1).then_some(0));
        while !open.is_empty() {
            // All of a round's splits are chosen before any is made, which keeps sequences short.
            let choose = |&leaf: &usize| Ok((leaf, tree.best_split(machine, classes, leaf, work)?));
            let splits = open.iter().map(choose).collect::<Result<Vec<_>, Halt>>()?;
            // The first time that nothing splits, merging inputs become allowed. The second is the end.
            if splits.iter().all(|(_, split)| split.is_none()) {
                if tree.stuck.is_some() {
                    break;
                }
                tree.stuck = open.iter().copied().max_by_key(|&leaf| tree.states(leaf).len());
            }
            open.clear();
            for (leaf, split) in splits {
                open.extend(split.map_or(leaf..leaf + 1, |it| tree.divide(machine, leaf, &it)));
            }
            open.retain(|&leaf| tree.states(leaf).len() > 1);
        }
        Ok(tree)
    }

    /// States that no test tells apart without merging some. `None` if a full test exists.
    pub(super) fn stuck_states(&self) -> Option<Vec<StateId>> {
        let mut states = self.states(self.stuck?).to_vec();
        states.sort_unstable();
        Some(states)
    }

    /// The input to apply if the machine is in one of `states`, unless they share a leaf.
    ///
    /// Unless its outputs differ, it leads to states with a shorter sequence, so following it ends.
    pub(super) fn next_input(
        &self,
        states: impl Iterator<Item = StateId>,
        work: &mut Work,
    ) -> Result<Option<InputId>, Halt> {
        Ok(self.blocks[self.lowest_block(states, work)?].sequence.map(|it| it.input))
    }

    fn states(&self, block: usize) -> &[StateId] {
        &self.order[self.blocks[block].places.clone()]
    }

    /// The smallest block that holds all of `states`.
    fn lowest_block(
        &self,
        states: impl Iterator<Item = StateId>,
        work: &mut Work,
    ) -> Result<usize, Halt> {
        // A block is a range of places, so it holds all states if it holds the two outermost.
        let places = states.map(|state| self.places[state.index()] as usize);
        let (first, last) =
            places.fold((usize::MAX, 0), |(first, last), at| (first.min(at), last.max(at)));
        let (mut block, mut climbed) = (self.leaves[self.order[first].index()] as usize, 0);
        while !self.blocks[block].places.contains(&last) {
            block = self.blocks[block].parent;
            climbed += 1;
        }
        // A step up the tree costs far less than following a transition and sorting its answer.
        work.spend(climbed / 8)?;
        Ok(block)
    }

    fn best_split(
        &self,
        machine: &Machine,
        classes: &Classes,
        leaf: usize,
        work: &mut Work,
    ) -> Result<Option<LeafSplit>, Halt> {
        let states = self.states(leaf);
        work.spend(states.len())?;
        if states.iter().all(|&state| classes.class_of(state) == classes.class_of(states[0])) {
            return Ok(None);
        }
        let mut splits = Vec::new();
        for input in machine.defined_inputs(states[0]) {
            splits.extend(self.split_by(machine, states, input, work)?);
        }
        let allowed = splits.into_iter().filter(|split| split.merges == 0 || self.stuck.is_some());
        Ok(allowed.min_by_key(|split| (split.merges, split.length, split.largest_part)))
    }

    /// `None` if the input is undefined in one of the states, or the tree so far tells none apart after it.
    fn split_by(
        &self,
        machine: &Machine,
        states: &[StateId],
        input: InputId,
        work: &mut Work,
    ) -> Result<Option<LeafSplit>, Halt> {
        work.spend(states.len())?;
        let first = machine.answers(states[0], input)[0];
        let (mut outputs_differ, mut leaves_differ) = (false, false);
        for &state in states {
            let Some(edge) = machine.answers(state, input).first() else { return Ok(None) };
            outputs_differ |= edge.output != first.output;
            leaves_differ |= self.leaves[edge.target.index()] != self.leaves[first.target.index()];
        }
        let target = |state: StateId| machine.answers(state, input)[0].target;
        let via = match (outputs_differ, leaves_differ) {
            (true, _) => None,
            (false, true) => Some(self.lowest_block(states.iter().copied().map(target), work)?),
            (false, false) => return Ok(None),
        };
        work.spend(states.len())?;
        let mut arrivals: Vec<(usize, StateId)> =
            states.iter().map(|&it| (self.part_of(machine, it, input, via), target(it))).collect();
        arrivals.sort_unstable();
        let parts = arrivals.chunk_by(|(part, _), (next, _)| part == next);
        Ok(Some(LeafSplit {
            input,
            via,
            length: 1 + via.and_then(|via| self.blocks[via].sequence).map_or(0, |it| it.height),
            merges: arrivals.windows(2).filter(|two| two[0] == two[1]).count(),
            largest_part: parts.map(<[_]>::len).max().unwrap_or(0),
        }))
    }

    /// A number that the states of a leaf share if the split leaves them together: their output, or
    /// the child of `via` that they go to.
    fn part_of(&self, machine: &Machine, of: StateId, input: InputId, via: Option<usize>) -> usize {
        let edge = machine.answers(of, input)[0];
        let Some(via) = via else { return edge.output.index() };
        let place = self.places[edge.target.index()] as usize;
        let children = &self.blocks[self.blocks[via].children.clone()];
        children.partition_point(|child| child.places.end <= place)
    }

    /// Returns the new leaves.
    fn divide(&mut self, machine: &Machine, leaf: usize, split: &LeafSplit) -> Range<usize> {
        let part = |&state: &StateId| (self.part_of(machine, state, split.input, split.via), state);
        let mut states: Vec<(usize, StateId)> = self.states(leaf).iter().map(part).collect();
        states.sort_unstable();
        let (first_child, mut place) = (self.blocks.len(), self.blocks[leaf].places.start);
        for part in states.chunk_by(|a, b| a.0 == b.0) {
            let places = place..place + part.len();
            for &(_, state) in part {
                self.order[place] = state;
                self.places[state.index()] = place as u32;
                self.leaves[state.index()] = self.blocks.len() as u32;
                place += 1;
            }
            self.blocks.push(TreeBlock { places, parent: leaf, children: 0..0, sequence: None });
        }
        self.blocks[leaf].children = first_child..self.blocks.len();
        self.blocks[leaf].sequence = Some(FirstStep { height: split.length, input: split.input });
        first_child..self.blocks.len()
    }
}
