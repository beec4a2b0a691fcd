//! Hidden outputs, and the options that a text carries.

use crate::testing::{check, check_problems, transitions};
use crate::{Format, Kind, Pattern, ReadOptions, read};

fn hiding(patterns: &[&str]) -> ReadOptions {
    ReadOptions { hide: patterns.iter().map(|&it| it.into()).collect(), ..ReadOptions::default() }
}

#[test]
fn hidden_outputs_become_one_silent_output() {
    let text = "outputs ok, \"log/a\", \"beep[1]\"\na -- x / \"log/a\" -> a\na -- y / \"beep[1]\" -> a\na -- z / ok -> a\n\
                test t {\nt0 -- x / \"log/a\" => a\n}\n";
    let model = read(text, Format::Fsm, &hiding(&["log*", "beep[1]", "o"])).unwrap();
    assert_eq!(transitions(&model), ["a x/- a", "a y/- a", "a z/ok a"]);
    assert!(model.names(Kind::Output).iter().eq(["ok", "-"]));
    assert_eq!(model.find_output("log/a"), model.find_output("-"));
    assert!(model.problems.is_empty() && model.tests[0].test.is_some());
}

#[test]
fn an_answer_loses_its_hidden_statements() {
    let chart = "stateDiagram-v2\nA --> B : go / a;b\nB --> A : stop / c; log1\nB : exit / log0\n";
    let flat = "A -- go / \"a;b\" -> B\nB -- stop / c -> A\nA -- stop / log1 -> A\n";
    for (format, text) in [(Format::Mermaid, chart), (Format::Fsm, flat)] {
        let model = read(text, format, &hiding(&["log*"])).unwrap();
        let output = |answer| model.classify_output(answer).map(|it| model.output_name(it));
        for answer in ["c", "c; log1", "log2; c", "log(x; y);c;log3"] {
            assert_eq!(output(answer), Some("c"), "{answer}");
        }
        assert_eq!(output("a; log1; b"), Some("a;b"));
        assert_eq!([output("log7"), output("log1; log2")], [Some("-"); 2]);
        assert_eq!([output("c; d; log1"), output("b; a; log1"), output("")], [None; 3]);
    }
    let bits = read(".i 1\n.o 2\n0 a a 1-\n1 a a 00\n", Format::Kiss2, &hiding(&["1-"])).unwrap();
    assert!(bits.is_silent(bits.classify_output("10").unwrap()) && bits.shows_something("00"));
}

#[test]
fn every_flat_format_carries_options_in_its_comments() {
    let hashes = "# homing: hide 1\n#homing: otherwise \"9\"\n";
    let rows = r#"[{"from": 0, "input": 0, "output": 1, "to": 1}]"#;
    for (format, text) in [
        (Format::Fsm, format!("{hashes}0 -- 0 / 1 -> 1\n")),
        (Format::Arrows, format!("{hashes}0 -- 0 / 1 -> 1\n")),
        (Format::Bremen, format!("0 0 1 1\n{hashes}")),
        (Format::Tomsk, format!("{hashes}s 2\ni 1\no 1\n0 0 1 1\n")),
        (Format::Fsmlib, format!("{hashes}2 0\n2 1 2\n2\n0 1\n1 -1\n0 1\n1 -1\n")),
        (Format::Csv, "\"# homing: hide {1,2}\",\n,0\n0,1/1\n1,\n# homing: otherwise 9,\n".into()),
        (
            Format::Dot,
            "// homing: hide 1\ndigraph { 0 -> 1 [label=\"0/1\"] /*\n * homing: otherwise 9 */ }"
                .into(),
        ),
        (
            Format::Json,
            format!(
                r#"{{"$comment": ["homing: hide 1", "homing: otherwise 9"], "transitions": {rows}}}"#
            ),
        ),
    ] {
        check(format, &text, &["0 0/- 1", "1 0/9 1"]);
        check_problems(format, &text, &[]);
    }
    check(Format::Kiss2, &format!("{hashes}.i 1\n.o 1\n0 a a 1\n"), &["a 0/- a", "a 1/9 a"]);
}

#[test]
fn an_option_within_a_name_is_none() {
    check(
        Format::Dot,
        "digraph { a -> a [label=\"x/0\", tooltip=\"// homing: hide 0\"] }",
        &["a x/0 a"],
    );
    check(Format::Fsm, "a -- \" # homing: hide *\" / 0 -> a", &["a  # homing: hide */0 a"]);
}

#[test]
fn the_text_s_otherwise_comes_before_that_of_the_options() {
    let options = ReadOptions { otherwise: Some("outer".into()), ..hiding(&["0"]) };
    let model =
        read("# homing: otherwise inner\na -- x / 0 -> b", Format::Arrows, &options).unwrap();
    assert_eq!(transitions(&model), ["a x/- b", "b x/inner b"]);
}

#[test]
fn an_option_with_a_slip_is_reported() {
    let text = "# homing: hid x\n# homing: hide\n# homing: is possible\n# homing: hide [\n\
                # homing: otherwise a\n# homing: otherwise b\n0 0 0 0\n";
    let expected = [
        ("homing: hid x", "did you mean `hide`?"),
        ("homing: hide", "Warning"),
        ("homing: hide [", "is no glob"),
        ("homing: otherwise b", "only one `otherwise`"),
    ];
    check_problems(Format::Bremen, text, &expected);
    assert!(Pattern::new(&"{".repeat(10_000)).unwrap_err().contains("limit"));
}
