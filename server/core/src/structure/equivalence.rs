//! The classes of equivalent states, by Hopcroft's partition refinement.
//!
//! States start in one *block* if they can give the same outputs to each input. Then each block in
//! turn is the *splitter*: for each input and output, the states that go into it with those are marked,
//! and each block with both marked and unmarked states is split in two.
//!
//! An observable machine is a deterministic automaton over inputs paired with outputs, so one pass
//! takes O(transitions × log states). It stops as soon as every state is alone, which in a learned
//! model comes long before every block has had its turn. Any other machine repeats the pass until
//! nothing splits, which at worst is once for each state.

use std::ops::Range;

use super::classes::Classes;
use crate::ids::StateId;
use crate::limits::{Cancel, Error};
use crate::machine::{Edge, Machine, Transition};

impl Machine {
    /// The classes of states that behave alike, numbered in the order of their first states.
    ///
    /// In an observable machine, partial or not, two states share a class exactly if they have the
    /// same traces. In any other they share one if they are bisimilar, which implies the same traces
    /// but does not follow from them.
    pub fn equivalence_classes(&self, cancel: &Cancel) -> Result<Classes, Error> {
        let mut partition = Partition::by_labels(self);
        if !partition.is_discrete() {
            let incoming = Incoming::new(self);
            while partition.refine(self, &incoming, cancel)? && !self.is_observable() {}
        }
        let (mut numbers, mut count) = (vec![None; partition.blocks.len()], 0);
        let class_of = partition.seats.iter().map(|seat| {
            *numbers[seat.block as usize].get_or_insert_with(|| {
                count += 1;
                count - 1
            })
        });
        Ok(Classes::new(class_of.collect(), partition.blocks.len()))
    }
}

/// Each state's incoming transitions, with their sources as `target`s.
///
/// A [reversed machine](Machine::reversed) also sorts them, which costs as much as the refinement.
struct Incoming {
    edges: Vec<Edge>,
    /// Where each state starts in `edges`, and then where the last one ends.
    starts: Vec<u32>,
}

impl Incoming {
    fn new(machine: &Machine) -> Self {
        // A counting sort. The sums are each state's end, and filling backwards moves that to its start.
        let mut starts = vec![0u32; machine.state_count() + 1];
        machine.transitions().for_each(|it| starts[it.target.index()] += 1);
        for state in 1..starts.len() {
            starts[state] += starts[state - 1];
        }
        let mut edges = vec![Edge::default(); machine.transition_count()];
        machine.transitions().for_each(|Transition { source, input, output, target }| {
            starts[target.index()] -= 1;
            edges[starts[target.index()] as usize] = Edge { input, output, target: source };
        });
        Incoming { edges, starts }
    }

    fn of(&self, state: StateId) -> &[Edge] {
        &self.edges[self.starts[state.index()] as usize..self.starts[state.index() + 1] as usize]
    }
}

struct Partition {
    /// Each block's states stand together, the marked ones first.
    states: Vec<StateId>,
    /// By state.
    seats: Vec<Seat>,
    blocks: Vec<Block>,
}

/// Where a state stands in `states`, and its block.
#[derive(Clone, Copy, Default)]
struct Seat {
    position: u32,
    block: u32,
}

/// A range of `states`.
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
    /// Puts states together that can give the same outputs to each input.
    fn by_labels(machine: &Machine) -> Self {
        let labels = |state: StateId| {
            let same_label = machine.edges(state).chunk_by(|a, b| a.label() == b.label());
            same_label.map(|edges| edges[0].label())
        };
        // This hash, with the 64-bit FNV prime, settles most comparisons without a look at the transitions.
        let hash = |state| {
            labels(state)
                .fold(0u64, |hash, label| hash.wrapping_mul(0x100_0000_01b3).wrapping_add(label))
        };
        let mut keyed: Vec<(u64, StateId)> =
            machine.states().map(|state| (hash(state), state)).collect();
        keyed.sort_unstable();
        let seats = vec![Seat::default(); keyed.len()];
        let mut partition = Partition { states: Vec::new(), seats, blocks: Vec::new() };
        for alike in keyed.chunk_by_mut(|(hash, _), (next, _)| hash == next) {
            // States with one hash nearly always agree edge for edge, and then one look is enough.
            let each_label = |state| machine.edges(state).iter().map(Edge::label);
            let is_one_block =
                alike[1..].iter().all(|&(_, it)| each_label(it).eq(each_label(alike[0].1)));
            if !is_one_block {
                alike.sort_by(|&(_, a), &(_, b)| labels(a).cmp(labels(b)));
            }
            for block in alike.chunk_by(|&(_, a), &(_, b)| is_one_block || labels(a).eq(labels(b)))
            {
                let start = partition.states.len() as u32;
                for (position, &(_, state)) in (start..).zip(block) {
                    partition.seats[state.index()] =
                        Seat { position, block: partition.blocks.len() as u32 };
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

    fn is_alone(&self, state: StateId) -> bool {
        let block = self.blocks[self.seats[state.index()].block as usize];
        block.end - block.start == 1
    }

    /// Lets every block split the others once, and says whether any did.
    ///
    /// A block that splits keeps its number for its larger part, so only the smaller is sure of another
    /// turn. In an observable machine that is enough: a state that goes into the old block, and not
    /// into the smaller part, goes into the larger one.
    fn refine(
        &mut self,
        machine: &Machine,
        incoming: &Incoming,
        cancel: &Cancel,
    ) -> Result<bool, Error> {
        let mut arrivals_by_input: Vec<Vec<Edge>> = vec![Vec::new(); machine.input_count()];
        let (mut inputs, mut touched) = (Vec::new(), Vec::new());
        let (blocks_before, mut splitter) = (self.blocks.len(), 0);
        while splitter < self.blocks.len() && !self.is_discrete() {
            cancel.check()?;
            // All arrivals are gathered first, since splitting may move the splitter's own states.
            let targets = &self.states[self.blocks[splitter].range()];
            for edge in targets.iter().flat_map(|&state| incoming.of(state)) {
                // A state that is alone cannot be split off, and after a while most states are.
                if self.is_alone(edge.target) {
                    continue;
                }
                let arrivals = &mut arrivals_by_input[edge.input.index()];
                if arrivals.is_empty() {
                    inputs.push(edge.input);
                }
                arrivals.push(*edge);
            }
            for input in inputs.drain(..) {
                let arrivals = &mut arrivals_by_input[input.index()];
                // In a deterministic machine, the states of a block already agree on the output.
                let by_output = !machine.is_deterministic();
                if by_output {
                    arrivals.sort_unstable();
                    arrivals.dedup();
                }
                for sources in arrivals.chunk_by(|a, b| !by_output || a.output == b.output) {
                    sources.iter().for_each(|source| self.mark(source.target, &mut touched));
                    touched.drain(..).for_each(|block| self.split(block));
                }
                arrivals.clear();
            }
            splitter += 1;
        }
        Ok(self.blocks.len() > blocks_before)
    }

    /// Swaps an unmarked state to the marked front of its block, and lists a block at its first mark.
    fn mark(&mut self, state: StateId, touched: &mut Vec<u32>) {
        let seat = self.seats[state.index()];
        let block = &mut self.blocks[seat.block as usize];
        if block.marked_end == block.start {
            touched.push(seat.block);
        }
        let displaced = self.states[block.marked_end as usize];
        self.states.swap(seat.position as usize, block.marked_end as usize);
        self.seats[displaced.index()].position = seat.position;
        self.seats[state.index()].position = block.marked_end;
        block.marked_end += 1;
    }

    /// Parts a block's marked states from the rest, and clears the marks.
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
            self.seats[state.index()].block = self.blocks.len() as u32;
        }
        self.blocks.push(smaller);
    }
}
