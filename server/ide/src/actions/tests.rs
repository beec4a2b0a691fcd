use homing_report::TestsVerdict;
use homing_syntax::apply_edits;
use insta::assert_snapshot;
use proptest::prelude::*;

use super::*;
use crate::testing::{BLIND_LAMP, LAMP, PAPER, after, codes, seeded, snapshot, titles, try_action};

/// What an action appends to the lamp.
fn appended(words: &str, fixture: &str) -> String {
    let text = after(words, fixture);
    assert_eq!(snapshot(&text).tests_verdict(), TestsVerdict::Valid);
    text.strip_prefix(&fixture.replace("$0", "")).unwrap().to_owned()
}

#[test]
fn a_state_of_a_homing_machine_has_every_kind_of_test() {
    assert_snapshot!(titles(&PAPER.replacen("3 -- i1", "$03 -- i1", 1)).join("\n"), @"
    Insert homing test for the machine
    Insert homing test for `3` and `1`
    Insert homing test for `3` and `2`
    Insert homing test that ends in `3` (goto)
    Insert homing test as one fixed sequence of inputs (preset)
    Insert homing test that never enters `3`
    Insert identifying test that finds out the start state
    ");
}

#[test]
fn none_is_offered_where_none_exists() {
    assert_eq!(titles(&format!("$0{BLIND_LAMP}")).iter().find(|it| it.starts_with("Insert")), None);
    assert_eq!(titles(&format!("$0{LAMP}a --")), [""; 0]);
}

#[test]
fn homing_pairs_of_a_machine_that_is_not_homing_have_tests() {
    let offered = titles(&format!("{BLIND_LAMP}$0dead -- press / none -> dead\n"));
    assert_snapshot!(offered.join("\n"), @"
    Insert homing test for `dead` and `off`
    Insert homing test for `dead` and `on`
    Insert identifying test that finds out the start state
    ");
}

#[test]
fn a_test_for_the_machine() {
    assert_snapshot!(appended("for the machine", &format!("$0{PAPER}")), @"

    test home {
      # t0 may be in 1, 2, 3
      t0 -- i1 / o1 -> t1
      t0 -- i1 / o2 -> t2
      # t1 may be in 1, 3
      t1 -- i2 / o1 => 1
      t1 -- i2 / o2 => 2
      # t2 may be in 2, 3
      t2 -- i1 / o1 => 3
      t2 -- i1 / o2 => 2
    }
    ");
}

#[test]
fn a_test_for_the_selection() {
    let fixture = format!("states 1, $02, 3$0\n{PAPER}");
    assert_snapshot!(appended("for the selected states `2` and `3`", &fixture), @"

    test home_2_3 for 2, 3 {
      # t0 may be in 2, 3
      t0 -- i1 / o1 => 3
      t0 -- i1 / o2 => 2
    }
    ");
}

#[test]
fn goto_and_preset_tests() {
    let lamp = format!("$0{LAMP}");
    assert!(appended("ends in `off`", &lamp).starts_with("\ntest reach_off goto off {\n"));
    assert!(appended("preset", &lamp).starts_with("\ntest sequence preset {\n"));
}

#[test]
fn a_partial_identifying_test_comes_with_its_reason() {
    let machine = "$0a, b -- x / 0 -> a\nc -- x / 1 -> a\na, c -- y / 0 -> a\nb -- y / 1 -> a\n";
    assert_snapshot!(appended("finds out the start", machine), @"

    test which identify {
      # Partial: it singles out 1 of 3 starts, and leaves 1 group. No test tells more apart.
      #   `a` and `b` are merged by input `x`, and end in `a`.
      # Reason: no test tells all 3 starts apart: every input merges two of them.
      #   `x / 0` takes both `a` and `b` to `a`
      #   `y / 0` takes both `a` and `c` to `a`
      # Warning: it may leave the system in `a`, which has no way out.
      # t0 may be in a, b, c
      t0 -- x / 0 => a, b
      t0 -- x / 1 => c
    }
    ");
}

#[test]
fn a_test_that_may_lead_into_a_dead_end_says_so_and_another_is_offered() {
    let lamp = "off -- press / click -> on\non -- press / snap -> off\n";
    let machine = format!(
        "$0{lamp}new -- press / snap -> on\n* -- hit / bang -> dead\ndead -- press / none -> dead\n"
    );
    assert_snapshot!(appended("for the machine", &machine), @"

    test home {
      # Warning: it may leave the system in `dead`, which has no way out. Another test avoids that with at most 2 inputs.
      # t0 may be in off, on, new, dead
      t0 -- hit / bang => dead
    }
    ");
    assert!(
        appended("never enters a dead end", &machine).starts_with("\ntest home avoid state dead {")
    );
    let on_input = machine.replace("$0", "").replace("hit", "$0hit");
    assert!(
        appended("never applies `hit`", &on_input).starts_with("\ntest home avoid input hit {")
    );
}

#[test]
fn an_empty_identifying_test_is_filled_in() {
    let text = after("identifying test in place of", &format!("{LAMP}test $0t identify {{}}"));
    assert_eq!(snapshot(&text).tests_verdict(), TestsVerdict::Valid);
}

#[test]
fn a_goal_that_turns_out_impossible_says_why() {
    let failure =
        try_action("ends in `b`", "a -- x / 0 -> $0b\na -- x / 1 -> a\nb -- x / 2 -> b\n");
    assert_snapshot!(failure.unwrap_err(), @"
    no test is sure to end in `b` when the machine may start in `a`
    note: whatever the inputs, it can answer so that the test never gets there for certain
    ");
}

#[test]
fn a_second_test_gets_another_name() {
    let once = after("for the machine", &format!("$0{LAMP}"));
    assert!(appended("for the machine", &format!("$0{once}")).starts_with("\ntest home_2 {"));
}

#[test]
fn one_blank_line_comes_first_in_the_document_s_line_ends() {
    let lamp = LAMP.trim_end().replace('\n', "\r\n");
    for (end, gap) in [("", "\r\n\r\n"), ("\r\n", "\r\n"), ("\r\n\r\n", ""), ("\r\n\r\n  ", "\r\n")]
    {
        let text = appended("for the machine", &format!("$0{lamp}{end}"));
        assert_eq!(&text[..text.find("test").unwrap()], gap);
        assert!(!text.replace("\r\n", "").contains(['\r', '\n']));
    }
}

#[test]
fn a_broken_test_is_derived_again_in_place() {
    let derived =
        |block: &str| after("in place of", &format!("{block} # after\n{LAMP}")).replace(LAMP, "");
    assert_snapshot!(derived("# Mine\ntest \"my {\" goto off { # why\n  $0t0 -- press / click => on\n}"), @r#"
    # Mine
    test "my {" goto off { # why
      # t0 may be in off, on
      t0 -- look  / dark  => off
      t0 -- look  / light -> t1
      # t1 may be in on
      t1 -- press / click => off
    } # after
    "#);
    assert_snapshot!(derived("test $0t for on, off {}"), @"
    test t for on, off {
      # t0 may be in off, on
      t0 -- look / dark  => off
      t0 -- look / light => on
    } # after
    ");
}

#[test]
fn a_foreign_file_gets_a_new_document() {
    let dot = "digraph {\n$0a -> b [label=\"x/0\"]\nb -> a [label=\"x/1\"]\n}";
    assert_snapshot!(titles(dot).join("\n"), @"
    Insert homing test for the machine, in a new .fsm document
    Insert homing test for `a` and `b`, in a new .fsm document
    Insert homing test that ends in `a` (goto), in a new .fsm document
    Insert homing test as one fixed sequence of inputs (preset), in a new .fsm document
    Insert homing test that never enters `a`, in a new .fsm document
    Insert identifying test that finds out the start state, in a new .fsm document
    Convert to .fsm
    ");
    assert_snapshot!(after("for the machine", dot), @"
    states  a, b
    inputs  x
    outputs 0, 1

    a -- x / 0 -> b

    b -- x / 1 -> a

    test home {
      # t0 may be in a, b
      t0 -- x / 0 => b
      t0 -- x / 1 => a
    }
    ");
    assert_eq!(codes(&snapshot(&after("Convert", dot))), [""; 0]);
}

#[test]
fn the_reader_s_fixes_are_offered() {
    assert_eq!(
        after("`open`", "states open\nopen -- x / 0 -> $0opne\n"),
        "states open\nopen -- x / 0 -> open\n"
    );
}

#[test]
fn a_repair_is_an_action() {
    let before = snapshot(BLIND_LAMP);
    let repair = repair_actions(&before, Span::at(0), &Cancel::default()).unwrap().remove(0);
    let Ok(Change::Edits(edits)) = resolve_action(&before, &repair.id, &Cancel::default()) else {
        panic!("{repair:?} edits nothing")
    };
    assert_eq!(codes(&snapshot(&apply_edits(BLIND_LAMP, &edits))), [""; 0]);
}

#[test]
fn an_id_from_another_text_is_refused() {
    let id = actions(&snapshot("a -- x / 0 -> a\na -- x / 0 -> a"), Span::at(20)).remove(0).id;
    assert_eq!(resolve_action(&snapshot(LAMP), &id, &Cancel::default()), Err(out_of_date()));
}

fn any_text() -> impl Strategy<Value = String> {
    let list = |names: &'static [&str]| {
        prop_oneof![3 => Just(1), 1 => Just(2)]
            .prop_flat_map(move |length| prop::collection::vec(prop::sample::select(names), length))
            .prop_map(|names| names.join(", "))
    };
    let states: &[&str] = &["a", "b", "\"c #\"", "closed", "clsoed"];
    let sources = prop_oneof![6 => list(states), 1 => Just("*".to_owned())];
    let line = (sources, list(&["x", "y"]), list(&["0", "1", "ignored"]), list(states), "( # c)?")
        .prop_map(|(a, b, c, d, comment)| format!("{a} -- {b} / {c} -> {d}{comment}"));
    let headers = [
        "outputs 0, 1, ignored, spare",
        "inputs x, y, z",
        "initial a\na -- x / 0 -> a",
        "otherwise 1",
    ];
    let parts =
        (prop::sample::subsequence(headers.to_vec(), 0..3), prop::collection::vec(line, 1..6));
    (parts, prop::sample::select(&["\n", "\r\n"][..])).prop_map(|((headers, lines), end)| {
        format!("{}\n{}", headers.join("\n"), lines.join("\n")).replace('\n', end)
    })
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn every_action_leaves_a_readable_text_with_its_comments_and_valid_tests(
        text in any_text(),
        at in any::<prop::sample::Index>(),
    ) {
        let before = snapshot(&text);
        for action in actions(&before, Span::at(at.index(text.len()))) {
            let Ok(Change::Edits(edits)) = resolve_action(&before, &action.id, &Cancel::default()) else {
                prop_assert!(action.title.starts_with("Insert "), "{}", action.title);
                continue;
            };
            let edited = apply_edits(&text, &edits);
            let after = snapshot(&edited);
            let errors = after.diagnostics().iter().filter(|it| it.severity == homing_syntax::Severity::Error);
            prop_assert_eq!(errors.count(), 0, "{}:\n{}", action.title, edited);
            prop_assert_ne!(&edited, &text);
            prop_assert_eq!(edited.matches("# c").count(), text.matches("# c").count());
        }
    }
}

#[test]
fn a_test_that_is_too_large_for_a_block_is_offered_as_a_program() {
    let offers = |snapshot: &Snapshot| {
        let all = actions(snapshot, Span::at(0)).into_iter();
        all.filter(|action| action.title.contains("for the machine")).collect::<Vec<_>>()
    };
    // Černý's automaton needs over a million steps at this size.
    let rows = |at: usize| {
        format!("s{at} -- a / o -> s{}\ns{at} -- b / o -> s{}\n", (at + 1) % 1500, at.max(1))
    };
    let (large, cancel) = (snapshot(&(0..1500).map(rows).collect::<String>()), Cancel::default());
    let before = offers(&large);
    assert_eq!(before.len(), 4);
    assert!(resolve_action(&large, &before[0].id, &cancel).is_err());
    let after = offers(&large);
    assert_snapshot!(after.iter().map(|it| &*it.title).collect::<Vec<_>>().join("\n"), @"
    Write homing test for the machine as a Python program
    Write homing test for the machine as a Rust program
    Write homing test for the machine as a C program
    ");
    let program = resolve_action(&large, &after[2].id, &cancel).unwrap();
    assert!(matches!(program, Change::NewDocument(text) if text.contains("homing_run(")));

    let easy = snapshot(&(0..300).map(|at| format!("s{at} -- a / o -> s0\n")).collect::<String>());
    resolve_action(&easy, &offers(&easy)[0].id, &cancel).unwrap();
    assert_eq!(offers(&easy).len(), 1);
}
