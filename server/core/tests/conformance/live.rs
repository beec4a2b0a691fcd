use std::collections::BTreeSet;
use std::sync::Arc;

use homing_core::conformance::*;
use homing_core::identification::distinguishing_test;
use homing_core::suite::Gap;
use homing_core::*;

use crate::machines::{Random, Shape, analyse, build};
use crate::reference::*;
use crate::systems::{INITIAL, Simulated, single_faults, with_change};

fn any_state(random: &mut Random, machine: &Machine) -> StateId {
    StateId::new(random.below(machine.state_count()))
}

/// Complete, observable and strongly connected.
fn connected_machine(random: &mut Random, states: usize, another_output: usize) -> Arc<Machine> {
    let outputs = if another_output > 0 { 3 } else { 2 };
    let shape = Shape {
        states,
        inputs: 3,
        outputs,
        undefined: 0,
        another_output,
        another_target: 0,
        permuting: 20,
    };
    std::iter::repeat_with(|| random.machine(shape))
        .find(|it| it.components().count() == 1)
        .unwrap()
}

#[test]
fn a_conforming_system_never_fails_and_the_report_is_true_of_it() {
    let mut random = Random::new(3);
    for seed in 0..1_500 {
        let machine = random.small_machine(6);
        let (has_reset, limit) =
            (seed % 2 == 0, random.pick(&[None, None, Some(0), Some(7), Some(300)]));
        let mut system = Simulated::new(&machine, any_state(&mut random, &machine), seed);
        system.is_stubborn = random.below(4) == 0;
        let test = LiveTest::new(&machine, INITIAL).reset(has_reset).max_inputs(limit).seed(seed);
        let report = system.tested_by(test.extra_states(random.pick(&[0, 0, 0, 1])));
        assert_eq!(report.mismatch, None, "{machine:?}");

        let taken: Vec<Transition> = system.runs.concat();
        assert_eq!(report.inputs, taken.len() as u64);
        assert!(report.inputs <= limit.unwrap_or(u64::MAX));
        assert!(report.possible.contains(&system.state));
        assert!(report.covered.iter().all(|it| taken.contains(it)));
        assert!(if has_reset { system.runs[0].is_empty() } else { system.runs.len() == 1 });
        let listed = report.missed.iter().map(|it| it.0).chain(report.covered.iter().copied());
        assert_eq!(report.missed.len() + report.covered.len(), machine.transition_count());
        assert!(listed.collect::<BTreeSet<_>>().into_iter().eq(machine.transitions()));
        if taken.len() < 150 {
            let starts: States =
                if has_reset { [INITIAL].into() } else { machine.states().collect() };
            let sure =
                system.runs.iter().flat_map(|run| surely_taken(&machine, &starts, &trace_of(run)));
            assert!(sure.collect::<BTreeSet<_>>().iter().eq(&report.covered));
        }
    }
}

#[test]
fn a_reset_may_lead_to_any_of_several_initial_states() {
    let (mut random, mut missed, mut caught) = (Random::new(11), 0, 0);
    for seed in 0..600 {
        let machine = random.small_machine(6);
        let [second, other] = [(); 2].map(|()| any_state(&mut random, &machine));
        let test = LiveTest::new(&machine, INITIAL).more_initial_states([second]).reset(true);
        for initial in [vec![INITIAL, second], vec![second], vec![other]] {
            let is_wrong = can_fail(&machine, [INITIAL, second].into(), &machine, initial[0]);
            let mut system = Simulated::new(&machine, other, seed);
            system.initial = initial;
            let report = system.tested_by(test.clone());
            assert!(report.mismatch.is_none() || is_wrong, "{seed}");
            assert!(report.complete_up_to.is_err() || second == INITIAL, "{seed}");
            if [INITIAL, second].contains(&system.initial[0]) {
                assert!(report.covered.iter().all(|it| system.runs.concat().contains(it)));
            }
            missed += usize::from(is_wrong && report.mismatch.is_none());
            caught += usize::from(report.mismatch.is_some());
        }
    }
    assert!(caught > 100 && missed * 4 < caught, "{caught} {missed}");
}

#[test]
fn a_choice_that_the_system_cannot_get_to_costs_no_proof() {
    // Only state 2 has two answers, and nothing leads there.
    let machine = build(3, 1, 3, [[0, 0, 0, 1], [1, 0, 1, 0], [2, 0, 0, 2], [2, 0, 2, 2]]);
    let test = LiveTest::new(&machine, INITIAL);
    let proof = |test| Simulated::new(&machine, INITIAL, 0).tested_by(test).complete_up_to;
    assert_eq!(proof(test.clone().reset(true)), Ok(2));
    assert_eq!(proof(test.clone().start(Some(INITIAL))), Ok(2));
    // Here the answers rule that state out.
    assert_eq!(proof(test.clone()), Ok(2));
    let test = test.reset(true).more_initial_states([StateId::new(2)]);
    assert_eq!(proof(test), Err(Shortfall::Nondeterministic));
}

#[test]
fn a_mismatch_is_a_real_run_and_a_proof_lets_no_wrong_system_pass() {
    let (mut random, mut mismatches, mut proofs) = (Random::new(4), 0, 0);
    for seed in 0..3_000 {
        let machine = random.small_machine(5);
        let mut faulty = machine.clone();
        for _ in 0..=random.below(2) {
            let faults = single_faults(&faulty);
            faulty = faults.get(random.below(faults.len().max(1))).unwrap_or(&faulty).clone();
        }
        let has_reset = seed % 2 == 0;
        let mut system = Simulated::new(&faulty, any_state(&mut random, &faulty), seed);
        let extra = random.below(2);
        let report =
            system.tested_by(LiveTest::new(&machine, INITIAL).reset(has_reset).extra_states(extra));
        if let Some(Mismatch { starts, trace, first_length, .. }) = &report.mismatch {
            let (last, before) = trace.split_last().unwrap();
            let starts: States = starts.iter().copied().collect();
            assert_eq!(
                starts,
                if has_reset { [INITIAL].into() } else { machine.states().collect() }
            );
            let possible = after(&machine, &starts, before);
            assert!(!possible.is_empty() && all_define(&machine, &possible, last.0));
            assert!(step(&machine, &possible, last.0, last.1).is_empty());
            assert!(system.runs.iter().any(|run| trace_of(run).starts_with(before)));
            assert!(trace.len() <= *first_length && report.complete_up_to.is_err());
            mismatches += 1;
        } else if report.complete_up_to.is_ok_and(|states| states >= faulty.state_count()) {
            let (possible, state) =
                if has_reset { (vec![INITIAL], INITIAL) } else { (report.possible, system.state) };
            assert!(
                !can_fail(&machine, possible.into_iter().collect(), &faulty, state),
                "{machine:?}"
            );
            proofs += 1;
        }
    }
    assert!(mismatches > 800 && proofs > 50, "{mismatches} {proofs}");
}

#[test]
fn without_a_reset_a_connected_machine_with_a_distinguishing_test_gets_a_proof() {
    let (mut random, mut proofs) = (Random::new(5), 0);
    for seed in 0..60 {
        let machine = connected_machine(&mut random, 5, 0);
        if distinguishing_test(&machine, Budget(0), &Cancel::default()).unwrap().is_none() {
            continue;
        }
        let (test, start) = (LiveTest::new(&machine, INITIAL), any_state(&mut random, &machine));
        let report = Simulated::new(&machine, start, seed).tested_by(test.clone());
        assert_eq!((report.complete_up_to, report.missed), (Ok(5), Vec::new()));
        let report = Simulated::new(&machine, start, seed).tested_by(test.extra_states(1));
        assert_eq!(report.complete_up_to, Err(Shortfall::Gap(Gap::ExtraStates)));
        proofs += 1;
    }
    assert!(proofs > 20);
}

#[test]
fn without_a_reset_nearly_every_single_fault_is_found() {
    let mut random = Random::new(6);
    for another_output in [0, 25] {
        let (mut found, mut findable) = (0, 0);
        for seed in 0..12 {
            let machine = connected_machine(&mut random, 7, another_output);
            for faulty in single_faults(&machine).into_iter().step_by(3) {
                let start = any_state(&mut random, &machine);
                if can_fail(&machine, machine.states().collect(), &faulty, start) {
                    let report = Simulated::new(&faulty, start, seed)
                        .tested_by(LiveTest::new(&machine, INITIAL));
                    (found, findable) =
                        (found + usize::from(report.mismatch.is_some()), findable + 1);
                }
            }
        }
        assert!(findable > 400 && found * 100 >= findable * 99, "{found} of {findable}");
    }
}

#[test]
fn a_nondeterministic_machine_is_covered_and_each_target_is_told_from_the_others() {
    let (mut random, mut machines) = (Random::new(7), 0);
    for seed in 0..60 {
        let machine = connected_machine(&mut random, 6, 25);
        let is_minimal = machine.equivalence_classes(&Cancel::default()).unwrap().count() == 6;
        if machine.is_deterministic()
            || !is_minimal
            || analyse(&machine).verdict() != Verdict::Homing
        {
            continue;
        }
        let mut system = Simulated::new(&machine, INITIAL, seed);
        let report = system.tested_by(LiveTest::new(&machine, INITIAL).start(Some(INITIAL)));
        assert_eq!(report.missed, []);
        let trace = trace_of(&system.runs[0]);
        let is_checked = |old: &Transition| {
            let others = machine.states().filter(|&target| target != old.target);
            let mut rivals =
                others.map(|target| with_change(&machine, *old, Transition { target, ..*old }));
            rivals.all(|rival| {
                let mut possible = PossibleStates::new(&rival, [INITIAL]).unwrap();
                !trace.iter().all(|&(input, output)| possible.observe(input, output))
            })
        };
        assert!(machine.transitions().filter(is_checked).count() >= report.checked);
        assert!(report.checked * 10 >= machine.transition_count() * 8, "{}", report.checked);
        machines += 1;
    }
    assert!(machines > 30);
}

#[test]
fn one_way_transitions_come_last_and_lead_where_there_is_most_to_do() {
    // Input 0 closes for good, input 1 moves on from 0 to the pair 1 and 2, and input 2 tells the state.
    let mut rows = vec![[0, 1, 0, 1], [1, 1, 0, 2], [2, 1, 0, 1], [3, 1, 0, 3]];
    rows.extend((0..4).flat_map(|state| [[state, 0, 0, 3], [state, 2, state, state]]));
    let machine = build(4, 3, 4, rows);
    let report = Simulated::new(&machine, INITIAL, 0).tested_by(LiveTest::new(&machine, INITIAL));
    // Of the three ways to close, one run can take only one.
    assert_eq!(report.missed.len(), 2);
    assert!(
        report.missed.iter().all(|it| it.0.input.index() == 0 && it.1 == MissReason::NoWayBack)
    );
    assert_eq!(report.complete_up_to, Err(Shortfall::Gap(Gap::NotStronglyConnected)));
}

#[test]
fn a_risk_in_homing_spares_a_system_that_is_in_its_initial_state() {
    // A handshake: input 1 goes on from state 0, input 0 from the later ones, and all else closes.
    let mut rows = vec![[0, 0, 0, 6], [0, 1, 1, 1], [6, 0, 0, 6], [6, 1, 0, 6]];
    rows.extend((1..6).flat_map(|state| [[state, 0, 1, state + 1], [state, 1, 0, 6]]));
    let machine = build(7, 2, 2, rows);
    let report = Simulated::new(&machine, INITIAL, 0).tested_by(LiveTest::new(&machine, INITIAL));
    assert_eq!(report.covered.len(), 8);
}

#[test]
fn what_lies_behind_a_hidden_choice_is_reached() {
    // Input 0 may silently lead from state 0 to 1, and only there can input 1 go on to state 2.
    let mut rows = vec![[0, 0, 0, 0], [0, 0, 0, 1], [0, 1, 0, 0], [1, 0, 0, 1], [1, 1, 0, 1]];
    rows.extend([[1, 1, 1, 2], [1, 1, 2, 0], [2, 0, 3, 0], [2, 1, 0, 2]]);
    let machine = build(3, 2, 4, rows);
    for seed in 0..40 {
        let test = LiveTest::new(&machine, INITIAL).reset(seed % 2 == 0);
        let report = Simulated::new(&machine, INITIAL, seed).tested_by(test);
        assert!(report.missed.iter().all(|it| it.0.source.index() < 2), "{seed}");
    }
}

#[test]
fn each_missed_transition_has_its_reason() {
    // State 0 may answer in two ways, state 1 lies behind the second, and nothing leads to state 2.
    let machine = build(3, 1, 3, [[0, 0, 0, 0], [0, 0, 1, 1], [1, 0, 2, 0], [2, 0, 2, 2]]);
    let reasons = |max_inputs| {
        let mut system = Simulated::new(&machine, INITIAL, 0);
        system.is_stubborn = true;
        let report =
            system.tested_by(LiveTest::new(&machine, INITIAL).reset(true).max_inputs(max_inputs));
        (report.missed.iter().map(|it| it.1).collect::<Vec<_>>(), report.inputs)
    };
    use MissReason::*;
    assert_eq!(reasons(None).0, [OtherAnswer, NeverLedThere, Unreachable]);
    assert_eq!(reasons(Some(0)).0, [NotTried, NotTried, NotTried, Unreachable]);
    assert_eq!(reasons(Some(500)).1, 500, "a limit is used up in trying for the other answer");
}

#[test]
fn a_machine_that_is_never_homed_is_still_tested() {
    let mut random = Random::new(8);
    let half = connected_machine(&mut random, 5, 0);
    let rows = half.transitions().flat_map(|it| {
        [0, 5].map(|shift| {
            [
                it.source.index() + shift,
                it.input.index(),
                it.output.index(),
                it.target.index() + shift,
            ]
        })
    });
    let twins = build(10, 3, 2, rows);
    for faulty in single_faults(&half) {
        let report = Simulated::new(&faulty, INITIAL, 0).tested_by(LiveTest::new(&twins, INITIAL));
        let stays_wrong =
            faulty.states().all(|it| can_fail(&twins, twins.states().collect(), &faulty, it));
        assert!(report.covered.is_empty() && (report.mismatch.is_some() || !stays_wrong));
    }
}

#[test]
fn with_a_reset_a_failing_run_is_shrunk_to_nearly_the_shortest() {
    let (mut random, mut shrunk) = (Random::new(9), 0);
    for seed in 0..80 {
        let machine = connected_machine(&mut random, 12, if seed % 2 == 0 { 0 } else { 10 });
        let transitions: Vec<Transition> = machine.transitions().collect();
        let old = random.pick(&transitions);
        let faulty = with_change(&machine, old, Transition { output: OutputId::new(0), ..old });
        let report = Simulated::new(&faulty, INITIAL, seed)
            .tested_by(LiveTest::new(&machine, INITIAL).reset(true));
        let Some(mismatch) = report.mismatch else { continue };
        let next = |states: &States| {
            Some(
                transitions
                    .iter()
                    .filter(|it| states.contains(&it.source))
                    .map(|it| it.target)
                    .collect(),
            )
        };
        let mut layers = std::iter::successors(Some(States::from([INITIAL])), next);
        let shortest = 1 + layers.position(|states| states.contains(&old.source)).unwrap();
        assert!(mismatch.trace.len() <= shortest + if machine.is_deterministic() { 0 } else { 3 });
        shrunk += usize::from(mismatch.trace.len() < mismatch.first_length);
    }
    assert!(shrunk > 10);
}

#[test]
fn a_test_that_is_cancelled_or_loses_its_system_reports_what_it_did() {
    struct Fading(Simulated, Option<Cancel>);
    impl System for Fading {
        fn apply(&mut self, input: InputId) -> Option<OutputId> {
            if self.0.runs[0].len() < 12 {
                return self.0.apply(input);
            }
            self.1.iter().for_each(Cancel::cancel);
            None
        }
    }
    let machine = connected_machine(&mut Random::new(10), 8, 0);
    for (is_cancelled, end) in [(true, EarlyEnd::Cancelled), (false, EarlyEnd::SystemLost)] {
        let cancel = Cancel::default();
        let mut system =
            Fading(Simulated::new(&machine, INITIAL, 0), is_cancelled.then(|| cancel.clone()));
        let report =
            LiveTest::new(&machine, INITIAL).budget(Budget(0)).run(&mut system, &cancel).unwrap();
        assert_eq!((report.early_end, report.inputs), (Some(end), 12));
        assert!(!report.covered.is_empty() && report.complete_up_to.is_err());
    }
}
