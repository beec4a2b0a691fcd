//! The game that every adaptive test is a strategy for, and how this crate's solvers of it differ.
//!
//! A *node* is what the tester knows. The tester picks a *move*, which is mostly an input, and the
//! system picks one of its *answers*, which leads to another node. So a node is won if some move is
//! (OR), and a move if all of its answers are (AND). The solvers work in three ways.
//!
//! # Settling backwards
//!
//! Start at the nodes that are won, and work towards those that lead there. That gives least
//! heights, but only for a graph that is known. [`settle`] does it for a graph that is held as a
//! list of moves, and serves `canonical` and `comparison`. Four others have the same idea:
//!
//! | Solver | Nodes | Why it is not [`settle`] |
//! |---|---|---|
//! | `sets::forcing` | States | Its graph is the reversed machine, and it has no costs, so a plain queue is in order |
//! | `pairs::fixpoint` | Pairs of states | Its graph is too large to hold even a counter for each move, so it has one bit for each node and looks at the answers again |
//! | `pairs::pair_plans` | Pairs of states | It settles while its graph grows, so as to stop at the first test. It runs for every small set, so it reuses its room |
//! | `identification::graph` | Positions | Its graph grows between questions, so no node is ever settled: a gain is passed back whenever it comes. Its cost is also summed over the answers, where [`settle`] takes the worst |
//!
//! # Searching lazily
//!
//! Where the nodes are exponentially many, open only those that the question needs. A move waits for
//! one answer at a time, since one lost answer makes the others needless. When nothing is awaited,
//! each opened node that is not won is lost. That decides the game, but gives no least height.
//!
//! | | `sets::game` | `identification::game` |
//! |---|---|---|
//! | Who knows what is won | The game itself, and the tables for pairs | The graph, which other searches fill before and after |
//! | Opening a node | Tries one input after another, and stops at a win | Adds all moves, for the searches that come later |
//! | A win wakes | The moves that wait for that node | Every move into it, since any search may have won it |
//! | Among nodes of one size | The newest is opened first | The oldest |
//!
//! # Shortening
//!
//! Ask depth first whether a node has a test of a given height, and remember each failure as a lower
//! bound. The same search so finds lower tests and proves that there are none.
//!
//! | | `derive::shorten` | `identification::shorten` |
//! |---|---|---|
//! | A test must | Home the set | Tell apart all that is not lost already |
//! | Moves tried | The few best, and more in each pass, so a failure may prove nothing | All that lose nothing, so each failure is a proof |
//! | Lower bounds start from | The heights of pairs, which are strong | The number of ends, which is weak |
//! | A success is | Recorded by the search | Found by the graph, as it passes gains back |
//!
//! The two lazy searches share only a loop of a few lines, and so do the two shortenings. A trait
//! for either would need a method for each row above, and be longer than what it saved. Nor can
//! homing use the graph of positions: passing gains back costs work for every move, which the
//! tables for pairs let homing do without.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The best that the tester can force from a node. Less is better, field by field.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Forced {
    /// The greatest cost of a node at which a run stops.
    pub(crate) cost: usize,
    /// The number of moves in the longest run.
    pub(crate) height: usize,
    /// The first move's position in the list of moves, or `None` if it is best to stop here.
    pub(crate) first_move: Option<usize>,
}

/// How far the answers of a move are settled.
struct Countdown {
    from: usize,
    open_answers: usize,
    /// One more than the greatest height of a settled answer.
    height: usize,
}

/// What can be forced from each node, by Knuth's generalisation of Dijkstra's algorithm.
///
/// `stop_costs` has the cost of stopping at each node, or `None` where the tester may not stop. A
/// move is its node and the nodes of its answers. An answer that ends the run at no cost is left out.
///
/// Nodes are settled best first, and a move counts only once all of its answers are settled. So
/// following the first moves never runs in a circle. A node gets `None` if no stop can be forced.
pub(crate) fn settle(
    stop_costs: impl Iterator<Item = Option<usize>>,
    moves: impl Iterator<Item = (usize, impl Iterator<Item = usize>)>,
) -> Vec<Option<Forced>> {
    let stop = |cost| Forced { cost, height: 0, first_move: None };
    let mut best: Vec<Option<Forced>> = stop_costs.map(|cost| cost.map(stop)).collect();
    let (mut moves_into, mut countdowns) = (vec![Vec::new(); best.len()], Vec::new());
    for (number, (from, answers)) in moves.enumerate() {
        let open_answers = answers.inspect(|&next| moves_into[next].push(number)).count();
        if open_answers == 0 {
            improve(&mut best[from], Forced { cost: 0, height: 1, first_move: Some(number) });
        }
        countdowns.push(Countdown { from, open_answers, height: 1 });
    }
    let mut queue: BinaryHeap<_> =
        (0..best.len()).filter_map(|node| Some(Reverse((best[node]?, node)))).collect();
    while let Some(Reverse((settled, node))) = queue.pop() {
        // An entry stays in the queue when a better one for its node overtakes it.
        if best[node] != Some(settled) {
            continue;
        }
        for &number in &moves_into[node] {
            let Countdown { from, open_answers, height } = &mut countdowns[number];
            *open_answers -= 1;
            *height = (*height).max(settled.height + 1);
            // Costs are settled in rising order, so the last answer's is the move's.
            let forced = Forced { cost: settled.cost, height: *height, first_move: Some(number) };
            if *open_answers == 0 && improve(&mut best[*from], forced) {
                queue.push(Reverse((forced, *from)));
            }
        }
    }
    best
}

/// Whether `offer` was better.
fn improve(best: &mut Option<Forced>, offer: Forced) -> bool {
    let is_better = best.is_none_or(|best| offer < best);
    if is_better {
        *best = Some(offer);
    }
    is_better
}
