//! What is refused, and the edges of what is not.

use homing_core::suite::*;
use homing_core::*;

use crate::machines::{START, Table};

fn ring(states: usize, inputs: usize) -> Machine {
    Table::from_fn(states, inputs, |state, _| Some((state, (state + 1) % states))).machine()
}

#[test]
fn jobs_over_a_limit_are_refused() {
    let refusal = |machine: Machine, extra| {
        SuiteBuilder::new(&machine, START)
            .extra_states(extra)
            .build(&Cancel::default())
            .unwrap_err()
    };
    assert_eq!(refusal(ring(3, 10), 6), SuiteError::TooManyPaths);
    assert_eq!(refusal(ring(3, 1), usize::MAX), SuiteError::TooManyExtraStates);
    assert_eq!(refusal(ring(MAX_SUITE_STATES + 1, 1), 0), SuiteError::TooManyStates);
}

#[test]
fn only_reachable_states_must_be_deterministic() {
    let [calm, wild] = [0, 1].map(StateId::new);
    let input = InputId::new(0);
    let transitions = [(calm, 0), (wild, 0), (wild, 1)].map(|(source, output)| Transition {
        source,
        input,
        output: OutputId::new(output),
        target: calm,
    });
    let machine = Machine::new(2, 1, 2, transitions).unwrap();
    let build = |start| SuiteBuilder::new(&machine, start).build(&Cancel::default());
    assert_eq!(build(calm).unwrap().input_count(), 1);
    assert_eq!(build(wild), Err(SuiteError::Nondeterministic { state: wild, input }));
    assert_eq!(build(StateId::new(2)), Err(Error::UnknownId.into()));
}

#[test]
fn a_machine_without_inputs_needs_no_sequence() {
    let machine = ring(1, 0);
    let (builder, cancel) = (SuiteBuilder::new(&machine, START), Cancel::default());
    for suite in [builder.extra_states(1).build(&cancel), builder.checking_sequence(&cancel)] {
        let suite = suite.unwrap();
        assert_eq!((suite.sequences().len(), suite.is_complete()), (0, true));
    }
}

#[test]
fn the_work_reports_its_progress_and_can_be_cancelled() {
    let (machine, cancel, progress) = (ring(30, 5), Cancel::default(), Progress::default());
    let builder = SuiteBuilder::new(&machine, START).budget(Budget(100_000)).progress(&progress);
    builder.build(&cancel).unwrap();
    assert_eq!(progress.percent(), 100);
    cancel.cancel();
    assert_eq!(builder.build(&cancel), Err(Error::Cancelled.into()));
    assert_eq!(builder.checking_sequence(&cancel), Err(Error::Cancelled.into()));
}
