//! The definitions, played out in full. Sets of states are bit masks.

use std::collections::{BTreeMap, BTreeSet};

use homing_core::*;

pub(crate) fn mask(states: &[StateId]) -> usize {
    states.iter().map(|state| 1 << state.index()).sum()
}

/// The set after each output, or `None` if the input is undefined somewhere.
pub(crate) fn successors(machine: &Machine, set: usize, input: InputId) -> Option<Vec<usize>> {
    let mut after = vec![0; machine.output_count()];
    let mut defined = 0;
    for transition in
        machine.transitions().filter(|t| t.input == input && set >> t.source.index() & 1 == 1)
    {
        defined |= 1 << transition.source.index();
        after[transition.output.index()] |= 1 << transition.target.index();
    }
    after.retain(|&set| set != 0);
    (defined == set).then_some(after)
}

fn is_done(set: usize, goto: Option<StateId>) -> bool {
    set == 0 || goto.map_or(set.count_ones() == 1, |goto| set == 1 << goto.index())
}

/// Every set's least height.
pub(crate) fn heights(machine: &Machine, goto: Option<StateId>) -> Vec<Option<usize>> {
    let sets = 0..1usize << machine.state_count();
    let moves: Vec<Vec<Vec<usize>>> = sets
        .clone()
        .map(|set| machine.inputs().filter_map(|input| successors(machine, set, input)).collect())
        .collect();
    let mut heights: Vec<_> = sets.clone().map(|set| is_done(set, goto).then_some(0)).collect();
    for height in 1.. {
        let is_won = |&set: &usize| {
            heights[set].is_none()
                && moves[set].iter().any(|after| after.iter().all(|&next| heights[next].is_some()))
        };
        let won: Vec<usize> = sets.clone().filter(is_won).collect();
        if won.is_empty() {
            break;
        }
        won.into_iter().for_each(|set| heights[set] = Some(height));
    }
    heights
}

/// The length of the shortest fixed sequence, or `Err` for the few machines that would take minutes.
pub(crate) fn preset_length(machine: &Machine, goal: &Goal) -> Result<Option<usize>, ()> {
    let mut level = vec![BTreeSet::from([mask(&goal.states)])];
    let mut seen: BTreeSet<_> = level.iter().cloned().collect();
    for length in 0.. {
        if level.iter().any(|family| family.iter().all(|&set| is_done(set, goal.goto))) {
            return Ok(Some(length));
        }
        let apply = |family: &BTreeSet<usize>, input| {
            let after: Option<Vec<_>> =
                family.iter().map(|&set| successors(machine, set, input)).collect();
            after.map(|after| after.into_iter().flatten().collect::<BTreeSet<_>>())
        };
        let next = level
            .iter()
            .flat_map(|family| machine.inputs().filter_map(move |input| apply(family, input)));
        level = next.filter(|family| seen.insert(family.clone())).collect();
        if level.is_empty() {
            break;
        }
        if seen.len() > 3_000 {
            return Err(());
        }
    }
    Ok(None)
}

pub(crate) fn is_avoided(goal: &Goal, t: Transition) -> bool {
    goal.avoided_inputs.contains(&t.input)
        || t.source != t.target && goal.avoided_states.contains(&t.target)
}

/// The machine without each input of a state that can do what the goal avoids.
pub(crate) fn allowed(machine: &Machine, goal: &Goal) -> Machine {
    let avoided = machine.transitions().filter(|&t| is_avoided(goal, t));
    let banned: BTreeSet<_> = avoided.map(|t| (t.source, t.input)).collect();
    let kept = machine.transitions().filter(|t| !banned.contains(&(t.source, t.input)));
    Machine::new(machine.state_count(), machine.input_count(), machine.output_count(), kept)
        .unwrap()
}

/// The least height of a test for the goal, or `Err` as for [`preset_length`].
pub(crate) fn least_height(machine: &Machine, goal: &Goal) -> Result<Option<usize>, ()> {
    let machine = allowed(machine, goal);
    let adaptive = heights(&machine, goal.goto)[mask(&goal.states)];
    if goal.preset && adaptive.is_some() { preset_length(&machine, goal) } else { Ok(adaptive) }
}

/// The least height of each homing pair of an observable machine, by whole rounds.
pub(crate) fn pair_heights(machine: &Machine) -> BTreeMap<[StateId; 2], u32> {
    let mut left: Vec<[StateId; 2]> = machine
        .states()
        .flat_map(|a| machine.states().map(move |b| [a, b]))
        .filter(|[a, b]| a < b)
        .collect();
    let mut heights = BTreeMap::new();
    for height in 1.. {
        let settles = |[a, b]: [StateId; 2], input| {
            let (first, second) = (machine.answers(a, input), machine.answers(b, input));
            let is_settled = |x: &Edge, y: &Edge| {
                x.output != y.output
                    || x.target == y.target
                    || heights.contains_key(&[x.target.min(y.target), x.target.max(y.target)])
            };
            !first.is_empty()
                && !second.is_empty()
                && first.iter().all(|x| second.iter().all(|y| is_settled(x, y)))
        };
        let won: Vec<_> = left
            .extract_if(.., |&mut pair| machine.inputs().any(|input| settles(pair, input)))
            .collect();
        if won.is_empty() {
            break;
        }
        heights.extend(won.into_iter().map(|pair| (pair, height)));
    }
    heights
}

/// Whether the test meets the goal, by walking every run.
pub(crate) fn is_valid(machine: &Machine, goal: &Goal, test: &Test) -> bool {
    if test.steps.is_empty() {
        return is_done(mask(&goal.states), goal.goto);
    }
    let mut sequences = BTreeSet::new();
    let mut runs: Vec<(usize, StateId, Vec<InputId>)> =
        goal.states.iter().map(|&state| (0, state, Vec::new())).collect();
    while let Some((step, state, mut inputs)) = runs.pop() {
        let step = &test.steps[step];
        inputs.push(step.input);
        if machine.answers(state, step.input).is_empty() {
            return false;
        }
        for edge in machine.answers(state, step.input) {
            match step.branches.iter().find(|branch| branch.0 == edge.output) {
                _ if is_avoided(goal, edge.from(state)) => return false,
                Some(&(_, Next::Step(next))) => runs.push((next, edge.target, inputs.clone())),
                Some(&(_, Next::End(end)))
                    if end == edge.target && goal.goto.is_none_or(|goto| goto == end) =>
                {
                    sequences.insert(inputs.clone());
                }
                _ => return false,
            }
        }
    }
    !goal.preset || sequences.len() < 2
}
