//! The intersection of an observable machine with itself, which is followed but never built.
//!
//! Its nodes are the pairs of different states. A pair has an edge on an input and an output if both
//! states can give that output and then are still different. Any other answer homes the pair.
//!
//! A pair is not homing exactly if it lies in a *complete submachine*: a set of pairs that has, from
//! each of them and on every input, an edge into the set (Kushik and Yevtushenko's Proposition 3.1).

use crate::ids::{InputId, OutputId, StateId};
use crate::machine::{Edge, Machine};

/// Two different states, the smaller first.
pub(crate) type Pair = [StateId; 2];

#[inline]
pub(crate) fn ordered(a: StateId, b: StateId) -> Pair {
    [a.min(b), a.max(b)]
}

pub(crate) fn pair_count(states: usize) -> u64 {
    states as u64 * states.saturating_sub(1) as u64 / 2
}

/// The pairs of sorted `states`.
pub(crate) fn pairs_of(states: &[StateId]) -> impl Iterator<Item = Pair> {
    let highs = states.iter().enumerate();
    highs.flat_map(move |(index, &high)| states[..index].iter().map(move |&low| [low, high]))
}

/// Whether two states' answers to one input share an output that leads to a pair that is `open`.
#[inline]
pub(super) fn has_edge_into(
    first: &[Edge],
    second: &[Edge],
    mut open: impl FnMut(Pair) -> bool,
) -> bool {
    // Both lists are sorted by output and have each output once, so they are merged as in a merge sort.
    let (mut x, mut y) = (0, 0);
    while let (Some(a), Some(b)) = (first.get(x), second.get(y)) {
        if a.output == b.output && a.target != b.target && open(ordered(a.target, b.target)) {
            return true;
        }
        x += usize::from(a.output <= b.output);
        y += usize::from(b.output <= a.output);
    }
    false
}

/// Visits the pairs that the pair's edges on one input lead to.
#[inline]
pub(crate) fn for_successors_on(
    machine: &Machine,
    [a, b]: Pair,
    input: InputId,
    mut visit: impl FnMut(Pair),
) {
    has_edge_into(machine.answers(a, input), machine.answers(b, input), |next| {
        visit(next);
        false
    });
}

/// The first input that *settles* the pair: both states define it, and no edge on it leads to a
/// pair that is `open`.
#[inline]
pub(super) fn settling_input(
    machine: &Machine,
    [a, b]: Pair,
    mut open: impl FnMut(Pair) -> bool,
) -> Option<InputId> {
    machine.answer_groups(a).find_map(|first| {
        let second = machine.answers(b, first[0].input);
        (!second.is_empty() && !has_edge_into(first, second, &mut open)).then_some(first[0].input)
    })
}

/// The pair that is left after `input` and `output`, unless they home it.
pub(crate) fn successor(
    machine: &Machine,
    pair: Pair,
    input: InputId,
    output: OutputId,
) -> Option<Pair> {
    let [a, b] = pair.map(|state| {
        with_output(machine.answers(state, input), output).first().map(|edge| edge.target)
    });
    Some(ordered(a?, b?)).filter(|[a, b]| a != b)
}

/// The part of one input's sorted answers that gives `output`.
#[inline]
pub(super) fn with_output(answers: &[Edge], output: OutputId) -> &[Edge] {
    let answers = &answers[answers.partition_point(|edge| edge.output < output)..];
    &answers[..answers.partition_point(|edge| edge.output == output)]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::machine_of;

    #[test]
    fn a_pair_goes_on_only_where_both_give_the_output_and_stay_apart() {
        let (input, [a, b, c]) = (InputId::new(0), [0, 1, 2].map(StateId::new));
        let rows = [[0, 0, 0, 2], [1, 0, 0, 0], [0, 0, 1, 2], [1, 0, 1, 2], [0, 0, 2, 1]];
        let machine = machine_of([3, 1, 3], rows);
        let after =
            [0, 1, 2].map(|output| successor(&machine, [a, b], input, OutputId::new(output)));
        assert_eq!(after, [Some([a, c]), None, None]);
    }
}
