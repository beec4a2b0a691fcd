//! Trace inclusion, its checker, and minimizing.

use homing_core::comparison::{
    Candidate, Inclusion, check_inclusion, minimize, minimize_from, trace_inclusion,
};
use homing_core::{Budget, Cancel, Error, InputId, StateId};

use crate::machines::{Random, build};
use crate::reference::Specimen;

fn inclusion(first: &Specimen, second: &Specimen, budget: Budget) -> Inclusion {
    trace_inclusion(&first.candidate(), &second.candidate(), budget, &Cancel::default()).unwrap()
}

#[test]
fn a_difference_is_found_where_there_is_one_and_is_shortest() {
    let mut seen = [0; 3];
    for seed in 0..2_000 {
        let mut random = Random::new(seed);
        let first = Specimen::new(&random.small_machine(6), StateId::new(0));
        let second = first.relative(&mut random);
        for (a, b) in [(&first, &second), (&second, &first)] {
            let found = inclusion(a, b, Budget::default());
            let length = match &found {
                Inclusion::Holds(_) => None,
                Inclusion::Fails(run) => Some(run.len()),
                _ => panic!("seed {seed} is undecided"),
            };
            assert_eq!(length, a.shortest_trace_beyond(b), "seed {seed}");
            assert!(check_inclusion(&a.candidate(), &b.candidate(), &found), "seed {seed}");
            seen[length.map_or(0, |length| 1 + usize::from(length > 3))] += 1;
        }
    }
    assert!(seen.iter().all(|&count| count > 100), "{seen:?}");
}

#[test]
fn a_machine_with_several_initial_states_has_the_traces_of_each() {
    let (mut seen, cancel) = ([0; 2], Cancel::default());
    for seed in 0..1_000 {
        let mut random = Random::new(seed);
        let first = Specimen::new(&random.small_machine(5), StateId::new(0));
        let second = first.relative(&mut random);
        let starts = [(); 2]
            .map(|()| [first.initial, StateId::new(random.below(first.machine.state_count()))]);
        let a = first.candidate().more_initial_states(starts[0]).unwrap();
        let b = second.candidate().more_initial_states(starts[1]).unwrap();
        let found = trace_inclusion(&a, &b, Budget::default(), &cancel).unwrap();
        let length = if let Inclusion::Fails(run) = &found { Some(run.len()) } else { None };
        let expected = first.shortest_trace_from((starts[0].into(), starts[1].into()), &second);
        assert!(length == expected && check_inclusion(&a, &b, &found), "seed {seed}");
        seen[usize::from(length.is_some())] += 1;

        let small = minimize_from(&first.machine, &starts[0], Budget::default(), &cancel).unwrap();
        for start in starts[0] {
            let kept =
                StateId::new(small.merged.iter().position(|it| it.contains(&start)).unwrap());
            let original = Specimen::new(&first.machine, start);
            assert!(Specimen::new(&small.machine, kept).is_equivalent(&original), "seed {seed}");
        }
    }
    assert!(seen.iter().all(|&count| count > 100), "{seen:?}");
}

#[test]
fn the_checker_refuses_the_proof_of_a_false_claim() {
    let mut refused = [0; 2];
    for seed in 0..1_000 {
        let mut random = Random::new(seed);
        let first = Specimen::new(&random.small_machine(5), StateId::new(0));
        let [second, third] = [(); 2].map(|()| first.relative(&mut random));
        let proof = inclusion(&first, &second, Budget::default());
        let holds = matches!(proof, Inclusion::Holds(_));
        for (a, b) in [(&first, &third), (&third, &second)] {
            if holds != a.shortest_trace_beyond(b).is_none() {
                assert!(!check_inclusion(&a.candidate(), &b.candidate(), &proof), "seed {seed}");
                refused[usize::from(holds)] += 1;
            }
        }
    }
    assert!(refused.iter().all(|&count| count > 100), "{refused:?}");
}

/// Its sets remember which of the last 12 inputs were the first one.
fn forgetful() -> Specimen {
    let shifts = (1..12).flat_map(|state| [0, 1].map(|input| [state, input, 0, state + 1]));
    let rows = [[0, 0, 0, 0], [0, 1, 0, 0], [0, 0, 0, 1]].into_iter().chain(shifts);
    Specimen::new(&build(13, 2, 1, rows), StateId::new(0))
}

#[test]
fn a_budget_that_runs_out_claims_nothing() {
    let (hidden, cancel) = (forgetful(), Cancel::default());
    assert_eq!(inclusion(&hidden, &hidden, Budget(100)), Inclusion::Undecided);
    assert!(matches!(inclusion(&hidden, &hidden, Budget::default()), Inclusion::Holds(_)));
    let partly = minimize(&hidden.machine, hidden.initial, Budget(100), &cancel).unwrap();
    assert!(!partly.is_reduced);
}

#[test]
fn ids_must_be_the_machine_s() {
    let machine = || (*build(1, 1, 1, [[0, 0, 0, 0]])).clone();
    for (initial, alphabet) in [(1, vec![0]), (0, vec![0, 1]), (0, vec![])] {
        let inputs = alphabet.into_iter().map(InputId::new);
        assert_eq!(
            Candidate::new(machine(), StateId::new(initial), inputs).err(),
            Some(Error::UnknownId)
        );
    }
    let minimized = minimize(&machine(), StateId::new(1), Budget::default(), &Cancel::default());
    assert_eq!(minimized, Err(Error::UnknownId));
}

#[test]
fn minimizing_keeps_the_traces_and_leaves_no_state_to_spare() {
    let mut merged_beyond_bisimilarity = 0;
    for seed in 0..1_500 {
        let (mut random, cancel) = (Random::new(seed), Cancel::default());
        let machine = random.small_machine(6);
        let initial = StateId::new(random.below(machine.state_count()));
        let small = minimize(&machine, initial, Budget::default(), &cancel).unwrap();
        let from = |state| Specimen::new(&small.machine, state);
        assert!(small.is_reduced && small.merged[small.initial.index()].contains(&initial));
        assert_eq!(small.machine.reachable_from([small.initial]).len(), small.merged.len());
        assert!(small.machine.is_observable() || !machine.is_observable());
        for (state, originals) in small.machine.states().zip(&small.merged) {
            let is_same = |&it: &StateId| Specimen::new(&machine, it).is_equivalent(&from(state));
            assert!(originals.iter().all(is_same), "seed {seed}");
            let mut earlier = small.machine.states().take(state.index());
            assert!(!earlier.any(|it| from(it).is_equivalent(&from(state))), "seed {seed}");
        }
        let bisimilar = minimize(&machine, initial, Budget(0), &cancel).unwrap();
        merged_beyond_bisimilarity += usize::from(bisimilar.merged.len() > small.merged.len());
    }
    assert!(merged_beyond_bisimilarity > 0);
}
