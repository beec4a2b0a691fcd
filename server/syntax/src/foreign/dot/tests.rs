mod charts;
mod drawings;

use crate::Format::Dot;
use crate::Symbol;
use crate::testing::{check, check_fix, check_problems, check_refusal, initial};

#[test]
fn the_whole_grammar_is_read() {
    let text = r#"/* head */ STRICT DiGraph "a name" { // line
        # shell
        rankdir = LR; graph [label="x/y"]; node [shape=circle]
        edge [label="d/e"]
        a:port:n -> "b c" -> -1.5
        subgraph inner { edge [label="f" + "/g\
h"]; a -> <i> [color=red][weight=2] }
        {a; a} -> subgraph inner {} [label = "j / \"k\"", style=bold;]
        m, n -> a [xlabel="o/p" label=""]
    }"#;
    let expected = [
        "a d/e b c",
        "a f/gh i",
        "a j/\"k\" a",
        "a j/\"k\" i",
        "b c d/e -1.5",
        "m o/p a",
        "n o/p a",
    ];
    check(Dot, text, &expected);
}

#[test]
fn labels_split_at_the_first_spaced_slash_or_else_the_first() {
    let text = r#"digraph { a -> a [label="A+R(V,V,0)/x/y"]; a -> a [label="a/b / c / d | e"];
        a -> a [label="q / "] }"#;
    check(Dot, text, &["a A+R(V,V,0)/x/y a", "a a/b/c / d | e a", "a q/ a"]);
}

#[test]
fn each_line_of_a_label_is_a_transition() {
    check(Dot, r#"digraph { a -> b [label="x/0\ly/1\l"] }"#, &["a x/0 b", "a y/1 b"]);
    check(Dot, r#"digraph { a -> b [label="x /\n0"] }"#, &["a x/0 b"]);
}

#[test]
fn html_labels() {
    let text = r#"digraph {
        a -> b [label=<X | Y<br />Alert / Closed &amp; &#x3c;>]
        b -> a [label=<<table border="0">
            <tr><td>X</td> <td>/</td> <td>p|q</td></tr><TR><TD>Y</TD><TD>/</TD><TD><b>r</b></TD></TR>
        </table>>]
        b -> b [label=<Z / s>]
    }"#;
    let expected =
        ["a X/Alert / Closed & < b", "a Y/Alert / Closed & < b", "b X/p|q a", "b Y/r a", "b Z/s b"];
    check(Dot, text, &expected);
}

#[test]
fn states_are_node_ids_and_start_markers_are_no_states() {
    let text =
        r#"digraph { a -> b [label="x/0"]; __start0 -> b [label="j/k"]; a [label=junk]; c }"#;
    let model = check(Dot, text, &["a x/0 b"]);
    let a = model.find_state("a").unwrap();
    assert_eq!((model.machine.state_count(), initial(&model)), (3, Some("b")));
    assert_eq!(model.label(a), Some("junk"));
    assert_eq!(model.home(Symbol::State(a)).start(), text.find("a [").unwrap());
    assert_eq!(&text[model.written[0].span.range()], r#"a -> b [label="x/0"]"#);

    let drawn = r#"digraph { go [shape=point]; go -> b; a -> b [label="x/0"] }"#;
    assert_eq!(initial(&check(Dot, drawn, &["a x/0 b"])), Some("b"));
    let circled = r#"digraph { b [shape=doublecircle]; a -> b [label="x/0"] }"#;
    assert_eq!(initial(&check(Dot, circled, &["a x/0 b"])), Some("b"));
}

#[test]
fn moore_machines_and_acceptors_give_the_target_output() {
    for (a, b) in
        [("a|0", "b|1"), ("{ A | 0 }", "{ B | 1 }"), ("A / 0", "B / 1"), ("a\\n0", "b\\n1")]
    {
        let text =
            format!(r#"digraph {{ a [label="{a}"] b [label="{b}"] a -> b -> a [label=x] }}"#);
        check(Dot, &text, &["a x/1 b", "b x/0 a"]);
        check_problems(Dot, &text, &[("digraph", "Information interpretation: read as a Moore")]);
    }
    let text = "digraph { node [shape=doublecircle] a; node [shape=circle] a -> b -> a [label=1] }";
    check(Dot, text, &["a 1/reject b", "b 1/accept a"]);
    check_problems(Dot, text, &[("digraph", "read as an acceptor")]);
}

#[test]
fn other_graphs_are_named() {
    for (text, reason) in [
        ("graph { a -- b }", "undirected"),
        ("digraph { }", "empty"),
        (r#"digraph { a -> b -> c; c -> d [label="TCP/IP"] }"#, "plain graph"),
        (
            r#"digraph { a [label="src/a.c"] b [label="src/b.c"] a -> b [label=uses] }"#,
            "its nodes are paths",
        ),
        (r#"digraph { a -> b [label="in:0.8"]; a -> a [label="in:0.2"] }"#, "probabilistic"),
        (r#"digraph { a -> b [label="in/out:1.0"] }"#, "probabilistic"),
        ("digraph { c0___start0 -> a; c1___start0 -> b }", "2 automata"),
        ("digraph { a -> b -> }", "expected a node after the arrow"),
        ("digraph { a -> b [label=“uses”] }", "typographic quote"),
        ("hello", "does not start with `digraph`"),
    ] {
        check_refusal(Dot, text, reason);
    }
    check(Dot, r#"digraph { a -> b [label="in/code:1"] }"#, &["a in/code:1 b"]);
}

#[test]
fn no_edge_is_dropped_silently() {
    let text = r#"digraph { __start0 -> a
        a -> b [label="x/0"]; b -> a [label="x/1"]; b -> b [label="z/1"]
        a -> a; a -> b [label="/y"]; a -> b [style=invis]
        b -> -> a [label="y/0"]
        a -> __start0 [label="y/0"]
    } digraph {}"#;
    let expected = [
        ("a -> a", "needs a label"),
        (r#""/y""#, "expected an input before"),
        ("a -> b [style=invis]", "Information"),
        ("->", "expected a node after the arrow"),
        ("__start0", "no edge can lead to it"),
        ("digraph", "holds one graph"),
    ];
    check_problems(Dot, text, &expected);
    check_problems(
        Dot,
        r#"digraph { a -> b [label="x/0"] b -> a [label="x }"#,
        &[("\"", "never closed")],
    );
    check_problems(Dot, r#"digraph { a -> b [label="x/0"] {{"#, &[("", "expected `}`")]);
}

#[test]
fn typographic_marks_have_a_fix() {
    check(Dot, r#"digraph { s’ -> half–open [label="“a”/→"] }"#, &["s’ “a”/→ half–open"]);
    check_fix(
        Dot,
        "digraph {\n a → b [label=“x/0”]\n b –> a [label=\"x/1\"]\n}",
        "digraph {\n a -> b [label=\"x/0\"]\n b -> a [label=\"x/1\"]\n}",
    );
}

#[test]
fn nesting_and_products_are_limited() {
    let deep = format!("digraph {}", "{".repeat(100_000));
    check_problems(Dot, &deep, &[("{", "limit: this is over the limit of 100 nested subgraphs")]);
    let nodes: String = (0..4000).map(|node| format!("{node} ")).collect();
    let product = format!("{{{nodes}}} -> {{{nodes}}}");
    check_problems(Dot, &format!("digraph {{ {product} }}"), &[(&product, "10000000 edges")]);
}
