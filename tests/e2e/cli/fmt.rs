//! `homing fmt`

use std::fs;

use super::harness::{Folder, fixture};

const UNTIDY: &str = "a--x/o->long # é\r\nlong--x/o->a\r\n";
const TIDY: &str = "a    -- x / o -> long  # é\r\nlong -- x / o -> a\r\n";
const NUMERIC: &str = "0  0 0 1\n1 0 1   0\n";

#[test]
fn check_only_tells_and_a_second_run_has_nothing_to_do() {
    let folder = Folder::with(&[("m.fsm", UNTIDY)]);
    folder.homing("fmt --check m.fsm").exits(1).prints("m.fsm: not formatted");
    assert_eq!(folder.read("m.fsm"), UNTIDY);
    folder.homing("fmt m.fsm").exits(0).prints("m.fsm: formatted");
    assert_eq!(folder.read("m.fsm"), TIDY);
    assert_eq!(folder.homing("fmt --check m.fsm").exits(0).stdout, "");
}

#[test]
fn standard_input_goes_to_standard_output() {
    assert_eq!(Folder::with(&[]).homing_with_input("fmt -", UNTIDY).exits(0).stdout, TIDY);
}

#[test]
fn other_formats_are_left_alone() {
    let dot = "digraph{a->a[label=\"x/o\"]}";
    let folder =
        Folder::with(&[("in/m.fsm", UNTIDY), ("in/numeric.fsm", NUMERIC), ("in/m.dot", dot)]);
    assert_eq!(folder.homing("fmt in").exits(0).stdout.lines().count(), 1);
    folder.homing("fmt in/numeric.fsm in/m.dot").exits(0).prints("left alone, as it is bremen");
    let after = ["in/m.fsm", "in/numeric.fsm", "in/m.dot"].map(|name| folder.read(name));
    assert_eq!(after, [TIDY, NUMERIC, dot]);
}

#[test]
fn a_broken_line_or_a_missing_file_is_reported_and_the_rest_is_formatted() {
    let folder = Folder::with(&[("m.fsm", &format!("{UNTIDY} a--x/"))]);
    folder
        .homing("fmt gone.fsm m.fsm")
        .exits(2)
        .complains("gone.fsm")
        .complains("expected an output");
    assert_eq!(folder.read("m.fsm"), format!("{TIDY} a--x/"));
}

#[test]
fn the_encoding_is_kept() {
    let encodings: [fn(&str) -> Vec<u8>; 3] = [
        |text| format!("\u{feff}{text}").into_bytes(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.chars().map(|latin| latin as u8).collect(),
    ];
    for encode in encodings {
        let folder = Folder::with(&[]);
        folder.write("m.fsm", encode(UNTIDY));
        folder.homing("fmt m.fsm").exits(0);
        assert_eq!(fs::read(folder.path("m.fsm")).unwrap(), encode(TIDY));
    }
}

#[cfg(unix)]
#[test]
fn links_and_permissions_are_kept_and_a_read_only_file_is_refused() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::with(&[("real/m.fsm", UNTIDY)]);
    let real = folder.path("real/m.fsm");
    symlink("real/m.fsm", folder.path("link.fsm")).unwrap();
    fs::set_permissions(&real, fs::Permissions::from_mode(0o440)).unwrap();
    folder.homing("fmt link.fsm").exits(2).complains("read-only");
    assert_eq!(folder.read("real/m.fsm"), UNTIDY);

    fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
    folder.homing("fmt link.fsm").exits(0);
    assert_eq!(folder.read("real/m.fsm"), TIDY);
    assert!(folder.path("link.fsm").is_symlink());
    assert_eq!(fs::metadata(&real).unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!(fs::read_dir(folder.path("real")).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_leaves_the_old_file_whole() {
    let text = UNTIDY.repeat(1000);
    let folder = Folder::with(&[("in/m.fsm", &text)]);
    folder.shell("trap '' XFSZ; ulimit -f 8; homing fmt in").exits(2).complains("cannot write");
    assert_eq!(folder.read("in/m.fsm"), text);
    assert_eq!(fs::read_dir(folder.path("in")).unwrap().count(), 1);
}

#[test]
fn the_fixtures_are_formatted() {
    let folder = Folder::with(&[]);
    ["link.fsm", "turnstile.fsm"].iter().for_each(|it| folder.write(it, fixture(it)));
    folder.homing("fmt --check .").exits(0);
}
