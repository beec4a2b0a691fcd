//! Thousands of small machines of every kind, against the game over all sets.

use std::collections::{BTreeMap, BTreeSet};

use homing_core::*;

use crate::machines::{Random, analyse, checked_test};
use crate::reference::{self, mask};

fn verdict_of(height: Option<usize>) -> Verdict {
    if height.is_some() { Verdict::Homing } else { Verdict::NotHoming }
}

#[test]
fn verdicts_pair_heights_and_witnesses_agree_with_brute_force() {
    let mut kinds = BTreeMap::new();
    for seed in 0..6_000 {
        let machine = Random::new(seed).small_machine(7);
        let analysis = analyse(&machine);
        let heights = reference::heights(&machine, None);
        let states: Vec<StateId> = machine.states().collect();
        assert_eq!(analysis.verdict(), verdict_of(heights[mask(&states)]), "seed {seed}");
        match analysis.witness().unwrap() {
            Some(witness) => check_witness(&machine, &states, &witness).unwrap(),
            None => assert_eq!(analysis.verdict(), Verdict::Homing),
        }

        let max_height = analysis.max_pair_height(&Cancel::default()).unwrap();
        let table = analysis.pair_table(&Cancel::default()).unwrap();
        let (mut non_homing, mut highest) = (BTreeSet::new(), 0);
        for &a in &states {
            let partners =
                states.iter().copied().filter(|&b| heights[mask(&[a]) | mask(&[b])].is_none());
            assert_eq!(
                analysis.non_homing_partners(a),
                partners.collect::<Vec<_>>(),
                "seed {seed}"
            );
            for &b in &states[a.index() + 1..] {
                let (result, height) = (table.get(b, a), heights[mask(&[a, b])]);
                assert_eq!(
                    (result.verdict, analysis.pair_verdict(a, b)),
                    (verdict_of(height), verdict_of(height)),
                    "seed {seed}"
                );
                assert_eq!(
                    (result.height.map(|height| height as usize), result.shortest),
                    (height, height.is_some()),
                    "seed {seed}"
                );
                let Some(input) = result.input else {
                    check_pair_witness(&analysis, a, b);
                    non_homing.insert([a, b]);
                    continue;
                };
                let after = reference::successors(&machine, mask(&[a, b]), input).unwrap();
                assert_eq!(
                    after.iter().map(|&set| heights[set].unwrap() + 1).max(),
                    height,
                    "seed {seed}"
                );
                highest = highest.max(result.height.unwrap());
            }
        }
        assert_eq!((max_height, table.max_height()), (highest, highest), "seed {seed}");
        assert_eq!(
            (analysis.non_homing_pair_count(), analysis.undecided_pair_count()),
            (non_homing.len() as u64, 0)
        );
        assert_eq!(BTreeSet::from_iter(analysis.non_homing_pairs(100)), non_homing, "seed {seed}");
        let blame = (analysis.verdict() == Verdict::NotHoming).then_some(non_homing.is_empty());
        *kinds.entry((machine.is_complete(), machine.is_observable(), blame)).or_insert(0) += 1;
    }
    // Every mix occurs but one: in a complete observable machine some pair is always to blame.
    assert_eq!(kinds.len(), 11, "{kinds:?}");
}

fn check_pair_witness(analysis: &Analysis, a: StateId, b: StateId) {
    let witness = analysis.pair_witness(a, b, usize::MAX).unwrap();
    check_witness(analysis.machine(), &[a, b], &witness).unwrap();
    assert_eq!(analysis.pair_witness(a, b, witness.nodes.len()).as_ref(), Some(&witness));
    assert_eq!(analysis.pair_witness(a, b, witness.nodes.len() - 1), None);
    let first = witness.nodes[0]
        .answers
        .iter()
        .map(|&(input, output, next)| (input, output, witness.nodes[next].states.clone()));
    assert_eq!(analysis.pair_witness_node(a, b), Some(first.collect()));
}

#[test]
fn causes_come_before_consequences() {
    let mut consequences = 0;
    for seed in 0..3_000 {
        let machine = Random::new(seed).small_machine(7);
        if !machine.is_observable() {
            continue;
        }
        let pairs = analyse(&machine).non_homing_pairs(100);
        let reach = |pair: &[StateId; 2]| {
            let mut reached = vec![mask(pair)];
            let mut done = 0;
            while let Some(&set) = reached.get(done) {
                done += 1;
                for input in machine.inputs() {
                    for next in reference::successors(&machine, set, input).unwrap_or_default() {
                        if pairs.iter().any(|pair| mask(pair) == next) && !reached.contains(&next) {
                            reached.push(next);
                        }
                    }
                }
            }
            reached
        };
        let leads_back = |from: usize, to: &[StateId; 2]| {
            reach(pairs.iter().find(|pair| mask(*pair) == from).unwrap()).contains(&mask(to))
        };
        let is_consequence: Vec<bool> = pairs
            .iter()
            .map(|pair| !reach(pair).into_iter().all(|next| leads_back(next, pair)))
            .collect();
        assert!(is_consequence.is_sorted(), "seed {seed}");
        consequences += is_consequence.iter().filter(|&&is| is).count();
    }
    assert!(consequences > 100);
}

#[test]
fn tests_are_valid_and_shortest_for_any_set_and_target() {
    for seed in 0..8_000 {
        let mut random = Random::new(seed);
        let machine = random.small_machine(7);
        let goto = (seed % 2 == 1).then(|| StateId::new(random.below(machine.state_count())));
        let goal = Goal::home(random.subset(&machine)).goto(goto);
        let analysis = analyse(&machine);
        let heights = reference::heights(&machine, goto);
        match (heights[mask(&goal.states)], analysis.derive(&goal, &Cancel::default()).unwrap()) {
            (Some(height), Derivation::Test(derived)) => {
                assert_eq!((derived.height, derived.lower_bound), (height, height), "seed {seed}");
                assert_eq!(checked_test(&analysis, &goal), derived, "seed {seed}");
            }
            (None, Derivation::NotHoming(witness)) => {
                check_witness(&machine, &goal.states, &witness).unwrap()
            }
            (None, Derivation::Unforceable(states)) => {
                let each_is_lost = states.iter().all(|&state| {
                    heights[mask(&[state])].is_none() && goal.states.contains(&state)
                });
                assert!(
                    goto.is_some() && !states.is_empty() && (each_is_lost || states == goal.states),
                    "seed {seed}"
                );
            }
            other => panic!("seed {seed}: {other:?}"),
        }
    }
}

#[test]
fn preset_sequences_agree_with_brute_force() {
    let mut only_adaptive = 0;
    for seed in 0..5_000 {
        let mut random = Random::new(seed);
        let machine = random.small_machine(5);
        let goto = (seed % 3 == 1).then(|| StateId::new(random.below(machine.state_count())));
        let goal = Goal::home(random.subset(&machine)).goto(goto).preset(true);
        let analysis = analyse(&machine);
        let adaptive = reference::heights(&machine, goto)[mask(&goal.states)];
        let Ok(length) = adaptive.map_or(Ok(None), |_| reference::preset_length(&machine, &goal))
        else {
            continue;
        };
        match (adaptive, length, analysis.derive(&goal, &Cancel::default()).unwrap()) {
            (_, Some(length), Derivation::Test(derived)) => {
                assert_eq!((derived.height, derived.lower_bound), (length, length), "seed {seed}");
                assert_eq!(checked_test(&analysis, &goal), derived, "seed {seed}");
            }
            (Some(_), None, Derivation::OnlyAdaptive) => only_adaptive += 1,
            (None, None, Derivation::NotHoming(_) | Derivation::Unforceable(_)) => {}
            other => panic!("seed {seed}: {other:?}"),
        }
    }
    assert!(only_adaptive > 50);
}

#[test]
fn a_small_budget_never_gives_a_wrong_answer() {
    let (mut undecided, mut unproved) = (0, 0);
    for seed in 0..6_000 {
        let mut random = Random::new(seed);
        let machine = random.small_machine(7);
        let budget = Budget(random.pick(&[0, 30, 100, 400, 1_500]));
        let analysis = Analysis::new(machine.clone(), budget, &Cancel::default()).unwrap();
        let heights = reference::heights(&machine, None);
        let agrees = |verdict, set: usize| {
            verdict == Verdict::Undecided || verdict == verdict_of(heights[set])
        };
        assert!(agrees(analysis.verdict(), heights.len() - 1), "seed {seed}");
        let table = analysis.pair_table(&Cancel::default()).unwrap();
        let mut open_pairs = 0;
        for (a, b) in
            machine.states().flat_map(|b| machine.states().take(b.index()).map(move |a| (a, b)))
        {
            let (result, least) = (table.get(a, b), heights[mask(&[a, b])]);
            assert!(agrees(result.verdict, mask(&[a, b])), "seed {seed}");
            match result.verdict {
                Verdict::Homing if result.shortest => {
                    assert_eq!(result.height.map(|height| height as usize), least, "seed {seed}")
                }
                Verdict::Homing => {
                    assert!(result.height.map(|height| height as usize) >= least, "seed {seed}")
                }
                Verdict::NotHoming => check_pair_witness(&analysis, a, b),
                Verdict::Undecided => open_pairs += 1,
            }
        }
        assert_eq!(analysis.undecided_pair_count(), open_pairs);

        let goto = (seed % 3 == 1).then(|| StateId::new(random.below(machine.state_count())));
        let goal = Goal::home(random.subset(&machine))
            .goto(goto)
            .preset(seed % 4 == 0 && machine.state_count() < 6);
        let Ok(least) = reference::least_height(&machine, &goal) else { continue };
        match analysis.derive(&goal, &Cancel::default()).unwrap() {
            Derivation::Test(derived) => {
                assert!(
                    (derived.lower_bound..=derived.height).contains(&least.unwrap()),
                    "seed {seed}"
                );
                unproved += usize::from(!checked_test(&analysis, &goal).is_shortest());
            }
            Derivation::NotHoming(witness) => {
                check_witness(&machine, &goal.states, &witness).unwrap()
            }
            Derivation::Unforceable(_) | Derivation::OnlyAdaptive => {
                assert_eq!(least, None, "seed {seed}")
            }
            Derivation::Undecided => undecided += 1,
        }
    }
    assert!(undecided > 100 && unproved > 100, "{undecided} {unproved}");
}
