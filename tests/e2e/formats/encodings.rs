//! Machines and logs in legacy code pages.

use std::fs;

use crate::cli::harness::Folder;

/// `открыть` and `да` in Windows-1251.
const OPEN: &[u8] = b"\xee\xf2\xea\xf0\xfb\xf2\xfc";
const YES: &[u8] = b"\xe4\xe0";

#[test]
fn a_machine_is_read_with_a_warning_and_written_back_as_it_was() {
    let folder = Folder::with(&[]);
    folder.write("m.fsm", [b"\n\na --", OPEN, b"/ok-> a\n"].concat());
    let converted = folder.homing("convert m.fsm --to fsm").exits(0).prints("a -- открыть / ok");
    converted.complains("guessed to be windows-1251, which gives `открыть` in line 3");
    folder.homing("fmt m.fsm").exits(0);
    assert_eq!(
        fs::read(folder.path("m.fsm")).unwrap(),
        [b"\n\na -- ", OPEN, b" / ok -> a\n"].concat()
    );
}

#[test]
fn a_log_is_read_in_the_code_page_that_has_the_machines_names() {
    let folder = Folder::with(&[("m.fsm", "a -- x / да -> a\na -- y / 通 -> a\n")]);
    // On its own, this word is likelier to be Western.
    folder.write("log", [b"# A log.\nx / ", YES, b"\n", "x / да\n".as_bytes()].concat());
    folder.homing("trace m.fsm log").exits(0).complains("log:2: ").complains("windows-1251");
    // The first line happens to be valid UTF-8 too.
    folder.write("log", b"y / \xcd\xa8\nx / \xa7\xd5\xa7\xd1\n");
    folder.homing("trace m.fsm log").exits(0).complains("GBK, which gives `通`");
}

#[test]
fn a_character_that_an_editor_has_lost_is_reported() {
    let folder = Folder::with(&[("m.fsm", "a -- x / \"b\u{fffd}d\" -> a\n")]);
    folder.homing("check m.fsm").prints("a character was lost here").prints("m.fsm:1:12");
}
