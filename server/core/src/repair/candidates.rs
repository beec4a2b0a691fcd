//! Edits that break an answer of the witness, or give the tester a way round it.

use rustc_hash::FxHashSet;

use super::edit::Edit;
use crate::analysis::Analysis;
use crate::ids::{InputId, OutputId, StateId};
use crate::limits::{Cancel, Error};
use crate::machine::{Machine, Transition};
use crate::witness::{Answer, Witness};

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
type Node = (Vec<StateId>, Vec<Answer>);

/// The kinds take turns, so that a search that is cut short has tried some of each.
pub(super) fn aimed_at_witness(
    analysis: &Analysis,
    pair: Option<[StateId; 2]>,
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
            // Last state first: it is more often the variant, and the first the ordinary case.
            let transitions: Vec<Transition> = machine
                .transitions_giving(&states, (*input, *output, next))
                .take(MAX_STATES)
                .collect();
            for &transition in transitions.iter().rev() {
                changes
                    .extend(outputs.iter().map(|&output| Edit::ChangeOutput(transition, output)));
                drops.extend(
                    (machine.answers(transition.source, *input).len() > 1)
                        .then_some(Edit::Drop(transition)),
                );
            }
        }
        let undefined = machine
            .inputs()
            .filter(|&input| answers.binary_search_by_key(&input, |answer| answer.0).is_err());
        definitions
            .extend(undefined.take(MAX_INPUTS).flat_map(|input| define(machine, &states, input)));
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

/// The machine's witness. One that is too large to build gives nothing to aim at.
pub(super) fn witness_within_limit(
    analysis: &Analysis,
    cancel: &Cancel,
) -> Result<Option<Witness>, Error> {
    match analysis.witness_unless(cancel) {
        Err(Error::Limit { .. }) => Ok(None),
        witness => witness,
    }
}

/// The asked pair, then the pairs that cause others to fail, then what these lead to.
fn witness_nodes(
    analysis: &Analysis,
    pair: Option<[StateId; 2]>,
    cancel: &Cancel,
) -> Result<Vec<Node>, Error> {
    let mut pairs: Vec<[StateId; 2]> = pair.into_iter().collect();
    pairs.extend(
        analysis.non_homing_pairs(MAX_CAUSES).into_iter().filter(|&cause| Some(cause) != pair),
    );
    if pairs.is_empty() {
        let Some(witness) = witness_within_limit(analysis, cancel)? else { return Ok(Vec::new()) };
        let nodes = witness.nodes.iter().enumerate().take(MAX_NODES);
        return Ok(nodes
            .map(|(number, node)| (node.states.clone(), witness.answers(number)))
            .collect());
    }
    let mut nodes = Vec::new();
    while let Some(&[a, b]) = pairs.get(nodes.len()).filter(|_| nodes.len() < MAX_NODES) {
        let answers = analysis.pair_witness_node(a, b).unwrap_or_default();
        for (_, _, next) in answers.iter().take(MAX_INPUTS) {
            pairs.extend(
                <[StateId; 2]>::try_from(&next[..]).ok().filter(|next| !pairs.contains(next)),
            );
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
    telling_outputs(machine, states, input)
        .into_iter()
        .map(|output| Edit::Define(staying(output)))
        .collect()
}

/// Whether pairing off the states' transitions in order shows that no run tells them apart.
fn behave_alike(machine: &Machine, pair: [StateId; 2]) -> bool {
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
            if (a.input, a.output) != (b.input, b.output) {
                return false;
            }
            let next = [a.target.min(b.target), a.target.max(b.target)];
            pending.extend((a.target != b.target && seen.insert(next)).then_some(next));
        }
    }
    true
}
