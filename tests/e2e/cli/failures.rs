//! What `test` says of a failure: its run, whether it repeats, and its suspects.
#![cfg(unix)]

use serde_json::{Value, json};

use super::harness::{Finished, Folder};

const LAMP: &str = "\
off -- press / click -> on
on -- press / click -> off
off -- look / dark -> off
on -- look / light -> on
";

/// An adapter for the lamp. Its argument runs before each answer, and may spoil it.
const ADAPTER: &str = r#"
presses=0 count=0
while read input; do
  count=$((count + 1))
  case $input in
    reset) [ -n "$STUCK" ] || presses=0; answer=ok;;
    press) presses=$((presses + 1)); answer=click;;
    look) [ $((presses % 2)) = 1 ] && answer=light || answer=dark;;
  esac
  eval "$1"
  echo "$answer"
done
"#;

/// Holds at `look` after two presses.
const THEN: &str = "[ $input$presses = look2 ] &&";

fn lamp() -> Folder {
    Folder::with(&[("m.fsm", LAMP), ("lamp.sh", ADAPTER)])
}

fn test(folder: &Folder, options: &str, fault: &str) -> Finished {
    folder.shell(&format!("homing test m.fsm {options} -- sh lamp.sh '{fault}'"))
}

fn two_presses() -> Value {
    json!([{"input": "press", "output": "click"}, {"input": "press", "output": "click"}])
}

#[test]
fn an_adapter_that_breaks_down_is_started_again_and_its_run_is_shrunk() {
    for (reset, fault, reason) in [
        ("--reset reset", "exit 7", "ended"),
        ("--restart", "exit 7", "ended"),
        ("--reset reset --timeout 1", "read more", "silent"),
        ("--reset reset", "echo debug", "surplus"),
        ("--restart", "echo debug && sleep 0.1", "surplus"),
        ("--reset reset", "echo $answer && sleep 0.1 && answer=late", "surplus"),
    ] {
        let options = format!("{reset} --extra 1 --format json");
        let result = test(&lamp(), &options, &format!("{THEN} {fault}")).exits(2).json();
        let found = ["result", "reason", "trace", "input", "reproduced"].map(|key| &result[key]);
        let reproduced = json!({"failed": 3, "runs": 3});
        assert_eq!(
            json!(found),
            json!(["error", reason, two_presses(), "look", reproduced]),
            "{fault}"
        );
    }
}

#[test]
fn a_breakdown_has_its_run_in_every_format_and_without_a_reset() {
    let (folder, crash) = (lamp(), format!("{THEN} exit 7"));
    test(&folder, "--restart --extra 1", &crash)
        .exits(2)
        .prints("error: In `off`, at `look`, the adapter ended without an answer (exit status: 7).")
        .prints("  3  look           broke the adapter, where the machine has:\n")
        .complains("the adapter ended");
    test(&folder, "--restart --extra 1 --format junit", &crash)
        .exits(2)
        .prints("errors=\"1\"")
        .prints("<error ");
    let result = test(&folder, "--format json", "[ $count = 3 ] && exit").exits(2).json();
    assert_eq!(result["trace"].as_array().unwrap().len(), 2);
    assert!(result["input"].is_string() && result["reproduced"].is_null(), "{result}");
    let at_reset = "[ $input = reset -a $count != 1 ] && exit";
    let result = test(&folder, "--reset reset --extra 1 --format json", at_reset).exits(2).json();
    assert!(result["trace"][0].is_object() && result["input"].is_null(), "{result}");
}

#[test]
fn a_greeting_is_blamed_on_no_input() {
    let script = "homing test m.fsm --restart --format json -- sh -c 'echo hello; sh lamp.sh'";
    let result = lamp().shell(script).exits(2).json();
    assert_eq!(
        json!([result["reason"], result["trace"], result["input"]]),
        json!(["surplus", [], null])
    );
}

#[test]
fn a_flake_and_a_reset_that_does_nothing_are_told_from_a_fault() {
    let flake = test(&lamp(), "--reset reset", "[ $count = 4 ] && answer=timeout").exits(1).stdout;
    assert!(flake.lines().next().unwrap().contains("did not fail again in 3 more runs"), "{flake}");
    test(&lamp(), "--reset reset --extra 1", "STUCK=1; [ $input = reset ] && answer=cannot")
        .exits(1)
        .prints("note: The reset may not work: the same inputs")
        .prints("It answered `cannot`.");
    test(&lamp(), "--reset reset --extra 1", "[ $input = reset -a $count != 1 ] && answer=busy")
        .exits(0)
        .prints("note: The reset may not work: it answered `ok`, and later `busy`.");
    let solid = test(&lamp(), "--reset reset", "[ $answer = light ] && answer=dim").exits(1);
    assert!(!solid.prints("It failed again in 3 of 3 more runs.").stdout.contains("note:"));
}

#[test]
fn a_suspect_has_its_line_and_what_the_system_does_instead() {
    let dim = "[ $answer = light ] && answer=dim";
    let result = test(&lamp(), "--reset reset --format json", dim).exits(1).json();
    let instead = json!({"output": "dim", "target": "on"});
    assert_eq!(
        result["suspects"],
        json!([{"source": "on", "input": "look", "output": "light", "target": "on", "line": 4, "instead": instead}])
    );
    test(&lamp(), "--reset reset", "[ $presses = 2 ] && presses=1")
        .exits(1)
        .prints("  m.fsm:2: on -- press / click -> off, where the system goes to `on`\n");
}

#[test]
fn a_wrong_arrow_of_a_statechart_is_one_failure_in_all_of_its_states() {
    let chart = "stateDiagram-v2\n[*] --> Off\nOff --> On: power / hum\nstate On {\n[*] --> A\n\
        A --> B: next / b\nB --> C: next / c\nC --> A: next / a\n}\nOn --> Off: power / click\n";
    let folder = Folder::with(&[("m.mmd", chart), ("real.mmd", &chart.replace("click", "clack"))]);
    for options in ["", " --keep-going"] {
        let command = format!(
            "test m.mmd --reset R --format json{options} -- homing simulate real.mmd --reset R"
        );
        let result = folder.homing(&command).exits(1).json();
        let suspect = &result["suspects"][0];
        assert_eq!(json!([suspect["line"], suspect["instead"]["output"]]), json!([10, "clack"]));
        assert!(result["failures"][1].is_null(), "{result}");
    }
}

#[test]
fn a_shrunk_run_is_shown_whole() {
    let chain: String = (0..30).map(|at| format!("s{at} -- go / ok -> s{}\n", at + 1)).collect();
    let folder =
        Folder::with(&[("m.fsm", &chain), ("real.fsm", &chain.replace("ok -> s30", "no -> s30"))]);
    let failed = folder.homing("test m.fsm --reset R -- homing simulate real.fsm --reset R");
    failed.exits(1).prints("\n   1  go / ok").prints("\n  30  go / no");
}

#[test]
fn keeping_going_lists_each_failure_with_a_crash_first() {
    let faults = "[ $answer = light ] && answer=dim; [ $input$presses = press2 ] && exit";
    let result = test(&lamp(), "--reset reset --keep-going --format json", faults).exits(2).json();
    let [crash, dim] = &result["failures"].as_array().unwrap()[..] else { panic!("{result}") };
    assert_eq!(
        json!([crash["reason"], crash["input"], result["input"]]),
        json!(["ended", "press", "press"])
    );
    assert_eq!(json!([dim["result"], dim["suspects"][0]["line"]]), json!(["fail", 4]));
    test(&lamp(), "--keep-going", "").exits(2).complains("--reset");
}

#[test]
fn keeping_going_names_a_wrong_target_that_leads_to_another_mistake() {
    let real = "a -- look / dark -> a\na -- set / ok -> b\na -- wait / ok -> a\n\
        b -- look / light -> b\nb -- set / ok -> b\nb -- wait / ok -> a\n";
    let wrong = real.replace("dark", "dim").replace("b -- wait / ok -> a", "b -- wait / ok -> b");
    let folder = Folder::with(&[("m.fsm", &wrong), ("real.fsm", real)]);
    folder
        .homing("test m.fsm --reset R --keep-going -- homing simulate real.fsm --reset R")
        .exits(1)
        .prints("Found 2 different failures")
        .prints("m.fsm:1: a -- look / dim -> a, where the system answers `dark`")
        .prints("m.fsm:6: b -- wait / ok -> b, where the system goes to `a`");
}

#[test]
fn a_saved_failure_is_a_log_and_fails_until_the_system_is_mended() {
    let folder = lamp();
    for (fault, status, traced) in [("exit", 2, 0), ("answer=light", 1, 1)] {
        let fault = format!("{THEN} {fault}");
        for options in ["", "--details", "--keep-going"] {
            let options = format!("--reset reset --extra 1 --format json {options}");
            folder.write("saved.json", test(&folder, &options, &fault).exits(status).stdout);
            folder.homing("trace m.fsm saved.json --start off").exits(traced);
            test(&folder, "--restart --replay saved.json", &fault).exits(status);
            test(&folder, "--restart --replay saved.json", "")
                .exits(0)
                .prints("Only the inputs of the log");
        }
    }
}

#[test]
fn a_breakdown_at_a_reset_is_replayed_with_that_reset() {
    let (folder, at_reset) = (lamp(), "[ $input = reset -a $count != 1 ] && exit");
    let saved = test(&folder, "--reset reset --extra 1 --format json", at_reset).exits(2).stdout;
    folder.write("saved.json", saved);
    test(&folder, "--reset reset --replay saved.json", at_reset).exits(2).prints("at reset 2");
    test(&folder, "--reset reset --replay saved.json", "").exits(0);
}

#[test]
fn a_replay_takes_any_log_and_passes_only_on_all_of_it() {
    let folder = lamp();
    let sessions = "session,input,output\na,press,x\nb,look,x\na,look,x\n";
    for (log, options, status, text) in [
        ("press / old\nlook / older\n", "", 0, "over 2 inputs"),
        (sessions, "--reset reset", 0, "3 inputs and 2 resets"),
        (sessions, "", 2, "has 2 runs"),
        ("press / click\nkick / ouch\n", "", 2, "log:2: the machine has no input `kick`"),
        ("", "--restart", 3, "no step to replay"),
        ("look / dark\npress / click\n", "--avoid-input press", 3, "had to stop at `press`"),
        ("look / dark\npress / click\n", "--steps 1", 2, "than --steps allows"),
    ] {
        folder.write("log", log);
        let replayed = test(&folder, &format!("--replay log {options}"), "").exits(status);
        assert!((replayed.stdout.clone() + &replayed.stderr).contains(text), "{replayed:?}");
    }
}

#[test]
fn a_replay_of_silent_answers_asks_for_a_step_with_an_output() {
    let machine = "a -- kick / \"-\" -> a\na -- ping / pong -> a\n";
    Folder::with(&[("m.fsm", machine), ("log", "kick / ouch\n")])
        .homing("test m.fsm --replay log -- homing simulate m.fsm")
        .exits(3)
        .prints("help: add a step to the log");
}

#[test]
fn what_is_avoided_is_not_tried_and_leaves_no_proof() {
    for avoided in ["--avoid-input press", "--avoid-state on"] {
        let options = format!("--restart {avoided} --soak 20 --format json --details");
        let lines = test(&lamp(), &options, "[ $input = press ] && exit").exits(0).json_lines();
        let result = lines.last().unwrap();
        let found = json!([result["complete"], result["covered"], result["missed"][0]["reason"]]);
        assert_eq!(found, json!([false, 1, "avoided"]));
    }
    test(&lamp(), "--avoid-state dim", "").exits(2).complains("no state `dim`");
}

#[test]
fn long_runs_find_a_fault_that_must_build_up() {
    let worn = "[ $presses -ge 5 ] && answer=dark";
    test(&lamp(), "--reset reset --steps 5000", worn).exits(0).prints("`--soak N`");
    let result = test(&lamp(), "--reset reset --soak 500 --format json", worn).exits(1).json();
    assert_eq!((result["trace"].as_array().unwrap().len(), &result["suspects"]), (5, &json!([])));
    assert_eq!(test(&lamp(), "--soak 500 --format json", "").exits(0).json()["soaked"], 500);
    // Without a reset, the presses before the soak belong to the failing run.
    let result = test(&lamp(), "--soak 500 --format json", worn).exits(1).json();
    assert_eq!(json!(result["trace"].as_array().unwrap().len()), result["inputs"]);
}
