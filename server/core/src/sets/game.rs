//! Decides whether the tester wins from a set, by a lazy AND/OR search (after Liu and Smolka).
//!
//! To *open* a set is to list its moves. A move waits for one of its sets at a time, and goes on to
//! the next when that is won; when it has won them all, it wins the set that it is from. The smallest
//! awaited set is opened first. When nothing is left to open, every move of an open set waits for a
//! set that is open or lost, so the system can stay among those for ever, and all are lost.
//!
//! The cost is linear in the sets met, but those can be exponentially many, above all when the answer
//! is no. One game can answer many questions, and keeps what it has decided.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::SetGraph;
use super::rules::Rules;
use crate::ids::{InputId, StateId};
use crate::store::SetId;
use crate::work::{Halt, Work};

pub(crate) struct SetGame<'a> {
    graph: SetGraph<'a>,
    /// One for each set of the graph.
    nodes: Vec<GameNode>,
    moves: Vec<WaitingMove>,
    /// Smallest first, and among those the newest, which dives rather than spreads.
    to_open: BinaryHeap<(Reverse<usize>, SetId)>,
    /// The sets opened since `to_open` was last empty.
    opened: Vec<SetId>,
}

struct GameNode {
    status: Status,
    /// The numbers of the moves that wait for this set.
    awaited_by: Vec<u32>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Unopened,
    Open,
    /// By this input, or by table.
    Won(Option<InputId>),
    Lost,
}

struct WaitingMove {
    from: SetId,
    input: InputId,
    /// The sets still to win, the next one last.
    needs: Vec<SetId>,
}

impl<'a> SetGame<'a> {
    pub(crate) fn new(rules: Rules<'a>) -> Self {
        let (nodes, moves, to_open, opened) = Default::default();
        SetGame { graph: SetGraph::new(rules), nodes, moves, to_open, opened }
    }

    /// After an error, what was decided before stays true, but the game must not go on.
    pub(crate) fn wins(&mut self, states: &[StateId], work: &mut Work) -> Result<bool, Halt> {
        let root = self.graph.intern(states, work)?;
        self.add_new_nodes();
        if self.nodes[root].status == Status::Unopened {
            self.open(root, work)?;
        }
        while self.nodes[root].status == Status::Open {
            match self.to_open.pop() {
                Some((_, set)) if self.is_needed(set) => self.open(set, work)?,
                Some(_) => {}
                None => self.give_up_open_sets(),
            }
        }
        Ok(self.nodes[root].status != Status::Lost)
    }

    /// The input that wins each set that took a search. It leads only to sets won earlier.
    pub(crate) fn winning_inputs(&self) -> FxHashMap<Vec<StateId>, InputId> {
        let won = self.nodes.iter().enumerate().filter_map(|(set, node)| match node.status {
            Status::Won(input) => Some((self.graph.states(set).to_vec(), input?)),
            _ => None,
        });
        won.collect()
    }

    /// The sets that are lost although they hold no pair that was known to be.
    pub(crate) fn lost_sets(&self) -> FxHashSet<Vec<StateId>> {
        let lost = |&set: &SetId| {
            self.nodes[set].status == Status::Lost && !self.graph.is_lost_by_table(set)
        };
        (0..self.nodes.len()).filter(lost).map(|set| self.graph.states(set).to_vec()).collect()
    }

    /// The move that asked for a set may have become needless, if another has won in the meantime.
    fn is_needed(&self, set: SetId) -> bool {
        let is_live = |&by: &u32| self.nodes[self.moves[by as usize].from].status == Status::Open;
        self.nodes[set].status == Status::Unopened && self.nodes[set].awaited_by.iter().any(is_live)
    }

    fn open(&mut self, set: SetId, work: &mut Work) -> Result<(), Halt> {
        self.nodes[set].status = Status::Open;
        self.opened.push(set);
        for input in self.graph.candidate_inputs(set) {
            let Some(found) = self.graph.useful_move(set, input, work)? else { continue };
            let mut needs = found.sets;
            self.add_new_nodes();
            needs.reverse();
            self.moves.push(WaitingMove { from: set, input, needs });
            self.advance(self.moves.len() as u32 - 1);
            if self.nodes[set].status != Status::Open {
                break;
            }
        }
        Ok(())
    }

    /// Lets a move wait on its next set, or win, and then does the same for the moves that this wakes.
    fn advance(&mut self, first: u32) {
        let mut woken = vec![first];
        while let Some(number) = woken.pop() {
            let WaitingMove { from, input, needs } = &mut self.moves[number as usize];
            if self.nodes[*from].status != Status::Open {
                continue;
            }
            let is_won = |next: &mut SetId| matches!(self.nodes[*next].status, Status::Won(_));
            while needs.pop_if(is_won).is_some() {}
            let Some(&next) = needs.last() else {
                self.nodes[*from].status = Status::Won(Some(*input));
                woken.append(&mut self.nodes[*from].awaited_by);
                continue;
            };
            self.nodes[next].awaited_by.push(number);
            if self.nodes[next].status == Status::Unopened {
                self.to_open.push((Reverse(self.graph.states(next).len()), next));
            }
        }
    }

    fn give_up_open_sets(&mut self) {
        for set in self.opened.drain(..) {
            if self.nodes[set].status == Status::Open {
                self.nodes[set].status = Status::Lost;
            }
        }
    }

    fn add_new_nodes(&mut self) {
        for set in self.nodes.len()..self.graph.len() {
            let status = if self.graph.is_lost_by_table(set) {
                Status::Lost
            } else if self.graph.rules().is_won_by_table(self.graph.states(set)) {
                Status::Won(None)
            } else {
                Status::Unopened
            };
            self.nodes.push(GameNode { status, awaited_by: Vec::new() });
        }
    }
}
