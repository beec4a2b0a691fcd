//! Statecharts and Markdown through the binary.

mod references;
mod scion;

use super::transitions;
use crate::cli::harness::{Folder, fixture};

const LAMP: &str = "stateDiagram-v2\nOff --> On : press / click\nOn --> Off : press / click\nOn : entry / log(on)\n";

fn page() -> String {
    format!(
        "# Lamps\n\n```mermaid\n{LAMP}```\n\n```sh\nmake\n```\n\n```fsm\na -- x / 0 -> a\nb -- x / 0 -> b\n```\n"
    )
}

#[test]
fn each_case_gives_its_machine() {
    let cases: Vec<&str> = include_str!("statecharts/cases.txt").split("\n=== ").skip(1).collect();
    assert_eq!(cases.len(), 12);
    for case in cases {
        let (name, rest) = case.split_once('\n').unwrap();
        let (text, rest) = rest.split_once("--- machine").unwrap();
        let (flags, machine) = rest.split_once('\n').unwrap();
        let folder = Folder::with(&[(name, text), ("expected.fsm", machine)]);
        let [found, expected] = [name, "expected.fsm"].map(|file| {
            let mut all =
                transitions(&folder.homing(&format!("convert {file} --to json")).exits(0).json());
            all.sort();
            all
        });
        assert_eq!(found, expected, "{name}");
        let report = folder.homing(&format!("check {name} --format json")).json();
        let notes = report["diagnostics"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|it| it["code"] == "interpretation");
        assert_eq!(notes.count(), usize::from(flags.contains("noted")), "{name}");
    }
}

#[test]
fn the_card_reader_is_mended_as_its_comment_says() {
    let text = fixture("statecharts/card-reader.puml");
    let mended = text.replace(": [tries < 3]", ": [tries < 3] / buzz");
    let folder = Folder::with(&[("a.puml", &text), ("b.puml", &mended)]);
    folder.homing("check a.puml").exits(1).prints("rests on the guards `[valid]`");
    folder.homing("check b.puml").exits(0);
    folder.homing("check b.puml --hide bu*").exits(1);
}

#[test]
fn a_walk_passes_by_documentation_but_not_a_chart_with_errors() {
    let folder = Folder::with(&[
        ("lamp.mmd", LAMP),
        ("page.md", &page()),
        ("sketch.mmd", "stateDiagram\n[*] --> a\na --> b : go\n"),
        ("broken.puml", "@startuml\n[*] --> a\na => b : go\n@enduml\n"),
        ("sequence.puml", "@startuml\nAda -> Web : hello\n@enduml\n"),
        ("cut.scxml", "<scxml><state id='a'>"),
    ]);
    let reports = folder.homing("check . --format json").exits(2).json_lines();
    let found: Vec<_> = reports
        .iter()
        .map(|it| (&it["path"].as_str().unwrap()[2..], it["verdict"].as_str().unwrap()))
        .collect();
    assert_eq!(
        found,
        [("broken.puml", "invalid"), ("cut.scxml", "invalid"), ("lamp.mmd", "homing")]
    );
    folder.homing("check sketch.mmd").exits(0).prints("2 states");
}

#[test]
fn check_reports_each_machine_of_a_markdown_file() {
    let folder = Folder::with(&[("page.md", &page())]);
    folder
        .homing("check page.md")
        .exits(1)
        .prints("page.md, diagram 1: homing")
        .prints("page.md, diagram 2: not homing");
    let reports = folder.homing("check page.md --format json").json_lines();
    let places: Vec<_> = reports
        .iter()
        .map(|it| (it["diagram"].clone(), it["diagnostics"][0]["line"].clone()))
        .collect();
    assert_eq!(places, [(1.into(), 4.into()), (2.into(), 15.into())]);
    assert_eq!(
        folder.homing("check page.md --diagram 1 --format json").exits(0).json_lines().len(),
        1
    );
}

#[test]
fn other_commands_are_told_which_machine() {
    let folder = Folder::with(&[("page.md", &page()), ("lamp.mmd", LAMP)]);
    folder.homing("derive page.md").exits(2).complains("holds 2 machines").complains("--diagram N");
    folder.homing("derive page.md --diagram 1").exits(0).prints("click; log(on)");
    folder.homing("derive page.md --diagram 3").exits(2).complains("the last is number 2");
    folder.homing("derive page.md --diagram 0").exits(2);
    folder.homing("derive lamp.mmd --diagram 2").exits(2).complains("only Markdown");
}

#[test]
fn hiding_an_action_can_cost_the_verdict() {
    let folder = Folder::with(&[
        ("lamp.mmd", LAMP),
        ("hidden.mmd", &format!("{LAMP}%% homing: hide log*\n")),
    ]);
    folder.homing("check lamp.mmd --hide beep").exits(0);
    folder.homing("check lamp.mmd --hide beep --hide log*").exits(1);
    folder.homing("check hidden.mmd").exits(1);
    folder.homing("check lamp.mmd --hide [").exits(2).complains("--hide");
}

#[test]
fn a_failed_test_shows_what_the_reading_took_for_granted() {
    let chart = |count: usize| {
        let log = "<log label='thanks' expr='_event.data.value'/>\n".repeat(count);
        format!("<scxml><state>\n<transition event='coin'>{log}</transition></state></scxml>")
    };
    let folder =
        Folder::with(&[("0.scxml", &chart(0)), ("1.scxml", &chart(1)), ("4.scxml", &chart(4))]);
    let test = |file: &str, answer: &str| {
        let adapter = format!("while read x; do echo {answer}; done");
        folder.shell(&format!("homing test {file} --restart -- sh -c '{adapter}'"))
    };
    test("1.scxml", "-").exits(1).complains("needs data from the event").complains("1.scxml:2:");
    test("4.scxml", "-").exits(1).complains("all 4 such places");
    assert_eq!(test("1.scxml", "thanks").exits(0).stderr, "");
    assert!(!test("0.scxml", "thanks").exits(1).stderr.contains("how the file was read"));
}
