//! Plain answers, from the list of transitions alone.

use std::collections::BTreeSet;

use homing_core::*;

pub(crate) type States = BTreeSet<StateId>;

pub(crate) fn step(machine: &Machine, from: &States, input: InputId, output: OutputId) -> States {
    let fits =
        |it: &Transition| from.contains(&it.source) && (it.input, it.output) == (input, output);
    machine.transitions().filter(fits).map(|it| it.target).collect()
}

pub(crate) fn after(machine: &Machine, from: &States, trace: &[(InputId, OutputId)]) -> States {
    trace
        .iter()
        .fold(from.clone(), |states, &(input, output)| step(machine, &states, input, output))
}

pub(crate) fn all_define(machine: &Machine, states: &States, input: InputId) -> bool {
    states
        .iter()
        .all(|&state| machine.transitions().any(|it| (it.source, it.input) == (state, input)))
}

/// Whether some run of `system` on inputs that the machine defines is none of the machine's.
pub(crate) fn can_fail(
    machine: &Machine,
    possible: States,
    system: &Machine,
    start: StateId,
) -> bool {
    let (mut seen, mut open) = (BTreeSet::new(), vec![(possible, start)]);
    while let Some((possible, state)) = open.pop() {
        if possible.is_empty() {
            return true;
        }
        if !seen.insert((possible.clone(), state)) {
            continue;
        }
        for input in machine.inputs().filter(|&input| all_define(machine, &possible, input)) {
            let answers = system.answers(state, input);
            if answers.is_empty() {
                return true;
            }
            open.extend(
                answers.iter().map(|it| (step(machine, &possible, input, it.output), it.target)),
            );
        }
    }
    false
}

pub(crate) fn trace_of(run: &[Transition]) -> Vec<(InputId, OutputId)> {
    run.iter().map(|it| (it.input, it.output)).collect()
}

/// The transitions that are, at some step, the only one in any run that gives this trace.
pub(crate) fn surely_taken(
    machine: &Machine,
    starts: &States,
    trace: &[(InputId, OutputId)],
) -> Vec<Transition> {
    let mut taken = Vec::new();
    let mut before = starts.clone();
    for (index, &(input, output)) in trace.iter().enumerate() {
        let fits = |it: &Transition| {
            before.contains(&it.source)
                && (it.input, it.output) == (input, output)
                && !after(machine, &[it.target].into(), &trace[index + 1..]).is_empty()
        };
        if let [only] = machine.transitions().filter(fits).collect::<Vec<_>>()[..] {
            taken.push(only);
        }
        before = step(machine, &before, input, output);
    }
    taken
}
