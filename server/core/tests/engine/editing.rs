//! An edited machine and its updated analysis, against a fresh start.

use std::collections::BTreeSet;
use std::fmt::Debug;
use std::sync::Arc;

use homing_core::*;

use crate::machines::{Random, Shape, build};

/// Enough for a small machine, and soon used up by a large one.
const BUDGET: Budget = Budget(20_000);

/// Changes some answers, or lets one state's inputs all stay or all be undefined.
fn edit(machine: &Machine, random: &mut Random) -> Machine {
    let any_state = |random: &mut Random| StateId::new(random.below(machine.state_count()));
    let (mut removed, mut added) = (Vec::new(), Vec::new());
    for _ in 0..random.pick(&[0, 1, 1, 1, 2]) {
        let (source, target) = (any_state(random), any_state(random));
        let row: Vec<_> = machine.edges(source).iter().map(|edge| edge.from(source)).collect();
        let input = InputId::new(random.below(machine.input_count()));
        let output = OutputId::new(random.below(machine.output_count()));
        match random.below(6) {
            0 => added.push(Transition { source, input, output, target }),
            // The state becomes a twin of the target, but for a shared successor.
            1 => {
                removed.extend(row);
                added.extend(machine.edges(target).iter().map(|edge| edge.from(source)));
            }
            2 => removed.extend(row),
            3 => removed.extend(row.into_iter().filter(|old| old.input == input)),
            _ if row.is_empty() => {}
            _ => {
                let old = random.pick(&row);
                removed.push(old);
                added.push(Transition { target, ..old });
            }
        }
    }
    let mut expected: BTreeSet<_> =
        machine.transitions().filter(|t| !removed.contains(t)).collect();
    expected.extend(&added);
    let edited = machine.edited(&removed, &added).unwrap();
    let (states, inputs, outputs) =
        (machine.state_count(), machine.input_count(), machine.output_count());
    assert!(edited == Machine::new(states, inputs, outputs, expected.iter().copied()).unwrap());
    edited
}

/// Every kind of answer that an analysis gives, in the order in which it gives them.
fn answers(analysis: &Analysis) -> impl PartialEq + Debug {
    let pairs = analysis.non_homing_pairs(20);
    let of_pair =
        |&[a, b]: &[StateId; 2]| (analysis.pair_witness(a, b, 10), analysis.non_homing_partners(a));
    let few = Goal::home(analysis.machine().states().take(3));
    (
        (analysis.verdict(), analysis.non_homing_pair_count(), analysis.undecided_pair_count()),
        pairs.iter().map(of_pair).collect::<Vec<_>>(),
        pairs,
        analysis.witness(),
        analysis.derive(&few, &Cancel::default()),
    )
}

fn check_edits(mut machine: Arc<Machine>, edits: usize, random: &mut Random, seed: u64) {
    let cancel = Cancel::default();
    let mut analysis = Analysis::new(machine.clone(), BUDGET, &cancel).unwrap();
    for _ in 0..edits {
        machine = Arc::new(edit(&machine, random));
        analysis = analysis.updated(machine.clone(), &cancel).unwrap();
        let fresh = Analysis::new(machine.clone(), BUDGET, &cancel).unwrap();
        assert_eq!(answers(&analysis), answers(&fresh), "seed {seed}");
        if machine.is_observable() {
            assert_eq!(analysis.max_pair_height(&cancel), fresh.max_pair_height(&cancel));
        }
    }
}

#[test]
fn edits_of_small_machines_give_a_fresh_analysis() {
    for seed in 0..300 {
        let mut random = Random::new(seed);
        check_edits(random.small_machine(7), 5, &mut random, seed);
    }
}

/// Only with thousands of states is a second check of some pairs cheaper than a fresh start.
#[test]
fn edits_of_large_machines_give_a_fresh_analysis() {
    for (seed, (undefined, another_target)) in (0..).zip([(0, 0), (1, 0), (0, 1)]) {
        let mut random = Random::new(seed);
        let shape = Shape {
            states: 2_500,
            inputs: 5,
            outputs: 6,
            undefined,
            another_output: 5,
            another_target,
            permuting: 0,
        };
        check_edits(random.machine(shape), 10, &mut random, seed);
    }
}

#[test]
fn an_edit_does_not_carry_a_machine_past_the_limit_of_the_pair_table() {
    let (states, cancel) = (110_000, Cancel::default());
    let machine = build(states, 1, states, (0..states).map(|state| [state, 0, state, state]));
    let analysis = Analysis::new(machine.clone(), BUDGET, &cancel).unwrap();
    let first = machine.transitions().next().unwrap();
    let partial = Arc::new(machine.edited(&[first], &[]).unwrap());
    let error = Analysis::new(partial.clone(), BUDGET, &cancel).err();
    assert!(matches!(error, Some(Error::Limit { limit: Limit::PairTable, .. })));
    assert_eq!(analysis.updated(partial, &cancel).err(), error);
    let stray = Transition { target: StateId::new(states), ..first };
    assert_eq!(machine.edited(&[], &[stray]), Err(Error::UnknownId));
}
