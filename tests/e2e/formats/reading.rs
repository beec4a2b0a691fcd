//! The fixtures of each format, as they are and as people save them.

use std::collections::BTreeSet;
use std::fs;

use serde_json::Value;

use super::transitions;
use crate::cli::harness::{Folder, fixture, root};

/// The door's fixtures that have its names.
const NAMED: [&str; 9] = [
    "door.dot",
    "door-html.dot",
    "door.txt",
    "door.mmd",
    "door.puml",
    "door.csv",
    "door-transposed.csv",
    "door.json",
    "door-tomsk.fsm",
];

fn converted(name: &str, contents: impl AsRef<[u8]>) -> Value {
    let folder = Folder::with(&[]);
    folder.write(name, contents);
    folder.homing(&format!("convert {name} --to json")).exits(0).json()
}

fn lines(name: &str) -> BTreeSet<String> {
    let machine = converted(name, fixture(&format!("formats/{name}")));
    transitions(&machine).iter().map(|names| names.join(" ")).collect()
}

#[test]
fn every_format_gives_the_same_door() {
    let named = [
        "shut push click ajar",
        "shut pull quiet shut",
        "ajar push quiet wide",
        "ajar pull click shut",
        "wide push quiet wide",
        "wide pull quiet ajar",
    ];
    for name in NAMED {
        assert_eq!(lines(name), named.map(String::from).into(), "{name}");
    }
    let numbered = ["0 0 1 1", "0 1 0 0", "1 0 0 2", "1 1 1 0", "2 0 0 2", "2 1 0 1"];
    for name in ["door-bremen.fsm", "door-fsmlib.fsm"] {
        assert_eq!(lines(name), numbered.map(String::from).into(), "{name}");
    }
}

#[test]
fn a_file_as_people_save_it_gives_the_same_machine() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    for entry in fs::read_dir(root().join("fixtures/formats")).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        let text = fixture(&format!("formats/{name}")).replace("ajar", "béant");
        let clean = converted(&name, &text);
        let padded = text.replace('\n', " \u{a0}\t\n\n");
        for saved in [
            format!("\u{feff}{text}").into_bytes(),
            utf16(&format!("\u{feff}{}", text.replace('\n', "\r\n"))),
            padded.chars().map(|char| u8::try_from(char).unwrap()).collect(),
            text.trim_end().replace('\n', "\r").into_bytes(),
            text.replace(' ', "\u{a0}").into_bytes(),
        ] {
            assert_eq!(converted(&name, &saved), clean, "{name}: {}", saved.escape_ascii());
        }
    }
}

#[test]
fn another_code_page_is_not_read_silently() {
    let folder = Folder::with(&[]);
    folder.write("m.txt", b"\xcb\xe5\xf2\xee -- x / y -> \xcb\xe5\xf2\xee\n");
    folder.homing("check m.txt").exits(0).complains("save it as UTF-8");
}

#[test]
fn a_folder_walk_passes_by_what_is_no_machine_and_a_direct_request_names_it() {
    let door = fixture("formats/door.dot");
    let others = [
        ("calls.dot", "digraph { main -> parse }", "plain graph"),
        ("package.json", "{\"name\": \"app\"}", "no `transitions`"),
        ("notes.txt", "Buy milk.", "no line has the form"),
        ("people.csv", "name,age\nAda,36\n", "no state table"),
        ("ltsmin.fsm", "---\n0\n---\n1 1 \"a\"\n", "LTSmin"),
    ];
    let folder = Folder::with(&[("door.dot", &door)]);
    for (name, text, cause) in others {
        folder.write(name, text);
        folder.homing(&format!("convert {name} --to fsm")).exits(2).complains(cause);
    }
    assert_eq!(folder.homing("check . --format json").exits(0).json_lines().len(), 1);
}

#[test]
fn convert_shows_doubts_and_refuses_errors() {
    let folder = Folder::with(&[
        ("count.kiss2", ".i 1\n.o 1\n.p 9\n- a a 1\n"),
        ("broken.kiss2", ".i 1\n.o 1\n0 a a 1\n1 a a\n"),
        ("gaps.csv", ",x,y\na,a/0,\n"),
    ]);
    folder
        .homing("convert count.kiss2 --to fsm")
        .exits(0)
        .prints("a -- 0 / 1 -> a")
        .complains("header-count");
    assert_eq!(
        folder.homing("convert broken.kiss2 --to dot").exits(2).complains("four words").stdout,
        ""
    );
    folder
        .homing("convert gaps.csv --to dot --otherwise quiet")
        .exits(0)
        .prints("a -> a [label=\"y/quiet\"]");
    folder
        .homing_with_input("convert - --to fsm --input-format arrows", "a -- (x) / y -> a")
        .exits(0)
        .prints("\"(x)\"");
}

#[test]
fn each_flat_case_gives_its_machine_and_is_noted_only_if_it_says_so() {
    let cases = include_str!("reading/flat.txt").replace('\r', "");
    let cases: Vec<&str> = cases.split("\n=== ").skip(1).collect();
    assert!(!cases.is_empty());
    for case in cases {
        let (name, rest) = case.split_once('\n').unwrap();
        let (text, rest) = rest.split_once("--- machine").unwrap();
        let (remark, expected) = rest.split_once('\n').unwrap();
        let [read, expected] = [converted(name, text), converted("expected.fsm", expected)];
        let sorted = |machine| transitions(machine).into_iter().collect::<BTreeSet<_>>();
        assert_eq!(sorted(&read), sorted(&expected), "{name}");
        let states = |machine: &Value| machine["states"].as_array().unwrap().len();
        assert_eq!(states(&read), states(&expected), "{name}");
        let report =
            Folder::with(&[(name, text)]).homing(&format!("check {name} --format json")).stdout;
        assert_eq!(report.contains("\"interpretation\""), remark == ", noted", "{name}: {report}");
    }
}

#[test]
fn a_graph_and_a_table_keep_their_variables() {
    let folder = Folder::with(&[
        ("m.dot", "digraph { a -> a [label=\"go / n++; beep\"] }"),
        ("m.csv", "State,Event,Action,Next\na,go,n++; beep,a\n"),
    ]);
    for name in ["m.dot", "m.csv"] {
        let comment = "# homing: variable n = 0 in 0..1\n";
        folder.write(name, comment.to_owned() + &folder.read(name));
        let converted = folder.homing(&format!("convert {name} --to fsm")).exits(0);
        converted.prints("\"a {n=0}\" -- go / beep -> \"a {n=1}\"");
    }
}
