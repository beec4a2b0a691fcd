//! A machine that may start in several states.
#![cfg(unix)]

use super::harness::Folder;

const CHART: &str = "@startuml\nstate c <<choice>>\n[*] --> c\nc --> Ready : [configured]\n\
                     c --> Setup : [else]\nReady --> Ready : go / run\nSetup --> Ready : go / ask\n\
                     @enduml\n";
const FLAT: &str = "Ready -- go / run -> Ready\nSetup -- go / ask -> Ready\n";

fn folder() -> Folder {
    Folder::with(&[
        ("m.puml", CHART),
        ("Ready.fsm", &format!("initial Ready\n{FLAT}")),
        ("Setup.fsm", &format!("initial Setup\n{FLAT}")),
        ("other.fsm", "a -- go / ask -> a\n"),
    ])
}

#[test]
fn a_system_may_come_out_of_a_reset_in_any_of_them() {
    for system in ["Ready.fsm", "Setup.fsm", "m.puml --seed 1"] {
        let adapter = format!("--reset R -- homing simulate {system} --reset R");
        folder()
            .homing(&format!("test m.puml {adapter}"))
            .exits(0)
            .prints("no proof: a reset may lead to `Ready` or `Setup`");
        folder().homing(&format!("which m.puml other.fsm {adapter}")).exits(0).prints("=> m.puml");
    }
    let test = "test m.puml --reset R --min-coverage 100 -- homing simulate";
    folder().homing(&format!("{test} m.puml --reset R --seed 1")).exits(0);
    folder().homing(&format!("{test} Ready.fsm --reset R")).exits(3).prints("1 of 2");
    folder().homing(&format!("{test} other.fsm --reset R")).exits(1);
}

#[test]
fn it_has_the_traces_of_each() {
    for system in ["Ready.fsm", "Setup.fsm"] {
        folder().homing(&format!("compare {system} m.puml --refines")).exits(0).prints("refines");
        folder().homing(&format!("compare m.puml {system}")).exits(1).prints("is refined by");
    }
}

#[test]
fn a_suite_expects_only_what_all_of_them_answer() {
    let lamp = "off -- look / dark -> off\non -- look / light -> on\noff -- press / ok -> on\n\
                on -- press / ok -> off\noff -- cut / ok -> off\non -- cut / ok -> off\n";
    let folder = Folder::with(&[("m.fsm", &format!("initial off, on\n{lamp}"))]);
    let lines = folder.homing("suite m.fsm --format json").exits(0).json_lines();
    assert_eq!(lines[0]["complete"], false);
    assert!(lines[0]["reason"].as_str().unwrap().contains("may start in `off` or `on`"));
    let sequences = &lines[1..];
    assert!(sequences.iter().any(|it| it["outputs"].as_array().unwrap().contains(&"light".into())));
    for sequence in sequences {
        let [inputs, outputs] = ["inputs", "outputs"].map(|it| sequence[it].as_array().unwrap());
        let steps =
            inputs.iter().zip(outputs).map(|(input, output)| format!("{input} / {output}\n"));
        folder.write("log", steps.collect::<String>());
        for start in ["off", "on"] {
            folder.homing(&format!("trace m.fsm log --start {start}")).exits(0);
        }
    }
}

#[test]
fn a_suite_is_complete_for_the_one_that_is_named() {
    for options in ["", " --no-reset"] {
        folder().homing(&format!("suite m.puml{options}")).exits(0).prints("0 sequences");
    }
    folder().homing("suite m.puml --format csv").exits(0).complains("`--start STATE`");
    folder().homing("suite m.puml --start Setup").exits(0).prints("Complete").prints("\ngo / ask");
    folder().homing("suite Ready.fsm --start Setup").exits(2).complains("no initial state");
}

#[test]
fn every_written_format_keeps_them() {
    for format in ["fsm", "dot", "json"] {
        for options in ["", " --minimize"] {
            let folder = folder();
            let written = folder.homing(&format!("convert m.puml --to {format}{options}")).stdout;
            assert!(format != "fsm" || written.contains("initial Ready, Setup\n"), "{written}");
            folder.write("copy", written);
            folder.homing("compare m.puml copy").exits(0);
            assert!(!folder.homing("check copy").exits(0).stdout.contains("unreachable"));
        }
    }
}
