//! The last resort: a new input that tells states apart, with as few outputs as can be found.
//!
//! It starts with one output, and gives different ones only to states that are still confused. That
//! is greedy graph colouring, in which each round's analysis adds the edges that are still needed.

use rustc_hash::FxHashMap;

use super::edit::Edit;
use super::trial::trial;
use crate::analysis::Analysis;
use crate::ids::StateId;
use crate::limits::{Cancel, Error};
use crate::verdict::Verdict;
use crate::work::unless_too_large;

/// Each round looks at this many times as many confused pairs, up to a number that sorts quickly.
const GROWTH: usize = 8;
const MAX_PAIRS_IN_A_ROUND: usize = 1 << 17;
/// Six rounds reach that number, and as many again nearly always finish the job.
const MAX_ROUNDS: usize = 12;

pub(super) fn status_input(
    analysis: &Analysis,
    tries: usize,
    cancel: &Cancel,
) -> Result<Option<Edit>, Error> {
    let machine = analysis.machine();
    let mut answers = vec![0; machine.state_count()];
    let mut must_differ: FxHashMap<StateId, Vec<StateId>> = FxHashMap::default();
    let mut confused = pairs_to_part(analysis, 1, cancel)?;
    for round in 1..=MAX_ROUNDS.min(tries) {
        for [a, b] in confused {
            must_differ.entry(a).or_default().push(b);
            let others = must_differ.entry(b).or_default();
            others.push(a);
            if answers[a.index()] == answers[b.index()] {
                let is_free =
                    |answer: &usize| others.iter().all(|other| answers[other.index()] != *answer);
                answers[b.index()] = (0..=others.len()).find(is_free).unwrap_or(others.len());
            }
        }
        let edit = Edit::AddStatus(answers.clone());
        let Some(edited) = trial(machine, &edit, cancel)? else { return Ok(None) };
        if edited.verdict() == Verdict::Homing {
            return Ok(Some(edit));
        }
        // One pair may be the cause of all, so begin with few.
        // A search that has few tries cannot afford that, and looks at a pair for each state.
        let pairs = GROWTH.saturating_pow(round as u32).min(MAX_PAIRS_IN_A_ROUND);
        let least = if tries < MAX_ROUNDS { answers.len() } else { 0 };
        confused = pairs_to_part(&edited, pairs.max(least), cancel)?;
    }
    // An output for each state always works.
    Ok(Some(Edit::AddStatus((0..answers.len()).collect())))
}

/// At most `most` non-homing pairs, or where there are none, pairs from the sets of the witness.
fn pairs_to_part(
    analysis: &Analysis,
    most: usize,
    cancel: &Cancel,
) -> Result<Vec<[StateId; 2]>, Error> {
    if analysis.non_homing_pair_count() > 0 {
        return Ok(analysis.non_homing_pairs(most));
    }
    let witness = unless_too_large(analysis.witness_unless(cancel))?.flatten();
    let nodes = witness.iter().flat_map(|witness| &witness.nodes);
    Ok(nodes.flat_map(|node| node.states.as_chunks().0).copied().take(most).collect())
}
