use insta::assert_snapshot;

use super::harness::{BLIND_LAMP, fixture, homing};

#[test]
fn the_papers_pairs_have_their_heights_and_inputs() {
    assert_snapshot!(homing(&fixture("paper.fsm"), "pairs m.fsm --format json").exits(0).stdout, @r#"
    {"states":["1","2"],"verdict":"homing","height":2,"input":"i1"}
    {"states":["1","3"],"verdict":"homing","height":1,"input":"i2"}
    {"states":["2","3"],"verdict":"homing","height":1,"input":"i1"}
    "#);
    assert_snapshot!(homing(&fixture("paper.fsm"), "pairs m.fsm --summary --format json").exits(0).stdout, @r#"{"pairs":3,"non_homing_pairs":0,"max_pair_height":2}"#);
}

#[test]
fn a_non_homing_pair_has_no_height() {
    assert_snapshot!(homing(BLIND_LAMP, "pairs m.fsm --format json").exits(1).stdout, @r#"{"states":["off","on"],"verdict":"not-homing","height":null,"input":null}"#);
    assert_snapshot!(homing(BLIND_LAMP, "pairs m.fsm --summary").exits(1).stdout, @"1 pair, 1 not homing; greatest height 0");
}

#[test]
fn the_status_is_the_machines_even_where_every_pair_is_homing() {
    homing(&fixture("theory/partial-trap.fsm"), "pairs m.fsm --summary")
        .exits(1)
        .prints("0 not homing")
        .prints("Pairs alone");
}

#[test]
fn pairs_that_the_budget_leaves_open_are_undecided() {
    let machine = "a -- x / 0 -> b, c\nb -- x / 1 -> b\nc -- x / 2 -> c\n";
    assert_eq!(
        homing(machine, "pairs m.fsm --summary --format json").exits(0).json()["max_pair_height"],
        2
    );
    assert_eq!(
        homing(machine, "pairs m.fsm --summary --format json --budget 0").exits(3).json()["undecided_pairs"],
        2
    );
    homing(machine, "pairs m.fsm --budget 0").exits(3).prints("a  b  undecided");
}

#[test]
fn errors_go_to_standard_error_with_their_place() {
    assert_eq!(
        homing("a -- x / 0 -> a\nb -- x\n", "pairs m.fsm")
            .exits(2)
            .complains("error[syntax]")
            .complains("m.fsm:2:")
            .stdout,
        ""
    );
}
