//! What is hidden in a machine is hidden in a system's answers too.
#![cfg(unix)]

use super::harness::Folder;

const CHART: &str = "stateDiagram-v2\n[*] --> A\nA --> B : go / start\nB : entry / logB\n\
                     B --> A : go / stop\n";

/// `system.fsm` logs more than the chart does, and `wrong.fsm` also has an action too many.
fn folder() -> Folder {
    let system = "A -- go / \"logA;start; logB\" -> B\nB -- go / \"stop; log(1; 2)\" -> A\n";
    Folder::with(&[
        ("m.mmd", CHART),
        ("other.mmd", &CHART.replace("stop", "halt")),
        ("system.fsm", system),
        ("wrong.fsm", &system.replace("stop;", "stop; beep;")),
        ("log", "go / start; logB\ngo / stop\n"),
    ])
}

#[test]
fn every_command_drops_the_hidden_statements_of_an_answer() {
    for (command, ending) in [
        ("test m.mmd --restart", "Proved"),
        ("run m.mmd", "=> B"),
        ("which m.mmd other.mmd --restart", "=> m.mmd"),
    ] {
        let against = |system: &str, options: &str| {
            folder().homing(&format!("{command}{options} -- homing simulate {system} --start A"))
        };
        against("system.fsm", " --hide log*").exits(0).prints(ending);
        against("system.fsm", "").exits(1);
    }
    folder().homing("test m.mmd --hide log* -- homing simulate wrong.fsm").exits(1).prints("beep");
    folder().homing("trace m.mmd log --hide log*").exits(0);
}

#[test]
fn a_flat_machine_loses_its_hidden_statements_too() {
    let folder = folder();
    folder.write(
        "flat.mmd",
        "stateDiagram-v2\nA --> B : go / log1; start\nB --> A : go / stop; log2\n",
    );
    folder.write(
        "twice.fsm",
        "A -- go / \"start; log1\", \"start; log2\" -> B\nB -- go / stop -> A\n",
    );
    for file in ["flat.mmd", "twice.fsm", "system.fsm"] {
        folder.homing(&format!("compare m.mmd {file} --hide log*")).exits(0);
        folder.homing(&format!("trace {file} log --hide log*")).exits(0);
        folder.homing(&format!("test {file} --hide log* -- homing simulate wrong.fsm")).exits(1);
        assert!(!folder.homing(&format!("check {file} --hide log*")).stdout.contains("duplicate"));
    }
}

#[test]
fn each_model_of_which_hides_by_its_own_comments() {
    let folder = folder();
    folder.write("quiet.mmd", CHART.replace("stop", "halt") + "%% homing: hide log*\n");
    folder.write("loud.fsm", "A -- go / \"start; logB\" -> B\nB -- go / halt -> A\n");
    folder
        .homing("which m.mmd quiet.mmd --restart -- homing simulate loud.fsm --start A")
        .exits(0)
        .prints("=> quiet.mmd");
}

#[test]
fn an_export_says_that_its_answers_must_come_without_what_is_hidden() {
    for command in ["suite m.mmd --format pytest", "derive m.mmd --format c"] {
        folder().homing(&format!("{command} --hide log*")).prints("without what `\"log*\"` hides");
    }
}
