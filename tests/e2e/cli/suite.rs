use serde_json::{Value, json};

use super::harness::{Folder, fixture, homing};

const LAMP: &str = "off -- press / click -> on\non -- press / click -> off\n\
                    off -- look / dark -> off\non -- look / light -> on\n";

/// Names that a spreadsheet, Python or a terminal would act on.
const NAMES: [&str; 9] = [
    "=1+1",
    "-",
    "-x",
    "'q",
    "a,\"b\"",
    "two\nlines",
    "\"\"\"+exit()#\\",
    "\u{1b}[2J",
    "é\u{202e}😀",
];

/// One state that answers each name with itself.
fn echo_machine() -> String {
    let state = "coding: ascii\nexit()";
    let transitions = NAMES
        .map(|name| json!({"source": state, "input": [name], "output": name, "target": state}));
    json!({"inputs": NAMES, "outputs": NAMES, "states": [{"name": state}], "transitions": transitions}).to_string()
}

fn names(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|name| name.as_str().unwrap()).collect()
}

/// The outputs of `simulate`, which is first reset.
fn simulate(machine: &str, inputs: &[&str]) -> Vec<String> {
    let folder = Folder::with(&[("m.fsm", machine)]);
    let script = format!("RESET\n{}\n", inputs.join("\n"));
    let answers = folder.homing_with_input("simulate m.fsm --reset RESET", &script).exits(0).stdout;
    answers.lines().skip(1).map(str::to_owned).collect()
}

#[test]
fn json_has_the_totals_and_then_the_machines_own_answers() {
    let lock = fixture("lock.fsm");
    let lines =
        homing(&lock, "suite m.fsm --extra 1 --format json --budget 9000").exits(0).json_lines();
    let inputs: usize = lines[1..].iter().map(|line| names(&line["inputs"]).len()).sum();
    let summary =
        json!({"sequences": lines.len() - 1, "inputs": inputs, "extra": 1, "complete": true});
    assert_eq!(lines[0], summary);
    for line in &lines[1..] {
        assert_eq!(simulate(&lock, &names(&line["inputs"])), names(&line["outputs"]));
    }
    let alone = homing(&lock, "suite m.fsm --extra 1 --format json --budget 9000 --summary");
    assert_eq!(alone.exits(0).json(), summary);
}

#[test]
fn sequences_start_in_the_initial_state_or_else_the_first() {
    let fuse = "whole -- x / pop -> blown\nblown -- x / quiet -> blown\n";
    homing(fuse, "suite m.fsm")
        .exits(0)
        .prints("`whole`")
        .prints("\nx / pop, x / quiet, x / quiet\n");
    homing(&format!("initial blown\n{fuse}"), "suite m.fsm")
        .prints("at most 1 state that")
        .prints("2 states count as 1")
        .prints("\nx / quiet\n");
}

#[test]
fn without_a_reset_there_is_one_sequence_and_only_a_true_claim() {
    let summary = |machine: &str, options: &str| {
        homing(machine, &format!("suite m.fsm --no-reset --summary --format json{options}"))
            .exits(0)
            .json()
    };
    for (found, complete) in [
        (summary(LAMP, ""), true),
        (summary(LAMP, " --extra 1"), false),
        (summary(&fixture("lock.fsm"), ""), false),
    ] {
        assert_eq!((&found["sequences"], &found["complete"]), (&json!(1), &json!(complete)));
        assert_eq!(found["reason"].is_string(), !complete);
    }
    homing(&fixture("lock.fsm"), "suite m.fsm --no-reset --format csv")
        .exits(0)
        .complains("not proved complete")
        .complains("reach each other");
}

#[test]
fn a_partial_machine_gets_the_claim_that_is_true_of_it() {
    let partial = "a -- x / 0 -> b\nb -- x / 1 -> a\nb -- y / 0 -> b\n";
    homing(partial, "suite m.fsm").exits(0).prints("wherever that is defined");
    homing(partial, "suite m.fsm --otherwise no").exits(0).prints("is equivalent").prints("y / no");
}

#[test]
fn what_cannot_be_done_is_refused_with_the_way_out() {
    let refused = homing(&fixture("link.fsm"), "suite m.fsm").exits(2).complains("homing test");
    assert_eq!(refused.complains("connect / timeout").stdout, "");
    homing(LAMP, "suite m.fsm --extra 40")
        .exits(2)
        .complains("error[limit]")
        .complains("5000000 paths");
    homing(LAMP, "suite m.fsm --extra 18446744073709551615").exits(2).complains("lower `--extra`");
    homing(LAMP, "suite m.fsm --summary --format csv").exits(2).complains("text or JSON");
}

#[test]
fn names_stay_text_in_every_format() {
    let folder = Folder::with(&[("m.json", &echo_machine())]);
    for format in ["text", "json", "pytest"] {
        let written = folder.homing(&format!("suite m.json --format {format}")).exits(0).stdout;
        assert!(
            !written.contains(['\u{1b}', '\u{202e}']) && !written.contains("\nexit"),
            "{written}"
        );
    }
    let table = folder.homing("suite m.json --format csv").exits(0).stdout;
    let mut read = Vec::new();
    for (step, row) in (1..).zip(csv::Reader::from_reader(table.as_bytes()).records()) {
        let row = row.unwrap();
        assert_eq!((&row[0], &row[1], &row[2]), ("1", step.to_string().as_str(), &row[3]));
        assert!(&row[2] == "-" || !row[2].starts_with(['=', '-']), "{row:?}");
        read.push(row[2].strip_prefix('\'').unwrap_or(&row[2]).to_owned());
    }
    let mut expected = NAMES;
    read.sort();
    expected.sort_unstable();
    assert_eq!(read, expected);
}

#[cfg(unix)]
#[test]
fn a_reader_that_leaves_early_is_no_error() {
    let folder = Folder::with(&[("m.fsm", LAMP)]);
    let run =
        folder.shell("(homing suite m.fsm --extra 9 --budget 0; echo $? >status) | head -n 1");
    assert_eq!((run.prints("sequences").stderr.as_str(), folder.read("status").trim()), ("", "0"));
}
