use serde_json::{Value, json};

#[cfg(unix)]
mod signals;

use super::harness::{BLIND_LAMP, Folder, fixture, homing};

/// Deterministic and strongly connected. Only `look` shows where `turn` has led.
const DIAL: &str = "\
a -- turn / click -> b
b -- turn / click -> c
c -- turn / click -> a
a -- look / 0 -> a
b -- look / 1 -> b
c -- look / 2 -> c
";

/// `m.fsm` is the dial, and `wrong.fsm` turns from `c` to `b`.
fn dials() -> Folder {
    Folder::with(&[("m.fsm", DIAL), ("wrong.fsm", &DIAL.replace("click -> a", "click -> b"))])
}

#[test]
fn a_conforming_system_passes_with_a_proof_with_any_kind_of_reset() {
    for reset in ["", " --reset again", " --restart"] {
        let start = if reset == " --restart" { "a" } else { "c" };
        let command = format!(
            "test m.fsm{reset} --format json -- homing simulate m.fsm --start {start} --reset again"
        );
        let mut result = dials().homing(&command).exits(0).json();
        let (inputs, resets) = (result["inputs"].take(), result["resets"].take());
        assert!(inputs.as_u64().unwrap() >= 6);
        assert!(reset == " --restart" || reset.is_empty() == (resets == 0));
        assert_eq!(
            result,
            json!({"result": "pass", "complete": true, "inputs": null, "resets": null, "covered": 6, "transitions": 6, "missed": []})
        );
    }
    dials()
        .homing("test m.fsm --reset again --extra 1 -- homing simulate m.fsm --reset again")
        .exits(0)
        .prints("Proved: if the system is deterministic and has at most 4 states");
}

#[test]
fn a_failure_is_shrunk_and_shown_on_the_machines_lines() {
    let command = "test m.fsm --reset again -- homing simulate wrong.fsm --reset again";
    let text = dials().homing(command).exits(1).stdout;
    assert!(
        text.starts_with("fail: In `a`, the answer to `look` must be `0`, but it was `1`.\n"),
        "{text}"
    );
    assert!(
        text.contains("  3  turn / click  m.fsm:3: c -- turn / click -> a\n  4  look / 1  "),
        "{text}"
    );
    assert!(text.contains("m.fsm:4: a -- look / 0 -> a\n"), "{text}");

    let result =
        dials().homing(&command.replace("test m.fsm", "test m.fsm --format json")).exits(1).json();
    let turn = json!({"input": "turn", "output": "click"});
    assert_eq!(result["trace"], json!([turn, turn, turn, {"input": "look", "output": "1"}]));
    assert_eq!([&result["result"], &result["complete"]], [&json!("fail"), &json!(false)]);
    assert_eq!([&result["expected"], &result["possible"]], [&json!(["0"]), &json!(["a"])]);
    dials()
        .homing("test m.fsm -- homing simulate wrong.fsm --start a")
        .exits(1)
        .prints("cannot be shrunk");
}

#[test]
fn details_add_progress_lines_and_a_summary() {
    let command = "test m.fsm --reset again --format json --details -- homing simulate wrong.fsm --reset again";
    let lines = dials().homing(command).exits(1).json_lines();
    assert_eq!(
        lines[0],
        json!({"event": "progress", "inputs": 0, "resets": 0, "covered": 0, "transitions": 6})
    );
    let result = lines.last().unwrap();
    assert_eq!([&result["line"], &result["starts"]], [&json!(4), &json!(["a"])]);
    assert_eq!(
        result["trace"][2],
        json!({"input": "turn", "output": "click", "possible": ["c"], "lines": [3]})
    );
    assert_eq!(result["taken"][0]["line"], 1);
    // It names no flag, though a suspect has an arrow.
    assert!(!result["summary"].as_str().unwrap().replace(" -- ", "").contains("--"));
}

#[test]
fn nondeterministic_and_non_homing_machines_pass_and_are_covered() {
    for machine in ["link.fsm", "turnstile.fsm", "paper.fsm", "tutorial/redis.fsm"] {
        let result =
            homing(&fixture(machine), "test m.fsm --format json -- homing simulate m.fsm --seed 1")
                .exits(0)
                .json();
        assert_eq!(
            [&result["missed"], &result["complete"]],
            [&json!([]), &json!(false)],
            "{machine}"
        );
    }
}

#[test]
fn what_was_missed_is_listed_with_its_reason() {
    let machine = "open -- ping / pong -> open\nopen -- quit / bye, crash -> closed\nclosed -- ping, quit / gone -> closed\n";
    let folder =
        Folder::with(&[("m.fsm", machine), ("system.fsm", &machine.replace(", crash", ""))]);
    folder
        .homing("test m.fsm -- homing simulate system.fsm --start open")
        .exits(0)
        .prints("Covered 4 of 5 transitions")
        .prints("  m.fsm:2: open -- quit / crash -> closed\n")
        .prints("left in `closed`, a state with no way out");
    let result = folder
        .homing("test m.fsm --format json -- homing simulate system.fsm --start closed")
        .json();
    assert_eq!(
        result["missed"][0],
        json!({"source": "open", "input": "ping", "output": "pong", "target": "open"})
    );
    let command =
        "test m.fsm --restart --steps 2 --format json -- homing simulate system.fsm --start open";
    assert_eq!(folder.homing(command).exits(0).json()["inputs"], 2);
}

#[test]
fn it_is_inconclusive_where_no_transition_can_be_confirmed() {
    homing(BLIND_LAMP, "test m.fsm -- homing simulate m.fsm").exits(3).prints("`--start STATE`");
    homing(BLIND_LAMP, "test m.fsm --start on -- homing simulate m.fsm --start on").exits(0);
    let no_common_input = "a -- x / 0 -> b\nb -- y / 0 -> a\n";
    let result = homing(no_common_input, "test m.fsm --format json -- homing simulate m.fsm")
        .exits(3)
        .json();
    assert_eq!([&result["result"], &result["inputs"]], [&json!("inconclusive"), &json!(0)]);
}

#[test]
fn junit_has_one_case_in_which_names_stay_text() {
    let machine = "\"<a>\" -- \"x&\\u0001\" / \"]]>\" -> \"<a>\"\n";
    let folder = Folder::with(&[("m.fsm", machine), ("wrong.fsm", &machine.replace("]]>", "<b>"))]);
    let passed = folder.homing("test m.fsm --format junit -- homing simulate m.fsm").exits(0);
    passed.prints("tests=\"1\"").prints("failures=\"0\"");
    let failed = folder.homing("test m.fsm --format junit -- homing simulate wrong.fsm").exits(1);
    let xml = failed.prints("failures=\"1\"").prints("&lt;b&gt;").stdout;
    assert!(!xml.contains("<a>") && !xml.contains("]]>") && !xml.contains('\u{1}'), "{xml}");
}

#[test]
fn junit_is_well_formed_and_has_only_attributes_that_the_schema_allows() {
    let folder = Folder::with(&[
        ("m.fsm", "a -- x / ok -> a\n"),
        ("silent.fsm", "a -- x / \"-\" -> a\n"),
        ("odd.fsm", "a -- x / \"\u{fffe}\u{ffff}\" -> a\n"),
    ]);
    for (machine, system, status) in [("m", "m", 0), ("m", "odd", 1), ("silent", "silent", 3)] {
        let command = format!("test {machine}.fsm --format junit -- homing simulate {system}.fsm");
        let xml = folder.homing(&command).exits(status).stdout;
        let document = roxmltree::Document::parse(&xml).unwrap();
        let root = document.root_element();
        let names: Vec<_> = root.attributes().map(|it| it.name()).collect();
        assert_eq!(names, ["name", "tests", "failures", "errors", "time"]);
        let skipped = root.first_element_child().unwrap().attribute("skipped");
        assert_eq!(skipped, Some(if status == 3 { "1" } else { "0" }));
        assert_eq!(xml.contains(r"\ufffe\uffff"), system == "odd", "{xml}");
    }
}

#[test]
fn wrong_usage_is_refused() {
    for (options, complaint) in [
        ("--reset again --restart", "cannot be used with"),
        ("--reset turn", "`turn` is no reset"),
        ("--start d", "no state `d`"),
        ("--restart --extra 60", "lower `--extra`"),
    ] {
        homing(DIAL, &format!("test m.fsm {options} -- homing simulate m.fsm"))
            .exits(2)
            .complains(complaint);
    }
}

#[cfg(unix)]
#[test]
fn an_adapters_fault_is_no_verdict_on_the_system() {
    for (options, adapter, complaint) in [
        ("", "echo hello; sleep 0.05; homing simulate m.fsm", "more than one line"),
        ("--restart", "homing simulate m.fsm --start a; echo bye", "more than one line"),
        ("--reset again", "homing simulate m.fsm 2>&-", "at reset 1: the adapter ended"),
    ] {
        let run = dials().shell(&format!("homing test m.fsm {options} -- sh -c '{adapter}'"));
        assert!(run.exits(2).complains(complaint).stdout.starts_with("error: "));
    }
    let command = "homing test m.fsm --format json -- sh -c 'read x; echo what'";
    assert_eq!(dials().shell(command).exits(1).json()["trace"][0]["output"], "what");
}

#[cfg(unix)]
#[test]
fn ctrl_c_reports_what_was_done_and_ends_the_adapter() {
    let adapter = "for n in 1 2 3 4; do read x; echo $x; done | homing simulate m.fsm; \
        read x; sleep 600 2>&- & echo $! > pid; kill -INT $PPID; wait";
    let folder = dials();
    let run = folder
        .shell(&format!("homing test m.fsm --timeout 600 --format json -- sh -c '{adapter}'"));
    let result: Value = run.exits(3).json();
    assert_eq!([&result["result"], &result["interrupted"]], [&json!("inconclusive"), &json!(true)]);
    assert!(result["inputs"] == 4 && result["covered"].as_u64().unwrap() > 0, "{result}");
    folder.shell(super::run::AWAIT_END).exits(0);
}
