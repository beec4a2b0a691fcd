//! The classes of equivalent states of a complete deterministic machine.
//!
//! Hopcroft's partition refinement, in O(transitions × log states). It stops as soon as every
//! state is alone, which in a learned model comes long before its queue is empty.

use std::ops::Range;

use crate::ids::StateId;
use crate::limits::{Cancel, Error};
use crate::machine::Machine;

/// The classes of two or more states, each sorted, in order of their first state.
pub(super) fn classes(machine: &Machine, cancel: &Cancel) -> Result<Vec<Vec<StateId>>, Error> {
    let mut partition = Partition::by_outputs(machine);
    if !partition.is_discrete() {
        partition.refine(machine, cancel)?;
    }
    let blocks = partition.blocks.iter().map(|block| &partition.states[block.range()]);
    let mut classes: Vec<Vec<StateId>> =
        blocks.filter(|states| states.len() > 1).map(<[_]>::to_vec).collect();
    classes.iter_mut().for_each(|class| class.sort_unstable());
    classes.sort_unstable_by_key(|class| class[0]);
    Ok(classes)
}

struct Partition {
    /// Each block's states stand together, the marked ones first.
    states: Vec<StateId>,
    places: Vec<Place>,
    blocks: Vec<Block>,
}

#[derive(Clone, Copy, Default)]
struct Place {
    position: u32,
    block: u32,
}

#[derive(Clone, Copy)]
struct Block {
    start: u32,
    marked_end: u32,
    end: u32,
}

impl Block {
    fn new(start: u32, end: u32) -> Self {
        Block { start, marked_end: start, end }
    }

    fn range(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

impl Partition {
    fn by_outputs(machine: &Machine) -> Self {
        let outputs = |state: StateId| machine.edges(state).iter().map(|edge| edge.output);
        // The hash settles most comparisons without a look at the transitions.
        let hash = |state| {
            outputs(state).fold(0u64, |hash, output| {
                hash.wrapping_mul(0x100_0000_01b3).wrapping_add(output.index() as u64)
            })
        };
        let mut keyed: Vec<(u64, StateId)> =
            machine.states().map(|state| (hash(state), state)).collect();
        keyed.sort_unstable();
        let mut partition = Partition {
            states: Vec::new(),
            places: vec![Place::default(); keyed.len()],
            blocks: Vec::new(),
        };
        for alike in keyed.chunk_by_mut(|a, b| a.0 == b.0) {
            alike.sort_by(|a, b| outputs(a.1).cmp(outputs(b.1)));
            for block in alike.chunk_by(|a, b| outputs(a.1).eq(outputs(b.1))) {
                let start = partition.states.len() as u32;
                for (position, &(_, state)) in (start..).zip(block) {
                    partition.places[state.index()] =
                        Place { position, block: partition.blocks.len() as u32 };
                    partition.states.push(state);
                }
                partition.blocks.push(Block::new(start, partition.states.len() as u32));
            }
        }
        partition
    }

    fn is_discrete(&self) -> bool {
        self.blocks.len() == self.states.len()
    }

    /// Every block is a splitter once; a block that splits keeps its number for its larger part.
    fn refine(&mut self, machine: &Machine, cancel: &Cancel) -> Result<(), Error> {
        let reversed = machine.reversed();
        let mut sources_by_input = vec![Vec::new(); machine.input_count()];
        let (mut inputs, mut touched) = (Vec::new(), Vec::new());
        let mut splitter = 0;
        while splitter < self.blocks.len() && !self.is_discrete() {
            cancel.check()?;
            for edge in self.states[self.blocks[splitter].range()]
                .iter()
                .flat_map(|&state| reversed.edges(state))
            {
                let sources = &mut sources_by_input[edge.input.index()];
                if sources.is_empty() {
                    inputs.push(edge.input);
                }
                sources.push(edge.target);
            }
            for input in inputs.drain(..) {
                for source in sources_by_input[input.index()].drain(..) {
                    self.mark(source, &mut touched);
                }
                touched.drain(..).for_each(|block| self.split(block));
            }
            splitter += 1;
        }
        Ok(())
    }

    fn mark(&mut self, state: StateId, touched: &mut Vec<u32>) {
        let place = self.places[state.index()];
        let block = &mut self.blocks[place.block as usize];
        if block.end - block.start == 1 {
            return;
        }
        if block.marked_end == block.start {
            touched.push(place.block);
        }
        let displaced = self.states[block.marked_end as usize];
        self.states.swap(place.position as usize, block.marked_end as usize);
        self.places[displaced.index()].position = place.position;
        self.places[state.index()].position = block.marked_end;
        block.marked_end += 1;
    }

    fn split(&mut self, block: u32) {
        let Block { start, marked_end, end } = self.blocks[block as usize];
        let (marked, rest) = (Block::new(start, marked_end), Block::new(marked_end, end));
        let (smaller, larger) =
            if marked.range().len() < rest.range().len() { (marked, rest) } else { (rest, marked) };
        self.blocks[block as usize] = larger;
        if smaller.range().is_empty() {
            return;
        }
        for state in &self.states[smaller.range()] {
            self.places[state.index()].block = self.blocks.len() as u32;
        }
        self.blocks.push(smaller);
    }
}
