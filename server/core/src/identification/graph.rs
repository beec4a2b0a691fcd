//! The positions that the searches have met, the moves between them, and the best test from each.
//!
//! Every position has a test from the start, which is to end there. A new move may give a better
//! one, and the gain is passed back to the positions that lead there, best first. A position's score
//! stays worse than those that its best move leads to, so best moves form no cycle, and a search can
//! be cut off at any time. The searches thus only decide which positions to [expand], and the graph
//! keeps the best test that their moves allow. `and_or` compares this with settling a finished graph.
//!
//! [expand]: PositionGraph::expand

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::position::{Member, PositionSplitter};
use super::promise::Promise;
use super::score::{Appraiser, Doubt, MoveId, Score, Standing};
use super::splitting_tree::SplittingTree;
use crate::ids::InputId;
use crate::machine::Machine;
use crate::store::Store;
use crate::structure::Classes;
use crate::work::{Halt, Work};

/// What looking a position up and linking it costs, in transitions followed.
pub(super) const LOOKUP_COST: usize = 32;
/// However large the budget, the graph stops growing at about this many bytes.
const MAX_GRAPH_BYTES: usize = 1 << 29;

/// The number of a position.
pub(super) type NodeId = usize;

pub(super) struct PositionGraph<'a> {
    machine: &'a Machine,
    tree: Option<&'a SplittingTree>,
    appraiser: Appraiser<'a>,
    splitter: PositionSplitter,
    positions: Store<Member>,
    nodes: Vec<PositionNode>,
    moves: Vec<PositionMove>,
    /// The links of one move after another.
    links: Vec<Link>,
    /// The positions whose gains are still to be passed back.
    improved: BinaryHeap<Reverse<(Score, NodeId)>>,
    newly_full: Vec<NodeId>,
    bytes: usize,
}

struct PositionNode {
    standing: Standing,
    /// Every useful move, most promising first, once the position has been expanded.
    moves: Option<Range<u32>>,
    last_link_here: Option<u32>,
}

pub(super) struct PositionMove {
    pub(super) from: NodeId,
    pub(super) input: InputId,
    /// No test that begins with this move leaves less doubt.
    pub(super) floor: Doubt,
    /// Whether it is sure to exclude a start, or is the splitting tree's way towards that.
    pub(super) makes_progress: bool,
    links: Range<u32>,
}

/// One output of a move. The links to a position form a list, which needs no allocation of its own.
struct Link {
    to: u32,
    by: u32,
    previous_link_there: Option<u32>,
}

impl<'a> PositionGraph<'a> {
    pub(super) fn new(
        machine: &'a Machine,
        classes: &'a Classes,
        tree: Option<&'a SplittingTree>,
    ) -> Self {
        PositionGraph {
            machine,
            tree,
            appraiser: Appraiser::new(machine, classes),
            splitter: PositionSplitter::default(),
            positions: Store::new(),
            nodes: Vec::new(),
            moves: Vec::new(),
            links: Vec::new(),
            improved: BinaryHeap::new(),
            newly_full: Vec::new(),
            bytes: 0,
        }
    }

    pub(super) fn machine(&self) -> &'a Machine {
        self.machine
    }

    pub(super) fn position(&self, node: NodeId) -> &[Member] {
        self.positions.get(node)
    }

    pub(super) fn standing(&self, node: NodeId) -> &Standing {
        &self.nodes[node].standing
    }

    pub(super) fn move_at(&self, number: MoveId) -> &PositionMove {
        &self.moves[number]
    }

    pub(super) fn move_count(&self) -> usize {
        self.moves.len()
    }

    /// Notes that no lower test gets the position's doubt down to its floor.
    pub(super) fn set_least_height(&mut self, node: NodeId, height: u32) {
        self.nodes[node].standing.least_height = height;
    }

    /// A position that has got a full test, and that this has not given before.
    pub(super) fn pop_newly_full(&mut self) -> Option<NodeId> {
        self.newly_full.pop()
    }

    pub(super) fn find(&self, position: &[Member]) -> Option<NodeId> {
        self.positions.find(position)
    }

    pub(super) fn intern(&mut self, position: &[Member]) -> Result<NodeId, Halt> {
        let node = self.positions.intern(position)?;
        if node == self.nodes.len() {
            let standing = self.appraiser.appraise(position);
            self.nodes.push(PositionNode { standing, moves: None, last_link_here: None });
            self.bytes += size_of::<PositionNode>() + size_of_val(position);
        }
        Ok(node)
    }

    /// The position after each output of a move, in the order of the outputs.
    pub(super) fn outcomes(&self, of: MoveId) -> impl ExactSizeIterator<Item = NodeId> + Clone {
        let links = &self.moves[of].links;
        self.links[links.start as usize..links.end as usize].iter().map(|link| link.to as usize)
    }

    /// The moves that can lead to a position.
    pub(super) fn moves_to(&self, node: NodeId) -> impl Iterator<Item = MoveId> {
        let link = |number: Option<u32>| number.map(|number| &self.links[number as usize]);
        let last = link(self.nodes[node].last_link_here);
        std::iter::successors(last, move |it| link(it.previous_link_there)).map(|it| it.by as usize)
    }

    /// Visits positions depth first, each once, and goes on by the move that `choose` gives.
    pub(super) fn walk(
        &mut self,
        root: NodeId,
        mut choose: impl FnMut(&mut Self, NodeId) -> Result<Option<MoveId>, Halt>,
    ) -> Result<(), Halt> {
        let (mut seen, mut pending) = (FxHashSet::from_iter([root]), vec![root]);
        while let Some(node) = pending.pop() {
            if let Some(chosen) = choose(self, node)? {
                pending.extend(self.outcomes(chosen).filter(|&outcome| seen.insert(outcome)));
            }
        }
        Ok(())
    }

    /// Every useful move from a position, most promising first. The first call adds them, and
    /// passes back what they gain.
    pub(super) fn expand(&mut self, node: NodeId, work: &mut Work) -> Result<Range<MoveId>, Halt> {
        if let Some(known) = &self.nodes[node].moves {
            work.spend(1 + known.len())?;
            return Ok(known.start as usize..known.end as usize);
        } else if self.bytes > MAX_GRAPH_BYTES {
            return Err(Halt::Exhausted);
        }
        let (guided, mut ranked) = (self.guided_input(node, work)?, Vec::new());
        for input in self.machine.defined_inputs(self.position(node)[0].state) {
            let Some(outcomes) = self.apply(node, input, work)? else { continue };
            let after = outcomes.iter().map(|&it| (self.standing(it), self.position(it).len()));
            let promise =
                Promise::of(self.machine, self.standing(node), after, guided == Some(input));
            ranked.push((promise, input, outcomes));
        }
        ranked.sort_by_key(|&(promise, input, _)| (promise, input));
        let moves = self.moves.len()..self.moves.len() + ranked.len();
        for (promise, input, outcomes) in ranked {
            self.add_move(node, input, &outcomes, promise.makes_progress());
        }
        self.nodes[node].moves = Some(moves.start as u32..moves.end as u32);
        work.spend(self.pass_back_gains())?;
        Ok(moves)
    }

    /// Adds the splitting tree's move, if it has one. Gains are left to [`Self::pass_back_gains`].
    pub(super) fn add_guided_move(
        &mut self,
        node: NodeId,
        work: &mut Work,
    ) -> Result<Option<MoveId>, Halt> {
        let Some(input) = self.guided_input(node, work)? else { return Ok(None) };
        Ok(self.apply(node, input, work)?.map(|after| self.add_move(node, input, &after, true)))
    }

    /// Returns the work that it took. It is never cut short, so that no gain is lost.
    pub(super) fn pass_back_gains(&mut self) -> usize {
        let (mut work, mut affected) = (0, Vec::new());
        while let Some(Reverse((score, node))) = self.improved.pop() {
            // An entry stays in the queue when a better one for its position overtakes it.
            if score == self.standing(node).score {
                affected.extend(self.moves_to(node));
            }
            for candidate in affected.drain(..) {
                work += 1 + self.outcomes(candidate).len();
                self.take_if_better(candidate);
            }
        }
        work
    }

    fn guided_input(&self, node: NodeId, work: &mut Work) -> Result<Option<InputId>, Halt> {
        let Some(tree) = self.tree else { return Ok(None) };
        tree.next_input(self.position(node).iter().map(|member| member.state), work)
    }

    /// The outcomes of an input. `None` if it is undefined, or the system can make it change nothing.
    fn apply(
        &mut self,
        node: NodeId,
        input: InputId,
        work: &mut Work,
    ) -> Result<Option<Vec<NodeId>>, Halt> {
        let position = self.positions.get(node);
        self.splitter.split(self.machine, position, input, work)?;
        let count = self.splitter.parts().len();
        if count == 0 || self.splitter.parts().any(|part| part == position) {
            return Ok(None);
        }
        work.spend(LOOKUP_COST * count)?;
        // It is taken out for a moment, since interning borrows the whole graph.
        let splitter = std::mem::take(&mut self.splitter);
        let outcomes = splitter.parts().map(|part| self.intern(part)).collect::<Result<_, _>>();
        self.splitter = splitter;
        outcomes.map(Some)
    }

    fn add_move(
        &mut self,
        from: NodeId,
        input: InputId,
        to: &[NodeId],
        makes_progress: bool,
    ) -> MoveId {
        let (number, first_link) = (self.moves.len(), self.links.len() as u32);
        for (link, &to) in (first_link..).zip(to) {
            let previous_link_there = self.nodes[to].last_link_here.replace(link);
            self.links.push(Link { to: to as u32, by: number as u32, previous_link_there });
        }
        let floor = to.iter().map(|&it| self.standing(it).floor).fold(Doubt::NONE, Doubt::and);
        let links = first_link..self.links.len() as u32;
        self.moves.push(PositionMove { from, input, floor, makes_progress, links });
        self.bytes += size_of::<PositionMove>() + size_of::<Link>() * to.len();
        self.take_if_better(number);
        number
    }

    /// Makes a move the first of its position's test, if the best tests after it make a better one.
    fn take_if_better(&mut self, candidate: MoveId) {
        let after = self.outcomes(candidate).map(|outcome| self.standing(outcome).score);
        let (from, score) = (self.moves[candidate].from, Score::of_step(after));
        let standing = &mut self.nodes[from].standing;
        // An input that is not sure to tell anything is not worth sending in the hope that it might.
        let tells_more = score.doubt.measure() < standing.score.doubt.measure();
        if tells_more || standing.first_move.is_some() && score < standing.score {
            if tells_more && score.doubt == Doubt::NONE {
                self.newly_full.push(from);
            }
            (standing.score, standing.first_move) = (score, Some(candidate));
            self.improved.push(Reverse((score, from)));
        }
    }
}
