//! Sizes and ids that must be refused, and work that must stop when it is cancelled.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use homing_core::repair::{Draft, Edit, Effort};
use homing_core::*;

use crate::machines::{Random, analyse, build, cerny};

#[test]
fn bad_sizes_ids_and_goals_are_errors() {
    assert!(matches!(
        Machine::new(4_000_000_000, 1, 1, []),
        Err(Error::Limit { limit: Limit::Symbols, .. })
    ));
    let (machine, cancel) = (cerny(3), Cancel::default());
    assert_eq!(Machine::new(2, 2, 1, machine.transitions()), Err(Error::UnknownId));
    let (all, stray) = (Goal::home(machine.states()), StateId::new(3));
    for (goal, error) in [
        (Goal::home([stray]), Error::UnknownId),
        (all.clone().goto(Some(stray)), Error::UnknownId),
        (all.clone().avoid_states([stray]), Error::UnknownId),
        (all.avoid_inputs([InputId::new(2)]), Error::UnknownId),
        (Goal::new(GoalKind::Identify, machine.states()), Error::UnsupportedGoal),
    ] {
        let analysis = analyse(&machine);
        assert_eq!(analysis.derive(&goal, &cancel), Err(error.clone()));
        assert_eq!(analysis.strategy(&goal, &cancel).err(), Some(error.clone()));
        assert_eq!(check_test(&machine, &goal, &Test::default(), &cancel), Err(error));
    }
}

fn panics<T>(call: impl FnOnce() -> T) -> bool {
    catch_unwind(AssertUnwindSafe(call)).is_err()
}

#[test]
fn no_method_answers_for_an_id_that_is_not_the_machines() {
    // Machines of different kinds keep their transitions and their pairs in different tables.
    for seed in 0..40 {
        let machine = Random::new(seed).small_machine(5);
        let analysis = analyse(&machine);
        let table = analysis.pair_table(&Cancel::default()).unwrap();
        let [state, stray] = [0, machine.state_count()].map(StateId::new);
        let [input, stray_input] = [0, machine.input_count()].map(InputId::new);
        assert!(!panics(|| machine.answers(state, input)));
        assert!(panics(|| machine.answers(state, stray_input)));
        assert!(panics(|| machine.answers(stray, input)));
        assert!(panics(|| machine.edges(stray)));
        assert!(panics(|| machine.successors(&[], stray_input)));
        assert!(panics(|| machine.successors(&[state, stray], input)));
        assert!(panics(|| machine.reachable_from([stray])));
        assert!(panics(|| machine.is_dead_end(stray)));
        assert!(panics(|| analysis.non_homing_partners(stray)));
        for (a, b) in [(state, stray), (stray, state), (stray, stray)] {
            assert!(panics(|| analysis.pair_verdict(a, b)));
            assert!(panics(|| analysis.pair_witness(a, b, 9)));
            assert!(panics(|| analysis.pair_witness_node(a, b)));
            assert!(panics(|| table.get(a, b)));
        }
    }
}

#[test]
fn a_raised_flag_stops_each_long_method_and_spoils_nothing() {
    let (machine, cancelled) = (cerny(100), Cancel::default());
    cancelled.cancel();
    assert!(matches!(
        Analysis::new(machine.clone(), Budget::default(), &cancelled),
        Err(Error::Cancelled)
    ));
    let (analysis, goal) = (analyse(&machine), Goal::home(machine.states()));
    assert!(matches!(analysis.pair_table(&cancelled), Err(Error::Cancelled)));
    assert!(analysis.ready_pair_table().is_none());
    assert_eq!(analysis.pair_table(&Cancel::default()).unwrap().max_height(), 4_950);
    assert_eq!(analysis.derive(&goal, &cancelled), Err(Error::Cancelled));
    assert!(matches!(analysis.strategy(&goal.preset(true), &cancelled), Err(Error::Cancelled)));
    assert_eq!(machine.equivalence_classes(&cancelled), Err(Error::Cancelled));

    let swap = analyse(&build(2, 1, 1, [[0, 0, 0, 1], [1, 0, 0, 0]]));
    assert_eq!(swap.witness_unless(&cancelled), Err(Error::Cancelled));
    assert!(swap.witness().unwrap().is_some());
}

#[test]
fn no_repair_merges_a_state_with_itself() {
    #[derive(Clone)]
    struct Edited(Arc<Analysis>, Vec<Edit>);

    impl Draft for Edited {
        fn analysis(&self) -> &Analysis {
            &self.0
        }

        fn edited(&self, edit: &Edit, _: &Cancel) -> Result<Option<Self>, Error> {
            let analysis = analyse(&edit.apply(self.0.machine())?.into());
            Ok(Some(Edited(analysis.into(), vec![edit.clone()])))
        }
    }

    // The states swap, and differ in nothing.
    let start = Edited(analyse(&build(2, 1, 1, [[0, 0, 0, 1], [1, 0, 0, 0]])).into(), Vec::new());
    let edits = |pair| {
        let drafts = repair::search(&start, pair, Effort::Quick, &Cancel::default()).unwrap();
        drafts.into_iter().flat_map(|draft| draft.1).collect::<Vec<_>>()
    };
    let [into, from] = [0, 1].map(StateId::new);
    assert_eq!(edits(None)[0], Edit::Merge { from, into });
    assert_eq!(edits(Some([into, into])), edits(None));
}
