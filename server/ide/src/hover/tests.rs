use homing_core::Cancel;
use insta::assert_snapshot;

use super::*;
use crate::testing::{BLIND_LAMP, LAMP, PAPER, analyse, cursor, document, snapshot, underline};

fn check_in(markup: Markup, fixture: &str) -> String {
    let (text, at) = cursor(fixture);
    let snapshot = snapshot(&text);
    snapshot.prepare_pair_table(&Cancel::default());
    let hover = hover(snapshot.parsed(), Some(&snapshot), at.start(), markup).unwrap();
    assert!(!hover.wants_pair_table);
    format!("{}\n{}", underline(&text, hover.span), hover.text)
}

fn check(fixture: &str) -> String {
    check_in(Markup::Markdown, fixture)
}

#[test]
fn a_homing_state_names_its_hardest_partner() {
    assert_snapshot!(check(&PAPER.replacen("1 -- i1", "$01 -- i1", 1)), @"
    3  | 1 -- i1 / o1 -> 1
       | ^
    **State** `1` · 6 transitions

    **Homing** with every other state. Its hardest partner is `2`: the shortest test for the two takes up to 2 inputs, starting with `i1` (height 2).

    **Can be told from the rest**: a test of at most 3 inputs finds out whether the machine started here.

    The machine is **homing**: wherever it starts, a test can find out which state it ends in.
    ");
}

#[test]
fn a_failing_state_shows_the_run_that_keeps_the_doubt() {
    assert_snapshot!(check("initial $0a\na -- x / 0 -> c\nb -- x / 0 -> d\nc -- x / 1 -> a\nd -- x / 1 -> b\n"), @"
    1  | initial a
       |         ^
    **State** `a` · initial · 1 transition

    **Not homing** with `b`.

    If the machine may be in `a` or `b`, it can answer any input so that the doubt stays. For example:

    1. After `x / 0` it may be in `c` or `d`.
    2. After `x / 1` it may be in `a` or `b`.

    That doubt was there before, so this can go on for ever.

    **Homing** with 2 other states. Its hardest partner is `c`: the shortest test for the two is the one input `x` (height 1).

    **Cannot be told from the rest**: it is equivalent to `b`.

    The machine is **not homing**: 2 pairs of states cannot be homed.
    ");
}

#[test]
fn plain_text_has_no_markup() {
    assert_snapshot!(check_in(Markup::Plain, "a -- x / 0 -> $0b\n"), @"
    1  | a -- x / 0 -> b
       |               ^
    State `b` · 0 transitions · does not define input `x`

    Not homing with `a`.

    If the machine may be in `b` or `a`, no test can start: no input is defined in both.

    Cannot be told from the rest: no test is sure to tell it from `a`.

    The machine is not homing: 1 pair of states cannot be homed.
    ");
}

#[test]
fn it_says_more_as_the_stages_arrive() {
    let mut document = document(LAMP);
    let early = hover(&document.parse(), None, 0, Markup::Plain).unwrap();
    assert_snapshot!(early.text, @"
    State `off` · 2 transitions

    The analysis is still running.
    ");
    let snapshot = analyse(&mut document);
    let analysed = hover(snapshot.parsed(), Some(&snapshot), 0, Markup::Plain).unwrap();
    assert!(
        analysed.wants_pair_table && analysed.text.contains("Homing with every other state.\n")
    );
}

#[test]
fn a_half_typed_line_leaves_the_last_results() {
    let mut document = document(BLIND_LAMP);
    analyse(&mut document);
    document.edit(0..0, "first -- press / click -> on\nx --\n");
    let snapshot = analyse(&mut document);
    let offset = snapshot.parsed().text().find("off").unwrap();
    let text = hover(snapshot.parsed(), Some(&snapshot), offset, Markup::Plain).unwrap().text;
    assert!(
        text.contains("Not homing with `on`.") && text.ends_with("last had no errors."),
        "{text}"
    );
}

#[test]
fn a_name_that_looks_like_markup_stays_text() {
    let text = check("$0\"`[x](command:run)<b>\\n# h\" -- x / 0 -> a\n");
    assert_snapshot!(text.lines().nth(2).unwrap(), @r#"**State** `` "`[x](command:run)<b>\n# h" `` · 1 transition"#);
}

#[test]
fn inputs() {
    assert_snapshot!(check(&LAMP.replacen("look", "$0look", 1)), @"
    3  | off -- look / dark -> off
       |        ^^^^
    **Input** `look`

    Every state defines it. The answer can be `dark` or `light`.

    Applied in any state, its output tells which state the machine is then in.
    ");
    assert_snapshot!(check("a -- $0x / 0 -> b\nb -- x / 0 -> a\nc -- y / 0 -> c\n"), @"
    1  | a -- x / 0 -> b
       |      ^
    **Input** `x`

    It is undefined in `c`. The answer can be `0`.

    Applied in any state that defines it, it leaves the most doubt with `0`: the machine may then be in `a` or `b`.
    ");
}

#[test]
fn outputs() {
    assert_snapshot!(check("otherwise $0no\na -- x / 0 -> b\nb -- y / 0 -> a\n"), @"
    1  | otherwise no
       |           ^^
    **Output** `no` · 2 transitions

    A state answers this, and stays, on any input that it leaves undefined.

    It answers `x` and `y` in `a` and `b`. After it the machine is in `a` or `b`.
    ");
}

#[test]
fn tests_and_steps() {
    let steps = "t0 -- look / dark => off\nt0 -- look / light -> t1\nt1 -- press / click => off\n";
    assert_snapshot!(check(&format!("{LAMP}test $0t goto off {{\n{steps}}}")), @"
    5  | test t goto off {
       |      ^
    **Test** `t` · 2 steps

    From any state, it is to bring the machine to `off`.

    **Valid** on every run that the machine allows. It takes at most 2 inputs (height 2).
    ");
    assert_snapshot!(check(&format!("{LAMP}test $0t goto on {{\n{steps}}}")), @"
    5  | test t goto on {
       |      ^
    **Test** `t` · 2 steps

    From any state, it is to bring the machine to `on`.

    **Wrong**: step `t0` ends it in another state than `on`; started in `off`, the machine can answer `look / dark` and is then in `off`.
    ");
    assert_snapshot!(check(&format!("{LAMP}test t {{\n$0{steps}}}")), @"
    6  | t0 -- look / dark => off
       | ^^
    **Step** `t0` of test `t`

    Here the machine may be in `off` or `on`.

    Apply `look`, and:

    - on `dark`, end in `off`
    - on `light`, go on with `t1`
    ");
}

#[test]
fn a_foreign_state_shows_its_label() {
    assert_snapshot!(check("digraph {\ns0 [label=\"Idle\"]\n$0s0 -> s0 [label=\"x / 0\"]\n}"), @r#"
    3  | s0 -> s0 [label="x / 0"]
       | ^^
    **State** `s0`, labelled `Idle` · 1 transition

    The machine is **homing**: wherever it starts, a test can find out which state it ends in.
    "#);
}
