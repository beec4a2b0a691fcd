//! The last resort: a new input that tells states apart, with as few outputs as can be found.
//!
//! It starts with one output, and gives different ones only to states that are still confused.

use rustc_hash::FxHashMap;

use super::candidates::witness_within_limit;
use super::edit::Edit;
use super::trial::trial;
use crate::analysis::Analysis;
use crate::ids::StateId;
use crate::limits::{Cancel, Error};
use crate::verdict::Verdict;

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
    let mut confused = confused_pairs(analysis, 1, cancel)?;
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
        confused = confused_pairs(&edited, pairs.max(least), cancel)?;
    }
    // An output for each state always works.
    Ok(Some(Edit::AddStatus((0..answers.len()).collect())))
}

fn confused_pairs(
    analysis: &Analysis,
    most: usize,
    cancel: &Cancel,
) -> Result<Vec<[StateId; 2]>, Error> {
    if analysis.non_homing_pair_count() > 0 {
        return Ok(analysis.non_homing_pairs(most));
    }
    let nodes = witness_within_limit(analysis, cancel)?.map(|it| it.nodes).unwrap_or_default();
    let pairs = nodes.iter().flat_map(|node| node.states.chunks_exact(2));
    Ok(pairs.map(|pair| [pair[0], pair[1]]).take(most).collect())
}
