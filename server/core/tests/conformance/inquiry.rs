use std::collections::BTreeSet;
use std::sync::Arc;

use homing_core::conformance::*;
use homing_core::*;

use crate::machines::{Random, Shape};
use crate::reference::*;
use crate::systems::{INITIAL, Simulated, single_faults, with_change};

fn inquiry(machine: &Arc<Machine>) -> Inquiry<'_> {
    Inquiry::new(LiveTest::new(machine, INITIAL).reset(true).budget(Budget(1_000)))
}

fn run(inquiry: Inquiry<'_>, system: &mut dyn System) -> Findings {
    inquiry.run(system, &Cancel::default()).unwrap()
}

/// Complete, deterministic and strongly connected.
fn plain_machine(random: &mut Random, states: usize) -> Arc<Machine> {
    let shape = Shape {
        states,
        inputs: 4,
        outputs: 3,
        undefined: 0,
        another_output: 0,
        another_target: 0,
        permuting: 20,
    };
    std::iter::repeat_with(|| random.machine(shape))
        .find(|it| it.components().count() == 1)
        .unwrap()
}

/// Every change to one transition with which the machine gives all of the runs. One to both its
/// output and its target counts only if the output alone is not enough.
fn explanations(machine: &Machine, runs: &[Vec<Transition>]) -> BTreeSet<[Transition; 2]> {
    let traces: BTreeSet<_> = runs.iter().map(|run| trace_of(run)).collect();
    let explains = |old, new| {
        let changed = with_change(machine, old, new);
        traces.iter().all(|trace| !after(&changed, &[INITIAL].into(), trace).is_empty())
    };
    let mut found = BTreeSet::new();
    for old in machine.transitions() {
        for output in (0..machine.output_count()).map(OutputId::new) {
            let new = Transition { output, ..old };
            if explains(old, new) {
                found.insert([old, new]);
                continue;
            }
            let changes = machine.states().map(|target| Transition { target, ..new });
            found.extend(changes.filter(|&new| explains(old, new)).map(|new| [old, new]));
        }
    }
    found
}

#[test]
fn the_suspects_are_exactly_the_single_changes_that_explain_every_run() {
    let (mut random, mut with_suspects, mut without) = (Random::new(21), 0, 0);
    for seed in 0..600 {
        let machine = random.small_machine(5);
        let mut faulty = machine.clone();
        for _ in 0..1 + seed % 2 {
            let faults = single_faults(&faulty);
            faulty = faults.get(random.below(faults.len().max(1))).unwrap_or(&faulty).clone();
        }
        // The system remembers only the steps that it has a transition for.
        if !faulty.is_complete() {
            faulty = Arc::new(faulty.otherwise(OutputId::new(0)).unwrap());
        }
        let mut system = Simulated::new(&faulty, INITIAL, seed);
        let findings = run(inquiry(&machine), &mut system);
        assert_eq!(findings.report.inputs, system.runs.concat().len() as u64);
        assert!(!(findings.has_conflicting_runs && faulty.is_deterministic()));
        let Some(failure) = findings.failures.first() else { continue };
        let suspects = failure.suspects.as_ref().unwrap();
        let suspects: BTreeSet<_> = suspects.iter().map(|it| [it.transition, it.instead]).collect();
        assert_eq!(suspects, explanations(&machine, &system.runs), "{machine:?}\n{faulty:?}");
        assert!(!machine.is_deterministic() || failure.failed_repeats == 3);
        *(if suspects.is_empty() { &mut without } else { &mut with_suspects }) += 1;
    }
    assert!(with_suspects > 100 && without > 20, "{with_suspects} {without}");
}

#[test]
fn the_first_suspect_of_a_single_fault_makes_the_machine_right() {
    let (mut random, mut failures) = (Random::new(22), 0);
    for seed in 0..150 {
        let machine = plain_machine(&mut random, 8);
        let faults = single_faults(&machine);
        let faulty = &faults[random.below(faults.len())];
        for failure in run(inquiry(&machine), &mut Simulated::new(faulty, INITIAL, seed)).failures {
            let first = failure.suspects.unwrap()[0];
            let mended = with_change(&machine, first.transition, first.instead);
            assert!(!can_fail(&mended, [INITIAL].into(), faulty, INITIAL), "{machine:?}");
            failures += 1;
        }
    }
    assert!(failures > 140);
}

#[test]
fn keeping_going_names_each_of_three_faults() {
    let (mut random, mut all_named) = (Random::new(23), 0);
    for seed in 0..100 {
        let machine = plain_machine(&mut random, 12);
        let (mut faulty, mut wrong) = (machine.clone(), BTreeSet::new());
        while wrong.len() < 3 {
            let old = random.pick(&Vec::from_iter(machine.transitions()));
            let output = OutputId::new((old.output.index() + 1) % 3);
            let target = StateId::new((old.target.index() + 1 + random.below(11)) % 12);
            let new = random.pick(&[Transition { output, ..old }, Transition { target, ..old }]);
            if wrong.insert(old) {
                faulty = with_change(&faulty, old, new);
            }
        }
        let mut system = Simulated::new(&faulty, INITIAL, seed);
        let findings = run(inquiry(&machine).keep_going(true), &mut system);
        let runs: Vec<_> = system.runs.iter().map(|run| trace_of(run)).collect();
        assert!(findings.failures.iter().all(|it| runs.contains(&it.mismatch.trace)));
        let first = |it: &Failure| Some(it.suspects.as_ref()?.first()?.transition);
        let named: BTreeSet<_> = findings.failures.iter().filter_map(first).collect();
        all_named += usize::from(named == wrong && findings.failures.len() == 3);
    }
    // Some faults lie behind others.
    assert!(all_named >= 80, "{all_named}");
}

#[test]
fn keeping_going_finds_a_wrong_target_that_only_another_faults_input_shows() {
    // Input 0 alone tells the states apart. Input 1 leads to state 1, and input 2 keeps the state.
    let [x, set, keep] = [0, 1, 2].map(InputId::new);
    let transition = |source, input, output, target| Transition {
        source: StateId::new(source),
        input,
        output: OutputId::new(output),
        target: StateId::new(target),
    };
    let machine = |answer, kept| {
        let moves = [transition(0, set, 0, 1), transition(1, set, 0, 1), transition(0, keep, 0, 0)];
        let others =
            [transition(0, x, answer, 0), transition(1, x, 1, 1), transition(1, keep, 0, kept)];
        Arc::new(Machine::new(2, 3, 3, moves.into_iter().chain(others)).unwrap())
    };
    let (wrong, mut system) = (machine(2, 0), Simulated::new(&machine(0, 1), INITIAL, 0));
    let failures = run(inquiry(&wrong).keep_going(true), &mut system).failures;
    let named = failures.into_iter().map(|it| it.suspects.unwrap()[0].instead);
    assert_eq!(
        BTreeSet::from_iter(named),
        [transition(0, x, 0, 0), transition(1, keep, 0, 1)].into()
    );
}

#[test]
fn a_conforming_system_passes_long_runs_and_is_kept_from_what_is_avoided() {
    let mut random = Random::new(24);
    for seed in 0..600 {
        let (machine, has_reset) = (random.small_machine(6), seed % 2 == 0);
        let input = InputId::new(random.below(machine.input_count() + 2));
        let state = StateId::new(random.below(2 * machine.state_count()));
        let avoided = Goal::home([])
            .avoid_inputs(machine.inputs().filter(|&it| it == input))
            .avoid_states(machine.states().filter(|&it| it == state));
        let limit = random.pick(&[None, None, Some(40)]);
        let test = LiveTest::new(&machine, INITIAL).reset(has_reset).max_inputs(limit).seed(seed);
        let mut system = Simulated::new(&machine, INITIAL, seed);
        let inquiry = Inquiry::new(test.budget(Budget(1_000))).avoid(avoided).soak(100);
        let Findings { report, failures, soaked, .. } = run(inquiry, &mut system);
        let taken = system.runs.concat();
        assert!(failures.is_empty() && taken.len() as u64 <= limit.unwrap_or(u64::MAX));
        assert!(
            taken.iter().all(|it| it.input != input && (it.target != state || it.source == state))
        );
        assert_eq!(report.missed.len() + report.covered.len(), machine.transition_count());
        assert!(report.missed.iter().all(|it| it.1 != MissReason::BehindFailure));
        let has_avoided = report.missed.iter().any(|it| it.1 == MissReason::Avoided);
        assert!(!has_avoided || report.complete_up_to.is_err());
        assert!(soaked == 100 || !has_reset || limit.is_some() || taken.is_empty(), "{machine:?}");
    }
}

/// It breaks down once one transition has been taken too often since a reset.
struct Leaking {
    system: Simulated,
    leak: Transition,
}

const BREAKDOWN: OutputId = OutputId::new(99);
const CAPACITY: usize = 20;

impl System for Leaking {
    fn apply(&mut self, input: InputId) -> Option<OutputId> {
        let output = self.system.apply(input);
        let leaked = self.system.runs.last()?.iter().filter(|&&it| it == self.leak).count();
        if leaked < CAPACITY { output } else { Some(BREAKDOWN) }
    }

    fn reset(&mut self) -> bool {
        self.system.reset()
    }

    fn is_breakdown(&self, output: OutputId) -> bool {
        output == BREAKDOWN
    }
}

#[test]
fn long_runs_find_a_leak_that_the_suite_misses_and_the_failure_can_be_replayed() {
    let mut random = Random::new(25);
    for seed in 0..20 {
        let machine = plain_machine(&mut random, 4);
        let leak = random.pick(&Vec::from_iter(machine.transitions()));
        let system = &mut Leaking { system: Simulated::new(&machine, INITIAL, seed), leak };
        assert_eq!(run(inquiry(&machine), system).failures, []);
        let failure = run(inquiry(&machine).soak(5_000), system).failures.remove(0);
        assert!(failure.mismatch.is_breakdown && failure.suspects.is_none());
        assert_eq!((failure.failed_repeats, failure.repeats), (3, 3));
        let runs = [Vec::from_iter(failure.mismatch.trace.iter().map(|it| it.0))];
        assert_eq!(run(inquiry(&machine).replay(Some(&runs)), system).failures.len(), 1);
        let mended = &mut Simulated::new(&machine, INITIAL, seed);
        let replayed = run(inquiry(&machine).replay(Some(&runs)), mended);
        assert_eq!((replayed.failures.len(), replayed.report.inputs), (0, runs[0].len() as u64));
    }
}
