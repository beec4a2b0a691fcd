//! No command claims what it has no evidence for.
#![cfg(unix)]

use insta::assert_snapshot;
use serde_json::{Value, json};

use super::harness::{Finished, Folder};

/// A system that does nothing.
const DEAD: &str = "sh -c 'while read x; do echo -; done'";

const ORDER: &str = "stateDiagram-v2\n[*] --> Cart\nCart --> Paid : pay\nPaid --> Cart : refund\n";
const LOCK: &str = "stateDiagram-v2\n[*] --> Locked\nLocked --> Open : pin [ok] / unlock\n\
                    Locked --> Locked : pin [!ok] / deny\nOpen --> Locked : close / lock\n";
/// A lock that never opens.
const JAMMED: &str = "a -- pin / deny -> a\na -- close / \"-\" -> a\n";

fn run(files: &[(&str, &str)], arguments: &str) -> Finished {
    Folder::with(files).shell(&format!("homing {}", arguments.replace("DEAD", DEAD)))
}

fn result_and_reason(finished: Finished) -> [Value; 2] {
    ["result", "reason"].map(|field| finished.json()[field].clone())
}

#[test]
fn a_system_that_does_nothing_never_passes() {
    for (file, text, options) in [
        ("m.mmd", ORDER, "--restart"),
        ("m.mmd", ORDER, "--start Cart"),
        ("m.mmd", ORDER, "--steps 50"),
        ("m.mmd", LOCK, "--restart --hide '*'"),
        ("m.mmd", "stateDiagram-v2\n[*] --> A\nA --> A : go [ok] / done\n", "--restart"),
        ("m.fsm", "a -- x / \"-\" -> a\nz -- x / 1 -> z\n", "--restart"),
        ("m.fsm", "a -- x / log -> a\n", "--hide log"),
    ] {
        let test = run(&[(file, text)], &format!("test {file} {options} --format json -- DEAD"));
        assert_eq!(test.json()["complete"], false);
        assert_eq!(result_and_reason(test.exits(3)), ["inconclusive", "no-output"], "{text}");
    }
    let open_bits = [("m.kiss2", ".i 1\n.o 2\n- a a --\n")];
    run(&open_bits, "test m.kiss2 -- sh -c 'while read x; do echo 00; done'").exits(3);

    let files = [("m.mmd", ORDER)];
    assert_snapshot!(run(&files, "test m.mmd --restart -- DEAD").stdout, @"
    inconclusive: The machine gives no output but `-`, so a system that does nothing would match it too.
    help: add the comment `homing: observe states` if the system shows its state, or else give the arrows actions, as in `pay / receipt`
    ");
    run(&files, "test m.mmd --restart --format junit -- DEAD").exits(3).prints("<skipped");
    run(&files, "test m.mmd --restart --format json --details -- DEAD").prints("\\nhelp: add");
    run(&files, "test m.mmd --restart -- sh -c 'while read x; do echo what; done'").exits(1);
}

#[test]
fn a_suite_that_expects_no_output_is_not_complete() {
    for (file, text) in [
        ("m.mmd", ORDER),
        ("m.fsm", "a -- x / \"-\" -> a\nz -- x / 1 -> z\n"),
        ("m.fsm", "states a\n"),
    ] {
        for options in ["", "--no-reset"] {
            let command = format!("suite {file} {options} --summary --format json");
            let suite = run(&[(file, text)], &command).exits(0).prints("does nothing passes");
            assert_eq!(suite.json()["complete"], false);
        }
    }
    run(&[("m.mmd", ORDER)], "suite m.mmd --format pytest").complains("not proved complete");
}

#[test]
fn a_pass_of_a_part_says_how_much_and_can_be_refused() {
    let test = |options: &str| {
        let command = format!("test m.mmd --restart {options} -- homing simulate jammed.fsm");
        run(&[("m.mmd", LOCK), ("jammed.fsm", JAMMED)], &command)
    };
    let first_line = "pass: The system matched the machine on 2 of 5 transitions, over ";
    assert!(test("").exits(0).stdout.starts_with(first_line));
    test("--format junit").exits(0).prints("on 2 of 5 transitions");
    test("--min-coverage 40").exits(0);
    test("--min-coverage 40.1").exits(3).prints("inconclusive: Only 2 of 5 transitions");
    let json = test("--min-coverage 100% --format json").exits(3);
    assert_eq!(result_and_reason(json), ["inconclusive", "low-coverage"]);
    for percent in ["101", "-1", "NaN", "most"] {
        test(&format!("--min-coverage={percent}")).exits(2).complains("from 0 to 100");
    }
    run(&[("m.mmd", LOCK)], "test m.mmd --restart --min-coverage 100 -- DEAD").exits(1);
}

#[test]
fn a_test_has_a_proof_where_the_suite_has() {
    let stray = "initial a\na -- x / 0 -> b\nb -- x / 1 -> a\nz -- x / 0, 1 -> z\n";
    let files = [("m.fsm", stray)];
    let merged = "The machine's 3 states count as 2";
    run(&files, "suite m.fsm --summary").prints("Complete: ").prints(merged);
    for options in ["--reset R", "--start a"] {
        run(&files, &format!("test m.fsm {options} -- homing simulate m.fsm --start a --reset R"))
            .exits(0)
            .prints("Proved: if the system is deterministic and has at most 2 states")
            .prints(merged);
    }
}

#[test]
fn a_proof_says_what_it_leaves_out() {
    let moore = "digraph { __start0 -> a; a [label=\"a|0\"]; a -> a [label=x] }";
    for (file, text, caveat) in [
        ("m.kiss2", ".i 2\n.o 1\n0- a a 0\n1- a a 1\n", "one vector of each class"),
        ("m.dot", moore, "the output that comes before any input"),
    ] {
        run(&[(file, text)], &format!("suite {file} --summary")).prints(caveat);
        run(&[(file, text)], &format!("test {file} -- homing simulate {file}")).prints(caveat);
    }
}

#[test]
fn a_test_that_can_send_nothing_names_the_states_to_blame() {
    let closed = "initial a\na -- ping / pong -> a\na -- quit / bye -> closed\n";
    for (text, options, cause) in [
        (closed, "", "the system may be in `closed`, which takes no input"),
        (closed, "--start closed", "the system is in `closed`, which takes no input"),
        ("a -- x / 0 -> b\nb -- y / 0 -> a\n", "", "in `a` or `b`, which share no input"),
    ] {
        let test =
            |format| run(&[("m.fsm", text)], &format!("test m.fsm {options} {format} -- DEAD"));
        let text = test("").exits(3).prints("inconclusive: No input could be sent").stdout;
        assert!(text.contains(cause) && !text.contains("answers"), "{text}");
        let json = test("--format json").prints(cause);
        assert_eq!(result_and_reason(json), ["inconclusive", "no-input"]);
    }
}

#[test]
fn a_log_that_could_not_have_failed_is_inconclusive() {
    let trace = |machine, log, format| {
        run(&[("m.mmd", machine), ("log", log)], &format!("trace m.mmd log {format}"))
    };
    for log in ["", "\n\n", "# Nothing yet\n", "input,output\n", "Event;Action\n", "{\"trace\":[]}"]
    {
        trace(LOCK, log, "").exits(3).prints("inconclusive: The log has no steps");
        assert_eq!(
            result_and_reason(trace(LOCK, log, "--format json")),
            ["inconclusive", "no-steps"]
        );
    }
    let silent = trace(ORDER, "pay / -\n", "--format json").exits(3);
    assert_eq!(result_and_reason(silent), ["inconclusive", "no-output"]);
    trace(ORDER, "pay / what\n", "").exits(1);
    trace(LOCK, "close / -\n", "").exits(0).prints("1 step, though none has an output");
}

#[test]
fn homing_or_choosing_by_silence_alone_says_so() {
    let files = [("m.mmd", ORDER), ("loud.mmd", &ORDER.replace("pay", "pay / receipt"))];
    run(&files, "run m.mmd -- DEAD").exits(0).complains("follows from the machine alone");
    assert_eq!(run(&files, "run m.mmd --format json -- DEAD").json()["silent"], true);
    run(&files, "which m.mmd loud.mmd --restart -- DEAD").exits(0).prints("gave no output");
    run(&files, "which loud.mmd loud.mmd -- true").exits(0).prints("was asked nothing");
}

#[test]
fn machines_with_nothing_to_compare_are_not_equivalent() {
    let other_order = ORDER.replace("Paid --> Cart", "Paid --> Gone");
    for (extension, first, second, reason) in [
        ("fsm", "a -- x / 0 -> a", "a -- y / 1 -> a", "no-shared-input"),
        ("fsm", "states a", "states a", "no-shared-input"),
        (
            "fsm",
            "a -- x / 0 -> b\nb -- z / 1 -> b",
            "a -- y / 0 -> b\nb -- z / 2 -> b",
            "no-shared-input",
        ),
        ("kiss2", ".i 1\n.o 1\n- a a 0", ".i 2\n.o 1\n-- a a 0", "no-shared-input"),
        ("mmd", ORDER, &other_order, "no-output"),
    ] {
        let names = ["a", "b"].map(|name| format!("{name}.{extension}"));
        let (files, both) = ([(&*names[0], first), (&*names[1], second)], names.join(" "));
        let json = run(&files, &format!("compare {both} --refines --format json")).exits(3);
        assert_eq!(result_and_reason(json), ["undecided", reason], "{first}");
        for command in ["compare BOTH", "which BOTH -- true", "which BOTH --restart -- true"] {
            let text = run(&files, &command.replace("BOTH", &both)).exits(3).stdout;
            assert!(text.contains("nothing was compared") && !text.contains("budget"), "{text}");
        }
    }
    run(&[("m.mmd", ORDER)], "compare m.mmd m.mmd").exits(0);
    let graphs =
        ["a -- x / \"-\" -> b\nb -- y / \"-\" -> a", "c -- x / \"-\" -> d\nd -- y / \"-\" -> c"];
    run(&[("a.fsm", graphs[0]), ("b.fsm", graphs[1])], "compare a.fsm b.fsm").exits(0);
}

#[test]
fn refining_by_doing_nothing_is_pointed_out() {
    for (text, is_idle) in
        [("states a\ninputs x", true), ("a -- x / \"-\" -> a", true), ("a -- x / 1 -> a", false)]
    {
        let files = [("a.fsm", text), ("b.fsm", "a -- x / \"-\", 1 -> a")];
        for (pair, status) in [("a.fsm b.fsm", 0), ("b.fsm a.fsm", 1)] {
            let said = run(&files, &format!("compare {pair} --refines")).exits(status).stdout;
            assert_eq!(said.contains("note: a.fsm gives no output"), is_idle, "{said}");
        }
    }
}

#[test]
fn classes_of_vectors_are_compared_vector_by_vector() {
    let files = [
        ("coarse.kiss2", ".i 2\n.o 1\n0- a a 0\n1- a a 1\n"),
        ("fine.kiss2", ".i 2\n.o 1\n00 a a 0\n01 a a 1\n1- a a 1\n"),
        ("fine.fsm", "a -- 00 / 0 -> a\na -- 01, 10 / 1 -> a\n"),
        ("parted.kiss2", ".i 2\n.o 1\n00 a a 0\n01 a a 0\n1- a a 1\n"),
        ("crossed.kiss2", ".i 2\n.o 1\n-0 a a 0\n-1 a a 1\n"),
        ("or.kiss2", ".i 2\n.o 1\n00 a a 0\n-1 a a 1\n1- a a 1\n"),
        ("xor.kiss2", ".i 2\n.o 1\n00 a a 0\n01 a a 1\n10 a a 1\n11 a a 0\n"),
    ];
    for (pair, input) in [
        ("coarse.kiss2 fine.kiss2", json!("01")),
        ("coarse.kiss2 fine.fsm", json!("01")),
        ("coarse.kiss2 crossed.kiss2", json!("10")),
        ("fine.kiss2 xor.kiss2", json!("11")),
        ("coarse.kiss2 parted.kiss2", Value::Null),
        ("fine.kiss2 or.kiss2", Value::Null),
    ] {
        let compared = run(&files, &format!("compare {pair} --format json"));
        let json = compared.exits(i32::from(input.is_string())).json();
        assert_eq!(json["only_first"][0]["input"], input, "{pair}");
        assert_eq!([&json["inputs_only_first"], &json["inputs_only_second"]], [&json!([]); 2]);
    }
    run(&files, "compare coarse.kiss2 fine.kiss2").prints("01 / 0          a -> a (line 3)");
    for system in ["coarse.kiss2", "fine.kiss2"] {
        run(&files, &format!("which coarse.kiss2 fine.kiss2 -- homing simulate {system}"))
            .exits(0)
            .prints(&format!("one model is left.\n=> {system}"));
    }
}

#[test]
fn an_output_before_any_input_is_compared() {
    let graph = |start: &str, rest: &str| {
        format!(
            "digraph {{ __start0 -> s; t [{rest}]; s [{start}]; s -> t [label=a]; t -> t [label=a] }}"
        )
    };
    let (moore, accepts) = ("label=\"t|1\"", "shape=doublecircle");
    let tables = ["0", "1"].map(|it| format!("State,a,Output\ns,t,{it}\nt,t,1\n"));
    let numeric = ["0", "1"].map(|it| format!("3 0\n2 1 2\n2\n0 {it}\n1 1\n0 1\n1 1\n"));
    for (extension, [first, second]) in [
        ("dot", ["label=\"s|0\"", "label=\"s|1\""].map(|start| graph(start, moore))),
        ("dot", ["shape=circle", accepts].map(|start| graph(start, accepts))),
        ("csv", tables),
        ("csv", ["", "*"].map(|star| format!("State,a\n{star}s,t\n*t,t\n"))),
        ("fsm", numeric),
    ] {
        let names = ["a", "b"].map(|name| format!("{name}.{extension}"));
        let (files, both) = ([(&*names[0], &*first), (&*names[1], &*second)], names.join(" "));
        run(&files, &format!("compare {both}"))
            .exits(1)
            .prints("different\nnote: before any input");
        let json = run(&files, &format!("compare {both} --format json")).json();
        assert_eq!([&json["only_first"], &json["only_second"]], [&json!([]); 2]);
        assert_ne!(json["initial_outputs_first"], json["initial_outputs_second"]);
        run(&files, &format!("which {both} --restart -- true")).exits(3).prints("before any input");
        run(&files, &format!("compare {0} {0}", names[0])).exits(0);
        run(&files, &format!("convert {0} --to fsm | homing compare {0} -", names[0]))
            .exits(0)
            .prints("not compared, since only a.");
    }
}

#[test]
fn the_actions_of_a_start_are_compared_or_else_named() {
    let meeting = |first: &str, second: &str| {
        format!("state c <<choice>>\n[*] --> c\nc --> B : {first}\nc --> B : {second}\nB --> A")
    };
    let [one, other] = [meeting("/ a()", "/ b()"), meeting("/ b()", "/ a()")];
    for (first, second, options, status, said) in [
        ("[*] --> A : / a()", "[*] --> A : / b()", "", 1, "different\nnote: before any input"),
        ("[*] --> A : / a()", "[*] --> A : / b()", "--hide '?()'", 0, "equivalent\n"),
        ("[*] --> A : / a()", "[*] --> B\nB : entry / a()\nB --> A", "", 0, "equivalent\n"),
        ("[*] --> A : / a()", "[*] --> A", "", 0, "only a.mmd has an output before any input"),
        (&one, &other, "", 0, "not compared, since guards decide them"),
    ] {
        let [first, second] =
            [first, second].map(|start| format!("stateDiagram\n{start}\nA : go / run()\n"));
        let files = [("a.mmd", &*first), ("b.mmd", &*second)];
        let text = run(&files, &format!("compare a.mmd b.mmd {options}")).exits(status).stdout;
        assert!(text.contains(said), "{text}");
        assert_eq!(text.contains("note:"), said != "equivalent\n", "{text}");
    }
}
