//! Writes out the best test of a graph, putting the starts' names back.
//!
//! One position can stand for many namings of its starts, so the test can be far larger than the
//! graph. A full test is refused at the size limit of any test. A partial one is written breadth
//! first, and ends early where it would grow too large.

use super::graph::{NodeId, PositionGraph};
use super::position::{advance, origins_of};
use super::result::SharedEnds;
use crate::ids::StateId;
use crate::limits::Limit;
use crate::store::Store;
use crate::test_case::{Next, Step, Test, share_equal_steps};
use crate::work::{Halt, Work};

/// A partial test gets no more steps once their states, summed, are past this. That keeps the
/// text, whose ends list about as many, within some tens of megabytes.
const MAX_PARTIAL_TEST_STATES: usize = 4_000_000;

#[derive(Default)]
pub(super) struct Unfolded {
    pub(super) test: Test,
    pub(super) shared_ends: SharedEnds,
    pub(super) possible: Vec<Vec<StateId>>,
    /// Whether it ends anywhere sooner than the graph's test does.
    pub(super) is_cut_short: bool,
}

pub(super) fn unfold(
    graph: &PositionGraph<'_>,
    root: NodeId,
    starts: &[StateId],
    work: &mut Work,
) -> Result<Unfolded, Halt> {
    let Some(first) = graph.standing(root).first_move else { return Ok(Unfolded::default()) };
    let (may_cut, mut is_cut_short) = (!graph.standing(root).is_full(), false);
    // A step is made for each list of origins. `moves` has the move of each, by the same number.
    let (mut origins, mut moves) = (Store::new(), vec![first]);
    origins.intern(&origins_of(starts))?;
    // The size of all steps that have a number, so that each of them can still be written.
    let (mut branch_count, mut state_count) = (graph.outcomes(first).len() as u64, starts.len());
    // In the draft an end holds the number of a set in `ends`, so that equal steps compare equal.
    let (mut draft, mut ends) = (Test::default(), Store::new());
    while let Some(&chosen) = moves.get(draft.steps.len()) {
        let input = graph.move_at(chosen).input;
        let parts = advance(graph.machine(), origins.get(draft.steps.len()), input);
        let mut branches = Vec::new();
        // Both come in the order of the outputs.
        for ((output, part), outcome) in parts.into_iter().zip(graph.outcomes(chosen)) {
            // A partial test is bounded by its states, and must not fail for want of work.
            work.spend(if may_cut { 0 } else { part.len() })?;
            let mut following = graph.standing(outcome).first_move;
            if let Some(new) = following.filter(|_| origins.find(&part).is_none()) {
                let branches = branch_count + graph.outcomes(new).len() as u64;
                let states = state_count + part.len();
                if may_cut && (branches > Limit::TestSize.max() || states > MAX_PARTIAL_TEST_STATES)
                {
                    (following, is_cut_short) = (None, true);
                } else {
                    Limit::TestSize.check(branches)?;
                    (branch_count, state_count) = (branches, states);
                    moves.push(new);
                }
            }
            let next = match following {
                Some(_) => Next::Step(origins.intern(&part)?),
                None => {
                    let mut starts: Vec<StateId> = part.iter().map(|origin| origin.start).collect();
                    starts.dedup();
                    Next::End(StateId::new(ends.intern(&starts)?))
                }
            };
            branches.push((output, next));
        }
        draft.steps.push(Step { input, branches });
    }

    let possible_at = |step| origins.get(step).iter().map(|origin| origin.state);
    let (mut test, possible) = share_equal_steps(draft, possible_at);
    let mut shared_ends = SharedEnds::default();
    for (number, step) in test.steps.iter_mut().enumerate() {
        for (output, next) in &mut step.branches {
            if let Next::End(end) = *next {
                *next = shared_ends.end(number, *output, ends.get(end.index()));
            }
        }
    }
    Ok(Unfolded { test, shared_ends, possible, is_cut_short })
}
