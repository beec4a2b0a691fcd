use super::harness::{BLIND_LAMP, Folder, fixture, homing};

#[test]
fn repairs_are_diffs_and_change_nothing_until_one_is_applied() {
    let before = fixture("turnstile.fsm");
    let folder = Folder::with(&[("m.fsm", &before)]);
    folder
        .homing("repair m.fsm")
        .exits(1)
        .prints("1. ")
        .prints("(makes the machine homing)")
        .prints("\n-emergency -- reset / refused");
    let repairs = folder.homing("repair m.fsm --format json").exits(1).json_lines();
    folder.homing("repair m.fsm --apply 99").exits(2).complains("no repair 99");
    assert_eq!(folder.read("m.fsm"), before);

    assert!(repairs.len() >= 4);
    for repair in repairs {
        let folder = Folder::with(&[("m.fsm", &before)]);
        assert_eq!(
            folder
                .homing(&format!("repair m.fsm --format json --apply {}", repair["number"]))
                .exits(0)
                .json(),
            repair
        );
        folder.homing("check m.fsm").exits(0);
        folder.homing("repair m.fsm").exits(0).prints("nothing to repair");
    }
}

#[test]
fn another_format_gets_diffs_but_is_never_edited() {
    let dot = "digraph { off -> on [label=\"press/click\"]; on -> off [label=\"press/click\"] }";
    let folder = Folder::with(&[("m.dot", dot)]);
    folder
        .homing("repair m.dot")
        .exits(1)
        .prints("makes the machine homing")
        .prints("homing convert");
    folder.homing("repair m.dot --apply 1").exits(2).complains("convert");
    assert_eq!(folder.read("m.dot"), dot);
    homing(&fixture("theory/partial-trap.fsm"), "repair m.fsm --budget 1").exits(3);
}

#[cfg(unix)]
#[test]
fn applying_keeps_the_encoding_line_ends_permissions_and_links() {
    use std::fs;
    use std::os::unix::fs::{PermissionsExt, symlink};

    let utf16 = |text: &str| {
        format!("\u{feff}{}", text.replace('\n', "\r\n"))
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<u8>>()
    };
    let text = format!("# é\n{BLIND_LAMP}");
    let folder = Folder::with(&[("plain.fsm", &text)]);
    folder.write("real/m.fsm", utf16(&text));
    symlink("real/m.fsm", folder.path("link.fsm")).unwrap();
    let set_mode = |mode| {
        fs::set_permissions(folder.path("real/m.fsm"), fs::Permissions::from_mode(mode)).unwrap()
    };

    set_mode(0o440);
    folder.homing("repair link.fsm --apply 2").exits(2).complains("read-only");
    set_mode(0o640);
    folder.homing("repair link.fsm --apply 2").exits(0);
    folder.homing("repair plain.fsm --apply 2").exits(0);
    assert_eq!(fs::read(folder.path("real/m.fsm")).unwrap(), utf16(&folder.read("plain.fsm")));
    assert!(folder.path("link.fsm").is_symlink());
    assert_eq!(
        fs::metadata(folder.path("real/m.fsm")).unwrap().permissions().mode() & 0o777,
        0o640
    );
    assert_eq!(fs::read_dir(folder.path("real")).unwrap().count(), 1);
}
