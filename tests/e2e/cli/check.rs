use insta::assert_snapshot;
use serde_json::json;

use super::harness::{BINARY, BLIND_LAMP, Folder, finish, fixture, homing};

/// No pair is to blame, and a budget of 1 does not find that out.
fn needs_a_search() -> String {
    fixture("theory/partial-trap.fsm")
}

#[test]
fn each_case_of_the_theory_gives_the_answer_in_its_comment() {
    for (name, status, verdict, pairs) in [
        ("paper.fsm", 0, "homing", 0),
        ("theory/paper-table3.fsm", 1, "homing", 0),
        ("theory/partial-trap.fsm", 1, "not-homing", 0),
        ("theory/subset-trap.fsm", 1, "not-homing", 1),
        ("theory/swaps.fsm", 0, "homing", 0),
        ("theory/unobservable-trap.fsm", 1, "not-homing", 0),
    ] {
        let report = homing(&fixture(name), "check m.fsm --format json").exits(status).json();
        assert_eq!(
            (&report["verdict"], &report["non_homing_pairs"]),
            (&json!(verdict), &json!(pairs)),
            "{name}"
        );
    }
    homing(&fixture("theory/paper-table3.fsm"), "check m.fsm")
        .prints("error[invalid-test]")
        .prints("`i1 / o2`, `i2 / o1`");
    homing(&fixture("theory/unobservable-trap.fsm"), "check m.fsm").prints("[not-homing]");
}

#[test]
fn json_has_the_fields_of_the_interface() {
    let mut report = homing(BLIND_LAMP, "check m.fsm --format json").exits(1).json();
    let message = report["diagnostics"][0]["message"].take();
    assert!(message.as_str().unwrap().starts_with("`off` and `on`"));
    assert_snapshot!(report, @r#"{"path":"m.fsm","verdict":"not-homing","states":2,"inputs":1,"outputs":1,"transitions":2,"complete":true,"observable":true,"deterministic":true,"non_homing_pairs":1,"diagnostics":[{"code":"non-homing-pair","severity":"warning","message":null,"line":1,"column":1,"states":["off","on"]}]}"#);
}

#[test]
fn text_draws_the_witness_on_the_source() {
    let text = homing(&BLIND_LAMP.replace('\n', "\n# between\n"), "check m.fsm").exits(1).stdout;
    assert!(text.starts_with("warning[non-homing-pair]: "));
    for part in [
        "--> m.fsm:1:1",
        "1 | off -- press / click -> on",
        "2 | # between",
        "3 | on -- press / click -> off",
    ] {
        assert!(text.contains(part), "{text}");
    }
    assert!(text.ends_with("m.fsm: not homing (1 non-homing pair, 2 states, 2 transitions)\n"));
}

#[test]
fn places_count_characters_and_every_kind_of_line_end() {
    let long = format!("{} -- x / 0 ?", "n".repeat(5_000));
    for (text, line, column) in [
        ("# one\r# two\r\n\"😀é\" -- x / 0 ?\n", 3, 15),
        ("\ta -- x / 0 ?", 1, 13),
        ("\"\u{85}\" -- x / 0 ?", 1, 14),
        (&long, 1, 5_011),
    ] {
        let diagnostic =
            &homing(text, "check m.fsm --format json").exits(2).json()["diagnostics"][0];
        assert_eq!(
            (&diagnostic["line"], &diagnostic["column"]),
            (&json!(line), &json!(column)),
            "{text}"
        );
        assert!(
            homing(text, "check m.fsm").prints(&format!("m.fsm:{line}:{column}")).stdout.len()
                < 1_000
        );
    }
}

#[test]
fn of_several_files_the_gravest_status_counts() {
    let files = [
        ("good.fsm", &fixture("paper.fsm")[..]),
        ("open.fsm", &needs_a_search()),
        ("bad.fsm", BLIND_LAMP),
        ("broken.fsm", "a -- x"),
    ];
    let folder = Folder::with(&files);
    for (files, status) in [
        ("good.fsm", 0),
        ("open.fsm good.fsm", 3),
        ("bad.fsm open.fsm", 1),
        ("broken.fsm bad.fsm open.fsm", 2),
        ("missing.fsm bad.fsm", 2),
    ] {
        let lines = folder
            .homing(&format!("check --budget 1 --format json {files}"))
            .exits(status)
            .json_lines();
        assert_eq!(
            lines.iter().map(|line| line["path"].as_str().unwrap()).collect::<Vec<_>>().join(" "),
            files
        );
    }
    folder.homing("check --budget 1 open.fsm").prints("[undecided]");
    folder.homing("check").exits(2);
    folder.homing("check good.fsm --input-format nonsense").exits(2).complains("kiss2");
}

#[test]
fn a_folder_gives_a_line_for_each_machine_and_a_total() {
    let folder = Folder::with(&[
        ("specs/b.fsm", BLIND_LAMP),
        ("specs/a/door.dot", &fixture("formats/door.dot")),
        ("specs/notes.txt", "Buy milk.\n"),
        ("specs/package.json", "{\"name\": \"x\"}"),
        ("specs/plain.dot", "digraph { a -> b }"),
        ("specs/.old/c.fsm", BLIND_LAMP),
        ("specs/node_modules/d.fsm", BLIND_LAMP),
        ("other/readme.md", ""),
    ]);
    assert_snapshot!(folder.homing("check specs").exits(1).stdout.replace('\\', "/"), @"
    specs/a/door.dot: homing (3 states, 6 transitions)
    specs/b.fsm: not homing (1 non-homing pair, 2 states, 2 transitions)

    2 files: 1 homing, 1 not homing
    ");
    folder.homing("check specs/plain.dot").exits(2).prints("specs/plain.dot: invalid");
    folder.homing("check other").exits(2).complains("found no machine");
}

#[test]
fn standard_input_is_told_by_its_content() {
    for machine in ["paper.fsm", "formats/door.dot"] {
        let report = Folder::with(&[])
            .homing_with_input("check - --format json", &fixture(machine))
            .exits(0)
            .json();
        assert_eq!((&report["path"], &report["states"]), (&json!("-"), &json!(3)));
    }
}

#[test]
fn otherwise_completes_a_partial_machine() {
    homing(&needs_a_search(), "check m.fsm").exits(1).prints("add the line `otherwise ignored`");
    assert_eq!(
        homing(&needs_a_search(), "check m.fsm --otherwise none --format json").exits(0).json()["complete"],
        true
    );
}

#[test]
fn sarif_and_github_name_the_rule_and_the_place() {
    let folder = Folder::with(&[("a,b%.fsm", &format!("\n{BLIND_LAMP}"))]);
    let run = &folder.homing("check a,b%.fsm --format sarif").exits(1).json()["runs"][0];
    assert_eq!(
        (&run["tool"]["driver"]["rules"][0]["id"], &run["results"][0]["ruleId"]),
        (&json!("non-homing-pair"), &json!("non-homing-pair"))
    );
    assert_eq!(
        run["results"][0]["locations"][0]["physicalLocation"],
        json!({"artifactLocation": {"uri": "a%2Cb%25.fsm"}, "region": {"startLine": 2, "startColumn": 1, "endLine": 2, "endColumn": 4}})
    );
    folder
        .homing("check a,b%.fsm --format github")
        .exits(1)
        .prints("::warning file=a%2Cb%25.fsm,line=2,col=1,title=non-homing-pair::`off`");
}

#[test]
fn annotations_name_a_file_as_the_repository_does() {
    let folder = Folder::with(&[("specs/m.fsm", BLIND_LAMP)]);
    let absolute = folder.path("specs").canonicalize().unwrap();
    for path in
        [".", "./specs/", "specs/./m.fsm", "specs/../specs//m.fsm", absolute.to_str().unwrap()]
    {
        folder.homing(&format!("check {path} --format github")).prints(" file=specs/m.fsm,");
    }
    let log = folder.homing("check ./specs/../specs --format sarif");
    log.prints(r#""uri":"specs/m.fsm""#);
    let mut from_below = folder.command(BINARY);
    from_below.current_dir(&absolute).env("GITHUB_WORKSPACE", absolute.parent().unwrap());
    finish(from_below.args(["check", ".", "--format=github"]), "").prints(" file=specs/m.fsm,");
}

#[test]
fn sarif_describes_its_rules_and_doubles_braces() {
    let log = homing(&BLIND_LAMP.replace("off", "\"{0}\""), "check m.fsm --format sarif").json();
    let (rule, result) =
        (&log["runs"][0]["tool"]["driver"]["rules"][0], &log["runs"][0]["results"][0]);
    assert_eq!(rule["shortDescription"]["text"], "No test can home these two states");
    assert!(rule["fullDescription"]["text"].as_str().unwrap().ends_with("not homing."));
    for message in [&result["message"], &result["relatedLocations"][1]["message"]] {
        assert!(message["text"].as_str().unwrap().contains("{{0}}"), "{message}");
    }
}

#[test]
fn only_text_sums_up_the_pairs_that_undefined_inputs_explain() {
    let strangers: String = (0..5).map(|it| format!("s{it} -- i{it} / 0 -> s0\n")).collect();
    let counts = |options: &str| {
        let printed = homing(&strangers, &format!("check m.fsm {options}")).exits(1).stdout;
        ["keep 10 pairs", "cannot be homed:", "does not define"]
            .map(|it| printed.matches(it).count())
    };
    assert_eq!(counts("--format text"), [1, 3, 0]);
    for options in ["--all-pairs", "--format json", "--format sarif", "--format github"] {
        assert_eq!(counts(options), [0, 10, 5], "{options}");
    }
}

#[test]
fn the_terminal_is_told_of_flags_on_lines_of_their_own() {
    let folder = Folder::with(&[("m.dot", "digraph { a -> b [label=\"x/0\"] }")]);
    let printed = folder.homing("check m.dot").exits(1).prints("  = note: undefined inputs are");
    let printed = printed
        .prints("  = help: define the missing inputs, or name their answer with `--otherwise");
    assert!(!printed.stdout.contains("homing.otherwise"));
}

#[test]
fn an_emptied_file_does_not_pass() {
    for command in ["check m.fsm", "check ."] {
        homing("# nothing\n", command).exits(2).prints("the file has no states");
    }
    homing("", "derive m.fsm").exits(2).complains("no states");
    homing("# nothing\n", "fmt --check m.fsm").exits(0);
}

#[test]
fn a_verdict_that_says_little_of_a_chart_is_never_bare() {
    let folder = Folder::with(&[
        ("bare.puml", "@startuml\n[*] --> Draft\nDraft --> Done\nDone --> [*]\n@enduml\n"),
        ("lost.mmd", "stateDiagram\n[*] --> A\nA --> A : go\nB --> C : go / beep\n"),
    ]);
    folder
        .homing("check bare.puml lost.mmd")
        .exits(0)
        .prints("bare.puml: homing, but the chart has no event (1 state")
        .prints(
            "but a tester can see nothing, and the machine has only 1 of the chart's 3 states (",
        )
        .prints("2 files: 2 homing, 2 with a caveat");
}

#[test]
fn every_other_command_warns_of_a_chart_that_is_mostly_lost() {
    let lost = "stateDiagram\n[*] --> A\nA --> A : go / hum()\nB --> C : go\n";
    let folder = Folder::with(&[("lost.mmd", lost)]);
    for command in ["pairs", "derive", "repair", "suite", "convert --to fsm", "compare lost.mmd"] {
        folder
            .homing(&format!("{command} lost.mmd"))
            .complains("lost.mmd: the machine has only 1 of the chart's 3 states");
    }
}

#[test]
fn a_flag_adds_the_documentation_of_a_folder_and_fails_on_its_mistakes() {
    let sound =
        "stateDiagram\n[*] --> Waiting\nWaiting --> Running : go\nRunning --> Waiting : stop\n";
    let page =
        format!("```mermaid\n{sound}```\n```mermaid\n{sound}Running --> Jammed : jam\n```\n");
    let lamp = "off -- press / click -> on\non -- press / clack -> off\n";
    let folder =
        Folder::with(&[("a.mmd", sound), ("b.md", &page), ("c.md", "# Prose"), ("d.fsm", lamp)]);
    let released = folder.homing("check .").exits(0).stdout;
    assert!(released.ends_with("1 file: 1 homing\n"), "{released}");
    folder
        .homing("check . --all-diagrams")
        .exits(0)
        .prints("a.mmd: no mistake found")
        .prints("`Jammed` has no way out")
        .prints("b.md, diagram 2: 1 mistake")
        .prints("1 homing, 3 checked only for mistakes\n");

    folder.write("a.mmd", format!("{sound}Running --> Wating : fail\n"));
    assert_eq!(folder.homing("check .").exits(0).stdout, released);
    folder.homing("check . --all-diagrams").exits(1).prints("warning[misspelt-name]");
}

#[test]
fn a_statechart_shows_few_of_its_pairs_and_each_arrow_once() {
    let ring = |name: &str| -> String {
        (0..4).map(|at| format!("{name}{at} --> {name}{} : {name} [g] / x\n{name}{at} --> {name}{at} : {name} / x\n", (at + 1) % 4)).collect()
    };
    let chart = format!("stateDiagram\nstate On {{\n{}--\n{}}}\n", ring("a"), ring("b"));
    let folder = Folder::with(&[("a.mmd", &chart)]);
    let count = |flags: &str, code: &str| {
        folder.homing(&format!("check a.mmd{flags}")).exits(1).stdout.matches(code).count()
    };
    assert_eq!([count("", "[non-homing-pair]"), count("", "[more-pairs]")], [5, 1]);
    assert!(count(" --all-pairs", "[non-homing-pair]") > 5);
    assert_eq!(count("", "[not-observable]"), 8);
}
