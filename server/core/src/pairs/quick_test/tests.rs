//! The search on machines that are small enough for the table to judge it.

use fastrand::Rng;

use super::*;
use crate::check::check_test;
use crate::goal::Goal;
use crate::ids::OutputId;
use crate::pairs::fixpoint::Fixpoint;
use crate::testing::machine_of;

/// An observable machine. Inputs that permute the states make pursuits, and pairs that fail.
fn random_machine(random: &mut Rng) -> Machine {
    let [states, inputs, outputs] = [random.usize(2..14), random.usize(1..5), random.usize(1..4)];
    let (undefined, another_output) = (random.usize(..2) * 5, random.usize(..3) * 20);
    let mut rows = Vec::new();
    for input in 0..inputs {
        let mut targets: Vec<usize> = (0..states).collect();
        random.shuffle(&mut targets);
        let strays = [0, 10, 100][random.usize(..3)];
        for (source, &permuted) in targets.iter().enumerate() {
            let is_defined = random.usize(..100) >= undefined;
            for output in (0..outputs).filter(|_| is_defined) {
                let is_stray = random.usize(..100) < strays;
                let target = if is_stray { random.usize(..states) } else { permuted };
                if output == 0 || random.usize(..100) < another_output {
                    rows.push([source, input, output, target]);
                }
            }
        }
    }
    machine_of([states, inputs, outputs], rows)
}

fn find(machine: &Machine, allowance: u64) -> Option<QuickTest> {
    QuickTest::find(machine, &Vec::from_iter(machine.states()), allowance, &Cancel::default())
        .unwrap()
}

/// Panics if following the inputs can lead from a set back to it.
fn follow(
    machine: &Machine,
    inputs: &FxHashMap<Vec<StateId>, InputId>,
    set: &[StateId],
    is_finished: &mut FxHashMap<Vec<StateId>, bool>,
) {
    if set.len() == 1 || is_finished.get(set).inspect(|&&it| assert!(it)).is_some() {
        return;
    }
    is_finished.insert(set.to_vec(), false);
    for (_, next) in machine.successors(set, inputs[set]).unwrap() {
        follow(machine, inputs, &next, is_finished);
    }
    is_finished.insert(set.to_vec(), true);
}

#[test]
fn a_test_is_found_only_where_the_table_homes_every_pair_and_nearly_always_then() {
    let cancel = Cancel::default();
    let (mut found, mut not_homing, mut missed) = (0, 0, 0);
    for seed in 0..3_000 {
        let machine = random_machine(&mut Rng::with_seed(seed));
        let homes_every_pair = Fixpoint::run(&machine, &cancel).unwrap().survivors().1 == 0;
        let Some(quick) = find(&machine, u64::MAX) else {
            not_homing += usize::from(!homes_every_pair);
            missed += usize::from(homes_every_pair && machine.is_complete());
            continue;
        };
        assert!(homes_every_pair, "seed {seed}");
        let goal = Goal::home(machine.states());
        assert_eq!(check_test(&machine, &goal, &quick.test, &cancel).unwrap().fault, None);
        follow(&machine, &quick.winning_inputs(), &goal.states, &mut FxHashMap::default());
        assert!(find(&machine, 1).is_none());
        found += 1;
    }
    assert!(
        found > 500 && not_homing > 500 && missed < found / 10,
        "{found} {not_homing} {missed}"
    );
}

#[test]
fn the_lean_checker_agrees_with_the_full_one_on_damaged_tests() {
    let (cancel, mut verdicts) = (Cancel::default(), [0, 0]);
    for seed in 0..3_000 {
        let random = &mut Rng::with_seed(seed);
        let machine = random_machine(random);
        let Some(QuickTest { mut test, .. }) = find(&machine, u64::MAX) else { continue };
        let steps = test.steps.len();
        let step = &mut test.steps[random.usize(..steps)];
        let branch = random.usize(..step.branches.len());
        match random.usize(..5) {
            0 => step.input = InputId::new(random.usize(..machine.input_count())),
            1 => _ = step.branches.remove(branch),
            2 => step.branches[branch].1 = Next::Step(random.usize(..steps)),
            3 => step.branches[branch].1 = Next::End(StateId::new(random.usize(..2))),
            _ => step.branches.push((OutputId::new(machine.output_count()), Next::Step(steps - 1))),
        }
        let goal = Goal::home(machine.states());
        let is_valid = check_test(&machine, &goal, &test, &cancel).unwrap().fault.is_none();
        assert_eq!(is_homing_test(&machine, &goal.states, &test, &cancel), Ok(is_valid), "{seed}");
        verdicts[usize::from(is_valid)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 100), "{verdicts:?}");
}
