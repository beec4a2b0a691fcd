//! Finds why a partial test leaves starts together, by replaying one run for each set of them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::position::{Origin, origins_of};
use super::result::Confusion;
use super::unfold::Unfolded;
use crate::ids::{InputId, OutputId, StateId};
use crate::limits::{Cancel, Error};
use crate::lists::{path_to, sorted_set};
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
    // Each step leads only to later ones, so the way to a step is known by the time that it is read.
    let (mut reached_by, mut seen) = (vec![None; test.steps.len()], FxHashSet::default());
    for (number, step) in test.steps.iter().enumerate() {
        for branch @ &(output, next) in &step.branches {
            let (edge, named) =
                ((number, (step.input, output)), shared_ends.named_by(number, branch));
            if let Next::Step(next) = next {
                reached_by[next].get_or_insert(edge);
            } else if named.len() > 1 && seen.insert(named) {
                found.push(replay(machine, classes, named, &path_to(edge, &reached_by), cancel)?);
            }
        }
    }
    found.sort_by(|a, b| b.starts.len().cmp(&a.starts.len()).then(a.starts.cmp(&b.starts)));
    Ok(found)
}

/// Follows `starts` along a run that they can all give.
fn replay(
    machine: &Machine,
    classes: &Classes,
    starts: &[StateId],
    run: &[(InputId, OutputId)],
    cancel: &Cancel,
) -> Result<Confusion, Error> {
    let (mut origins, mut merged_by) = (origins_of(starts), Vec::new());
    for &(input, output) in run {
        cancel.check()?;
        // By class of target: the first start to get there, and the class that it came from.
        let (mut arrivals, mut next) = (FxHashMap::default(), Vec::new());
        for Origin { start, state } in origins {
            let class = classes.class_of(state);
            for edge in machine.answers(state, input).iter().filter(|edge| edge.output == output) {
                let arrival = arrivals.entry(classes.class_of(edge.target));
                let (first_start, first_class) = *arrival.or_insert((start, class));
                // Starts that come from one class were lost before, so this input is not to blame.
                if first_start != start && first_class != class && !merged_by.contains(&input) {
                    merged_by.push(input);
                }
                next.push(Origin { start, state: edge.target });
            }
        }
        origins = sorted_set(next);
    }
    let left_in = sorted_set(origins.into_iter().map(|origin| origin.state));
    let are_equivalent =
        starts.iter().all(|&it| classes.class_of(it) == classes.class_of(starts[0]));
    Ok(Confusion { starts: starts.to_vec(), are_equivalent, merged_by, left_in })
}
