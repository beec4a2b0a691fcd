//! `--identify`, `--all`, `--avoid-*` and `--test`.

use insta::assert_snapshot;
use serde_json::json;

use crate::cli::harness::{BLIND_LAMP, Folder, fixture, homing};

/// Each input tells one state from the other two, and merges those.
const MERGING: &str = "a, b -- x / 0 -> a\nc -- x / 1 -> a\na, c -- y / 0 -> a\nb -- y / 1 -> a\n\
                       b, c -- z / 0 -> b\na -- z / 1 -> b\n";

#[test]
fn a_full_test_names_the_start_and_not_the_end() {
    let flip = "off -- press / light -> on\non -- press / dark -> off\n";
    assert_snapshot!(homing(flip, "derive m.fsm --identify --format json").exits(0).stdout, @r#"{"test":{"height":1,"shortest":true,"lower_bound":1,"steps":[{"input":"press","on":{"light":{"starts":["off"]},"dark":{"starts":["on"]}}}]},"result":"found"}"#);
}

#[test]
fn a_partial_test_comes_with_its_reason_and_checks_when_appended() {
    let block = homing(MERGING, "derive m.fsm --identify").exits(1).stdout;
    assert_snapshot!(block, @"
    test which identify {
      # Needs 1 input (the shortest possible).
      # Partial: it singles out 1 of 3 starts, and leaves 1 group. No test tells more apart.
      #   `a` and `b` are merged by input `x`, and end in `a`.
      # Reason: no test tells all 3 starts apart: every input merges two of them.
      #   `x / 0` takes both `a` and `b` to `a`
      #   `y / 0` takes both `a` and `c` to `a`
      #   `z / 0` takes both `b` and `c` to `b`
      # t0 may be in a, b, c
      t0 -- x / 0 => a, b
      t0 -- x / 1 => c
    }
    ");
    homing(&format!("{MERGING}{block}"), "check m.fsm").exits(0).prints("1 test");
    assert_snapshot!(homing(MERGING, "derive m.fsm --identify --format json").exits(1).stdout, @r#"{"test":{"height":1,"shortest":true,"lower_bound":1,"steps":[{"input":"x","on":{"0":{"starts":["a","b"]},"1":{"starts":["c"]}}}]},"message":"no test tells all 3 starts apart: every input merges two of them\nnote: `x / 0` takes both `a` and `b` to `a`\nnote: `y / 0` takes both `a` and `c` to `a`\nnote: `z / 0` takes both `b` and `c` to `b`","reason":{"groups":[{"starts":["a","b"],"equivalent":false,"merged_by":["x"],"left_in":["a"]}],"tells_most":true,"obstacle":{"nodes":[{"groups":[["a"],["b"],["c"]],"on":{"x":{"output":"0","merges":["a","b"],"into":"a"},"y":{"output":"0","merges":["a","c"],"into":"a"},"z":{"output":"0","merges":["b","c"],"into":"b"}}}]}},"result":"none"}"#);
    homing(MERGING, "derive m.fsm a c --identify").exits(0);
}

#[test]
fn where_nothing_can_be_told_the_text_is_all_comments() {
    assert_snapshot!(homing(BLIND_LAMP, "derive m.fsm --identify").exits(1).stdout, @"# No such test: no test tells `off` and `on` apart: they are equivalent");
    let result = homing(BLIND_LAMP, "derive m.fsm --identify --format json").exits(1).json();
    assert_eq!((&result["result"], &result["test"]["steps"]), (&json!("none"), &json!([])));
    assert_eq!(result["reason"]["groups"][0]["equivalent"], true);
}

#[test]
fn with_no_budget_a_nondeterministic_machine_is_undecided() {
    let paper = fixture("paper.fsm");
    let result = homing(&paper, "derive m.fsm --identify --budget 0 --format json").exits(3).json();
    assert_eq!(result["result"], "undecided");
    homing(&paper, "derive m.fsm --identify --budget 0").exits(3).prints("`--budget N`");
}

#[test]
fn a_dead_end_is_named_with_the_way_round_it() {
    let session = fixture("session.fsm");
    let derive = |options: &str| homing(&session, &format!("derive m.fsm {options}"));
    let quick = derive("--format json").exits(0).json();
    assert_eq!((&quick["test"]["height"], &quick["dead_ends"]), (&json!(1), &json!(["closed"])));
    assert_eq!(quick["detour"], json!({"avoid_states": ["closed"], "height": 2}));
    for format in ["text", "python", "rust", "c", "dot", "mermaid"] {
        derive(&format!("--format {format}")).exits(0).prints("has no way out");
    }
    for avoid in ["--avoid-state=closed", "--avoid-input abort"] {
        let gentle = derive(&format!("{avoid} --format json")).exits(0).json();
        assert_eq!((&gentle["test"]["height"], gentle.get("dead_ends")), (&json!(2), None));
        let block = derive(avoid).stdout;
        assert!(
            !homing(&format!("{session}{block}"), "check m.fsm").stdout.contains("invalid-test")
        );
    }
    homing("a, b -- x / 0 -> b\n", "derive m.fsm").exits(0).prints("No such test can avoid that");
}

#[test]
fn what_is_avoided_can_leave_no_test() {
    let session = fixture("session.fsm");
    let derive = |options: &str| homing(&session, &format!("derive m.fsm {options}"));
    derive("--avoid-state closed --avoid-state new")
        .exits(1)
        .prints("# No such test")
        .prints("tests that never enter `new` or `closed`");
    derive("--avoid-input abrot").exits(2).complains("did you mean `abort`");
    derive("--identify --goto new").exits(2).complains("cannot be used with");
}

#[test]
fn the_canonical_test_of_the_paper() {
    let paper = fixture("paper.fsm");
    assert_snapshot!(homing(&paper, "derive m.fsm --all --format json").exits(0).stdout, @r#"{"verdict":"homing","canonical":{"nodes":[{"states":["1","2","3"],"height":2,"inputs":{"i1":{"o1":{"node":1},"o2":{"node":2}},"i2":{"o1":{"node":1},"o2":{"node":2}},"i3":{"o1":{"node":3},"o2":{"node":1}}}},{"states":["1","3"],"height":1,"inputs":{"i1":{"o1":{"state":"1"},"o2":{"node":2}},"i2":{"o1":{"state":"1"},"o2":{"state":"2"}},"i3":{"o1":{"state":"1"},"o2":{"node":1}}}},{"states":["2","3"],"height":1,"inputs":{"i1":{"o1":{"state":"3"},"o2":{"state":"2"}},"i2":{"o1":{"node":1},"o2":{"state":"3"}},"i3":{"o1":{"state":"2"},"o2":{"state":"1"}}}},{"states":["1","2"],"height":2,"inputs":{"i1":{"o1":{"node":1},"o2":{"node":2}},"i2":{"o1":{"node":1},"o2":{"node":2}},"i3":{"o1":{"node":3},"o2":{"state":"3"}}}}]},"result":"found"}"#);
    let text = homing(&paper, "derive m.fsm --all").exits(0).stdout;
    assert!(text.lines().all(|line| line.starts_with('#')));
    homing(&paper, "derive m.fsm --all --format c").exits(2).complains("text or json");
    let none = homing(BLIND_LAMP, "derive m.fsm --all --format json").exits(1).json();
    assert!(none["result"] == "none" && none["witness"].is_object());
}

#[test]
fn the_canonical_test_is_refused_past_its_limit() {
    let line = |at: usize| {
        let (next, doubled, output) = ((at + 1) % 101, at * 2 % 101, usize::from(at == 0));
        format!("{at} -- x / {output} -> {next}\n{at} -- y / 0 -> {doubled}\n")
    };
    homing(&(0..101).map(line).collect::<String>(), "derive m.fsm --all")
        .exits(2)
        .complains("limit of 2000000 states and branches in a canonical test");
}

#[test]
fn a_test_of_the_file_is_exported_only_if_it_is_valid() {
    let tests = "test good identify {\nt -- y / 0 => a, c\nt -- y / 1 => b\n}\n\
                 test bad identify {\nt -- y / 0 => a\nt -- y / 1 => b\n}\n";
    let folder = Folder::with(&[("m.fsm", &format!("{MERGING}{tests}"))]);
    folder
        .homing("derive m.fsm --test good --format python")
        .exits(0)
        .prints(r#"("y", {"0": ["a", "c"], "1": ["b"]}),"#)
        .prints("# Partial: it singles out 1 of 3 starts");
    folder
        .shell("homing derive m.fsm --test good --format dot | dot -Tsvg")
        .prints("started in a, c");
    folder.homing("derive m.fsm --test bad --format c").exits(1).complains("is wrong");
    folder.homing("derive m.fsm --test good").exits(2).complains("needs `--format`");
    folder.homing("derive m.fsm --test good --avoid-input x").exits(2);
}
