//! The positions that the searches have met, the moves between them, and the best test from each.
//!
//! Every position has a test from the start, which is to end there. A new move may give a better
//! one, and the gain is passed back to the positions that lead there, best first, as in Knuth's
//! generalisation of Dijkstra's algorithm. A position's score stays worse than those that its best
//! move leads to, so best moves form no cycle, and a search can be cut off at any time.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::position::{Member, Successors};
use super::promise::{Outlook, Promise};
use super::score::{Appraiser, Doubt, Score};
use super::splitting_tree::SplittingTree;
use crate::ids::InputId;
use crate::machine::Machine;
use crate::sets::Store;
use crate::structure::Classes;
use crate::work::{Halt, Work};

/// What looking a position up and linking it costs, in transitions followed.
pub(super) const LOOKUP_COST: usize = 32;
/// However large the budget, the graph stops growing at about this many bytes.
const MAX_GRAPH_BYTES: usize = 1 << 29;

pub(super) type NodeId = usize;
pub(super) type MoveId = usize;

pub(super) struct Graph<'a> {
    pub(super) machine: &'a Machine,
    pub(super) nodes: Vec<Node>,
    pub(super) moves: Vec<Move>,
    /// The positions that have got a full test since this list was last emptied.
    pub(super) newly_full: Vec<NodeId>,
    tree: Option<&'a SplittingTree>,
    positions: Store<Member>,
    /// For each move, a run of links to the positions that its outputs lead to.
    links: Vec<Link>,
    improved: BinaryHeap<Reverse<(Score, NodeId)>>,
    successors: Successors,
    appraiser: Appraiser<'a>,
    bytes: usize,
}

pub(super) struct Node {
    /// How many starts are possible.
    pub(super) starts: u32,
    /// No test from here leaves less doubt.
    pub(super) floor: Doubt,
    /// No lower test gets the doubt down to the floor.
    pub(super) least_height: u32,
    /// That of the best test known.
    pub(super) score: Score,
    /// The first move of that test, or `None` if it ends here.
    pub(super) best: Option<MoveId>,
    /// Every useful move, most promising first, once the position has been expanded.
    moves: Option<Range<u32>>,
    last_link_here: Option<u32>,
}

pub(super) struct Move {
    pub(super) from: NodeId,
    pub(super) input: InputId,
    /// No test that begins with this move leaves less doubt.
    pub(super) floor: Doubt,
    /// Whether it is sure to exclude a start, or is the splitting tree's way towards that.
    pub(super) makes_progress: bool,
    links: Range<u32>,
}

struct Link {
    to: u32,
    by: u32,
    previous_link_there: Option<u32>,
}

impl Node {
    pub(super) fn is_full(&self) -> bool {
        self.score.doubt == Doubt::NONE
    }

    /// Whether its test tells apart all that is not already lost.
    pub(super) fn is_at_floor(&self) -> bool {
        self.score.doubt.measure() == self.floor.measure()
    }
}

impl<'a> Graph<'a> {
    pub(super) fn new(
        machine: &'a Machine,
        classes: &'a Classes,
        tree: Option<&'a SplittingTree>,
    ) -> Self {
        Graph {
            machine,
            nodes: Vec::new(),
            moves: Vec::new(),
            newly_full: Vec::new(),
            tree,
            positions: Store::new(),
            links: Vec::new(),
            improved: BinaryHeap::new(),
            successors: Successors::default(),
            appraiser: Appraiser::new(machine, classes),
            bytes: 0,
        }
    }

    pub(super) fn position(&self, node: NodeId) -> &[Member] {
        self.positions.get(node)
    }

    pub(super) fn find(&self, position: &[Member]) -> Option<NodeId> {
        self.positions.find(position)
    }

    pub(super) fn intern(&mut self, position: &[Member]) -> Result<NodeId, Halt> {
        let node = self.positions.intern(position)?;
        if node == self.nodes.len() {
            let appraisal = self.appraiser.appraise(position);
            self.bytes += size_of::<Node>() + size_of_val(position);
            self.nodes.push(Node {
                starts: appraisal.starts,
                floor: appraisal.floor,
                least_height: appraisal.least_height,
                score: Score { doubt: appraisal.doubt, height: 0 },
                best: None,
                moves: None,
                last_link_here: None,
            });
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
        std::iter::successors(link(self.nodes[node].last_link_here), move |last| {
            link(last.previous_link_there)
        })
        .map(|link| link.by as usize)
    }

    /// Every useful move from a position, most promising first.
    pub(super) fn expand(
        &mut self,
        node: NodeId,
        work: &mut Work<'_>,
    ) -> Result<Range<MoveId>, Halt> {
        if let Some(known) = &self.nodes[node].moves {
            work.spend(1 + known.len())?;
            return Ok(known.start as usize..known.end as usize);
        }
        if self.bytes > MAX_GRAPH_BYTES {
            return Err(Halt::Exhausted);
        }
        let (guided, mut options) = (self.guided_input(node, work)?, Vec::new());
        for answers in self.machine.answer_groups(self.position(node)[0].state) {
            let input = answers[0].input;
            if let Some(outcomes) = self.apply(node, input, work)? {
                options.push((
                    self.promise(node, &outcomes, guided == Some(input)),
                    input,
                    outcomes,
                ));
            }
        }
        options.sort_by_key(|&(promise, input, _)| (promise, input));
        let moves = self.moves.len()..self.moves.len() + options.len();
        for (promise, input, outcomes) in options {
            self.add_move(node, input, &outcomes, !promise.stalls);
        }
        self.nodes[node].moves = Some(moves.start as u32..moves.end as u32);
        work.spend(self.pass_back_gains())?;
        Ok(moves)
    }

    /// Adds the splitting tree's move, if it has one. Gains are left to [`Graph::pass_back_gains`].
    pub(super) fn add_guided_move(
        &mut self,
        node: NodeId,
        work: &mut Work<'_>,
    ) -> Result<Option<MoveId>, Halt> {
        let Some(input) = self.guided_input(node, work)? else { return Ok(None) };
        Ok(self.apply(node, input, work)?.map(|after| self.add_move(node, input, &after, true)))
    }

    fn guided_input(&self, node: NodeId, work: &mut Work<'_>) -> Result<Option<InputId>, Halt> {
        let Some(tree) = self.tree else { return Ok(None) };
        tree.next_input(self.position(node).iter().map(|member| member.state), work)
    }

    /// The outcomes of an input. `None` if it is undefined, or the system can make it change nothing.
    fn apply(
        &mut self,
        node: NodeId,
        input: InputId,
        work: &mut Work<'_>,
    ) -> Result<Option<Vec<NodeId>>, Halt> {
        let position = self.positions.get(node);
        self.successors.apply(self.machine, position, input, work)?;
        let mut parts = self.successors.parts();
        let count = parts.len();
        if count == 0 || parts.any(|part| part == position) {
            return Ok(None);
        }
        drop(parts);
        work.spend(LOOKUP_COST * count)?;
        let successors = std::mem::take(&mut self.successors);
        let outcomes = successors.parts().map(|part| self.intern(part)).collect::<Result<_, _>>();
        self.successors = successors;
        outcomes.map(Some)
    }

    fn promise(&self, node: NodeId, outcomes: &[NodeId], is_guided: bool) -> Promise {
        let outlook = |&node: &NodeId| {
            let Node { starts, floor, .. } = self.nodes[node];
            Outlook { starts, floor, size: self.position(node).len() }
        };
        let is_deterministic = self.machine.is_deterministic();
        Promise::of(outlook(&node), outcomes.iter().map(outlook), is_deterministic, is_guided)
    }

    fn add_move(
        &mut self,
        from: NodeId,
        input: InputId,
        outcomes: &[NodeId],
        makes_progress: bool,
    ) -> MoveId {
        let (number, first_link) = (self.moves.len(), self.links.len() as u32);
        for &to in outcomes {
            let previous_link_there =
                self.nodes[to].last_link_here.replace(self.links.len() as u32);
            self.links.push(Link { to: to as u32, by: number as u32, previous_link_there });
        }
        let floor = outcomes.iter().map(|&it| self.nodes[it].floor).fold(Doubt::NONE, Doubt::and);
        let links = first_link..self.links.len() as u32;
        self.moves.push(Move { from, input, floor, makes_progress, links });
        self.bytes += size_of::<Move>() + size_of::<Link>() * outcomes.len();
        self.take_if_better(number);
        number
    }

    fn take_if_better(&mut self, candidate: MoveId) {
        let score = self.outcomes(candidate).fold(Score::default(), |score, outcome| {
            let after = self.nodes[outcome].score;
            Score {
                doubt: score.doubt.and(after.doubt),
                height: score.height.max(after.height + 1),
            }
        });
        let from = self.moves[candidate].from;
        let node = &mut self.nodes[from];
        // An input that is not sure to tell anything is not worth sending in the hope that it might.
        let tells_more = score.doubt.measure() < node.score.doubt.measure();
        if tells_more || node.best.is_some() && score < node.score {
            if tells_more && score.doubt == Doubt::NONE {
                self.newly_full.push(from);
            }
            (node.score, node.best) = (score, Some(candidate));
            self.improved.push(Reverse((score, from)));
        }
    }

    /// Returns the work that it took. It is never cut short, so that no gain is lost.
    pub(super) fn pass_back_gains(&mut self) -> usize {
        let (mut work, mut affected) = (0, Vec::new());
        while let Some(Reverse((score, node))) = self.improved.pop() {
            if score == self.nodes[node].score {
                affected.extend(self.moves_to(node));
            }
            for candidate in affected.drain(..) {
                work += 1 + self.outcomes(candidate).len();
                self.take_if_better(candidate);
            }
        }
        work
    }
}
