//! The conventions of graphs that people draw by hand.

use crate::Format::Dot;
use crate::testing::{check, check_problems, check_refusal, initial, model};
use crate::{Kind, write_dot};

fn graph(body: &str) -> String {
    format!("digraph {{ {body} }}")
}

fn states(body: &str) -> Vec<String> {
    let model = model(Dot, &graph(body));
    assert!(model.is_readable(), "{:?}", model.problems);
    model.names(Kind::State).iter().map(String::from).collect()
}

#[test]
fn several_transitions_may_share_an_edge() {
    for label in ["x/0, y/1", "x/0,y/1,", "x / 0; y / 1", "x/0,\\ny/1", "x/0 | y/1"] {
        let text = graph(&format!(r#"a -> b [label="{label}"]"#));
        check(Dot, &text, &["a x/0 b", "a y/1 b"]);
        check_problems(Dot, &text, &[(&format!("\"{label}\""), "Information")]);
    }
    check(
        Dot,
        &graph(r#"a -> b [label="f(1,2)/0,R; g/h(a/b)"]"#),
        &["a f(1,2)/0,R b", "a g/h(a/b) b"],
    );
}

#[test]
fn a_label_that_may_be_several_is_one_with_the_cause() {
    for (label, output, cause) in [
        ("x/0, y, z/1", "0, y, z/1", "more than one separator"),
        ("x / ok, text/html", "ok, text/html", "a slash with no spaces"),
    ] {
        let text = graph(&format!(r#"a -> b [label="{label}"]"#));
        check(Dot, &text, &[&format!("a x/{output} b")]);
        check_problems(Dot, &text, &[(&format!("\"{label}\""), cause)]);
    }
    check_problems(Dot, &graph(r#"a -> b [label="x/A|B/C"]; b -> a [label="x / A / B, C"]"#), &[]);
}

#[test]
fn inputs_are_lists_where_their_items_are_written_elsewhere() {
    for list in ["p | q", "p,q", "p; q", "p\\nq"] {
        let text = graph(&format!(
            r#"a -> b [label="{list} / x"]; b -> a [label="p / y"]; b -> b [label="q / y"]"#
        ));
        check(Dot, &text, &["a p/x b", "a q/x b", "b p/y a", "b q/y b"]);
        check_problems(Dot, &text, &[(&format!("\"{list} / x\""), "lists of inputs")]);
    }
    let acceptor =
        r#"b [shape=doublecircle]; a -> b [label=0]; a -> a [label=1]; b -> b [label="0,1"]"#;
    check(Dot, &graph(acceptor), &["a 0/accept b", "a 1/reject a", "b 0/accept b", "b 1/accept b"]);
}

#[test]
fn other_inputs_with_commas_are_names() {
    let wires = r#"a -> b [label="0,1 / x"]; b -> a [label="1,0 / y"]"#;
    let learned = r#"a -> a [label="SYN/x"]; a -> a [label="ACK/y"]; a -> a [label="SYN,ACK/z"]"#;
    let unrelated = r#"a -> b [label="p,q / x"]; b -> a [label="r / y"]"#;
    for (body, inputs) in [(wires, 2), (learned, 3), (unrelated, 2)] {
        let model = model(Dot, &graph(body));
        assert_eq!((model.machine.input_count(), &model.problems[..]), (inputs, &[][..]), "{body}");
    }
    let overlapping =
        r#"a -> b [label="SYN,ACK/x"]; a -> a [label="SYN/y"]; b -> a [label="ACK/y"]"#;
    check_problems(Dot, &graph(overlapping), &[("\"SYN,ACK/x\"", "its state also has `SYN`")]);
    let half_known = r#"a -> b [label="p,q/x"]; b -> a [label="p/y"]"#;
    check_problems(Dot, &graph(half_known), &[("\"p,q/x\"", "no other edge has `q`")]);
}

#[test]
fn other_stands_for_the_inputs_that_its_state_leaves_out() {
    let text = graph(
        r#"a -> a [label="other/0"]; a -> b [label="other/1"]; a -> b [label="x/2"]; b -> a [label="y/3"]"#,
    );
    let model = check(
        Dot,
        &text,
        &["a other/0 a", "a other/1 b", "a x/2 b", "a y/0 a", "a y/1 b", "b y/3 a"],
    );
    assert!(model.written.is_sorted_by_key(|written| written.span));
    check_problems(Dot, &text, &[(r#"a -> a [label="other/0"]"#, "every input that its state")]);
    check_problems(Dot, &graph(r#"a -> a [label="other/0"]; a -> a [label="x/1"]"#), &[]);
}

#[test]
fn what_convert_wrote_means_what_it_says() {
    let text = "a -- other / 0 -> b\nb -- \"p,q\" / 0 -> a\na -- p / 0 -> a\nc -- q / 0 -> a\n";
    let written = write_dot(&model(crate::Format::Fsm, text));
    check(Dot, &written, &["a other/0 b", "a p/0 a", "b p,q/0 a", "c q/0 a"]);
}

#[test]
fn start_markers_are_known_by_their_looks_or_names() {
    for marker in [
        r#"i [label=""]; i -> b"#,
        r#"i [width=0.2, style=filled]; i -> b [label=" "]"#,
        r#""" -> b"#,
        "START -> b",
        r#"i [shape=point]; i -> b [label="reset"]"#,
    ] {
        let text = graph(&format!(r#"{marker}; a -> b [label="x/0"]"#));
        let model = check(Dot, &text, &["a x/0 b"]);
        assert_eq!((initial(&model), model.machine.state_count()), (Some("b"), 2), "{marker}");
        assert!(model.problems[0].message.headline.contains("mark of the initial state"));
    }
    let unlabelled = graph(r#"c -> b; a -> b [label="x/0"]; b -> a [label="x/0"]"#);
    check_problems(Dot, &unlabelled, &[("c -> b", "needs a label")]);
    assert_eq!(states(r#"start -> b [label="x/0"]"#), ["start", "b"]);
}

#[test]
fn legends_notes_and_end_markers_are_no_states() {
    for decoration in [
        r#"n [shape=note, label="Retry twice"]; n -> a [style=dashed]"#,
        r#"t [shape=plaintext, label="Door"]; t -> a [style=invis]"#,
        r#"legend [shape=box, label="in / out"]"#,
        r#"subgraph cluster_0 { label="Legend"; p -> q [label="in/out"] }"#,
        r#"e [shape=doublecircle, label=""]; b -> e"#,
    ] {
        let body = format!(r#"a -> b [label="x/0"]; {decoration}"#);
        assert_eq!(states(&body), ["a", "b"], "{decoration}");
        let model = model(Dot, &graph(&body));
        assert!(
            model.initial.is_none()
                && model.problems[0].message.headline.contains("not as a state")
        );
    }
    assert_eq!(
        states(r#"key; node [shape=plaintext]; c; a -> b [label="x/0"]"#),
        ["key", "c", "a", "b"]
    );
    assert_eq!(states(r#"subgraph key { k } a -> k [label="x/0"]"#), ["k", "a"]);
}

#[test]
fn xlabel_and_strict_get_notes() {
    let text = r#"strict digraph { a -> b [xlabel="x/0"]; a -> b [label="y/1", xlabel="a/b"] }"#;
    check(Dot, text, &["a x/0 b", "a y/1 b"]);
    check_problems(Dot, text, &[("strict", "every edge"), ("\"x/0\"", "`xlabel`")]);
}

#[test]
fn a_moore_node_needs_no_spaces() {
    let text = graph(r#"a [label="a/0"]; b [label="b/1"]; a -> b [label=x]"#);
    check(Dot, &text, &["a x/1 b"]);
    check(Dot, &graph(r#""a/0" -> "b/1" -> "a/0" [label=x]"#), &["a/0 x/1 b/1", "b/1 x/0 a/0"]);
    let split = r#"p [label="a/0"]; q [label="a/1"]; r [label="b/1"]; p -> q -> r -> p [label=x]"#;
    check(Dot, &graph(split), &["p x/1 q", "q x/1 r", "r x/0 p"]);
    check_refusal(Dot, &graph(r#""src/a" -> "src/b" -> "src/a" [label=uses]"#), "are paths");
}

#[test]
fn peripheries_override_the_shape_in_either_order() {
    let nodes = "a [peripheries=2, shape=circle]; b [peripheries=1, shape=doublecircle]; c, d [peripheries=3]";
    let text = graph(&format!("{nodes}; a -> b -> c -> d -> a [label=x]"));
    check(Dot, &text, &["a x/reject b", "b x/accept c", "c x/accept d", "d x/accept a"]);
}

#[test]
fn a_highlighted_state_makes_no_acceptor() {
    let edges = "a -> b -> a [label=go]";
    for current in [
        "shape=box, peripheries=2, fillcolor=yellow",
        "shape=doublecircle, color=red, fillcolor=salmon",
    ] {
        check(Dot, &graph(&format!("a [{current}]; {edges}")), &["a go/- b", "b go/- a"]);
    }
    check(
        Dot,
        &graph(&format!("a [shape=doublecircle, color=green]; {edges}")),
        &["a go/reject b", "b go/accept a"],
    );
}
