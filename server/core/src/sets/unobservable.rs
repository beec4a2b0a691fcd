//! Decides the pairs of a non-observable machine that its observable part cannot home.
//!
//! Here an answer can take a pair to more than two states, so pairs alone cannot show that one is
//! homing. They can show that it is not: call a set of pairs *hopeless* if, from each of them, every
//! input has an answer that leaves one of them possible, whatever else it leaves. The greatest such
//! set is found first. The other pairs go to the game one by one until the budget ends, which it does
//! where there are hundreds of thousands of them.

use super::game::SetGame;
use super::rules::Rules;
use crate::limits::{Budget, Cancel, Error};
use crate::machine::Machine;
use crate::pairs::{LOOKUPS_PER_WORK, Pair, PairFacts, PairSet, SearchedPairs, Triangle, pairs_of};
use crate::split::Splitter;
use crate::work::{Halt, Work, unless_exhausted};

/// Adds what the search finds to the facts.
pub(crate) fn search_pairs(
    mut facts: PairFacts,
    budget: Budget,
    cancel: &Cancel,
) -> Result<PairFacts, Error> {
    let (machine, candidates) = (facts.machine(), facts.observable().non_homing());
    if machine.is_observable() || candidates.is_empty() {
        return Ok(facts);
    }
    let hopeless = hopeless_pairs(machine, candidates, &mut Work::new(budget.0, cancel));
    let (mut table, mut count) = match unless_exhausted(hopeless)? {
        Some(found) => found,
        None => (Triangle::empty(machine.state_count())?, 0),
    };
    // The game reads the hopeless pairs from the facts, and so never opens a set that holds one.
    facts.searched.non_homing = PairSet::from_table(table.clone(), count);

    let mut game = SetGame::new(Rules::home(&facts));
    let mut work = Work::new(budget.0, cancel);
    let mut searched = SearchedPairs::default();
    for pair in
        facts.observable().non_homing().pairs().filter(|&it| !facts.non_homing().contains(it))
    {
        let Some(is_won) = unless_exhausted(game.wins(&pair, &mut work))? else { break };
        if is_won {
            searched.homing.insert(pair);
        } else {
            table.insert(pair);
            count += 1;
        }
    }
    (searched.winning_inputs, searched.lost_sets) = (game.winning_inputs(), game.lost_sets());
    searched.non_homing = PairSet::from_table(table, count);
    facts.searched = searched;
    Ok(facts)
}

/// The greatest hopeless set of `candidates`, and its size. Pairs are struck off until none can be.
fn hopeless_pairs(
    machine: &Machine,
    candidates: &PairSet,
    work: &mut Work,
) -> Result<(Triangle, u64), Halt> {
    work.spend(candidates.len() as usize)?;
    let mut left: Vec<Pair> = candidates.pairs().collect();
    let mut hopeless = Triangle::empty(machine.state_count())?;
    left.iter().for_each(|&pair| hopeless.insert(pair));
    let mut splitter = Splitter::default();
    loop {
        let mut kept = Vec::with_capacity(left.len());
        for &pair in &left {
            if has_way_out(machine, pair, &hopeless, &mut splitter, work)? {
                hopeless.remove(pair);
            } else {
                kept.push(pair);
            }
        }
        if kept.len() == left.len() {
            return Ok((hopeless, kept.len() as u64));
        }
        left = kept;
    }
}

/// Whether some input is sure to leave no pair that is still taken for hopeless.
fn has_way_out(
    machine: &Machine,
    pair: Pair,
    hopeless: &Triangle,
    splitter: &mut Splitter,
    work: &mut Work,
) -> Result<bool, Halt> {
    for input in machine.defined_inputs(pair[0]) {
        if !splitter.split(machine, &pair, input, work)? {
            continue;
        }
        let mut parts = splitter.parts().map(|(_, states)| states);
        work.spend(parts.clone().map(|states| states.len().pow(2) / LOOKUPS_PER_WORK).sum())?;
        if !parts.any(|states| pairs_of(states).any(|next| hopeless.contains(next))) {
            return Ok(true);
        }
    }
    Ok(false)
}
