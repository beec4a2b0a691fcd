//! The checkers must reject what is wrong, and say truly why.

use homing_core::*;

use crate::machines::{Random, analyse, build};
use crate::reference;

fn damage(test: &mut Test, machine: &Machine, random: &mut Random) {
    let (count, number) = (test.steps.len(), random.below(test.steps.len()));
    let step = &mut test.steps[number];
    let branch = random.below(step.branches.len());
    match random.below(5) {
        0 => step.input = InputId::new(random.below(machine.input_count())),
        1 => drop(step.branches.remove(branch)),
        2 => step.branches[branch].1 = Next::End(StateId::new(random.below(machine.state_count()))),
        3 if number + 1 < count => {
            step.branches[branch].1 = Next::Step(number + 1 + random.below(count - number - 1))
        }
        _ => step.branches.reverse(),
    }
}

#[test]
fn the_test_checker_agrees_with_walking_every_run() {
    let mut kinds = std::collections::HashSet::new();
    for seed in 0..8_000 {
        let mut random = Random::new(seed);
        let machine = random.small_machine(5);
        let any_state = StateId::new(random.below(machine.state_count()));
        let goal = Goal::home(machine.states())
            .goto(random.pick(&[None, Some(any_state)]))
            .preset(seed % 3 == 0);
        let Derivation::Test(Derived { mut test, height: 1..=8, .. }) =
            analyse(&machine).derive(&goal, &Cancel::default()).unwrap()
        else {
            continue;
        };
        damage(&mut test, &machine, &mut random);
        let goal = goal
            .clone()
            .goto(random.pick(&[goal.goto, goal.goto, Some(any_state)]))
            .preset(seed % 3 != 1);
        let fault = check_test(&machine, &goal, &test, &Cancel::default()).unwrap().fault;
        assert_eq!(fault.is_none(), reference::is_valid(&machine, &goal, &test), "seed {seed}");
        if let Some(fault) = fault {
            kinds.insert(std::mem::discriminant(&fault.kind));
            replay(&machine, &goal, &test, &fault);
        }
    }
    assert_eq!(kinds.len(), 5);
}

/// The fault's run must be a real one, that follows the test to the fault.
fn replay(machine: &Machine, goal: &Goal, test: &Test, fault: &TestFault) {
    let (mut state, mut step, mut next) = (fault.start.unwrap(), 0, Some(Next::Step(0)));
    assert!(goal.states.contains(&state));
    for transition in &fault.run {
        let Some(Next::Step(number)) = next else { panic!("the run goes on after the test") };
        step = number;
        assert!(machine.transitions().any(|real| real == *transition));
        assert_eq!((transition.source, transition.input), (state, test.steps[step].input));
        next = test.steps[step]
            .branches
            .iter()
            .find(|branch| branch.0 == transition.output)
            .map(|branch| branch.1);
        state = transition.target;
    }
    let last_output = fault.run.last().map(|transition| transition.output);
    match fault.kind {
        FaultKind::UndefinedInput { state: stuck } => {
            assert_eq!((next, stuck), (Some(Next::Step(fault.step)), state));
            assert!(machine.answers(state, test.steps[fault.step].input).is_empty());
            return;
        }
        FaultKind::MissingBranch { output } => {
            assert_eq!((next, last_output), (None, Some(output)))
        }
        FaultKind::WrongEnd { output, claimed, actual } => {
            assert_eq!(
                (next, actual, last_output),
                (Some(Next::End(claimed)), state, Some(output))
            );
            assert_ne!(claimed, actual);
        }
        FaultKind::WrongGoal { actual, .. } => {
            assert!(actual == state && goal.goto != Some(actual))
        }
        FaultKind::NotPreset { other } => {
            let then =
                if let Some(Next::Step(next)) = next { Some(test.steps[next].input) } else { None };
            assert!(goal.preset && other != then);
        }
        other => panic!("{other:?}"),
    }
    assert_eq!(step, fault.step);
}

fn test_of(steps: &[&[(usize, Next)]]) -> Test {
    let step = |branches: &&[(usize, Next)]| Step {
        input: InputId::new(0),
        branches: branches.iter().map(|&(output, next)| (OutputId::new(output), next)).collect(),
    };
    Test { steps: steps.iter().map(step).collect() }
}

#[test]
fn faults_of_shape_are_found_at_their_step() {
    let machine = build(2, 1, 2, [[0, 0, 0, 0], [1, 0, 1, 0]]);
    let [first, second] = [0, 1].map(StateId::new);
    let fault = |goal: &Goal, test: &Test| {
        check_test(&machine, goal, test, &Cancel::default())
            .map(|check| check.fault.map(|fault| (fault.kind, fault.step)))
    };
    let (all, end) = (Goal::home(machine.states()), Next::End(first));

    assert_eq!(fault(&all, &test_of(&[])), Ok(Some((FaultKind::Empty, 0))));
    assert_eq!(fault(&Goal::home([first]), &test_of(&[])), Ok(None));
    assert_eq!(fault(&Goal::home([first]).goto(Some(first)), &test_of(&[])), Ok(None));
    assert_eq!(
        fault(&Goal::home([first]).goto(Some(second)), &test_of(&[])),
        Ok(Some((FaultKind::Empty, 0)))
    );
    let twice = test_of(&[&[(0, end), (1, Next::Step(1))], &[(0, end), (1, end), (0, end)]]);
    assert_eq!(
        fault(&all, &twice),
        Ok(Some((FaultKind::RepeatedBranch { output: OutputId::new(0) }, 1)))
    );
    // Steps 1 and 2 only lie behind the cycle.
    let cycle = test_of(&[
        &[(0, Next::Step(3))],
        &[(0, end)],
        &[(0, Next::Step(1))],
        &[(0, Next::Step(3)), (1, Next::Step(2))],
    ]);
    assert_eq!(fault(&all, &cycle), Ok(Some((FaultKind::Cycle, 3))));
    // Both runs apply the same input throughout, but one of them applies it once more.
    let uneven =
        test_of(&[&[(0, Next::Step(1)), (1, Next::Step(2))], &[(0, Next::Step(2))], &[(0, end)]]);
    assert_eq!(fault(&all, &uneven), Ok(None));
    assert_eq!(
        fault(&all.clone().preset(true), &uneven),
        Ok(Some((FaultKind::NotPreset { other: None }, 1)))
    );

    assert_eq!(fault(&all, &test_of(&[&[(0, Next::Step(1))]])), Err(Error::UnknownId));
    assert_eq!(fault(&Goal::home([StateId::new(2)]), &test_of(&[])), Err(Error::UnknownId));
    assert_eq!(
        fault(&all, &Test { steps: vec![Step { input: InputId::new(1), branches: Vec::new() }] }),
        Err(Error::UnknownId)
    );
}

#[test]
fn a_chain_of_a_hundred_thousand_steps_is_checked_without_recursion() {
    let machine = build(2, 1, 1, [[0, 0, 0, 1], [1, 0, 0, 0]]);
    let next = |step| if step == 100_000 { Next::End(StateId::new(0)) } else { Next::Step(step) };
    let steps = (1..=100_000).map(|step| Step {
        input: InputId::new(0),
        branches: vec![(OutputId::new(0), next(step))],
    });
    let test = Test { steps: steps.collect() };
    let fault = check_test(&machine, &Goal::home(machine.states()), &test, &Cancel::default())
        .unwrap()
        .fault
        .unwrap();
    assert_eq!(
        (test.height(), fault.run.len(), fault.start),
        (100_000, 100_000, Some(StateId::new(1)))
    );
}

#[test]
fn the_witness_checker_rejects_each_kind_of_false_claim() {
    // States 0 and 1 swap on input 0. Input 1 is defined in state 0 alone, and state 2 stands out.
    let machine = build(3, 2, 2, [[0, 0, 0, 1], [1, 0, 0, 0], [2, 0, 1, 2], [0, 1, 0, 0]]);
    let check = |asked: &[usize], states: &[usize], answers: &[[usize; 3]]| {
        let ids = |states: &[usize]| states.iter().copied().map(StateId::new).collect::<Vec<_>>();
        let answers = answers
            .iter()
            .map(|&[input, output, node]| (InputId::new(input), OutputId::new(output), node))
            .collect();
        check_witness(
            &machine,
            &ids(asked),
            &Witness { nodes: vec![WitnessNode { states: ids(states), answers }] },
        )
    };
    let wrong_answer = Err(WitnessFault::WrongAnswer { node: 0, input: InputId::new(0) });
    assert_eq!(check(&[2, 1, 0], &[0, 1], &[[0, 0, 0]]), Ok(()));
    assert_eq!(check(&[0, 2], &[0, 1], &[[0, 0, 0]]), Err(WitnessFault::WrongStart));
    assert_eq!(
        check_witness(&machine, &[], &Witness { nodes: Vec::new() }),
        Err(WitnessFault::WrongStart)
    );
    for states in [&[2][..], &[2, 2], &[1, 0], &[0, 3]] {
        assert_eq!(
            check(&[0, 1, 2, 3], states, &[[0, 1, 0]]),
            Err(WitnessFault::NoDoubt { node: 0 })
        );
    }
    assert_eq!(check(&[0, 1], &[0, 1], &[]), Err(WitnessFault::WrongInputs { node: 0 }));
    assert_eq!(
        check(&[0, 1], &[0, 1], &[[0, 0, 0], [1, 0, 0]]),
        Err(WitnessFault::WrongInputs { node: 0 })
    );
    assert_eq!(check(&[0, 1], &[0, 1], &[[0, 1, 0]]), wrong_answer);
    assert_eq!(check(&[0, 1], &[0, 1], &[[0, 0, 1]]), wrong_answer);
    assert_eq!(check(&[0, 1, 2], &[0, 1, 2], &[[0, 0, 0]]), wrong_answer);
}

#[test]
fn a_test_that_is_not_preset_names_what_the_other_run_does() {
    let machine = build(2, 3, 2, (0..3).flat_map(|input| [[0, input, 0, 0], [1, input, 1, 1]]));
    let [first, second] = [0, 1].map(|state| Next::End(StateId::new(state)));
    let mut test =
        test_of(&[&[(0, Next::Step(1)), (1, Next::Step(2))], &[(0, first)], &[(1, second)]]);
    (test.steps[1].input, test.steps[2].input) = (InputId::new(1), InputId::new(2));
    let check =
        check_test(&machine, &Goal::home(machine.states()).preset(true), &test, &Cancel::default());
    assert_eq!(
        check.unwrap().fault.unwrap().kind,
        FaultKind::NotPreset { other: Some(InputId::new(1)) }
    );
}

#[test]
fn a_test_that_takes_too_much_work_to_check_is_refused() {
    // Every step follows 20,000 transitions, of which one has a branch.
    let machine = build(1, 1, 20_000, (0..20_000).map(|output| [0, 0, output, 0]));
    let check = |length: usize| {
        let step = |next| Step {
            input: InputId::new(0),
            branches: (next < length)
                .then_some((OutputId::new(0), Next::Step(next)))
                .into_iter()
                .collect(),
        };
        let test = Test { steps: (1..=length).map(step).collect() };
        check_test(&machine, &Goal::home(machine.states()), &test, &Cancel::default())
    };
    assert!(check(2).is_ok());
    assert!(matches!(check(5_001), Err(Error::Limit { limit: Limit::TestWork, .. })));
}
