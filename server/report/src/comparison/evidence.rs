//! Whether two machines that gave the same answers could have given different ones.
//!
//! Only shared inputs are compared. So two machines with nothing in common have the same traces,
//! and so do any two statecharts without actions.

use homing_core::{InputId, Transition};
use homing_syntax::Model;
use serde::Serialize;

/// Why a comparison is undecided.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Undecided {
    Budget,
    /// No input is shared, or none that can be applied at the start.
    NoSharedInput,
    /// Each shared input gets the silent output, in every state that those inputs lead to.
    NoOutput,
}

/// What is lacking, given two machines with the same traces. `is_shared` is by the first's inputs.
pub(super) fn lack_of_evidence(
    [first, second]: [&Model; 2],
    is_shared: &[bool],
) -> Option<Undecided> {
    let needs_evidence = !(is_shared.contains(&true) && are_written_alike(first, second));
    lack_of_own_evidence(first, is_shared).filter(|_| needs_evidence)
}

/// What is lacking in the runs that one machine makes on the shared inputs.
pub(super) fn lack_of_own_evidence(model: &Model, is_shared: &[bool]) -> Option<Undecided> {
    let (machine, shared_count) = (&model.machine, is_shared.iter().filter(|&&it| it).count());
    let mut is_reached = vec![false; machine.state_count()];
    let mut waiting = model.reset_states().to_vec();
    let (mut has_step, mut has_gap) = (false, false);
    while let Some(state) = waiting.pop() {
        if std::mem::replace(&mut is_reached[state.index()], true) {
            continue;
        }
        let edges = machine.edges(state).iter().filter(|edge| is_shared[edge.input.index()]);
        if edges.clone().any(|edge| !model.is_silent(edge.output)) {
            return None;
        }
        let mut defined: Vec<InputId> = edges.clone().map(|edge| edge.input).collect();
        defined.dedup();
        has_step |= !defined.is_empty();
        has_gap |= defined.len() < shared_count;
        waiting.extend(edges.map(|edge| edge.target));
    }
    match (has_step, has_gap) {
        (false, _) => Some(Undecided::NoSharedInput),
        // Silent machines that leave the same inputs undefined could have differed in that.
        (true, true) => None,
        (true, false) => Some(Undecided::NoOutput),
    }
}

/// Whether both have the same starts and transitions by name, which needs no output to show.
fn are_written_alike(first: &Model, second: &Model) -> bool {
    let state = |state| second.find_state(first.state_name(state));
    let is_in_second = |it: Transition| {
        let input = second.find_input(first.input_name(it.input))?;
        let output = second.find_output(first.output_name(it.output))?;
        let (answers, target) =
            (second.machine.answers(state(it.source)?, input), state(it.target)?);
        answers.iter().find(|edge| (edge.output, edge.target) == (output, target))
    };
    let [starts, other_starts] = [first, second].map(Model::reset_states);
    first.machine.transition_count() == second.machine.transition_count()
        && starts.len() == other_starts.len()
        && starts.iter().all(|&it| state(it).is_some_and(|it| other_starts.contains(&it)))
        && first.machine.transitions().all(|it| is_in_second(it).is_some())
}
