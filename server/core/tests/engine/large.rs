//! The word-parallel paths, on machines whose sizes lie around word boundaries.

use std::sync::Arc;

use homing_core::*;

use crate::machines::{Random, Shape, analyse, build, checked_test};
use crate::reference;

const SIZES: [usize; 9] = [31, 63, 64, 65, 127, 128, 129, 192, 193];

fn check_pairs(machine: &Arc<Machine>, seed: u64) {
    let expected = reference::pair_heights(machine);
    let analysis = analyse(machine);
    let states = machine.state_count();
    assert_eq!(
        analysis.non_homing_pair_count() as usize,
        states * (states - 1) / 2 - expected.len(),
        "seed {seed}"
    );
    assert_eq!(
        analysis.max_pair_height(&Cancel::default()),
        Ok(expected.values().copied().max().unwrap_or(0)),
        "seed {seed}"
    );
    let without_table = analysis.max_pair_height(&Cancel::default());
    let table = analysis.pair_table(&Cancel::default()).unwrap();
    assert_eq!(analysis.max_pair_height(&Cancel::default()), without_table, "seed {seed}");
    for b in machine.states() {
        for a in machine.states().take(b.index()) {
            let height = expected.get(&[a, b]).copied();
            assert_eq!(
                (table.get(a, b).height, analysis.pair_verdict(a, b) == Verdict::Homing),
                (height, height.is_some()),
                "seed {seed}"
            );
        }
    }
    let all: Vec<StateId> = machine.states().collect();
    match analysis.witness().unwrap() {
        Some(witness) => check_witness(machine, &all, &witness).unwrap(),
        None => assert_eq!(analysis.non_homing_pair_count(), 0, "seed {seed}"),
    }
    if machine.is_complete() {
        let all_homing = expected.len() == states * (states - 1) / 2;
        let verdict = if all_homing { Verdict::Homing } else { Verdict::NotHoming };
        assert_eq!(analysis.verdict(), verdict, "seed {seed}");
    }
}

#[test]
fn pair_heights_agree_with_whole_rounds() {
    for seed in 0..90 {
        let mut random = Random::new(seed);
        let shape = Shape { another_target: 0, ..random.shape(SIZES[seed as usize % SIZES.len()]) };
        check_pairs(&random.machine(shape), seed);
    }
}

#[test]
fn rare_inputs_rare_outputs_and_wide_merges_agree_with_whole_rounds() {
    for seed in 0..27 {
        let mut random = Random::new(seed);
        let states = SIZES[seed as usize % SIZES.len()];
        let mut rows = Vec::new();
        for source in 0..states {
            let rare_output = if random.below(4) == 0 { 2 + random.below(40) } else { 0 };
            rows.push([source, 0, rare_output, random.below(states)]);
            rows.push([source, 1, 0, if random.below(3) == 0 { random.below(2) } else { source }]);
            rows.extend((random.below(2) == 0).then(|| [source, 1, 1, random.below(states)]));
            rows.push([source, 2 + random.below(40), random.below(2), random.below(states)]);
        }
        check_pairs(&build(states, 42, 42, rows), seed);
    }
}

/// Copies of a deterministic machine, whose transitions may cross over, so that some copies merge.
#[test]
fn partition_refinement_agrees_with_whole_rounds() {
    let (mut homing, mut not_homing) = (0, 0);
    for seed in 0..120 {
        let mut random = Random::new(seed);
        let (size, copies, crossing) =
            (random.pick(&[5, 21, 32, 43]), random.pick(&[1, 2, 3]), random.pick(&[0, 2, 30]));
        let original = Shape {
            states: size,
            inputs: 2,
            outputs: 2,
            undefined: 0,
            another_output: 0,
            another_target: 0,
            permuting: 50,
        };
        let mut rows = Vec::new();
        for t in random.machine(original).transitions() {
            for copy in 0..copies {
                let target_copy =
                    if random.below(100) < crossing { random.below(copies) } else { copy };
                rows.push([
                    t.source.index() + copy * size,
                    t.input.index(),
                    t.output.index(),
                    t.target.index() + target_copy * size,
                ]);
            }
        }
        let machine = build(size * copies, 2, 2, rows);
        check_pairs(&machine, seed);
        let (goal, cancel) = (Goal::home(machine.states().skip(1)), Cancel::default());
        let analysis = Analysis::new(machine.clone(), Budget(200_000), &cancel).unwrap();
        match analysis.derive(&goal, &cancel).unwrap() {
            Derivation::NotHoming(witness) => {
                check_witness(&machine, &goal.states, &witness).unwrap();
                not_homing += 1;
            }
            Derivation::Test(derived) => {
                assert_eq!(
                    check_test(&machine, &goal, &derived.test, &cancel).unwrap().fault,
                    None
                );
                homing += 1;
            }
            other => panic!("seed {seed}: {other:?}"),
        }
    }
    assert!(homing > 20 && not_homing > 20);
}

#[test]
fn tests_for_large_sets_pass_the_checker() {
    let mut checked = 0;
    for seed in 0..60 {
        let mut random = Random::new(seed);
        let shape = Shape {
            inputs: 4,
            undefined: random.pick(&[0, 0, 1]),
            another_output: random.pick(&[0, 10]),
            another_target: random.pick(&[0, 0, 1]),
            permuting: 30,
            ..random.shape(SIZES[seed as usize % SIZES.len()])
        };
        let machine = random.machine(shape);
        let analysis = Analysis::new(machine.clone(), Budget(200_000), &Cancel::default()).unwrap();
        let goal =
            Goal::home(random.subset(&machine)).preset(machine.is_deterministic() && seed % 2 == 0);
        match analysis.derive(&goal, &Cancel::default()) {
            Ok(Derivation::Test(derived)) => {
                assert_eq!(
                    check_test(&machine, &goal, &derived.test, &Cancel::default()).unwrap().fault,
                    None,
                    "seed {seed}"
                );
                checked += 1;
            }
            Ok(Derivation::NotHoming(witness)) => {
                check_witness(&machine, &goal.states, &witness).unwrap()
            }
            other => assert!(
                matches!(other, Ok(Derivation::Undecided) | Err(Error::Limit { .. })),
                "seed {seed}: {other:?}"
            ),
        }
    }
    assert!(checked > 30, "{checked}");
}

/// Subsets and sampled pairs come into play only for sets that are too large for brute force. But in
/// a union of small machines with outputs of their own, one input leaves a set in just one of them.
#[test]
fn heights_and_lower_bounds_for_large_sets_are_exact() {
    let mut checked = 0;
    for seed in 0..60 {
        let mut random = Random::new(seed);
        let (mut rows, mut parts, mut by_first_input) = (Vec::new(), 0, [Some(0); 3]);
        while parts < 12 {
            let another_target = random.pick(&[0, 8]) * (seed as usize % 2);
            let shape =
                Shape { inputs: 3, outputs: 2, undefined: 0, another_target, ..random.shape(6) };
            let part = random.machine(shape);
            let heights = reference::heights(&part, None);
            if heights[0b11_1111].is_none() {
                continue;
            }
            for (input, worst) in part.inputs().zip(&mut by_first_input) {
                for set in reference::successors(&part, 0b11_1111, input).unwrap() {
                    *worst = worst.zip(heights[set]).map(|(worst, height)| worst.max(height + 1));
                }
            }
            rows.extend(part.transitions().map(|t| {
                let [source, target] = [t.source, t.target].map(|state| state.index() + 6 * parts);
                [source, t.input.index(), t.output.index() + 2 * parts, target]
            }));
            parts += 1;
        }
        let Some(least) = by_first_input.into_iter().flatten().min() else { continue };
        let machine = build(6 * parts, 3, 2 * parts, rows);
        let derived = checked_test(&analyse(&machine), &Goal::home(machine.states()));
        assert_eq!((derived.height, derived.lower_bound), (least, least), "seed {seed}");
        checked += 1;
    }
    assert!(checked > 40, "{checked}");
}

#[test]
fn a_deterministic_machine_too_large_for_a_table_gets_a_verdict_and_shortest_pair_tests() {
    // A counter that shows only its last state: states `a < b` differ after `states - b` steps.
    let states = 150_000;
    let machine = build(
        states,
        1,
        2,
        (0..states).map(|state| [state, 0, usize::from(state == states - 1), (state + 1) % states]),
    );
    let analysis = analyse(&machine);
    assert_eq!(analysis.verdict(), Verdict::Homing);
    assert!(matches!(
        analysis.pair_table(&Cancel::default()),
        Err(Error::Limit { limit: Limit::PairTable, .. })
    ));
    let derived = checked_test(&analysis, &Goal::home([3, states - 40].map(StateId::new)));
    assert_eq!((derived.height, derived.lower_bound), (40, 40));
    assert_eq!(
        checked_test(&analysis, &Goal::home([3, states - 40, states - 9].map(StateId::new))).height,
        40
    );
}

#[test]
fn one_thread_and_several_give_the_same_right_table() {
    // This is just large enough for the table's blocks to go to several threads.
    let shape = Shape {
        states: 2_113,
        inputs: 3,
        outputs: 2,
        undefined: 2,
        another_output: 60,
        another_target: 0,
        permuting: 0,
    };
    let machine = Random::new(1).machine(shape);
    let [alone, shared] = [1, 3].map(|threads| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
            let analysis = analyse(&machine);
            analysis.pair_table(&Cancel::default()).unwrap();
            analysis
        })
    });
    let (table, other) = (shared.ready_pair_table().unwrap(), alone.ready_pair_table().unwrap());
    for b in machine.states() {
        assert!(machine.states().take(b.index()).all(|a| table.get(a, b) == other.get(a, b)));
    }
    let height = |set: &[StateId]| table.get(set[0], set[set.len() - 1]).height;
    // The heights are right exactly if each is one more than that of its best input's worst answer.
    for b in machine.states() {
        for a in machine.states().take(b.index()).skip(b.index() % 37).step_by(37) {
            let by_input = machine.inputs().filter_map(|input| {
                machine
                    .successors(&[a, b], input)?
                    .iter()
                    .try_fold(0, |worst, (_, set)| Some(height(set)?.max(worst)))
            });
            assert_eq!(height(&[a, b]), by_input.min().map(|least| least + 1));
        }
    }
}

#[test]
fn an_easy_nondeterministic_machine_gets_a_preset_sequence_from_a_small_budget() {
    let shape = Shape {
        states: 200,
        inputs: 4,
        outputs: 3,
        undefined: 0,
        another_output: 30,
        another_target: 0,
        permuting: 0,
    };
    let machine = Random::new(1).machine(shape);
    // The beam over sets alone needs several times this.
    let analysis = Analysis::new(machine.clone(), Budget(800_000), &Cancel::default()).unwrap();
    assert!(checked_test(&analysis, &Goal::home(machine.states()).preset(true)).height < 30);
}
