//! Machines in fenced blocks, and the comments that a quick fix writes.

use crate::statechart::testing::check;
use crate::testing::{model, transitions};
use crate::{
    CommentOption, Format, ReadOptions, Span, apply_edits, diagram_at, diagrams, option_comment,
    read,
};

const PAGE: &str = "\u{feff}# Lämp\r\n\r\n```mermaid\r\nflowchart TD\r\na --> b\r\n```\r\n\r\n\
> ~~~ plantuml\r\n> [*] --> A\r\n> A --> B : e [g] / x\r\n> ~~~\r\n\r\n\
````text\r\n```fsm\r\nno -- x / 0 -> no\r\n```\r\n````\r\n\r\n\
1. Then:\r\n\r\n   ```fsm\r\n   a -- x / 0 -> b\r\n   ```\r\n\r\n```{.dot}\r\ndigraph { c -> d [label=\"y/1\"] }\r\n```\r\n";

fn nth(text: &str, diagram: usize) -> crate::Model {
    let options = ReadOptions { diagram: Some(diagram), mentions: true, ..ReadOptions::default() };
    read(text, Format::Markdown, &options).unwrap()
}

#[test]
fn each_block_with_a_machine_counts_and_keeps_its_places() {
    assert_eq!(diagrams(PAGE).len(), 3);
    assert_eq!(diagrams(&PAGE.replace('\n', "")).len(), 3);
    for (number, expected, names) in [
        (1, &["A e/- A", "A e/x B"][..], "A A B e x"),
        (2, &["a x/0 b"], "a x 0 b"),
        (3, &["c y/1 d"], "c d y 1"),
    ] {
        let model = nth(PAGE, number);
        check(&model, expected);
        let mentions = model.mentions_in(PAGE, Span::new(0, PAGE.len()));
        let written: Vec<&str> = mentions.iter().map(|it| &PAGE[it.span.range()]).collect();
        assert_eq!((written.join(" ").as_str(), model.format), (names, Format::Markdown));
        assert_eq!(diagram_at(PAGE, mentions[0].span.start()), Some(number));
    }
    assert_eq!(diagram_at(PAGE, PAGE.find("flowchart").unwrap()), None);
}

#[test]
fn a_fence_must_name_the_language_and_no_longer_one() {
    let count = |info: &str, code: &str| diagrams(&format!("```{info}\n{code}\n```\n")).len();
    for (language, code) in [
        ("fsm", "a -- x / 0 -> a"),
        ("dot", "digraph { a -> a [label=\"x/0\"] }"),
        ("mermaid", "stateDiagram\na --> a : x / 0"),
    ] {
        for info in ["L", " L title=\"a\"", "{L}", "{#id .L}", "{L, echo=FALSE}", "L:a.txt", "L{1}"]
        {
            assert_eq!(count(&info.replacen('L', language, 1), code), 1, "{language} as {info}");
        }
        for info in ["L_output", "L.js", "L-log", "L2", "L+x", "L/x", "Lé", "_L", "text L"] {
            assert_eq!(count(&info.replacen('L', language, 1), code), 0, "{language} as {info}");
        }
    }
}

#[test]
fn one_of_several_must_be_chosen() {
    let reason = |text, diagram, skip_documentation| {
        let options = ReadOptions { diagram, skip_documentation, ..ReadOptions::default() };
        read(text, Format::Markdown, &options).unwrap_err().reason
    };
    assert_eq!(reason(PAGE, None, false), "this file holds 3 machines");
    assert!(reason(PAGE, Some(4), false).contains("the last is number 3"));
    assert!(reason(PAGE, Some(1), true).contains("only on request"));
    assert!(reason("# Nothing", None, false).contains("no fenced"));
}

#[test]
fn a_written_option_is_read_back() {
    let hide = |text: &str, model: &crate::Model, name| {
        let offset = model.written[0].span.start();
        apply_edits(
            text,
            &[option_comment(text, model, offset, CommentOption::Hide(name)).unwrap()],
        )
    };
    for (format, text, name) in [
        (Format::Plantuml, "@startuml\n[*] --> a\na : x / v[i]*\n@enduml", "v[i]*"),
        (Format::Mermaid, "stateDiagram\na : x / \"é\" \\d\n\n", "\"é\" \\d"),
        (
            Format::Scxml,
            "<scxml><state id='a'><transition event='x'><log label='n---'/></transition></state></scxml>",
            "n---",
        ),
        (Format::Dot, "digraph { a -> a [label=\"x/o\"] }", "o"),
        (Format::Csv, ",x\na,a/o", "o"),
        (Format::Arrows, "a -- x / o # p -> a\n", "o # p"),
        (
            Format::Markdown,
            "> ```puml\n> @startuml\n> a -> a : x / o\n> @enduml\n> ```\n\nProse.",
            "o",
        ),
        (Format::Markdown, "- ```mermaid\n  stateDiagram\n  a --> a : x / o\n  ```", "o"),
    ] {
        let before = model(format, text);
        assert_eq!(transitions(&before), [format!("a x/{name} a")]);
        let edited = hide(text, &before, name);
        assert_eq!(transitions(&model(format, &edited)), ["a x/- a"], "{edited}");
    }
}
