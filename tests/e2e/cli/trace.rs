use serde_json::json;

use super::harness::{Finished, Folder, fixture};

const DOOR: &str = "\
closed -- push / ok -> open
closed -- push / stuck -> closed
closed -- \"GET /a, b\" / \"200 / é\" -> closed
open -- push / stuck -> open
open -- pull / ok -> closed
";

fn trace(log: impl AsRef<[u8]>, options: &str) -> Finished {
    let folder = Folder::with(&[("m.fsm", DOOR)]);
    folder.write("log", log);
    folder.homing(&format!("trace m.fsm log{options}"))
}

#[test]
fn every_format_and_encoding_gives_the_same_result() {
    let logs = [
        "# A comment.\npush / stuck\n\npush/ok\npull / ok\n\"GET /a, b\" / \"200 / é\"\n=> closed\n",
        "push / stuck\npush / ok\npull / ok\nGET /a, b / 200 / é",
        r#"{"input":"push","output":"stuck","time":1}
{"trace":[{"input":"push","output":"ok"},{"input":"pull","output":"ok"}]}
{"output":"200 / \u00e9","input":"GET /a, b"}"#,
        "sep=,\npush,stuck,\npush, ok\npull,ok\n\"GET /a, b\",200 / é\n",
        "Door log 1/2\n\nTime;Output;Input\n1;stuck;push\n;;\n2;ok;push\n3;ok;pull;\n4;200 / é;GET /a, b\n",
        "\"input\"\t\"output\"\tnote\npush\tstuck\t\"two\nlines\"\npush\tok\npull\tok\nGET /a, b\t200 / é\n",
    ];
    for log in logs {
        let marked = format!("\u{feff}{}", log.replace('\n', "\r\n"));
        for bytes in [
            log.as_bytes().to_vec(),
            log.replace('\n', "\r").into_bytes(),
            log.chars().map(|it| it as u8).collect(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            log.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            marked.chars().flat_map(|it| u32::from(it).to_le_bytes()).collect(),
            log.chars().flat_map(|it| u32::from(it).to_be_bytes()).collect(),
            marked.into_bytes(),
        ] {
            assert_eq!(
                trace(bytes, " --format json").exits(0).json(),
                json!({"result": "pass", "steps": 4, "possible": ["closed"], "known_after": 2}),
                "{log}"
            );
        }
    }
}

/// A table of the door under these titles, with `_` for the separator. A log skips the states.
fn door_table(titles: &str, separator: &str) -> String {
    let cells = if titles.contains('/') { "/" } else { "_" };
    let rows = format!("closed_push{cells}ok_open\nopen_pull{cells}ok_closed\n");
    format!("{titles}\n{rows}").replace('_', separator)
}

/// Checks that the bytes are the same two steps, as a machine and as a log.
#[track_caller]
fn check_as_machine_and_log(bytes: &[u8]) {
    let folder = Folder::with(&[]);
    folder.write("t.csv", bytes);
    folder
        .homing("convert t.csv --to fsm")
        .exits(0)
        .prints("closed -- push / ok -> open")
        .prints("open -- pull / ok -> closed");
    assert_eq!(
        trace(bytes, " --format json").exits(0).json(),
        json!({"result": "pass", "steps": 2, "possible": ["closed"], "known_after": 1})
    );
}

#[test]
fn a_table_that_is_read_as_a_machine_is_read_as_a_log_too() {
    let most_titles = "The door\n\n".repeat(20) + "State_Event_Action_Next";
    for titles in [
        "state_input_output_next",
        "Current state_Event_Action_Next state",
        "From_\"Trigger\"_'Side effects'_To",
        "From_Action_Response_To",
        "From_Stimulus (sent)_ \"Expected output\" _To",
        "State_Input/Output_Next",
        "State_Request_Reply_Next\n---_---_---_---",
        "sep=_\nState_INPUTS_OUTPUTS_Next",
        &most_titles,
    ] {
        for separator in [",", ";", "\t", "|", "\u{a0}; "] {
            check_as_machine_and_log(door_table(titles, separator).as_bytes());
        }
    }
}

#[test]
fn machines_and_logs_have_the_same_encodings() {
    for title in ["Door".to_owned(), "Ж".repeat(40), format!("A {}", "Ж".repeat(400))] {
        let table = format!("{title}\n{}", door_table("State_Event_Action_Next", ";"));
        check_as_machine_and_log(table.as_bytes());
        check_as_machine_and_log(&Vec::from_iter(table.encode_utf16().flat_map(u16::to_le_bytes)));
        let utf32 = table.chars().flat_map(|it| u32::from(it).to_be_bytes());
        check_as_machine_and_log(&Vec::from_iter(utf32));
    }
    trace(b"push / ok\n# \xcb\xe5\xf2\xee\n", "")
        .exits(0)
        .complains("log:2: the file is not UTF-8");
}

#[test]
fn what_only_looks_like_a_header_is_none() {
    let machine = "a -- request / response -> a\na -- event_a / action_b -> a\n\
                   a -- \" x\" / \"'y'\" -> a\n";
    let steps = |log: &str, status| {
        let folder = Folder::with(&[("m.fsm", machine), ("log", log)]);
        folder.homing("trace m.fsm log --format json").exits(status).json()["steps"].clone()
    };
    for log in [
        "request,response\nevent_a,action_b\n",
        "# The event, then its action\nrequest / response\nevent_a / action_b\n",
        "Events, and their actions\n,,\n3 May, lab 2\ntime,input,output\n1,request,response\n2,request,response\n",
        "Time,Event,Action\n#N/A,request,response\n2,request,response\n",
        "#,Event,Action\n#1,request,response\n#2,request,response\n",
        "#input,output\n#3 May, lab 2\nrequest,response\nrequest,response\n",
        "input,output,result\nrequest,response,pass\n x,'y' ,pass\n",
        "Event;Action\n# A comment\nrequest;response\nEvent;Action\nrequest;response\n",
    ] {
        assert_eq!(steps(log, 0), 2, "{log}");
    }
    assert_eq!(steps("Event,Action\n", 3), 0);
    steps("Event,Action\nevent_x,action_y\nrequest,response\n", 3);
    steps("event_x, y / action\n", 3);
}

#[test]
fn a_wrong_output_fails_with_its_line() {
    for (log, line) in
        [("push / ok\r\n\r\npush / ok\r\nnot read", 3), ("input,output\npush,ok\n\npush,what\n", 4)]
    {
        assert_eq!(
            trace(log, " --format json").exits(1).json(),
            json!({"result": "fail", "line": line, "expected": ["stuck"], "possible": ["open"]})
        );
    }
    let log = "push / ok\npull / ok\n".repeat(500) + "push / ok\npull / stuck\n";
    trace(&log, "")
        .exits(1)
        .prints("Line 1002 of the log")
        .prints("1001  push / ok     m.fsm:1: closed");
    let result = trace(&log, " --format json --details").json();
    assert_eq!(
        [&result["line"], &result["lines"], &result["starts"]],
        [&json!(1002), &json!([5]), &json!(["closed"])]
    );
    assert_eq!(result["trace"].as_array().unwrap().len(), 102);
}

#[test]
fn an_input_that_no_possible_state_defines_is_inconclusive() {
    assert_eq!(
        trace("pull / ok\npull / ok\n", " --format json").exits(3).json(),
        json!({
            "result": "inconclusive", "reason": "undefined-input",
            "line": 2, "input": "pull", "possible": ["closed"],
        })
    );
    trace("pushh / ok\n", "").exits(3).prints("did you mean `push`?");
    trace("pull / ok\n", "")
        .exits(0)
        .prints("note: some states leave the input on line 1 undefined");
}

#[test]
fn the_state_may_be_given_or_stay_unknown() {
    assert_eq!(trace("push / stuck\n", " --format json").json()["known_after"], json!(null));
    let known = trace("push / stuck\n", " --start open --format json").json();
    assert_eq!([&known["known_after"], &known["possible"]], [&json!(0), &json!(["open"])]);
    trace("push / ok\n", " --start open").exits(1);
}

#[test]
fn a_log_that_cannot_be_read_gets_its_line_and_cause() {
    let endless_row = format!("input,output\npush,\"{}", "ok\n".repeat(400_000));
    for (log, complaint) in [
        ("push / ok\npull\n", "log:2: expected `input / output`"),
        ("time,sent,seen\n1,push,ok\n", "log:1: expected `input / output`"),
        ("Event,Action,Response\npush,ok,ok\n", "log:1: the columns `Action` and `Response` say"),
        ("Time,Input/Output\n1,push\n", "log:2: expected `input/output`"),
        ("input,output\npush,\"o\"k\n", "log:2: this cell starts with a quote"),
        ("push / ok\npull /", "log:2: no output follows"),
        ("{\"input\":\"push\"}\n", "log:1: the object needs a string or a number as \"output\""),
        ("{\"input\":\"push\",\"output\":null}\n", "as \"output\""),
        (
            "{\"input\":\"push\",\"output\":\"ok\"}\n{\"input\"",
            "log:2: expected one JSON object a line",
        ),
        ("input,output\npush,ok\npull\n", "log:3: expected 2 cells"),
        ("input,output\nGET /a, b,ok\n", "log:2: expected 2 cells"),
        ("input,output\npush,\n", "log:2: the row lacks"),
        ("input,output\npush,\"ok\npull,ok\n", "log:2: a quote is not closed"),
        ("push / ok\n\0\0\0", "log:2: this is binary data"),
        (&"x".repeat(2_000_000), "log:1: the line is over the limit"),
        (&endless_row, "the row is over the limit"),
    ] {
        trace(log, "").exits(2).complains(complaint);
    }
}

#[test]
fn it_reads_what_run_prints_from_standard_input() {
    let folder = Folder::with(&[("m.fsm", &fixture("paper.fsm"))]);
    for format in ["text", "json"] {
        let command =
            format!("run m.fsm --format {format} -- homing simulate m.fsm --start 1 --seed 1");
        let log = folder.homing(&command).exits(0).stdout;
        let result = folder.homing_with_input("trace m.fsm - --format json", &log).exits(0).json();
        let state = result["possible"][0].as_str().unwrap();
        assert!(
            log.ends_with(&format!("=> {state}\n"))
                || log.contains(&format!("\"state\":\"{state}\""))
        );
        assert_eq!(result["known_after"], result["steps"]);
    }
    folder.homing("trace - -").exits(2).complains("not both");
}

#[test]
fn interleaved_sessions_are_followed_apart() {
    let csv = "Session,input,output\na,push,ok\n7,push,ok\na,pull,ok\n,push,stuck\n";
    let json_lines = r#"{"session":"a","input":"push","output":"ok"}
{"session":7,"trace":[{"input":"push","output":"ok"}]}
{"session":"a","input":"pull","output":"ok"}
{"input":"push","output":"stuck"}"#;
    for log in [csv, &csv.replace("input,output", "Event,Action"), json_lines] {
        assert_eq!(
            trace(log, " --format json").exits(0).json()["sessions"],
            json!([
                {"session": "a", "steps": 2, "possible": ["closed"], "known_after": 1},
                {"session": "7", "steps": 1, "possible": ["open"], "known_after": 1},
                {"session": null, "steps": 1, "possible": ["closed", "open"], "known_after": null},
            ])
        );
    }
    trace(csv, " --start closed")
        .prints("over 4 steps in 3 sessions")
        .prints("After 1 step, the session without a name is in `closed`.");
    trace(csv.replace("Session", "note"), "").exits(1).prints("Line 3 ");
}

#[test]
fn a_failure_shows_the_steps_of_its_own_session() {
    // Read as one run, this log would fit.
    let log = "session,input,output\na,push,ok\nb,pull,ok\na,push,ok\n";
    let text = trace(log, "").exits(1).prints("does not fit the machine, in session `a`.").stdout;
    assert!(text.contains("  2  push / ok") && !text.contains("  3  "), "{text}");
    let result = trace(log, " --format json").json();
    assert_eq!([&result["line"], &result["session"]], [&json!(4), &json!("a")]);
}

#[test]
fn skipped_inputs_are_passed_by_in_every_format_also_as_the_first_step() {
    let skipping = " --skip-input ping* --skip-input tick";
    for log in [
        "ping/1 / pong\npush / ok\ntick /\npull / ok\n",
        "ping,pong\npush,ok\ntick,\npull,ok\n",
        "A log\nTime;Event;Action\n1;ping;pong\n2;push;ok\n3;tick;\n4;pull;ok\n",
        r#"{"input":"ping","output":"pong"}
{"input":"push","output":"ok"}
{"input":"tick"}
{"input":"pull","output":"ok"}"#,
    ] {
        assert_eq!(
            trace(log, &format!("{skipping} --format json")).exits(0).json(),
            json!({"result": "pass", "steps": 2, "possible": ["closed"], "known_after": 1, "skipped": 2})
        );
        trace(log.replace("pull", "push"), skipping).exits(1).prints("Skipped 2 steps.");
    }
    trace("ping / pong\n", "").exits(3).prints("`--skip-input PATTERN`");
    trace("ping / pong\n", skipping).exits(3).prints("Every step of the log was skipped");
    trace("push / ok\n", " --skip-input pul?")
        .exits(0)
        .complains("`pull`, which the machine models");
    trace("", " --skip-input [").exits(2).complains("--skip-input");
}
