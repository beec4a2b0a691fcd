//! Exported tests are compiled, and run against a simulated system from every start state.

use std::collections::BTreeSet;
use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use serde_json::Value;

use super::transitions;
use crate::cli::harness::{Folder, fixture};

/// Each driver runs the test again and again. Names cross the pipe in hexadecimal.
struct Language {
    format: &'static str,
    test_file: &'static str,
    driver: (&'static str, &'static str),
    build: &'static str,
    run: &'static str,
}

const PYTHON: Language = Language {
    format: "python",
    test_file: "exported.py",
    driver: ("driver.py", include_str!("drivers/python.txt")),
    build: "python3 -W error -m py_compile exported.py",
    run: "exec python3 driver.py",
};
const RUST: Language = Language {
    format: "rust",
    test_file: "exported.rs",
    driver: ("driver.rs", include_str!("drivers/rust.txt")),
    build: "rustc --edition 2021 -D warnings driver.rs",
    run: "exec ./driver",
};
const C: Language = Language {
    format: "c",
    test_file: "exported.c",
    driver: ("driver.c", include_str!("drivers/c.txt")),
    build: "cc -std=c99 -Wall -Wextra -pedantic -Werror -o driver driver.c",
    run: "exec ./driver",
};

/// Runs from each start state, with other choices where the system has any.
const RUNS: usize = 16;
const ODD_NAMES: [&str; 14] = [
    "",
    "nul\0",
    "nul",
    "nul\u{0}1",
    "??/",
    "*/ /*",
    "\"\"\"",
    "back\\",
    "two\nlines\r",
    "\u{202e}rtl",
    "é1😀",
    "@MATCHES@",
    "%s{0}\u{2028}",
    "<b>|`#35;</b>\"]",
];

#[test]
fn python_names_the_true_state() {
    check_language(&PYTHON);
}

#[test]
fn rust_names_the_true_state() {
    check_language(&RUST);
}

#[test]
fn c_names_the_true_state() {
    check_language(&C);
}

#[test]
fn drawings_hold_names_as_text() {
    let folder =
        Folder::with(&[("m.fsm", &odd_machine()), ("door.csv", &fixture("formats/door.csv"))]);
    let drawn = folder.shell("homing derive m.fsm --format dot | dot -Tsvg").exits(0);
    assert_eq!(
        drawn.prints(">&lt;b&gt;|`#35;&lt;/b&gt;&quot;]</text>").prints(">back\\</text>").stderr,
        ""
    );
    folder
        .homing("derive m.fsm --format mermaid")
        .exits(0)
        .prints("([\"#60;b#62;#124;#96;#35;35#59;#60;#47;b#62;#34;#93;\"])");
    assert_eq!(
        folder.homing("derive door.csv shut wide --format mermaid").exits(0).stdout,
        "flowchart TD\n  t0[\"in shut, wide<br>send push\"]\n  s1([\"ajar\"])\n  s2([\"wide\"])\n  \
         t0 -->|\"click\"| s1\n  t0 -->|\"quiet\"| s2\n"
    );
}

fn check_language(language: &Language) {
    check(language, "paper.fsm", &fixture("paper.fsm"));
    check(language, "odd.fsm", &odd_machine());
    check(language, "single.fsm", "a -- x / y -> a\n");
    // `11` fits both patterns, and leaves both states possible.
    check(language, "bits.kiss2", ".i 1\n.o 2\n- a b 1-\n- b c -1\n- c c 00\n");
}

/// A ring in which neighbours share an output, so that the test has several steps.
fn odd_machine() -> String {
    let name = |index: usize| Value::from(ODD_NAMES[index % ODD_NAMES.len()]);
    let line =
        |at| format!("{} -- {} / {} -> {}\n", name(at), name(1), name(at / 2 * 2), name(at + 1));
    let other_outputs = |at| {
        format!("{} -- {} / {} -> {}\n", name(at), name(1), name(at / 2 * 2 + 1), name(at + 1))
    };
    (0..ODD_NAMES.len()).flat_map(|at| [line(at), other_outputs(at)]).collect()
}

fn check(language: &Language, name: &str, machine: &str) {
    let folder = Folder::with(&[(name, machine), language.driver]);
    let code =
        folder.homing(&format!("derive {name} --format {}", language.format)).exits(0).stdout;
    folder.write(language.test_file, code);
    folder.shell(language.build).exits(0);
    let rows = rows(&folder, name, machine);
    let mut driver = folder.command("sh");
    let mut driver = driver
        .args(["-c", language.run])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut answers = driver.stdin.take().unwrap();
    let mut lines = BufReader::new(driver.stdout.take().unwrap()).lines().map(Result::unwrap);
    // C has a NUL as two bytes.
    let hex = |name: &str| -> String {
        let nul =
            |byte| if byte == 0 && language.format == "c" { vec![0xc0, 0x80] } else { vec![byte] };
        name.bytes().flat_map(nul).map(|byte| format!("{byte:02x}")).collect()
    };
    let states: BTreeSet<&str> = rows.iter().map(|row| &*row[0]).collect();
    for (&start, run) in states.iter().flat_map(|state| (0..RUNS).map(move |run| (state, run))) {
        writeln!(answers, "start").unwrap();
        let (mut state, mut choices) = (start, run);
        let mut line = lines.next().unwrap();
        while let Some(input) = line.strip_prefix("send ") {
            let possible: Vec<_> =
                rows.iter().filter(|row| row[0] == state && hex(&row[1]) == input).collect();
            let [_, _, output, target] = possible[choices % possible.len()];
            (state, choices) = (target, choices / possible.len());
            writeln!(answers, "{}", hex(output)).unwrap();
            line = lines.next().unwrap();
        }
        assert_eq!(line, format!("state {}", hex(state)), "{name} from {start:?}");
    }
    if states.len() > 1 {
        writeln!(answers, "start\n{}", hex("111")).unwrap();
        let input = lines.next().unwrap().replace("send ", "");
        assert_eq!(lines.next().unwrap(), format!("mismatch 0 {input} {}", hex("111")));
    }
    drop(answers);
    assert!(driver.wait().unwrap().success());
}

/// Source, input, output and target. Hardware gives concrete bits, so KISS2 is spelt out here.
fn rows(folder: &Folder, name: &str, machine: &str) -> Vec<[String; 4]> {
    if name.ends_with(".kiss2") {
        let rows = machine.lines().skip(2).map(|line| line.split(' ').collect::<Vec<_>>());
        let spell = |row: Vec<&str>| {
            ["0", "1"].map(|bit| [row[1], "0", &row[3].replace('-', bit), row[2]].map(String::from))
        };
        return rows.flat_map(spell).collect();
    }
    transitions(&folder.homing(&format!("convert {name} --to json")).exits(0).json())
}
