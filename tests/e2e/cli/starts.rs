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
fn it_has_the_traces_of_each_and_no_suite() {
    for system in ["Ready.fsm", "Setup.fsm"] {
        folder().homing(&format!("compare {system} m.puml --refines")).exits(0).prints("refines");
        folder().homing(&format!("compare m.puml {system}")).exits(1).prints("is refined by");
    }
    folder().homing("suite m.puml").exits(2).complains("may start in `Ready` or `Setup`");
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
