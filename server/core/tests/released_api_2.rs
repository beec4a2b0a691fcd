//! A program written against the second release of this crate. It is frozen: never edit it to make
//! it pass. It names every item that this release added, matches each exhaustive enum without a
//! wildcard and implements each trait with its required methods alone. The release added no struct
//! that can be built from its fields, so each public field is read here, with its type.

use std::fmt::Debug;
use std::hash::Hash;
use std::sync::Arc;

use homing_core::canonical::{CanonicalNode, CanonicalTest, canonical_test, check_canonical_test};
use homing_core::comparison::{
    Candidate, Fingerprint, Inclusion, Minimized, Move, Simulation, Standstill, check_inclusion,
    check_possible_candidates, minimize, trace_inclusion,
};
use homing_core::conformance::{
    self, EarlyEnd, LiveTest, Mismatch, MissReason, PossibleStates, Report, Shortfall, System,
    TestRun,
};
use homing_core::identification::{
    Confusion, Distinction, Identification, Obstacle, ObstacleNode, Setback, SharedEnds,
    check_identifying_test, check_obstacle, distinguishing_test, identify, single_out,
};
use homing_core::repair::{self, Draft, Edit, Effort};
use homing_core::suite::{
    self, Gap, MAX_EXTRA_STATES, MAX_PENDING_INPUTS, MAX_SUITE_INPUTS, MAX_SUITE_PATHS,
    MAX_SUITE_STATES, Suite, SuiteBuilder, SuiteError,
};
use homing_core::{
    Analysis, Answer, Avoided, Budget, Cancel, Classes, Derivation, Error, Goal, GoalKind, InputId,
    Limit, Machine, Next, OutputId, StateId, Step, Test, TestCheck, Transition, Verdict,
    check_test,
};

const OFF: StateId = StateId::new(0);
const ON: StateId = StateId::new(1);
const PRESS: InputId = InputId::new(0);
const LOOK: InputId = InputId::new(1);
const CLICK: OutputId = OutputId::new(0);
const DARK: OutputId = OutputId::new(1);
const LIGHT: OutputId = OutputId::new(2);
const BUDGET: Budget = Budget(1_000_000);

const SWITCH_ON: Transition = Transition { source: OFF, input: PRESS, output: CLICK, target: ON };
const SWITCH_OFF: Transition = Transition { source: ON, input: PRESS, output: CLICK, target: OFF };
const STAY_ON: Transition = Transition { source: ON, input: PRESS, output: CLICK, target: ON };
const SEE_DARK: Transition = Transition { source: OFF, input: LOOK, output: DARK, target: OFF };
const SEE_LIGHT: Transition = Transition { source: ON, input: LOOK, output: LIGHT, target: ON };

fn machine(transitions: &[Transition]) -> Machine {
    Machine::new(2, 2, 3, transitions.iter().copied()).unwrap()
}

fn lamp() -> Machine {
    machine(&[SWITCH_ON, SWITCH_OFF, SEE_DARK, SEE_LIGHT])
}

/// Nothing shows whether it is on.
fn hidden_lamp() -> Machine {
    machine(&[SWITCH_ON, SWITCH_OFF])
}

/// Once it is on, it stays on.
fn stuck_lamp() -> Machine {
    machine(&[SWITCH_ON, STAY_ON, SEE_DARK, SEE_LIGHT])
}

fn analysis(machine: Machine) -> Analysis {
    Analysis::new(Arc::new(machine), BUDGET, &Cancel::default()).unwrap()
}

/// A deterministic machine that runs, and has no reset.
struct Running(Machine, StateId);

impl System for Running {
    fn apply(&mut self, input: InputId) -> Option<OutputId> {
        let edge = *self.0.answers(self.1, input).first()?;
        self.1 = edge.target;
        Some(edge.output)
    }
}

struct Resettable(Running, conformance::Progress);

impl System for Resettable {
    fn apply(&mut self, input: InputId) -> Option<OutputId> {
        self.0.apply(input)
    }

    fn reset(&mut self) -> bool {
        self.0.1 = OFF;
        true
    }

    fn progress(&mut self, progress: conformance::Progress) {
        self.1 = progress;
    }
}

#[derive(Clone)]
struct Repaired(Arc<Analysis>);

impl Draft for Repaired {
    fn analysis(&self) -> &Analysis {
        &self.0
    }

    fn edited(&self, edit: &Edit, cancel: &Cancel) -> Result<Option<Self>, Error> {
        let machine = Arc::new(edit.apply(self.0.machine())?);
        Ok(Some(Repaired(Arc::new(self.0.updated(machine, cancel)?))))
    }
}

#[test]
fn variants_and_structure() {
    assert_eq!(lamp().edited(&[SWITCH_OFF], &[STAY_ON]), Ok(stuck_lamp()));
    assert!(hidden_lamp().otherwise(DARK).unwrap().is_complete());
    assert_eq!(stuck_lamp().reachable_from([ON]), vec![ON]);
    assert!(stuck_lamp().is_dead_end(ON));
    let components: Classes = stuck_lamp().components();
    assert_eq!([components.count(), components.class_of(OFF)], [2usize, 1]);
    let classes: Classes = hidden_lamp().equivalence_classes(&Cancel::default()).unwrap();
    let members: &[StateId] = classes.members(0);
    assert_eq!((members, classes.iter().clone().len()), (&[OFF, ON][..], 1));
}

#[test]
fn analyses_and_witnesses() {
    let cancel = Cancel::default();
    let hidden: Analysis = analysis(lamp()).updated(Arc::new(hidden_lamp()), &cancel).unwrap();
    assert_eq!((hidden.budget(), hidden.verdict()), (BUDGET, Verdict::NotHoming));
    let answers: Vec<Answer> = hidden.witness_unless(&cancel).unwrap().unwrap().answers(0);
    assert_eq!(answers, [(PRESS, CLICK, vec![OFF, ON])]);
    let giving = hidden.machine().transitions_giving(&[OFF, ON], (PRESS, CLICK, &[ON]));
    assert!(giving.eq([SWITCH_ON]));
}

#[test]
fn goals_that_avoid() {
    let (stuck, cancel) = (analysis(stuck_lamp()), Cancel::default());
    let goal = Goal::new(GoalKind::Home, [OFF, ON]).avoid_inputs([LOOK]).avoid_states([ON]);
    let Goal { kind, avoided_inputs, avoided_states, .. } = goal.clone();
    assert_eq!((kind, avoided_inputs, avoided_states), (GoalKind::default(), vec![LOOK], vec![ON]));
    assert!(goal.avoids_anything());
    assert_eq!(goal.allowed_part(stuck.machine()), machine(&[STAY_ON]));

    let no_look = Goal::home([OFF, ON]).avoid_inputs([LOOK]);
    let Ok(Derivation::Test(derived)) = stuck.derive(&no_look, &cancel) else { panic!("no test") };
    let check = |goal| check_test(stuck.machine(), goal, &derived.test, &cancel).unwrap();
    assert_eq!([&derived.dead_ends, &check(&no_look).dead_ends], [&vec![ON]; 2]);
    let no_press = Goal::home([OFF, ON]).avoid_inputs([PRESS]);
    assert_eq!(check(&goal).fault.unwrap().avoided, Some(Avoided::State(SWITCH_ON)));
    assert_eq!(check(&no_press).fault.unwrap().avoided, Some(Avoided::Input(PRESS)));

    let identifying = Goal::new(GoalKind::Identify, [OFF, ON]);
    assert_eq!(stuck.derive(&identifying, &cancel), Err(Error::UnsupportedGoal));
    assert!(Error::Limit { limit: Limit::CanonicalSize, max: 7 }.to_string().contains('7'));
}

#[test]
fn canonical_tests() {
    let (goal, cancel) = (Goal::home([OFF, ON]), Cancel::default());
    let found: Result<CanonicalTest, Derivation> =
        canonical_test(&analysis(lamp()), &goal, &cancel).unwrap();
    let test = found.unwrap();
    assert_eq!(check_canonical_test(&lamp(), &goal, &test, &cancel), Ok(true));
    let nodes: Vec<CanonicalNode> = test.nodes;
    let CanonicalNode { states, height, choices, .. } = nodes[0].clone();
    assert_eq!((states, height, choices.len()), (vec![OFF, ON], 1usize, 2));
    assert_eq!(choices[0], Step { input: PRESS, branches: vec![(CLICK, Next::Step(0))] });
}

#[test]
fn full_identifying_tests() {
    let (goal, cancel) = (Goal::new(GoalKind::Identify, [OFF, ON]), Cancel::default());
    let found: Identification = identify(&lamp(), &goal, BUDGET, &cancel).unwrap();
    assert!(found.is_full() && found.is_shortest());
    let Identification { test, shared_ends, possible, height, lower_bound, dead_ends, .. } = found;
    assert_eq!([height, lower_bound], [1usize; 2]);
    assert_eq!((&possible, dead_ends), (&vec![vec![OFF, ON]], Vec::<StateId>::new()));
    let check: TestCheck =
        check_identifying_test(&lamp(), &goal, &test, &shared_ends, &cancel).unwrap();
    assert_eq!((check.possible, check.fault), (possible, None));
    assert_eq!(distinguishing_test(&lamp(), BUDGET, &cancel), Ok(Some(test)));

    let mut ends = const { SharedEnds::new() };
    let branch: (OutputId, Next) = (CLICK, ends.end(0usize, CLICK, &[ON, OFF]));
    assert_eq!((branch.1, ends.named_by(0, &branch)), (Next::End(OFF), &[OFF, ON][..]));
    assert_eq!((ends.iter().len(), ends.iter().next()), (1, Some(&[OFF, ON][..])));
}

#[test]
fn obstacles() {
    let (goal, cancel) = (Goal::new(GoalKind::Identify, [OFF, ON]), Cancel::default());
    let Identification { confusions, has_no_full_test, obstacle, tells_most, .. } =
        identify(&hidden_lamp(), &goal, BUDGET, &cancel).unwrap();
    let Confusion { starts, are_equivalent, merged_by, left_in, .. } = confusions[0].clone();
    assert!(has_no_full_test && tells_most && are_equivalent);
    assert_eq!((starts, merged_by, left_in), (vec![OFF, ON], Vec::<InputId>::new(), vec![OFF, ON]));
    let obstacle: Obstacle = obstacle.unwrap();
    assert!(check_obstacle(&hidden_lamp(), &goal, &obstacle));
    let nodes: Vec<ObstacleNode> = obstacle.nodes;
    let ObstacleNode { groups, answers, .. } = nodes[0].clone();
    assert_eq!(groups, vec![vec![OFF], vec![ON]]);
    assert_eq!(answers, vec![(PRESS, CLICK, Setback::Node(0usize))]);
    let is_merge = |setback| match setback {
        Setback::Merge { sources: [_, _], target: _ } => true,
        Setback::Node(_) => false,
    };
    assert!(is_merge(Setback::Merge { sources: [OFF, ON], target: ON }) && !is_merge(answers[0].2));

    let distinctions = [
        Distinction::Possible(1usize),
        Distinction::Equivalent(vec![ON]),
        Distinction::NotFrom(ON),
        Distinction::Impossible,
        Distinction::Undecided,
    ];
    let found = [lamp(), hidden_lamp()].map(|it| single_out(&it, OFF, BUDGET, &cancel).unwrap());
    assert_eq!(found, distinctions[..2]);
}

#[test]
fn repairs() {
    let start = Repaired(Arc::new(analysis(hidden_lamp())));
    for (pair, effort) in [(None, Effort::Quick), (Some([OFF, ON]), Effort::Thorough)] {
        let drafts: Vec<Repaired> =
            repair::search(&start, pair, effort, &Cancel::default()).unwrap();
        assert_eq!(drafts[0].analysis().verdict(), Verdict::Homing);
    }
    let changed = Transition { output: DARK, ..SWITCH_ON };
    let change = Edit::ChangeOutput(SWITCH_ON, DARK);
    assert_eq!(change.transitions(&lamp()), (vec![SWITCH_ON], vec![changed]));
    let edits = [
        Edit::Drop(SWITCH_ON),
        Edit::Define(vec![SEE_DARK]),
        Edit::Merge { from: ON, into: OFF },
        Edit::AddStatus(vec![0usize, 1]),
    ];
    let sizes = edits.map(|edit| edit.apply(&hidden_lamp()).unwrap().transition_count());
    assert_eq!(sizes, [1, 3, 1, 4]);
}

#[test]
fn comparisons() {
    let cancel = Cancel::default();
    let [whole, hidden] =
        [lamp(), hidden_lamp()].map(|it| Candidate::new(it, OFF, [PRESS, LOOK]).unwrap());
    assert!(whole.has_input(LOOK));
    let holds: Inclusion = trace_inclusion(&hidden, &whole, BUDGET, &cancel).unwrap();
    assert!(check_inclusion(&hidden, &whole, &holds));
    let Inclusion::Holds(simulation) = holds else { panic!("a lamp has each trace of presses") };
    assert_ne!(Inclusion::Holds(simulation), Inclusion::Undecided);
    let fails = trace_inclusion(&whole, &hidden, BUDGET, &cancel);
    assert_eq!(fails, Ok(Inclusion::Fails(vec![SEE_DARK])));

    let minimized: Minimized = minimize(&hidden_lamp(), ON, BUDGET, &cancel).unwrap();
    let Minimized { machine, initial, merged, is_reduced, .. } = minimized;
    assert_eq!((Machine::state_count(&machine), initial), (1, StateId::new(0)));
    assert_eq!((merged, is_reduced), (vec![vec![OFF, ON]], true));
}

#[test]
fn fingerprints() {
    let cancel = Cancel::default();
    let candidates =
        [lamp(), stuck_lamp()].map(|it| Candidate::new(it, OFF, [PRESS, LOOK]).unwrap());
    let mut fingerprint = Fingerprint::new(&candidates, true, BUDGET, &cancel).unwrap();
    let mut system = Running(stuck_lamp(), ON);
    let mut traces: Vec<Vec<(InputId, OutputId)>> = Vec::new();
    let standstill: Standstill = loop {
        match fingerprint.next_move(&cancel).unwrap() {
            Move::Apply(input) => {
                let output: Option<OutputId> = system.apply(input);
                traces.last_mut().unwrap().push((input, output.unwrap()));
                fingerprint.observe(output);
            }
            Move::Reset => {
                system.1 = OFF;
                traces.push(Vec::new());
            }
            Move::Stop(standstill) => break standstill,
        }
    };
    assert_eq!((standstill, fingerprint.possible()), (Standstill::Found, vec![1usize]));
    assert!(check_possible_candidates(&candidates, true, &traces, &[1]));
    let others = [Standstill::NoCandidate, Standstill::Inseparable, Standstill::OutOfBudget];
    assert!(!others.contains(&standstill));
}

#[test]
fn suites() {
    let (lamp, progress, cancel) = (lamp(), suite::Progress::default(), Cancel::default());
    let builder: SuiteBuilder<'_> =
        SuiteBuilder::new(&lamp, OFF).budget(BUDGET).progress(&progress);
    let suite: Suite = builder.extra_states(1usize).build(&cancel).unwrap();
    assert!(suite.is_complete());
    assert_eq!((suite.state_count(), suite.gap()), (2usize, None));
    assert!((1..=100u32).contains(&progress.percent()));
    let lengths = suite.sequences().clone().map(|inputs: &[InputId]| inputs.len() as u64);
    assert!(lengths.len() > 0 && lengths.sum::<u64>() == suite.input_count());
    assert_eq!(builder.checking_sequence(&cancel).unwrap().sequences().len(), 1);

    let gaps = [
        Gap::NotStronglyConnected,
        Gap::CompatibleStates(OFF, ON),
        Gap::NoDistinguishingTest,
        Gap::ExtraStates,
    ];
    let tour = SuiteBuilder::new(&stuck_lamp(), OFF).checking_sequence(&cancel).unwrap();
    assert_eq!(tour.gap(), Some(gaps[0]));
    let errors = [
        SuiteError::Nondeterministic { state: ON, input: PRESS },
        SuiteError::TooManyStates,
        SuiteError::TooManyPaths,
        SuiteError::TooManyInputs,
        SuiteError::TooLongProof,
        SuiteError::TooManyExtraStates,
        SuiteError::Core(Error::UnknownId),
    ];
    let loose = machine(&[SWITCH_ON, SWITCH_OFF, STAY_ON]);
    assert_eq!(SuiteBuilder::new(&loose, OFF).build(&cancel), Err(errors[0].clone()));
    assert_eq!(SuiteError::from(Error::UnknownId), errors[6]);
    const { assert!(MAX_SUITE_STATES >= 20_000usize && MAX_EXTRA_STATES >= 100usize) };
    const { assert!(MAX_SUITE_PATHS >= 5_000_000u64 && MAX_SUITE_INPUTS >= 200_000_000u64) };
    const { assert!(MAX_PENDING_INPUTS >= 20_000_000usize) };
}

#[test]
fn following_a_system() {
    let (analysis, cancel) = (analysis(lamp()), Cancel::default());
    let start: PossibleStates<'_> = PossibleStates::new(analysis.machine(), [ON, OFF]).unwrap();
    assert!(start.allows(LOOK) && start.transitions(LOOK).eq([SEE_DARK, SEE_LIGHT]));
    assert_eq!(start.expected(LOOK), vec![DARK, LIGHT]);
    let mut watched = start.clone();
    assert!(watched.observe(LOOK, DARK));
    assert_eq!(watched.states(), [OFF]);

    let branches = vec![(DARK, Next::End(OFF)), (LIGHT, Next::End(ON))];
    let test = Test { steps: vec![Step { input: LOOK, branches }] };
    let strategy = analysis.strategy(&Goal::home([OFF, ON]), &cancel).unwrap().unwrap();
    let runs: [TestRun<'_>; 2] =
        [TestRun::written(start.clone(), &test), TestRun::on_the_fly(start, strategy)];
    for mut run in runs {
        assert_eq!(run.next_input(&cancel), Ok(Some(LOOK)));
        assert!(run.observe(LIGHT));
        assert_eq!((run.next_input(&cancel), run.possible().states()), (Ok(None), &[ON][..]));
    }
}

#[test]
fn live_tests() {
    let (machine, cancel) = (Arc::new(lamp()), Cancel::default());
    let test: LiveTest<'_> = LiveTest::new(&machine, OFF).seed(1u64).budget(BUDGET);
    let system: &mut dyn System = &mut Running(lamp(), ON);
    let report: Result<Report, SuiteError> = test.clone().start(Some(ON)).run(system, &cancel);
    let Report { mismatch, complete_up_to, covered, checked, missed, possible, early_end, .. } =
        report.unwrap();
    assert_eq!((mismatch, complete_up_to, early_end), (None, Ok(2usize), None));
    assert_eq!((covered, checked), (machine.transitions().collect::<Vec<_>>(), 4usize));
    assert!(missed.is_empty() && (possible == [OFF] || possible == [ON]));

    let mut stuck = Resettable(Running(stuck_lamp(), ON), conformance::Progress::default());
    let report = test.clone().reset(true).extra_states(1usize).run(&mut stuck, &cancel).unwrap();
    let Mismatch { starts, trace, first_length, .. } = report.mismatch.unwrap();
    assert_eq!((starts, trace.last()), (vec![OFF], Some(&(LOOK, LIGHT))));
    assert!(first_length >= trace.len());
    let conformance::Progress { inputs, covered, .. } = stuck.1;
    assert!((1u64..=report.inputs).contains(&inputs) && covered <= 4usize);

    let short = test.start(Some(OFF)).max_inputs(Some(1u64));
    let report = short.run(&mut Running(lamp(), OFF), &cancel).unwrap();
    let ends =
        [EarlyEnd::InputLimit, EarlyEnd::Cancelled, EarlyEnd::SystemLost, EarlyEnd::TooManySets];
    assert_eq!(report.early_end, Some(ends[0]));
    let reasons = [
        MissReason::NotTried,
        MissReason::Unreachable,
        MissReason::NoWayBack,
        MissReason::OtherAnswer,
        MissReason::NeverLedThere,
        MissReason::StateUnknown,
    ];
    assert!(report.missed.contains(&(SWITCH_OFF, reasons[0])));
    match report.complete_up_to.unwrap_err() {
        Shortfall::TooLong(inputs) => assert!(inputs > 1u64),
        Shortfall::Nondeterministic
        | Shortfall::StateUnknown
        | Shortfall::Gap(Gap::ExtraStates)
        | Shortfall::TooLarge
        | Shortfall::Unfinished => panic!("only its length keeps the sequence from being run"),
        other => panic!("{other:?}"),
    }
}

/// The traits that the released types have.
const _: () = {
    const fn shared<T: Send + Sync + Unpin>() {}
    const fn cloned<T: Clone + Debug + Send + Sync>() {}
    const fn value<T: Clone + Debug + Eq + Send + Sync + 'static>() {}
    const fn copy<T: Copy + Debug + Send + Sync>() {}
    const fn copied<T: Copy + Debug + Eq + Send + Sync>() {}
    const fn ordered<T: Ord>() {}
    const fn hashed<T: Hash>() {}
    const fn default<T: Default + Debug>() {}
    const fn error<T: std::error::Error + Send + Sync + 'static>() {}
    shared::<(Fingerprint, suite::Progress, TestRun<'static>)>();
    cloned::<(Candidate, LiveTest<'static>, PossibleStates<'static>)>();
    value::<(Classes, CanonicalTest, CanonicalNode, Inclusion, Simulation, Minimized, Edit)>();
    value::<(Identification, SharedEnds, Confusion, Obstacle, ObstacleNode, Distinction)>();
    value::<(Suite, SuiteError, Report, Mismatch, Shortfall)>();
    copy::<SuiteBuilder<'static>>();
    copied::<(GoalKind, Avoided, Move, Standstill, Setback, Effort)>();
    copied::<(Gap, EarlyEnd, MissReason, conformance::Progress)>();
    ordered::<MissReason>();
    hashed::<(GoalKind, MissReason)>();
    default::<(GoalKind, SharedEnds, suite::Progress, conformance::Progress)>();
    error::<SuiteError>();
};
