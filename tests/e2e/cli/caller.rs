//! `--stdio`, with replies that are written beforehand. `client-python/tests` has live callers.

use serde_json::json;

use super::harness::{BLIND_LAMP, Finished, Folder};

const DOOR: &str = "stateDiagram-v2\n%% homing: control *\n[*] --> Shut\n\
                    Shut --> Shut : push [!locked] / creak, swing\n";
const LAMP: &str = "off -- look / dark -> off\non -- look / light -> on\n";

fn call(arguments: &str, replies: &[&str]) -> Finished {
    Folder::with(&[("door.mmd", DOOR), ("lamp.fsm", LAMP), ("blind.fsm", BLIND_LAMP)])
        .homing_with_input(arguments, &(replies.join("\n") + "\n"))
}

#[test]
fn a_caller_is_told_each_inputs_event_and_conditions() {
    let replies = [r#"{}"#, r#"{"output":"boom"}"#];
    let lines = call("test door.mmd --stdio --start Shut", &replies).exits(1).json_lines();
    assert_eq!(lines[0], json!({"request": "start", "controlled": ["locked"]}));
    let is_locked = lines[1]["input"] == "push [locked]";
    assert_eq!(lines[1]["event"], "push");
    assert_eq!(lines[1]["conditions"], json!({"locked": is_locked}));
    assert_eq!(lines[2]["result"], "fail");
    assert!(lines[2]["report"].as_str().unwrap().contains("door.mmd"), "{}", lines[2]);
}

#[test]
fn an_output_is_a_name_a_list_of_actions_or_null() {
    for (output, name) in [(r#"" a""#, " a"), (r#"["a","b"]"#, "a; b"), ("[]", "-"), ("null", "-")]
    {
        let reply = format!(r#"{{"output":{output}}}"#);
        let lines = call("run lamp.fsm --stdio", &["{}", &reply]).exits(1).json_lines();
        assert_eq!(lines[2]["trace"], json!([{"input": "look", "output": name}]));
    }
}

#[test]
fn a_reply_that_breaks_the_protocol_is_no_verdict() {
    for (reply, complaint) in [
        ("dark", "expected value"),
        (r#"{"ouput":"dark"}"#, "unknown field `ouput`"),
        (r#"{"output":1}"#, "must be a string, a list of strings or null"),
        (r#"{"error":"KeyError: 1"}"#, "the system raised KeyError: 1"),
    ] {
        call("run lamp.fsm --stdio", &["{}", reply]).exits(2).complains(complaint);
    }
    call("run lamp.fsm --stdio", &["{}"]).exits(2).complains("without an answer");
}

#[test]
fn a_caller_learns_why_there_is_no_test() {
    let result = call("run blind.fsm --stdio", &[]).exits(1).json();
    assert!(result["report"].as_str().unwrap().starts_with("Not homing: "), "{result}");
}

#[test]
fn a_caller_takes_the_place_of_an_adapter() {
    call("test lamp.fsm --stdio -- cat", &[]).exits(2).complains("cannot be used with");
    call("test lamp.fsm", &[]).exits(2).complains("required");
}
