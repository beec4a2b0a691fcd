use homing_core::conformance::{PossibleStates, System, TestRun};
use homing_core::*;

use crate::machines::{Random, analyse, build};
use crate::reference::{States, all_define, step};
use crate::systems::Simulated;

#[test]
fn the_possible_states_are_those_of_all_runs_with_the_trace() {
    let mut random = Random::new(1);
    for _ in 0..500 {
        let machine = random.small_machine(6);
        let mut expected: States = random.subset(&machine).into_iter().collect();
        let mut possible = PossibleStates::new(&machine, expected.iter().rev().copied()).unwrap();
        for _ in 0..20 {
            let input = InputId::new(random.below(machine.input_count()));
            let output = OutputId::new(random.below(machine.output_count() + 1));
            assert_eq!(possible.allows(input), all_define(&machine, &expected, input));
            let next = step(&machine, &expected, input, output);
            assert_eq!(possible.expected(input).contains(&output), !next.is_empty());
            assert_eq!(possible.observe(input, output), !next.is_empty());
            expected = if next.is_empty() { expected } else { next };
            assert!(possible.states().iter().eq(&expected));
        }
    }
}

#[test]
fn ids_that_are_not_the_machines_are_refused() {
    let machine = build(1, 1, 1, [[0, 0, 0, 0]]);
    assert_eq!(PossibleStates::new(&machine, [StateId::new(1)]).err(), Some(Error::UnknownId));
    let mut possible = PossibleStates::new(&machine, machine.states()).unwrap();
    assert!(
        !possible.allows(InputId::new(1)) && !possible.observe(InputId::new(1), OutputId::new(0))
    );
}

#[test]
fn a_test_run_ends_in_the_systems_state_and_refuses_other_answers() {
    let (mut random, cancel, mut runs) = (Random::new(2), Cancel::default(), 0);
    for seed in 0..500 {
        let machine = random.small_machine(6);
        let (analysis, goal) = (analyse(&machine), Goal::home(machine.states()));
        let Derivation::Test(derived) = analysis.derive(&goal, &cancel).unwrap() else { continue };
        let start = PossibleStates::new(&machine, machine.states()).unwrap();
        let Ok(Ok(strategy)) = analysis.strategy(&goal, &cancel) else { panic!("no strategy") };
        for mut run in
            [TestRun::written(start.clone(), &derived.test), TestRun::on_the_fly(start, strategy)]
        {
            let state = StateId::new(random.below(machine.state_count()));
            let mut system = Simulated::new(&machine, state, seed);
            while let Some(input) = run.next_input(&cancel).unwrap() {
                let expected = run.possible().expected(input);
                let outputs = (0..=machine.output_count()).map(OutputId::new);
                assert!(!outputs.filter(|it| !expected.contains(it)).any(|it| run.observe(it)));
                assert!(run.observe(system.apply(input).unwrap()));
            }
            assert_eq!(run.possible().states(), [system.state]);
            runs += 1;
        }
    }
    assert!(runs > 300);
}
