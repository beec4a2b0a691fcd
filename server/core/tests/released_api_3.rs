//! A program written against the third release of this crate. It is frozen: never edit it to make
//! it pass. With `released_api_inquiry.rs`, it names every item that this release added.

use std::sync::Arc;

use homing_core::conformance::LiveTest;
use homing_core::suite::{LikelyFaults, SuiteBuilder};
use homing_core::{
    Analysis, Budget, Cancel, Error, Goal, InputId, Limit, Machine, OutputId, PairStrategy,
    StateId, Transition,
};

/// Its one input takes every state to state 0.
fn resetting(states: usize) -> Result<Analysis, Error> {
    let (input, output, target) = (InputId::new(0), OutputId::new(0), StateId::new(0));
    let rows = (0..states).map(|it| Transition { source: StateId::new(it), input, output, target });
    Analysis::new(
        Arc::new(Machine::new(states, 1, 1, rows)?),
        Budget::default(),
        &Cancel::default(),
    )
}

#[test]
fn a_strategy_is_a_table_of_pairs() -> Result<(), Error> {
    let (states, cancel) = ([0, 1, 2].map(StateId::new), Cancel::default());
    let found: Option<PairStrategy> = resetting(3)?.pair_strategy(&Goal::home(states), &cancel)?;
    let strategy = found.unwrap();
    let (machine, bound): (&Machine, u64) = (strategy.machine(), strategy.max_inputs());
    assert!(machine.state_count() == 3 && (1..=2).contains(&bound));
    assert_eq!(strategy.input(states[2], states[1]), Some(InputId::new(0)));
    assert_eq!(strategy.input(states[1], states[1]), None);

    let too_large = resetting(PairStrategy::MAX_STATES + 1)?;
    let refusal = too_large.pair_strategy(&Goal::home(states), &cancel);
    assert!(matches!(refusal, Err(Error::Limit { limit: Limit::StrategyStates, .. })));
    Ok(())
}

/// A ring of states with one input, of which only the last state answers with output 1.
fn ring(states: usize, outputs: usize) -> Machine {
    let step = |state| Transition {
        source: StateId::new(state),
        input: InputId::new(0),
        output: OutputId::new(usize::from(outputs > 1 && state + 1 == states)),
        target: StateId::new((state + 1) % states),
    };
    Machine::new(states, 1, outputs, (0..states).map(step)).unwrap()
}

#[test]
fn likely_faults() {
    let (machine, start) = (Arc::new(ring(1, 1)), StateId::new(0));
    let mut faults = LikelyFaults::default().clone();
    faults.add_place(0_u32, [(start, InputId::new(0))]);
    faults.add_system(1_u32, ring(5, 2));
    let _: LiveTest<'_> = LiveTest::new(&machine, start).likely_faults(&faults);
    let builder: SuiteBuilder<'_> = SuiteBuilder::new(&machine, start).likely_faults(&faults);
    let suite = builder.build(&Cancel::default()).unwrap();
    assert!(suite.sequences().any(|inputs| inputs.len() == 5), "{faults:?}");
}
