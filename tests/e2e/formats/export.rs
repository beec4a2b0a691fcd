//! Exported tests are compiled, and run against a simulated system from every start state.

use std::collections::BTreeSet;
use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use serde_json::Value;

use super::transitions;
use crate::cli::harness::{Folder, finish, fixture, root};

/// Each driver runs the test again and again. Names cross the pipe in hexadecimal.
pub(super) struct Language {
    pub(super) format: &'static str,
    pub(super) test_file: &'static str,
    pub(super) driver: (&'static str, &'static str),
    /// The replacements that make the driver run an identifying test.
    to_identify: &'static [(&'static str, &'static str)],
    pub(super) build: &'static str,
    pub(super) run: &'static str,
}

pub(super) const PYTHON: Language = Language {
    format: "python",
    test_file: "exported.py",
    driver: ("driver.py", include_str!("drivers/python.txt")),
    to_identify: &[
        ("Mismatch, home", "Mismatch, identify"),
        ("home(send).encode().hex()", "*(start.encode().hex() for start in identify(send))"),
    ],
    build: "python3 -W error -m py_compile exported.py",
    run: "exec python3 driver.py",
};
pub(super) const RUST: Language = Language {
    format: "rust",
    test_file: "exported.rs",
    driver: ("driver.rs", include_str!("drivers/rust.txt")),
    to_identify: &[
        ("::home(", "::identify("),
        ("hex(state)", r#"state.iter().map(|it| hex(it)).collect::<Vec<_>>().join(" ")"#),
    ],
    build: "rustc --edition 2021 -D warnings driver.rs",
    run: "exec ./driver",
};
pub(super) const C: Language = Language {
    format: "c",
    test_file: "exported.c",
    driver: ("driver.c", include_str!("drivers/c.txt")),
    to_identify: &[
        ("homing_run", "homing_identify"),
        ("(result.state)", "(result.starts)"),
        (
            r#"print_hex(result.state, "\n")"#,
            r#"for (; *result.starts; result.starts++) print_hex(*result.starts, result.starts[1] ? "" : "\n")"#,
        ),
    ],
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

#[test]
fn mermaid_reads_back_every_name() {
    let words =
        ["direction LR", "a direction", "Direction TB", "style a:#f00;", "www.a.org", "end", "[*]"];
    let names: Vec<&str> = ODD_NAMES
        .into_iter()
        .filter(|it| it.len() > 3 && !it.contains(char::is_control) && it.is_ascii())
        .chain(words)
        .collect();
    // The second has too many arrows for a flowchart.
    for (padding, kind) in [(0, "flowchart-v2"), (600, "stateDiagram")] {
        let all: Vec<String> = names
            .iter()
            .map(|&it| it.to_owned())
            .chain((0..padding).map(|at| at.to_string()))
            .collect();
        let line = |name: &String| format!("{0} -- x / {0} -> {0}\n", Value::from(&**name));
        let (drawing, warning) = mermaid(&all.iter().map(line).collect::<String>());
        assert_eq!((&drawing["type"], &*warning), (&Value::from(kind), ""));
        let states = drawing["states"].as_array().unwrap();
        let arrows = drawing["arrows"].as_array().unwrap().iter().map(|arrow| {
            let end = states.iter().find(|state| state["name"] == arrow["target"]).unwrap();
            assert_eq!(end["label"], arrow["label"]);
            arrow["label"].as_str().unwrap()
        });
        assert_eq!(arrows.collect::<Vec<_>>(), all);
    }
}

#[test]
fn a_drawing_that_mermaid_would_refuse_is_cut_and_says_so() {
    let machine: String = (0..3000).map(|at| format!("{at} -- x / {at} -> {at}\n")).collect();
    let (drawing, warning) = mermaid(&machine);
    let left_out = 3000 - drawing["arrows"].as_array().unwrap().len();
    assert!(warning.contains(&format!("lacks {left_out} arrows")), "{warning}");
    assert!(drawing["states"].to_string().contains(&format!("{left_out} more arrows")));
}

/// What the real Mermaid finds in the drawing of a machine's test, and what `derive` warned of.
fn mermaid(machine: &str) -> (Value, String) {
    let folder = Folder::with(&[("m.fsm", machine)]);
    let drawn = folder.homing("derive m.fsm --format mermaid").exits(0);
    // Mermaid checks this limit only as it renders.
    assert!(drawn.stdout.len() <= 50_000);
    folder.write("test.mmd", &drawn.stdout);
    let mut node = folder.command("node");
    node.arg(root().join("tests/diagrams/mermaid.mjs")).arg("test.mmd");
    let drawing = finish(&mut node, "").exits(0).json();
    assert_eq!(drawing["error"], Value::Null);
    (drawing, drawn.stderr)
}

/// No test tells all of its starts apart, and every test can lead into the dead end `"??/"`.
const MERGING: &str = r#"
"a\\", b, "??/" -- x / 0 -> "??/"
c -- x / 1 -> "??/"
"#;

pub(super) fn check_homing_tests(language: &Language, options: &str) {
    check(language, options, "paper.fsm", &fixture("paper.fsm"), None);
    check(language, options, "odd.fsm", &odd_machine(), None);
    check(language, options, "single.fsm", "a -- x / y -> a\n", None);
    // `11` fits both patterns, and leaves both states possible.
    check(language, options, "bits.kiss2", ".i 1\n.o 2\n- a b 1-\n- b c -1\n- c c 00\n", None);
}

fn check_language(language: &Language) {
    check_homing_tests(language, "");
    let alone = ODD_NAMES.each_ref().map(std::slice::from_ref);
    check(language, " --identify", "odd.fsm", &odd_machine(), Some(&alone));
    check(language, " --identify", "merging.fsm", MERGING, Some(&[&["a\\", "b", "??/"], &["c"]]));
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

/// With `groups` the test identifies, and must name the group that its start is in.
fn check(
    language: &Language,
    options: &str,
    name: &str,
    machine: &str,
    groups: Option<&[&[&str]]>,
) {
    let folder = Folder::with(&[(name, machine), language.driver]);
    let command = format!("derive {name} --format {}{options}", language.format);
    if groups.is_some() {
        let adapt = |driver: String, (from, to): &(&str, &str)| driver.replace(from, to);
        folder.write(
            language.driver.0,
            language.to_identify.iter().fold(language.driver.1.into(), adapt),
        );
    }
    let is_partial = groups.is_some_and(|groups| groups.iter().any(|group| group.len() > 1));
    let code = folder.homing(&command).exits(i32::from(is_partial)).stdout;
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
        let named = groups.and_then(|groups| groups.iter().find(|group| group.contains(&start)));
        let named: Vec<String> = named.unwrap_or(&&[state][..]).iter().map(|it| hex(it)).collect();
        assert_eq!(line, format!("state {}", named.join(" ")), "{name} from {start:?}");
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
