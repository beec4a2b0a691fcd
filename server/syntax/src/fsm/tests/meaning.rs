use homing_core::{InputId, Next, OutputId, StateId, Step};

use super::{names, read, transitions};
use crate::{Kind, ProblemCode, ReadOptions, Symbol, fsm};

#[track_caller]
fn check(text: &str, expected: &[&str]) {
    let model = read(text);
    assert_eq!(model.problems, []);
    assert_eq!(Vec::from_iter(transitions(&model).iter().map(|names| names.join(" "))), expected);
}

#[test]
fn lists_give_every_combination_and_a_star_every_state() {
    check("a,b--x/o,p->c", &["a x o c", "a x p c", "b x o c", "b x p c"]);
    check("* -- r / o -> a\nb -- x / o -> *", &["a r o a", "b r o a", "b x o a", "b x o b"]);
    check("\"*\" -- r / o -> a", &["* r o a"]);
}

#[test]
fn keywords_are_not_reserved() {
    check("test -- states / for -> initial", &["test states for initial"]);
    check(
        "states states, test\nstates, test -- x / o -> test",
        &["states x o test", "test x o test"],
    );
}

#[test]
fn names_are_unicode_or_quoted() {
    check("Zustand_ä -- 入力.1 / e\u{301} -> s₁", &["Zustand_ä 入力.1 e\u{301} s₁"]);
    check(r##""#a" -- "\u0041\/" / "\ud83d\ude00" -> "" # "b"##, &["#a A/ 😀 "]);
}

#[test]
fn a_file_as_people_save_it_reads_like_a_clean_one() {
    check("\u{feff}a\t--\u{a0}x / o -> b\r\r\n \nb -- x / o -> a", &["a x o b", "b x o a"]);
}

#[test]
fn otherwise_answers_and_stays() {
    let text = "a -- x / o -> b\notherwise no\ninputs x, y";
    check(text, &["a x o b", "a y no a", "b x no b", "b y no b"]);
    assert_eq!(read(text).written.len(), 1);
}

#[test]
fn the_otherwise_option_yields_to_the_file_and_adds_nothing_unneeded() {
    let outputs = |text| {
        let model = fsm::read(
            text,
            &ReadOptions { otherwise: Some("quiet".into()), ..ReadOptions::default() },
        );
        assert!(model.problems.is_empty() && model.machine.is_complete());
        names(&model, Kind::Output).join(" ")
    };
    assert_eq!(outputs("outputs o\na -- x / o -> b"), "o quiet");
    assert_eq!(outputs("a -- x / o -> b\notherwise no"), "o no");
    assert_eq!(outputs("a -- x / o -> a"), "o");
}

#[test]
fn states_are_numbered_by_declaration_or_else_by_row() {
    let model = read("a -- x / o -> z\na -- y / o -> c\nb -- x / o -> a\nc -- x / o -> a");
    assert_eq!(names(&model, Kind::State), ["a", "b", "c", "z"]);
    assert_eq!(model.home(Symbol::State(StateId::new(2))).start(), 48);
    assert_eq!(
        names(&read("a -- x / o -> b\nstates c, b\nstates a"), Kind::State),
        ["c", "b", "a"]
    );
}

#[test]
fn a_test_block_becomes_a_goal_and_a_test() {
    let model = read(
        "test p preset for b, a goto b {\n s -- x / p, o -> t\n initial b\n t -- x / o => b\n}\na, b -- x / o, p -> b",
    );
    let ([a, b], [o, p]) = ([0, 1].map(StateId::new), [0, 1].map(OutputId::new));
    let step = |branches| Step { input: InputId::new(0), branches };
    let steps = [step(vec![(o, Next::Step(1)), (p, Next::Step(1))]), step(vec![(o, Next::End(b))])];
    assert_eq!(model.tests[0].test.as_ref().unwrap().steps, steps);
    let goal = model.tests[0].goal.as_ref().unwrap().resolve(&model);
    assert_eq!(goal, Ok(homing_core::Goal::home([a, b]).goto(Some(b)).preset(true)));
    assert_eq!((model.initial, model.problems), (Some(b), Vec::new()));
}

#[test]
fn the_keywords_of_a_header_are_also_names() {
    let model = read(
        "avoid, state, identify -- input, avoid / o -> avoid\n\
         test identify avoid input input for avoid, state identify avoid input avoid avoid state state {\n\
         t -- input / o => state, avoid\n}",
    );
    let names = |names: &[&str]| names.iter().map(|&name| name.to_owned()).collect::<Vec<_>>();
    let goal = crate::NamedGoal {
        identify: true,
        states: Some(names(&["avoid", "state"])),
        avoid_inputs: names(&["input", "avoid"]),
        avoid_states: names(&["state"]),
        ..Default::default()
    };
    assert_eq!((&model.problems[..], &model.tests[0].goal), (&[][..], &Some(goal)));
    assert!(model.tests[0].shared_ends.iter().eq([[0, 1].map(StateId::new)]));
}

#[test]
fn what_follows_an_unclosed_test_is_still_the_machine() {
    let model =
        read("test p {\n t -- x / o => a\n\na -- x / o -> a\ntest q {\n t -- x / o => a\n}");
    assert_eq!((model.problems.len(), model.machine.transition_count()), (1, 1));
    assert_eq!([model.tests[0].test.is_some(), model.tests[1].test.is_some()], [false, true]);
}

#[test]
fn what_would_multiply_past_a_limit_is_refused() {
    let list = |prefix: &str| Vec::from_iter((0..8000).map(|at| format!("{prefix}{at}"))).join(",");
    let (states, inputs, outputs) = (list("s"), list("i"), list("o"));
    for text in [
        format!("{states} -- {inputs} / {outputs} -> {states}"),
        format!("states {states}\n{}", "* -- x / o -> s0\n".repeat(8000)),
        format!("states {states}\ninputs {inputs}\notherwise o"),
        format!("test p {{\n{states} -- x / {outputs} => a\n}}"),
    ] {
        let model = read(&text);
        assert_eq!(Vec::from_iter(model.problems.iter().map(|it| it.code)), [ProblemCode::Limit]);
        assert_eq!(model.machine.transition_count(), 0);
    }
}

#[test]
fn a_flood_of_problems_is_counted() {
    let problems = read(&"?\n".repeat(5000)).problems;
    assert_eq!(problems.len(), 101);
    assert!(problems[100].message.headline.contains("5000"));
}

#[test]
fn a_test_can_be_a_long_chain() {
    let chain: String =
        (0..100_000).map(|step| format!("t{step} -- x / o -> t{}\n", step + 1)).collect();
    let model = read(&format!("a -- x / o -> a\ntest p {{\n{chain}t100000 -- x / o => a\n}}"));
    assert_eq!(model.tests[0].test.as_ref().map(|test| test.steps.len()), Some(100_001));
}
