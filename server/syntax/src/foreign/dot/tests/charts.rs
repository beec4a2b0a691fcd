//! Graphs that are statecharts, as people and libraries draw them.

use crate::Format::Dot;
use crate::statechart::testing::{check, check_only, mermaid};
use crate::testing::{check_refusal, initial, model, transitions};
use crate::{Model, ReadOptions, Severity, diagrams, read};

fn graph(body: &str) -> Model {
    model(Dot, &format!("digraph {{ {body} }}"))
}

fn stateless(body: &str) -> Model {
    graph(&format!(
        "compound=true; node [shape=Mrecord] rankdir=\"LR\" {body} init [label=\"\", shape=point]; \
         init -> Off"
    ))
}

/// Checks that the graph has the machine of these Mermaid statements.
#[track_caller]
fn check_like(body: &str, statements: &str) -> Model {
    let (drawn, written) = (graph(body), mermaid(statements));
    assert!(drawn.is_readable() && drawn.statechart.is_some(), "{body}: {:?}", drawn.problems);
    assert_eq!(transitions(&drawn), transitions(&written), "{body}");
    assert_eq!(initial(&drawn), initial(&written), "{body}");
    drawn
}

#[test]
fn events_with_no_actions_or_only_some_make_a_statechart() {
    check_like("a -> b [label=go]; b -> a [label=back]", "a --> b : go | b --> a : back");
    let some = r#"a -> b [label="push / click"]; b -> c [label=push]; c -> a [label=pull]"#;
    let model = check_like(some, "a --> b : push / click | b --> c : push | c --> a : pull");
    assert!(transitions(&model).contains(&"a pull/- a".to_owned()));
    for start in ["", "__start0 -> a;"] {
        let most = r#"a -> b [label="x/0, y/1"]; b -> a [label=<x<br/>1>]; b -> b [label=y]"#;
        let model = graph(&format!("{start} {most}"));
        check(&model, &["a x/0 b", "a y/1 b", "b x/1 a", "b y/- b"]);
        check_only(&model, Severity::Warning, "has no output, so the whole file");
    }
    // These would be an acceptor and a Moore machine, with `go / beep` as an input.
    let edges = r#"a -> b [label="go / beep"]; b -> c [label=on]; b -> a [label=off]"#;
    check(
        &graph(&format!("{edges}; c [shape=doublecircle]")),
        &["a go/beep b", "b off/- a", "b on/- c"],
    );
    let moore = format!(r#"a [label="a|0"]; b [label="b|1"]; c [label="c|2"]; {edges}"#);
    check(&graph(&moore), &["a go/beep; 1 b", "b off/0 a", "b on/2 c"]);
}

#[test]
fn a_guard_is_no_output_and_no_part_of_an_input() {
    for (label, written) in [
        ("<push<br/>[free]>", "push [free]"),
        ("<push<BR/><i>[free]</i> / click>", "push [free] / click"),
        ("<push [free]<br/>/ click>", "push [free] / click"),
        ("<<table><tr><td>push</td></tr><tr><td>[free]</td></tr></table>>", "push [free]"),
        (r#""push\n[free]""#, "push [free]"),
        (r#""push [free] / click""#, "push [free] / click"),
        (r#""push[!held]/click""#, "push [!held] / click"),
        (r#""push [n/2 > 1] / click""#, "push [n/2 > 1] / click"),
    ] {
        for start in ["s [shape=point]; s", "__start0"] {
            check_like(
                &format!(r#"{start} -> a; a -> b [label={label}]; b -> a [label="pull / thud"]"#),
                &format!("a --> b : {written} | b --> a : pull / thud"),
            );
        }
    }
}

#[test]
fn brackets_and_slashes_in_names_make_no_statechart() {
    for body in [
        r#"a -> a [label="data[i] / [ACK]"]"#,
        r#"__start0 -> a; a -> a [label="SYN [seq] / x"]; a -> a [label=<FIN<br/>[ACK]>]"#,
        r#"a -> b [label="not [a-z]"]; b -> a [label="+ - * / %"]; b [shape=doublecircle]"#,
    ] {
        let model = graph(body);
        assert!(model.is_readable() && model.statechart.is_none(), "{body}");
    }
}

#[test]
fn nodes_have_entry_exit_and_internal_actions() {
    for look in [
        r#"label="On\nentry / up\nexit / down\ntick / count""#,
        r#"label="On\n-----\nentry / up\lexit / down\ltick / count\l""#,
        r#"shape=record, label="{On|entry/ up\nexit/ down|tick / count}""#,
        "label=<<table><tr><td>On</td></tr><hr/><tr><td>entry / up<br/>exit / down</td></tr>\
         <tr><td>tick / count</td></tr></table>>",
    ] {
        let model =
            graph(&format!(r#"a -> b [label="go / x"]; b -> a [label="go / y"]; b [{look}]"#));
        check(&model, &["a go/x; up b", "b go/down; y a", "b tick/count b"]);
    }
    let described = r#"a [label="a\nwaits for I/O"]; b [label="b\nbusy"]; a -> b -> c [label=go]"#;
    check(&graph(described), &["a go/- b", "b go/- c"]);
}

#[test]
fn points_start_and_end() {
    let edges = "a -> b [label=go]; b -> a [label=back]; b -> c [label=stop]";
    for start in ["s -> b", "s -> b [label=\"power on\"]", "b -> s [dir=back]"] {
        let model = graph(&format!("{edges}; s [shape=point]; {start}"));
        assert_eq!((initial(&model), model.machine.state_count()), (Some("b"), 3), "{start}");
    }
    // A bare edge to an end marks its state, which would otherwise be left at once.
    let marked = graph(&format!("{edges}; e [shape=point]; b -> e; c -> e"));
    check(&marked, &["a go/- b", "b back/- a", "b stop/- c"]);
    let blank = graph(&format!(r#"{edges}; c [label="", shape=doublecircle]"#));
    check(&blank, &["a go/- b", "b back/- a", "b stop/- c"]);
    let looplab = model(Dot, &format!(r#"digraph fsm {{ {edges}; b [color="red"] }}"#));
    assert_eq!(initial(&looplab), Some("b"));
    check_only(&looplab, Severity::Warning, "`b` is highlighted");
    assert_eq!(initial(&graph(&format!("{edges}; b [color=red]"))), Some("a"));
}

#[test]
fn a_final_state_that_is_listed_first_does_not_start() {
    let edges = r#"a -> b [label="go / beep"]; b -> done [label=stop]; b -> a [label=back]"#;
    let model = graph(&format!("node [shape=doublecircle]; done; node [shape=circle]; {edges}"));
    assert_eq!((initial(&model), model.machine.state_count()), (Some("a"), 3));
    check_only(&graph("done; a -> done [label=stop]"), Severity::Warning, "so `a` is taken");
}

#[test]
fn edges_are_read_as_they_are_drawn() {
    let body = "a -> b [label=flip, dir=both]; a -> a; c -> b [label=on, dir=back]; \
                c -> a [style=invis]; c -> a [taillabel=off]; c -> c [label=other]";
    let expected = [
        "a flip/- b",
        "b flip/- a",
        "b on/- c",
        "c flip/- c",
        "c off/- a",
        "c on/- c",
        "c other/- c",
    ];
    check(&graph(body), &expected);
    check(&graph("a; b -> a [label=go, dir=both, arrowhead=none]"), &["a go/- b"]);
    check_only(&graph(r#"a -> b [label="x/0", dir=back]"#), Severity::Warning, "`dir` is ignored");
}

#[test]
fn lines_are_events_only_if_the_file_shows_it() {
    let known = graph(r#"a -> b [label="up\ndown"]; b -> a [label=up]; b -> b [label=down]"#);
    check(&known, &["a down/- b", "a up/- b", "b down/- b", "b up/- a"]);
    check(&graph(r#"a -> b [label="no user\nactivity"]"#), &["a no user activity/- b"]);
    let guessed = graph(r#"a -> b [label="EV_UP\lEV_DOWN\l"]"#);
    check(&guessed, &["a EV_DOWN/- b", "a EV_UP/- b"]);
    check_only(&guessed, Severity::Warning, "each line of");
}

#[test]
fn diamonds_are_choices() {
    let choice = |yes, no| {
        graph(&format!(
            "a -> c [label=pin]; c [shape=diamond]; c -> b [label={yes}]; c -> a [label={no}]"
        ))
    };
    check(&choice("\"[ok]\"", "\"[else]\""), &["a pin/- a", "a pin/- b"]);
    check_only(&choice("right", "else"), Severity::Warning, "conditions, not events");
    let alone = graph("a -> c [label=go]; c [shape=diamond]; c -> a [label=back]");
    check(&alone, &["a go/- c", "c back/- a"]);
}

#[test]
fn a_cluster_is_a_state_if_an_edge_ends_at_it() {
    let nested = "[*] --> off | state on { | [*] --> low | low --> high : up | } | on : entry / power \
                  | off --> on : up | on --> off : stop";
    let title = r#"label="on\nentry / power""#;
    let inner = "low -> high [label=up]";
    for body in [
        format!(
            "off; subgraph cluster_0 {{ {title}; i [shape=point]; high; i -> low; {inner} }} \
             off -> high [label=up, lhead=cluster_0]; high -> off [label=stop, ltail=cluster_0]"
        ),
        format!(
            "off; subgraph cluster_0 {{ {title}; high; {inner} }} \
             off -> low [label=up, lhead=cluster_0]; low -> off [label=stop, ltail=cluster_0]"
        ),
        format!(
            r#"off; subgraph cluster_on {{ label="on\l- enter:\l  + power\l"
                 subgraph cluster_on_root {{ on [shape=point] }} high; low }} {inner};
               off -> on [taillabel=up, lhead=cluster_on]; on -> off [headlabel=stop, ltail=cluster_on];
               on -> low [headlabel=""]"#
        ),
    ] {
        check_like(&body, nested);
    }
    let grouped = "subgraph cluster_a { a; b } a -> b [label=go]; b -> c [label=go]";
    check_like(grouped, "a --> b : go | b --> c : go");
}

#[test]
fn clusters_side_by_side_are_regions() {
    let region = |name: &str| {
        format!(
            "subgraph cluster_{name} {{ i{name} [shape=point]; i{name} -> {name}0; \
             {name}0 -> {name}1 [label=t] }}"
        )
    };
    let model = graph(&format!(
        "s [shape=point]; s -> off; subgraph cluster_p {{ p [shape=point, style=invis]; {} {} }} \
         off -> p [label=go, lhead=cluster_p]",
        region("a"),
        region("b")
    ));
    check(&model, &["a0+b0 t/- a1+b1", "off go/- a0+b0"]);
    check_only(&model, Severity::Warning, "active together");
}

#[test]
fn stateless_rests_in_a_superstate_and_puts_guards_last() {
    let edges = r#"Off -> On [label="dial / ring [free]"]; On -> Held [label=hold];
                   Held -> On [label=resume]; On -> Off [label=drop];"#;
    let actions = r"\n----------\nentry / up\nexit / down";
    let sharp = format!(r#"subgraph clusterOn {{ label="On{actions}" Held }} {edges}"#);
    let go = format!(
        r#"On [label="On{actions}"]; subgraph cluster_On {{ label="Substates of\nOn"; Held }} {edges}"#
    );
    let expected = [
        "Held drop/down Off",
        "Held hold/- Held",
        "Held mute/- Held",
        "Held resume/- On",
        "Off dial/- Off",
        "Off dial/ring; up On",
        "On drop/down Off",
        "On hold/- Held",
        "On mute/- On",
    ];
    let table = "<<TABLE><TR><TD><B>Internal</B></TD></TR><TR><TD>mute</TD></TR></TABLE>>";
    for (body, label) in [(&sharp, "mute"), (&go, r#""🔒 mute\l""#), (&go, table)] {
        let model = stateless(&format!("{body} On -> On [label={label}]"));
        check(&model, &expected);
        let is_doubted = model.problems.iter().any(|it| it.severity == Severity::Warning);
        assert_eq!(is_doubted, label == "mute", "{:?}", model.problems);
    }
    let nameless =
        stateless(r#"Off -> A [label="go [Function]"]; Off -> B [label="go [Function]"]"#);
    check(&nameless, &["Off go/- A", "Off go/- B", "Off go/- Off"]);
}

#[test]
fn other_graphs_are_passed_by_unless_they_are_asked_for() {
    let unasked = |body: &str| {
        let options = ReadOptions { skip_documentation: true, ..ReadOptions::default() };
        read(&format!("digraph {{ {body} }}"), Dot, &options).is_ok()
    };
    let in_markdown = |body: &str| diagrams(&format!("```dot\ndigraph {{ {body} }}\n```\n")).len();
    let calls = "main -> parse [label=calls]; main -> run [label=calls]; run -> run [label=calls]";
    for body in [
        calls,
        r#"app -> serde [label="^1.0"]; app -> log [label="std / kv"]; log -> cfg [label="*"]"#,
        r#"web -> api [label="HTTP / JSON"]; api -> db [label=SQL]; api -> mq [label=AMQP]"#,
        r#"init -> main; main -> f [label="src/a.c:3"]; f -> g [label="2x"]; g -> f [label="9x"]"#,
    ] {
        assert!(!unasked(body) && in_markdown(body) == 0, "{body}");
    }
    check_refusal(Dot, &format!("digraph {{ {calls} }}"), "as no event does");
    let ring = |label| format!("a -> b [label={label}]; b -> c [label=push]; c -> a [label=pull]");
    assert!(unasked(&ring("\"push / click\"")));
    assert!(!unasked(&ring("push")) && in_markdown(&ring("push")) == 1);
}

#[test]
fn a_star_and_a_double_outline_among_events_are_doubted() {
    let star = graph(r#"a -> b [label="*"]; b -> a [label=go]"#);
    check_only(&star, Severity::Warning, "`*` is read as an event like");
    let ring = "a [shape=doublecircle]; a -> b [label=work]; b -> a [label=rest]";
    check_only(&graph(ring), Severity::Warning, "read as accepting");
    let learned = graph(&format!("__start0 -> a; {ring}"));
    assert!(learned.problems.iter().all(|it| it.severity > Severity::Warning));
}

#[test]
fn a_flat_label_that_may_have_a_guard_is_doubted() {
    for (start, label, doubt) in [
        ("", r#""push[free]/click""#, "`push[free]` is read as a name"),
        ("", r#""[free] / click""#, "`[free]` is read as a name"),
        ("", "<push<br/>if free>", "`if free` is read as an output"),
        ("__start0 -> a;", "<push<br/>[free]>", "`[free]` is read as an output"),
    ] {
        check_only(&graph(&format!("{start} a -> a [label={label}]")), Severity::Warning, doubt);
    }
    let ends = "a -> b [label=go]; b -> c [label=stop]; b -> a [label=back]; d -> a";
    assert!(graph(&format!("a; c [shape=doublecircle]; {ends}")).statechart.is_some());
}
