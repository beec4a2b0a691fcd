//! A program written against the first release of this crate. It is frozen: never edit it to make
//! it pass. It names every released item, matches each exhaustive enum without a wildcard and
//! builds each exhaustive struct from its fields, so any change that would break a user breaks it.

use std::fmt::Debug;
use std::hash::Hash;
use std::sync::Arc;

use homing_core::{
    Analysis, Budget, Cancel, Derivation, Derived, Edge, Error, FaultKind, Goal, InputId, Limit,
    MAX_SYMBOLS, MAX_TRANSITIONS, Machine, Next, OutputId, PairResult, PairTable, StateId, Step,
    Strategy, Test, TestCheck, TestFault, Transition, Verdict, Witness, WitnessFault, WitnessNode,
    check_test, check_witness,
};

const OFF: StateId = StateId::new(0);
const ON: StateId = StateId::new(1);
const PRESS: InputId = InputId::new(0);
const LOOK: InputId = InputId::new(1);
const CLICK: OutputId = OutputId::new(0);
const DARK: OutputId = OutputId::new(1);
const LIGHT: OutputId = OutputId::new(2);

/// With one input, nothing shows whether it is on.
fn lamp(inputs: usize) -> Analysis {
    let rows = [
        (OFF, PRESS, CLICK, ON),
        (ON, PRESS, CLICK, OFF),
        (OFF, LOOK, DARK, OFF),
        (ON, LOOK, LIGHT, ON),
    ];
    let transitions =
        rows.map(|(source, input, output, target)| Transition { source, input, output, target });
    let machine = Machine::new(2, inputs, 3, transitions.into_iter().take(2 * inputs)).unwrap();
    Analysis::new(Arc::new(machine), Budget(1_000), &Cancel::default()).unwrap()
}

fn kind_of(derivation: &Derivation) -> &'static str {
    match derivation {
        Derivation::Test(Derived { test: _, possible: _, height: _, lower_bound: _, .. }) => "test",
        Derivation::NotHoming(Witness { nodes: _ }) => "witness",
        Derivation::Unforceable(_states) => "unforceable",
        Derivation::OnlyAdaptive => "only adaptive",
        Derivation::Undecided => "undecided",
    }
}

#[test]
fn machines() {
    let analysis = lamp(2);
    let machine: &Arc<Machine> = analysis.machine();
    let counts: [usize; 4] = [
        machine.state_count(),
        machine.input_count(),
        machine.output_count(),
        machine.transition_count(),
    ];
    assert_eq!(counts, [2, 2, 3, 4]);
    assert_eq!((machine.states().len(), machine.inputs().len()), (2, 2));
    assert!(machine.is_complete() && machine.is_observable() && machine.is_deterministic());
    let edge = Edge { input: PRESS, output: CLICK, target: ON };
    assert_eq!((machine.edges(OFF)[0], machine.answers(OFF, PRESS)), (edge, &[edge][..]));
    assert_eq!(machine.transitions().clone().next(), Some(edge.from(OFF)));
    let split = vec![(DARK, vec![OFF]), (LIGHT, vec![ON])];
    assert_eq!(machine.successors(&[OFF, ON], LOOK), Some(split));
    assert_eq!([ON.index(), LOOK.index(), LIGHT.index()], [1, 1, 2]);
}

#[test]
fn verdicts_and_pairs() {
    let (analysis, cancel) = (lamp(2), Cancel::default());
    match analysis.verdict() {
        Verdict::Homing => {}
        Verdict::NotHoming | Verdict::Undecided => panic!("a look homes the lamp"),
    }
    assert_eq!([analysis.non_homing_pair_count(), analysis.undecided_pair_count()], [0u64; 2]);
    assert_eq!(analysis.pair_verdict(OFF, ON), Verdict::Homing);
    assert_eq!(analysis.max_pair_height(&cancel), Ok(1u32));
    let table: &PairTable = analysis.pair_table(&cancel).unwrap();
    let PairResult { verdict, height, input, shortest, .. } = table.get(OFF, ON);
    assert_eq!((verdict, height, input, shortest), (Verdict::Homing, Some(1u32), Some(LOOK), true));
    assert_eq!((table.max_height(), table.is_max_height_exact()), (1u32, true));
    assert!(analysis.ready_pair_table().is_some());
    assert_eq!(analysis.witness(), Ok(None));
}

#[test]
fn witnesses() {
    let analysis = lamp(1);
    let node = WitnessNode { states: vec![OFF, ON], answers: vec![(PRESS, CLICK, 0usize)] };
    let witness = Witness { nodes: vec![node] };
    assert_eq!(analysis.witness(), Ok(Some(witness.clone())));
    assert_eq!(analysis.pair_witness(OFF, ON, 10), Some(witness.clone()));
    assert_eq!(analysis.pair_witness_node(OFF, ON), Some(vec![(PRESS, CLICK, vec![OFF, ON])]));
    assert_eq!(analysis.non_homing_pairs(10), vec![[OFF, ON]]);
    assert_eq!(analysis.non_homing_partners(OFF), vec![ON]);
    assert_eq!(check_witness(analysis.machine(), &[OFF, ON], &witness), Ok(()));
    let faults = [
        WitnessFault::WrongInputs { node: 0 },
        WitnessFault::WrongStart,
        WitnessFault::NoDoubt { node: 0 },
        WitnessFault::WrongAnswer { node: 0, input: PRESS },
    ];
    assert_eq!(check_witness(lamp(2).machine(), &[OFF, ON], &witness), Err(faults[0]));
    let derivation = analysis.derive(&Goal::home([OFF, ON]), &Cancel::default()).unwrap();
    assert_eq!(kind_of(&derivation), "witness");
}

#[test]
fn derived_tests() {
    let (analysis, cancel) = (lamp(2), Cancel::default());
    let goal = Goal::home([ON, OFF, ON]).goto(Some(OFF)).preset(false);
    let Goal { states, goto, preset, .. } = goal.clone();
    assert_eq!((states, goto, preset), (vec![OFF, ON], Some(OFF), false));
    let Ok(Derivation::Test(derived)) = analysis.derive(&goal, &cancel) else { panic!("no test") };
    let steps = vec![
        Step { input: LOOK, branches: vec![(DARK, Next::End(OFF)), (LIGHT, Next::Step(1))] },
        Step { input: PRESS, branches: vec![(CLICK, Next::End(OFF))] },
    ];
    assert_eq!(derived.test, Test { steps });
    assert_eq!([derived.height, derived.lower_bound, derived.test.height()], [2usize; 3]);
    assert!(derived.is_shortest());
    let ends = derived.test.steps[0].branches.iter().map(|branch| match branch.1 {
        Next::Step(_) => false,
        Next::End(_) => true,
    });
    assert!(ends.eq([true, false]));
    let TestCheck { possible, fault, .. } =
        check_test(analysis.machine(), &goal, &derived.test, &cancel).unwrap();
    assert_eq!((possible, fault), (derived.possible, None));

    // Fields are public, so a goal may also be changed in place.
    let mut fixed = goal;
    fixed.preset = true;
    assert_eq!(kind_of(&analysis.derive(&fixed, &cancel).unwrap()), "only adaptive");
}

#[test]
fn wrong_tests() {
    let test = Test { steps: vec![Step { input: LOOK, branches: vec![(DARK, Next::End(OFF))] }] };
    let check = check_test(lamp(2).machine(), &Goal::home([OFF, ON]), &test, &Cancel::default());
    let TestFault { kind, step, start, run, .. } = check.unwrap().fault.unwrap();
    let missing = match kind {
        FaultKind::MissingBranch { output } => Some(output),
        FaultKind::Empty
        | FaultKind::Cycle
        | FaultKind::RepeatedBranch { output: _ }
        | FaultKind::UndefinedInput { state: _ }
        | FaultKind::WrongEnd { output: _, claimed: _, actual: _ }
        | FaultKind::WrongGoal { output: _, actual: _ }
        | FaultKind::NotPreset { other: None | Some(_) } => None,
    };
    assert_eq!((missing, step, start), (Some(LIGHT), 0usize, Some(ON)));
    assert_eq!(run, [Transition { source: ON, input: LOOK, output: LIGHT, target: ON }]);
}

#[test]
fn strategies() {
    let (analysis, cancel) = (lamp(2), Cancel::default());
    let found: Result<Strategy<'_>, Derivation> =
        analysis.strategy(&Goal::home([OFF, ON]), &cancel).unwrap();
    let mut strategy = found.unwrap();
    assert_eq!(strategy.next_input(&cancel), Ok(Some(LOOK)));
    assert!(strategy.observe(LIGHT));
    assert_eq!(strategy.possible(), [ON]);
    assert_eq!(strategy.next_input(&cancel), Ok(None));
}

#[test]
fn errors() {
    let too_many = Machine::new(MAX_SYMBOLS + 1, 1, 1, []);
    assert_eq!(too_many, Err(Error::Limit { limit: Limit::Symbols, max: MAX_SYMBOLS as u64 }));
    const { assert!(MAX_SYMBOLS >= 10_000_000 && MAX_TRANSITIONS >= 50_000_000) };
    for limit in
        [Limit::Transitions, Limit::PairTable, Limit::TestSize, Limit::TestWork, Limit::WitnessSize]
    {
        assert!(Error::Limit { limit, max: 7 }.to_string().contains('7'));
    }
    let cancel = Cancel::default();
    assert_eq!(lamp(2).derive(&Goal::home([StateId::new(2)]), &cancel), Err(Error::UnknownId));
    cancel.clone().cancel();
    assert_eq!(cancel.check(), Err(Error::Cancelled));
}

/// The traits that the released types have.
const _: () = {
    const fn shared<T: Send + Sync + Unpin>() {}
    const fn value<T: Clone + Debug + Eq + Send + Sync + 'static>() {}
    const fn copied<T: Copy + Debug + Eq + Send + Sync>() {}
    const fn ordered<T: Copy + Debug + Ord + Hash>() {}
    const fn hashed<T: Hash>() {}
    const fn default<T: Default + Clone + Debug>() {}
    const fn error<T: std::error::Error + Send + Sync + 'static>() {}
    shared::<(Analysis, PairTable, Cancel, Strategy<'static>)>();
    value::<(Machine, Goal, Test, Step, Derivation, Derived, Witness, WitnessNode)>();
    value::<(TestCheck, TestFault, Error)>();
    copied::<(Verdict, Budget, Limit, Next, FaultKind, PairResult, WitnessFault)>();
    ordered::<(StateId, InputId, OutputId, Transition, Edge)>();
    hashed::<(Step, Next)>();
    default::<(StateId, InputId, OutputId, Edge, Test, Budget, Cancel)>();
    error::<Error>();
    error::<WitnessFault>();
};
