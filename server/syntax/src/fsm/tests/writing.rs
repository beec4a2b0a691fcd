use homing_core::identification::{SharedEnds, identify};
use homing_core::{Analysis, Budget, Cancel, Derivation, Goal, GoalKind, StateId, Test};
use proptest::prelude::*;

use super::generate::{machine_text, soup};
use super::{names, read};
use crate::fsm::products::transition;
use crate::fsm::{self, quote, show, unquote, write_machine, write_test};
use crate::testing::seeded;
use crate::text::is_invisible;
use crate::{Format, Kind, Model, ModelBuilder, ReadOptions, Role, Span};

fn derive(model: &Model, goal: &Goal) -> Option<(Test, SharedEnds, String)> {
    let (budget, cancel) = (Budget::default(), Cancel::default());
    let (test, shared_ends, possible) = if goal.kind == GoalKind::Identify {
        let found = identify(&model.machine, goal, budget, &cancel).unwrap();
        (found.test, found.shared_ends, found.possible)
    } else {
        let analysis = Analysis::new(model.machine.clone(), budget, &cancel).unwrap();
        let Derivation::Test(derived) = analysis.derive(goal, &cancel).unwrap() else {
            return None;
        };
        (derived.test, SharedEnds::new(), derived.possible)
    };
    let view = fsm::TestView { goal, test: &test, shared_ends: &shared_ends, possible: &possible };
    let block = write_test(model, view, &[], None, "\n");
    Some((test, shared_ends, block))
}

#[test]
fn names_are_quoted_only_if_they_must_be() {
    let names = ["é_1.x", "", "a b", "\"\\", "\u{1b}[2J\u{202e}\u{a0}\n", "\u{e0041}😀"];
    let written = [
        "é_1.x",
        r#""""#,
        r#""a b""#,
        r#""\"\\""#,
        r#""\u001b[2J\u202e\u00a0\n""#,
        r#""\udb40\udc41😀""#,
    ];
    assert_eq!(names.map(quote), written);
    assert_eq!(show(&"é".repeat(100)), format!("`{}…`", "é".repeat(60)));
}

#[test]
fn a_test_gets_a_new_name_and_says_where_each_step_may_be() {
    let model = read(
        "a -- x / o -> b\nb -- x / o -> \"c d\"\n\"c d\" -- x / long -> a\ntest home_a_b {}\ntest home_a_b_2 {}",
    );
    let (.., block) = derive(&model, &Goal::home([0, 1].map(StateId::new))).unwrap();
    let expected = r#"test home_a_b_3 for a, b {
  # t0 may be in a, b
  t0 -- x / o    -> t1
  # t1 may be in b, "c d"
  t1 -- x / o    => "c d"
  t1 -- x / long => a
}
"#;
    assert_eq!(block, expected);
}

#[test]
fn a_comment_does_not_list_a_huge_set() {
    let states: Vec<String> = (0..100).map(|state| format!("s{state}")).collect();
    let model = read(&format!("states {}\n* -- reset / ok -> s0", states.join(",")));
    let (.., block) = derive(&model, &Goal::home(model.machine.states())).unwrap();
    assert_eq!(
        block,
        "test home {\n  # t0 may be in any of the 100 states\n  t0 -- reset / ok => s0\n}\n"
    );
    let (.., block) = derive(&model, &Goal::home(model.machine.states().skip(1))).unwrap();
    assert!(block.contains("s11, s12 or 87 more\n"), "{block}");
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn a_quoted_name_is_json_and_reads_back(name in prop_oneof![any::<String>(), soup(5)]) {
        let written = quote(&name);
        prop_assert!(!written.contains(is_invisible));
        prop_assert_eq!(&unquote(&written), &name);
        let json = serde_json::to_string(&name).unwrap();
        prop_assert_eq!(&unquote(&json), &name);
        if written != name {
            prop_assert_eq!(serde_json::from_str::<String>(&written).unwrap(), name);
        }
    }

    #[test]
    fn a_machine_with_any_names_reads_back(
        all_names in prop::array::uniform3(prop::collection::vec(prop_oneof![any::<String>(), soup(3)], 1..6)),
        transitions in prop::collection::vec(prop::array::uniform4(0..6usize), 0..12),
        initial in prop::option::of(0..6usize),
        otherwise in prop::option::of(soup(2)),
    ) {
        let mut builder = ModelBuilder::new(Format::Dot, &ReadOptions { otherwise, ..ReadOptions::default() });
        for (kind, names) in Kind::ALL.into_iter().zip(&all_names) {
            names.iter().for_each(|name| _ = builder.name(kind, name, Span::at(0), Role::Use));
        }
        let [states, inputs, outputs] = Kind::ALL.map(|kind| builder.count(kind));
        for [source, input, output, target] in transitions {
            let numbers = [source % states, input % inputs, output % outputs, target % states];
            builder.transition(transition(numbers), Span::at(0));
        }
        if let Some(initial) = initial {
            builder.initial(StateId::new(initial % states));
            builder.label(StateId::new(0), all_names[1].concat());
        }
        let model = builder.finish();
        let text = write_machine(&model);
        let again = read(&text);
        prop_assert_eq!(&again.problems, &[]);
        prop_assert_eq!((&again.machine, again.initial), (&model.machine, model.initial));
        prop_assert_eq!(Kind::ALL.map(|it| names(&again, it)), Kind::ALL.map(|it| names(&model, it)));
        prop_assert_eq!(fsm::format(&text, &again), []);
    }

    #[test]
    fn a_derived_test_reads_back(text in machine_text(), skipped in 0..2usize, [goto, preset, identifies, avoids]: [bool; 4]) {
        let model = read(&text);
        prop_assume!(model.machine.state_count() > skipped);
        let goto = goto.then(|| StateId::new(0));
        let (states, avoided) = (model.machine.states().skip(skipped), usize::from(avoids));
        let goal = if identifies { Goal::new(GoalKind::Identify, states) } else { Goal::home(states).goto(goto).preset(preset) };
        let goal = goal.avoid_inputs(model.machine.inputs().take(avoided)).avoid_states(model.machine.states().take(avoided));
        if let Some((test, shared_ends, block)) = derive(&model, &goal) {
            let text = format!("{text}\n{block}");
            let again = read(&text);
            let written = again.tests.last().unwrap();
            prop_assert_eq!(&again.problems, &[]);
            prop_assert_eq!((written.test.as_ref(), &written.shared_ends), (Some(&test), &shared_ends));
            prop_assert_eq!(written.goal.as_ref().map(|it| it.resolve(&again)), Some(Ok(goal)));
            let edits = fsm::format(&text, &again);
            prop_assert!(edits.iter().all(|edit| edit.span.start() < written.span.start()));
        }
    }
}
