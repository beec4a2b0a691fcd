use crate::Format::Json;
use crate::testing::{check, check_fix, check_problems, check_refusal, initial};

#[test]
fn lists_numbers_and_unknown_keys() {
    let text = "\u{feff}{\u{a0}\"requirements\": [], \"inputs\": [\"x\", \"y\u{a0}\", \"unused\"],
        \"states\": [{\"name\": \"a\", \"view\": {}}, {\"name\": \"\\u0062\", \"initial\": true}],
        \"transitions\": [{\"source\": \"a\", \"input\": [\"x\", \"y\u{a0}\"], \"output\": 1, \"target\": \"b\"},
                          {\"source\": \"b\", \"input\": \"x\", \"output\": \"\", \"target\": \"b\"}]}";
    let model = check(Json, text, &["a x/1 b", "a y\u{a0}/1 b", "b x/ b"]);
    assert_eq!((initial(&model), model.machine.input_count()), (Some("b"), 3));
}

#[test]
fn no_transition_is_dropped_silently() {
    let text = r#"{"states": ["a"], "transitions": [
        {"source": "a", "input": ["x"], "target": "a"},
        {"source": "a", "input": [], "output": "0", "target": "c"},
        {"source": null, "input": "x", "output": "0", "target": "a"}, 5]}"#;
    let expected = [
        ("}", "missing field `output`"),
        ("[]", "defines nothing"),
        ("\"c\"", "not among the listed states"),
        ("null", "expected a name"),
        ("5", "expected a JSON object"),
    ];
    check_problems(Json, text, &expected);
}

#[test]
fn syntax_errors_have_their_place() {
    let text = "{\"transitions\": [\n{\"source\": \"é\", \"input\" ; \"target\"";
    check_problems(Json, text, &[(";", "expected `:`")]);
    let wide_blank = "{\"transitions\": t\u{feff} source input target";
    check_problems(Json, wide_blank, &[("t", "expected ident")]);
    check_fix(
        Json,
        "{\"transitions\": [{“source”: 1,\n\"input\" \"target\"",
        "{\"transitions\": [{\"source\": 1,\n\"input\" \"target\"",
    );
}

#[test]
fn other_json_is_no_machine() {
    check_refusal(Json, r#"{"name": "app", "transitions": [{"from": 1}]}"#, "has no `transitions`");
    check_refusal(Json, "{ // settings\n}", "key must be a string");
    check_refusal(Json, &"[".repeat(100_000), "expected a JSON object");
}

#[test]
fn from_to_and_a_top_level_initial_state() {
    let rows = r#""transitions": [{"from": "a", "input": "x", "output": 0, "to": "b"}]"#;
    let model = check(Json, &format!(r#"{{"initial": "b", {rows}}}"#), &["a x/0 b"]);
    assert_eq!((initial(&model), model.problems.len()), (Some("b"), 0));
    check_problems(
        Json,
        &format!(r#"{{"initial": "c", {rows}}}"#),
        &[("\"c\"", "none of the machine's")],
    );
    let both = r#"{"transitions": [{"from": 1, "source": "a", "input": "x", "output": 0, "target": "b", "to": 2}]}"#;
    check(Json, both, &["a x/0 b"]);
}

#[test]
fn a_key_that_is_given_twice_is_an_error() {
    let text =
        r#"{"transitions": [{"from": "a", "input": "x", "output": 0, "to": "b", "to": "c"}]}"#;
    check_problems(Json, text, &[("\"c\"", "`to` is given twice")]);
}
