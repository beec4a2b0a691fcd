//! `observe`, `control` and `variable`, from the command line.
#![cfg(unix)]

use super::harness::{Folder, fixture};

const FLAGS: &str = "--variable tries=0 --control *";

fn folder() -> Folder {
    let chart = fixture("statecharts/cash-machine.mmd");
    let bare: Vec<&str> = chart.lines().filter(|line| !line.contains("homing:")).collect();
    Folder::with(&[("m.mmd", &chart), ("bare.mmd", &bare.join("\n"))])
}

#[test]
fn flags_give_the_machine_that_comments_give() {
    let folder = folder();
    let flat =
        |arguments: &str| folder.homing(&format!("convert {arguments} --to fsm")).exits(0).stdout;
    assert_eq!(flat(&format!("bare.mmd {FLAGS}")), flat("m.mmd"));
    assert_ne!(flat("bare.mmd"), flat("m.mmd"));
    // The file's own declaration comes first.
    assert_eq!(flat("m.mmd --variable tries=2"), flat("m.mmd"));
    folder.homing("check m.mmd --variable tries").exits(2).complains("expected `NAME = VALUE`");
    folder.homing("check m.mmd --observe state").exits(2).complains("states");
}

#[test]
fn a_system_that_takes_any_pin_or_a_fourth_try_fails() {
    let folder = folder();
    let chart = folder.read("m.mmd");
    folder.write("any.mmd", chart.replace("[pinOk]", "[pinOk || tries == 0]"));
    folder.write("fourth.mmd", chart.replace("tries < 2", "tries < 3").replace(">= 2", ">= 3"));
    let test = |system: &str| {
        folder.homing(&format!("test m.mmd --reset R -- homing simulate {system} --reset R"))
    };
    test("m.mmd").exits(0).prints("Proved");
    test("any.mmd").exits(1).prints("pin [!pinOk]");
    test("fourth.mmd").exits(1).prints("swallow");
}

/// A change to `atm.mmd` for each bug, and the answer that the system should have given.
const ATM_BUGS: [(&str, &str, &str); 6] = [
    ("[pinOk]", "[pinOk || !pinOk]", "retry"),
    ("lockSlot, tries = 0", "lockSlot", "retry"),
    (" 2]", " 3]", "swallow"),
    ("[enough]", "[enough || !enough]", "refuse"),
    ("take / receipt", "take", "receipt"),
    ("Idle --> Service", "Pin --> Idle : key / eject\n  Idle --> Service", "-"),
];

#[test]
fn each_bug_of_a_cash_machine_is_found_by_default() {
    let chart = include_str!("atm.mmd");
    let folder = Folder::with(&[("m.mmd", chart)]);
    let test = |system: &str| {
        folder.write("system.mmd", system);
        folder.homing("test m.mmd --reset R --format json -- homing simulate system.mmd --reset R")
    };
    assert_eq!(test(chart).exits(0).json()["complete"], true);
    for (right, wrong, expected) in ATM_BUGS {
        let result = test(&chart.replace(right, wrong)).exits(1).json();
        assert!(result["expected"][0].as_str().unwrap().contains(expected), "{wrong}: {result}");
    }
}

#[test]
fn an_exported_suite_catches_a_counter_that_is_not_cleared() {
    // Only a slip gets to the alarm, and only on its fifth round.
    let chart = "stateDiagram-v2\n%% homing: variable n = 0\n[*] --> A\nA --> B : go / n++\n\
                 B --> A : back [n < 5] / ok, n = 0\nB --> B : back [n >= 5] / alarm\n";
    let suite = Folder::with(&[("m.mmd", chart)]).homing("suite m.mmd").exits(0).stdout;
    assert!(suite.lines().any(|sequence| sequence.matches("back").count() >= 5), "{suite}");
}

#[test]
fn observed_states_let_a_diagram_with_no_action_fail_a_system() {
    let order = "stateDiagram-v2\n[*] --> New\nNew --> Paid : pay\nPaid --> New : refund\n";
    let folder = Folder::with(&[
        ("m.mmd", order),
        ("stuck.mmd", &order.replace("--> New : r", "--> Paid : r")),
    ]);
    let test = |system: &str| {
        let adapter = format!("homing simulate {system} --observe states --reset R");
        folder.homing(&format!("test m.mmd --observe states --reset R -- {adapter}"))
    };
    test("m.mmd").exits(0).prints("Proved");
    test("stuck.mmd").exits(1);
    // With the comment it is more than documentation, so a walk through the folder checks it.
    folder.write("m.mmd", format!("{order}%% homing: observe states\n"));
    let checked = folder.homing("check .").exits(0).prints("m.mmd: homing");
    assert!(!checked.stdout.contains("stuck.mmd") && !checked.stderr.contains("unused-name"));
}

#[test]
fn an_endless_counter_is_refused_within_little_memory() {
    let regions = "--\n[*] --> x@\nx@ --> y@ : flip@\ny@ --> x@ : flip@\n";
    let regions: String = (0..6).map(|it| regions.replace('@', &it.to_string())).collect();
    let chart = format!(
        "stateDiagram-v2\n%% homing: variable n = 0\nstate On {{\nA --> A : tick / n++\n{regions}}}\n"
    );
    Folder::with(&[("m.mmd", &chart)])
        .shell("ulimit -v 400000; RAYON_NUM_THREADS=2 MALLOC_ARENA_MAX=1 exec homing convert m.mmd --to fsm")
        .exits(2)
        .complains("the variable `n` has no range");
}
