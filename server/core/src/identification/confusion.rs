//! Finds why a partial test leaves starts together, by replaying one run for each set of them.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::result::Confusion;
use super::unfold::{Origin, Unfolded};
use crate::ids::{InputId, OutputId, StateId};
use crate::limits::{Cancel, Error};
use crate::machine::Machine;
use crate::structure::Classes;
use crate::test_case::Next;

pub(super) fn confusions(
    machine: &Machine,
    classes: &Classes,
    starts: &[StateId],
    Unfolded { test, shared_ends, .. }: &Unfolded,
    cancel: &Cancel,
) -> Result<Vec<Confusion>, Error> {
    let mut found = Vec::new();
    if test.steps.is_empty() && starts.len() > 1 {
        found.push(replay(machine, classes, starts, &[], cancel)?);
    }
    let mut reached_by: Vec<Option<(usize, OutputId)>> = vec![None; test.steps.len()];
    let mut seen = FxHashSet::default();
    for (number, step) in test.steps.iter().enumerate() {
        for branch in &step.branches {
            let named = shared_ends.named_by(number, branch);
            if let Next::Step(next) = branch.1 {
                reached_by[next].get_or_insert((number, branch.0));
            } else if named.len() > 1 && seen.insert(named) {
                let back = std::iter::successors(Some((number, branch.0)), |it| reached_by[it.0]);
                let mut run: Vec<_> =
                    back.map(|(step, output)| (test.steps[step].input, output)).collect();
                run.reverse();
                found.push(replay(machine, classes, named, &run, cancel)?);
            }
        }
    }
    found.sort_by(|a, b| {
        (Reverse(a.starts.len()), &a.starts).cmp(&(Reverse(b.starts.len()), &b.starts))
    });
    Ok(found)
}

fn replay(
    machine: &Machine,
    classes: &Classes,
    starts: &[StateId],
    run: &[(InputId, OutputId)],
    cancel: &Cancel,
) -> Result<Confusion, Error> {
    let mut origins: Vec<Origin> = starts.iter().map(|&start| (start, start)).collect();
    let mut merged_by = Vec::new();
    for &(input, output) in run {
        cancel.check()?;
        // By class of target: the first start to get there, and the class that it came from.
        let mut arrivals: FxHashMap<usize, (StateId, usize)> = FxHashMap::default();
        for (start, state) in std::mem::take(&mut origins) {
            for edge in machine.answers(state, input).iter().filter(|edge| edge.output == output) {
                let this = (start, classes.class_of(state));
                let first = *arrivals.entry(classes.class_of(edge.target)).or_insert(this);
                if first.0 != this.0 && first.1 != this.1 && !merged_by.contains(&input) {
                    merged_by.push(input);
                }
                origins.push((start, edge.target));
            }
        }
        origins.sort_unstable();
        origins.dedup();
    }
    let mut left_in: Vec<StateId> = origins.into_iter().map(|origin| origin.1).collect();
    left_in.sort_unstable();
    left_in.dedup();
    let are_equivalent =
        starts.iter().all(|&it| classes.class_of(it) == classes.class_of(starts[0]));
    Ok(Confusion { starts: starts.to_vec(), are_equivalent, merged_by, left_in })
}
