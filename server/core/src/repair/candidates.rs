//! Edits that break an answer of the witness, or give the tester a way round it.
//!
//! A witness needs an answer to every usable input of each of its nodes. So it falls if one state
//! gives another output, if it loses that answer, or if a further input becomes usable and tells the
//! states apart. Two states that behave alike can also be merged, and then need no telling apart.

use rustc_hash::FxHashSet;

use super::edit::Edit;
use crate::analysis::Analysis;
use crate::ids::{InputId, OutputId, StateId};
use crate::limits::{Cancel, Error};
use crate::machine::{Machine, Transition};
use crate::pairs::{Pair, ordered};
use crate::witness::Answer;
use crate::work::unless_too_large;

/// The pairs that cause others to fail come first, and a few of them are enough to aim at.
const MAX_CAUSES: usize = 3;
/// A merge that takes more pairs than this to justify is no small edit.
const MAX_PAIRS_PER_STATE: usize = 4;
const SPARE_PAIRS: usize = 1_000;
/// How much of a witness is looked at: its first nodes, and of each the first states and inputs.
const MAX_NODES: usize = 8;
const MAX_STATES: usize = 4;
const MAX_INPUTS: usize = 32;

/// A set of states, and the answers that keep it in doubt.
type AnsweredSet = (Vec<StateId>, Vec<Answer>);

/// The kinds take turns, so that a search that is cut short has tried some of each.
pub(super) fn aimed_at_witness(
    analysis: &Analysis,
    pair: Option<Pair>,
    cancel: &Cancel,
) -> Result<Vec<Edit>, Error> {
    let machine = analysis.machine();
    let mut kinds: [Vec<Edit>; 4] = Default::default();
    for (states, answers) in witness_nodes(analysis, pair, cancel)? {
        let [merges, changes, drops, definitions] = &mut kinds;
        if let [into, from] = states[..]
            && behave_alike(machine, [into, from])
        {
            merges.push(Edit::Merge { from, into });
        }
        for (input, output, next) in answers.iter().take(MAX_INPUTS) {
            let outputs = telling_outputs(machine, &states, *input);
            let giving = machine.transitions_giving(&states, (*input, *output, next));
            // Last state first: it is more often the variant, and the first the ordinary case.
            for transition in Vec::from_iter(giving.take(MAX_STATES)).into_iter().rev() {
                changes.extend(outputs.iter().map(|&new| Edit::ChangeOutput(transition, new)));
                if machine.answers(transition.source, *input).len() > 1 {
                    drops.push(Edit::Drop(transition));
                }
            }
        }
        // The witness answers every input that all of the states define.
        let is_undefined = |input: &_| answers.binary_search_by_key(input, |&(it, ..)| it).is_err();
        for input in machine.inputs().filter(is_undefined).take(MAX_INPUTS) {
            definitions.extend(define(machine, &states, input));
        }
    }
    let longest = kinds.iter().map(Vec::len).max().unwrap_or(0);
    let mut edits = Vec::new();
    for edit in (0..longest).flat_map(|turn| kinds.iter().filter_map(move |kind| kind.get(turn))) {
        if !edits.contains(edit) {
            edits.push(edit.clone());
        }
    }
    Ok(edits)
}

/// The asked pair, then the pairs that cause others to fail, then what these lead to. Where no pair
/// is to blame, they are the first nodes of the machine's witness.
fn witness_nodes(
    analysis: &Analysis,
    pair: Option<Pair>,
    cancel: &Cancel,
) -> Result<Vec<AnsweredSet>, Error> {
    let causes = analysis.non_homing_pairs(MAX_CAUSES).into_iter().filter(|&it| Some(it) != pair);
    let mut pairs: Vec<Pair> = pair.into_iter().chain(causes).collect();
    if pairs.is_empty() {
        // A witness that is too large to build gives nothing to aim at.
        let witness = unless_too_large(analysis.witness_unless(cancel))?.flatten();
        let Some(witness) = witness else { return Ok(Vec::new()) };
        let node = |number: usize| (witness.nodes[number].states.clone(), witness.answers(number));
        return Ok((0..witness.nodes.len().min(MAX_NODES)).map(node).collect());
    }
    let mut nodes = Vec::new();
    while let Some(&[a, b]) = pairs.get(nodes.len()).filter(|_| nodes.len() < MAX_NODES) {
        let answers = analysis.pair_witness_node(a, b).unwrap_or_default();
        for (_, _, next) in answers.iter().take(MAX_INPUTS) {
            pairs.extend(Pair::try_from(&next[..]).ok().filter(|next| !pairs.contains(next)));
        }
        nodes.push((vec![a, b], answers));
    }
    Ok(nodes)
}

/// Outputs that none of the states gives to the input: one that other states do, and a new one.
fn telling_outputs(machine: &Machine, states: &[StateId], input: InputId) -> Vec<OutputId> {
    let outputs_of = |state| machine.answers(state, input).iter().map(|edge| edge.output);
    let given: FxHashSet<OutputId> = states.iter().flat_map(|&state| outputs_of(state)).collect();
    let known = machine.states().flat_map(outputs_of).find(|output| !given.contains(output));
    known.into_iter().chain([OutputId::new(machine.output_count())]).collect()
}

/// Ways to let the states that lack the input answer it and stay.
fn define(machine: &Machine, states: &[StateId], input: InputId) -> Vec<Edit> {
    let lacking: Vec<StateId> =
        states.iter().copied().filter(|&state| machine.answers(state, input).is_empty()).collect();
    let staying = |output| {
        lacking.iter().map(|&source| Transition { source, input, output, target: source }).collect()
    };
    telling_outputs(machine, states, input).into_iter().map(staying).map(Edit::Define).collect()
}

/// Whether pairing off the states' transitions in order shows that no run tells them apart.
fn behave_alike(machine: &Machine, pair: Pair) -> bool {
    let mut seen = FxHashSet::from_iter([pair]);
    let mut pending = vec![pair];
    while let Some([a, b]) = pending.pop() {
        let (first, second) = (machine.edges(a), machine.edges(b));
        if first.len() != second.len()
            || seen.len() > MAX_PAIRS_PER_STATE * machine.state_count() + SPARE_PAIRS
        {
            return false;
        }
        for (a, b) in first.iter().zip(second) {
            if a.label() != b.label() {
                return false;
            }
            let next = ordered(a.target, b.target);
            pending.extend((a.target != b.target && seen.insert(next)).then_some(next));
        }
    }
    true
}
