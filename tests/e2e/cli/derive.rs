mod goals;

use insta::assert_snapshot;
use serde_json::json;

use super::harness::{BLIND_LAMP, Folder, fixture, homing};

#[test]
fn every_kind_of_test_can_be_appended_and_then_checks() {
    for text in [
        fixture("link.fsm"),
        fixture("link.fsm").trim_end().to_owned(),
        fixture("link.fsm").replace('\n', "\r\n"),
    ] {
        let folder = Folder::with(&[("m.fsm", &text)]);
        for options in ["", "", " idle calling", " ready", " --preset", " --identify ready"] {
            let test = folder.homing(&format!("derive m.fsm{options}")).exits(0).stdout;
            assert_eq!(
                test.matches("\r\n").count() == test.matches('\n').count(),
                text.contains('\r')
            );
            folder.write("m.fsm", folder.read("m.fsm") + &test);
        }
        folder.homing("check m.fsm").exits(0).prints("6 tests");
    }
    let swaps = fixture("theory/swaps.fsm");
    let reset = homing(&swaps, "derive m.fsm --goto 3").exits(0).prints("goto 3").stdout;
    homing(&(swaps + &reset), "check m.fsm").exits(0);
}

#[test]
fn heights_are_least_and_said_to_be() {
    for (name, options, height) in [
        ("paper.fsm", "", 2),
        ("theory/swaps.fsm", "", 10),
        ("link.fsm", "", 2),
        ("link.fsm", " --preset", 3),
    ] {
        let test = &homing(&fixture(name), &format!("derive m.fsm --format json{options}"))
            .exits(0)
            .json()["test"];
        assert_eq!((&test["height"], &test["shortest"]), (&json!(height), &json!(true)), "{name}");
    }
    let unproved = &homing(&fixture("theory/swaps.fsm"), "derive m.fsm --format json --budget 0")
        .exits(0)
        .json()["test"];
    assert_eq!(unproved["shortest"], false);
    assert!(unproved["lower_bound"].as_u64().unwrap() < 10);
}

#[test]
fn json_has_the_shape_of_the_interface() {
    assert_snapshot!(homing(&fixture("paper.fsm"), "derive m.fsm 1 3 --format json").exits(0).stdout,
        @r#"{"verdict":"homing","test":{"height":1,"shortest":true,"lower_bound":1,"steps":[{"input":"i2","on":{"o1":{"state":"1"},"o2":{"state":"2"}}}]},"result":"found"}"#);
    assert_snapshot!(homing(BLIND_LAMP, "derive m.fsm --format json").exits(1).stdout,
        @r#"{"verdict":"not-homing","witness":{"nodes":[{"states":["off","on"],"on":{"press":{"output":"click","node":0}}}]},"result":"none"}"#);
}

#[test]
fn a_subset_can_fail_although_its_pairs_do_not() {
    let trap = fixture("theory/subset-trap.fsm");
    for (states, status) in [("a c", 0), ("a d", 0), ("c d", 0), ("a c d", 1), ("a b", 1)] {
        homing(&trap, &format!("derive m.fsm {states}")).exits(status);
    }
    homing(&trap, "derive m.fsm a c d --budget 0").exits(3).prints("Undecided");
}

#[test]
fn a_witness_is_text_that_does_no_harm_when_appended() {
    let witness =
        homing(BLIND_LAMP, "derive m.fsm").exits(1).prints("#   press / click -> {off, on}").stdout;
    homing(&format!("{BLIND_LAMP}{witness}"), "check m.fsm").exits(1);
    assert_eq!(
        homing(BLIND_LAMP, "derive m.fsm --format python")
            .exits(1)
            .complains("cannot be homed")
            .stdout,
        ""
    );
}

#[test]
fn an_impossible_goal_says_why() {
    let one_way = "a -- x / 0 -> b\nb -- x / 1 -> b\nc -- x / 2 -> a\n";
    assert_eq!(
        homing(one_way, "derive m.fsm --goto a --format json").exits(1).json()["states"],
        json!(["b"])
    );
    homing(one_way, "derive m.fsm --goto a").prints("Cannot be forced there: {b}");
    // Each half allows only the input that the other lacks.
    let halves =
        "a, b -- x / 0 -> a\na -- x / 1 -> p\nb -- x / 1 -> q\np -- y / 0 -> p\nq -- y / 1 -> q\n";
    homing(halves, "derive m.fsm a b").exits(0);
    homing(halves, "derive m.fsm a b --preset").exits(1).prints("only an adaptive test");
    homing(&fixture("link.fsm"), "derive m.fsm idel").exits(2).complains("did you mean `idle`");
}
