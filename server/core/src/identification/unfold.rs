//! Writes out the best test of a graph, putting the starts' names back.
//!
//! One position can stand for many namings of its starts, so the test can be far larger than the
//! graph. A full test is refused at the size limit of any test. A partial one is written breadth
//! first, and ends early where it would grow too large.

use super::graph::{Graph, NodeId};
use super::result::SharedEnds;
use crate::ids::{InputId, OutputId, StateId};
use crate::limits::{Limit, MAX_TEST_BRANCHES};
use crate::machine::Machine;
use crate::sets::Store;
use crate::test_case::{Next, Step, Test, share_equal_steps};
use crate::work::{Halt, Work};

/// A partial test gets no more steps once their states, summed, are past this. That keeps the
/// text, whose ends list about as many, within some tens of megabytes.
const MAX_PARTIAL_TEST_STATES: usize = 4_000_000;

/// A possible start, and a state that it may have led to.
pub(super) type Origin = (StateId, StateId);

#[derive(Default)]
pub(super) struct Unfolded {
    pub(super) test: Test,
    pub(super) shared_ends: SharedEnds,
    pub(super) possible: Vec<Vec<StateId>>,
    /// Whether it ends anywhere sooner than the graph's test does.
    pub(super) is_cut_short: bool,
}

pub(super) fn unfold(
    graph: &Graph<'_>,
    root: NodeId,
    starts: &[StateId],
    work: &mut Work<'_>,
) -> Result<Unfolded, Halt> {
    let Some(first) = graph.nodes[root].best else { return Ok(Unfolded::default()) };
    // In the draft an end holds the number of a set in `ends`, so that equal steps compare equal.
    let (mut draft, mut ends) = (Test::default(), Store::<StateId>::new());
    let (mut branches_due, mut states_due) = (graph.outcomes(first).len() as u64, starts.len());
    let (may_cut, mut is_cut_short) = (!graph.nodes[root].is_full(), false);
    let (mut origins, mut moves) = (Store::<Origin>::new(), vec![first]);
    origins.intern(&starts.iter().map(|&start| (start, start)).collect::<Vec<_>>())?;
    while let Some(&best) = moves.get(draft.steps.len()) {
        let input = graph.moves[best].input;
        let parts = advance(graph.machine, origins.get(draft.steps.len()), input);
        let mut branches = Vec::new();
        for ((output, part), outcome) in parts.into_iter().zip(graph.outcomes(best)) {
            work.spend(if may_cut { 0 } else { part.len() })?;
            let mut following = graph.nodes[outcome].best;
            if let Some(new) = following.filter(|_| origins.find(&part).is_none()) {
                let due =
                    (branches_due + graph.outcomes(new).len() as u64, states_due + part.len());
                if may_cut && (due.0 > MAX_TEST_BRANCHES || due.1 > MAX_PARTIAL_TEST_STATES) {
                    (following, is_cut_short) = (None, true);
                } else {
                    Limit::TestSize.check(due.0, MAX_TEST_BRANCHES)?;
                    (branches_due, states_due) = due;
                    moves.push(new);
                }
            }
            let next = match following {
                Some(_) => Next::Step(origins.intern(&part)?),
                None => {
                    let mut starts: Vec<StateId> = part.iter().map(|origin| origin.0).collect();
                    starts.dedup();
                    Next::End(StateId::new(ends.intern(&starts)?))
                }
            };
            branches.push((output, next));
        }
        draft.steps.push(Step { input, branches });
    }

    let (mut test, numbers) = share_equal_steps(draft);
    let mut shared_ends = SharedEnds::default();
    for (number, step) in test.steps.iter_mut().enumerate() {
        for (output, next) in &mut step.branches {
            if let Next::End(end) = *next {
                *next = shared_ends.end(number, *output, ends.get(end.index()));
            }
        }
    }
    let mut possible = vec![Vec::new(); test.steps.len()];
    for (drafted, number) in numbers.into_iter().enumerate() {
        possible[number].extend(origins.get(drafted).iter().map(|origin| origin.1));
    }
    for states in &mut possible {
        states.sort_unstable();
        states.dedup();
    }
    Ok(Unfolded { test, shared_ends, possible, is_cut_short })
}

/// What is possible after each output that an input can get, all sorted.
pub(super) fn advance(
    machine: &Machine,
    origins: &[Origin],
    input: InputId,
) -> Vec<(OutputId, Vec<Origin>)> {
    let answers = origins.iter().flat_map(|&(start, state)| {
        machine.answers(state, input).iter().map(move |edge| (edge.output, (start, edge.target)))
    });
    let mut answers: Vec<(OutputId, Origin)> = answers.collect();
    answers.sort_unstable();
    answers.dedup();
    let parts = answers.chunk_by(|a, b| a.0 == b.0);
    parts.map(|part| (part[0].0, part.iter().map(|answer| answer.1).collect())).collect()
}
