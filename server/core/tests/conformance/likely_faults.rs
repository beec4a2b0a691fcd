//! The runs that look for likely faults, before and after the suite.

use std::collections::BTreeSet;
use std::sync::Arc;

use homing_core::conformance::LiveTest;
use homing_core::suite::LikelyFaults;
use homing_core::*;

use crate::machines::{Random, Shape};
use crate::systems::{INITIAL, Simulated, with_change};

fn deterministic(random: &mut Random, states: usize, undefined: usize) -> Arc<Machine> {
    let (another_output, another_target, permuting) = (0, 0, 20);
    random.machine(Shape {
        states,
        inputs: 3,
        outputs: 2,
        undefined,
        another_output,
        another_target,
        permuting,
    })
}

/// A system with two copies of each state, and one wrong output in the second copy.
fn with_hidden_fault(machine: &Machine, random: &mut Random) -> Arc<Machine> {
    let (states, mut transitions) = (machine.state_count(), Vec::new());
    let second = |state: StateId| StateId::new(states + state.index());
    for it in machine.transitions() {
        for source in [it.source, second(it.source)] {
            let target = if random.below(4) == 0 { second(it.target) } else { it.target };
            transitions.push(Transition { source, target, ..it });
        }
    }
    let old = transitions[2 * random.below(transitions.len() / 2) + 1];
    let doubled = Machine::new(2 * states, machine.input_count(), 2, transitions).unwrap();
    with_change(&doubled, old, Transition { output: OutputId::new(1 - old.output.index()), ..old })
}

#[test]
fn a_listed_system_fails_exactly_if_some_run_shows_its_fault() {
    let (mut random, mut missed_unlisted) = (Random::new(21), 0);
    for seed in 0..200 {
        let machine = deterministic(&mut random, 5, if seed % 2 == 0 { 0 } else { 15 });
        let systems = [(); 3].map(|()| with_hidden_fault(&machine, &mut random));
        let mut faults = LikelyFaults::default();
        (0..).zip(&systems).for_each(|(rank, it)| faults.add_system(rank, Machine::clone(it)));
        let test = LiveTest::new(&machine, INITIAL).reset(true);
        for system in &systems {
            let fails =
                |test| Simulated::new(system, INITIAL, 0).tested_by(test).mismatch.is_some();
            let is_wrong = |it: &Transition| {
                let state = StateId::new(it.source.index() % machine.state_count());
                machine.answers(state, it.input)[0].output != it.output
            };
            let reached: BTreeSet<_> = system.reachable_from([INITIAL]).into_iter().collect();
            let shows =
                system.transitions().any(|it| reached.contains(&it.source) && is_wrong(&it));
            assert_eq!(fails(test.clone().likely_faults(&faults)), shows, "{machine:?} {system:?}");
            missed_unlisted += usize::from(shows && !fails(test.clone()));
        }
    }
    assert!(missed_unlisted > 0);
}

#[test]
fn no_list_fails_a_conforming_system_or_costs_it_a_proof() {
    let mut random = Random::new(22);
    for seed in 0..400 {
        let (machine, mut faults) = (random.small_machine(6), LikelyFaults::default());
        for rank in 0..6 {
            // Some of these ids are not the machine's.
            faults.add_place(
                rank / 2,
                [(StateId::new(random.below(8)), InputId::new(random.below(4)))],
            );
        }
        let limit = random.pick(&[None, Some(0), Some(12), Some(40)]);
        let test = LiveTest::new(&machine, INITIAL).reset(true).max_inputs(limit);
        let run = |test| Simulated::new(&machine, INITIAL, seed).tested_by(test);
        assert_eq!(
            run(test.clone().likely_faults(&faults)).complete_up_to,
            run(test.clone()).complete_up_to
        );
        let mut faults = faults.clone();
        faults.add_system(0, Machine::clone(&random.small_machine(6)));
        let report = Simulated::new(&machine, INITIAL, seed).tested_by(test.likely_faults(&faults));
        assert_eq!(report.mismatch, None, "{machine:?}");
    }
}

#[test]
fn places_are_tried_by_rank_and_first_of_all() {
    let mut random = Random::new(23);
    for _ in 0..20 {
        let machine = deterministic(&mut random, 12, 0);
        let reached = machine.reachable_from([INITIAL]);
        let [late, early] = [0, 1].map(|input| (random.pick(&reached), InputId::new(input)));
        let mut faults = LikelyFaults::default();
        faults.add_place(1, [late]);
        faults.add_place(0, [early]);
        let mut system = Simulated::new(&machine, INITIAL, 0);
        system.tested_by(LiveTest::new(&machine, INITIAL).reset(true).likely_faults(&faults));
        let (mut distance, mut near) = (0, BTreeSet::from([INITIAL]));
        while !near.contains(&early.0) {
            near = near.iter().flat_map(|&it| machine.edges(it)).map(|it| it.target).collect();
            distance += 1;
        }
        let step = system.runs[1][distance];
        assert_eq!((step.source, step.input), early);
    }
}
