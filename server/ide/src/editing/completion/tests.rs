use homing_syntax::Format;

use super::*;
use crate::editing::fixture::Fixture;

const DOOR: &str = "shut -- push / ok -> open\nshut -- knock / echo -> shut\n\
                    open -- pull / ok -> \"half open\"\n";

fn complete(marked: &str) -> (Fixture, Completions) {
    let fixture = Fixture::new(marked);
    let found = completions(&fixture.text, &fixture.model, fixture.cursor);
    assert!(found.span.touches(fixture.cursor));
    (fixture, found)
}

/// Lists the items after the door's machine, with `!` on those that have a reason to be first.
#[track_caller]
fn check(marked: &str, expected: &str) {
    let mark = |item: &Completion| {
        format!("{}{}", item.text, if item.detail == item.kind.noun() { "" } else { "!" })
    };
    let items: Vec<String> =
        complete(&format!("{DOOR}{marked}")).1.items.iter().map(mark).collect();
    assert_eq!(items.join(" "), expected);
}

#[test]
fn a_line_starts_with_a_state_or_a_keyword() {
    check("$0", "shut open \"half open\" states inputs outputs initial otherwise test");
    check("shut, $0", "open \"half open\"");
}

#[test]
fn undefined_inputs_come_first() {
    check("shut -- $0", "pull! push knock");
    check("open --$0", "push! knock! pull");
    check("otherwise ok\nopen -- kn$0ock / ok -> shut", "push! knock! pull");
    check("* -- $0", "push knock pull");
}

#[test]
fn outputs_of_the_same_input_come_first() {
    check("open -- knock / $0", "echo! ok");
    check("otherwise $0", "ok echo");
}

#[test]
fn a_half_typed_name_does_not_offer_itself() {
    check("open -- push / ok -> sh$0", "shut open \"half open\"");
    check("open -- push / ok -> shut$0", "shut open \"half open\"");
}

#[test]
fn declarations_offer_what_they_lack_and_limit_the_rest() {
    check("inputs push, $0", "knock pull");
    check("states shut\ninitial $0", "shut");
}

#[test]
fn a_test_header_offers_its_options_and_states() {
    check("test $0", "");
    check("test p $0{\n}", "identify for goto preset avoid input avoid state");
    check("test p for open, $0 {\n}", "shut \"half open\"");
    check("test p for open preset $0", "goto avoid input avoid state");
    check("test p identify avoid state open $0", "for avoid input avoid state");
    check("test p avoid $0", "input state");
    check("test p avoid input push, $0 {\n}", "knock pull");
    check("test p identify avoid state $0", "shut open \"half open\"");
    check("test p goto $0", "shut open \"half open\"");
}

#[test]
fn a_test_offers_steps_and_what_a_step_lacks() {
    let test = |line: &str| {
        format!("test p {{\n t -- pull / ok -> u\n v -- push / ok => open\n{line}\n}}")
    };
    check(&test(" $0"), "u! t v");
    check(&test(" t -- $0"), "pull! push knock");
    check(&test(" u -- knock / $0"), "echo! ok");
    check(&test(" t -- pull / $0"), "ok echo");
    check(&test(" t -- pull / echo -> $0"), "u! v");
    check(&test(" t -- pull / echo => $0"), "shut open \"half open\"");
    check("test p {\n t -- pull / ok -> u\n $0", "u! t");
}

#[test]
fn nothing_is_offered_where_no_name_fits() {
    for marked in ["# $0", "shut -- push # a $0", "shut $0", "shut -$0- push", "test p { $0"] {
        check(marked, "");
    }
}

#[test]
fn the_whole_word_is_replaced_with_its_quotes() {
    for (marked, word) in
        [("a -- 𝒳$0y / o", "𝒳y"), ("a -- \"x$0\" / o", "\"x\""), ("a -- \"x$0 / o", "\"x")]
    {
        let (fixture, found) = complete(marked);
        assert_eq!(&fixture.text[found.span.range()], word);
    }
}

#[test]
fn a_large_machine_is_filtered_by_what_is_typed() {
    let machine: String = (0..1000).map(|state| format!("s{state} -- x / o -> s0\n")).collect();
    let found = complete(&format!("{machine}initial $0")).1;
    assert_eq!((found.items.len(), found.is_incomplete), (MAX_ITEMS, true));
    let found = complete(&format!("{machine}initial S99$0")).1;
    assert_eq!((found.items.len(), found.items[0].text.as_str()), (11, "s99"));
}

/// What is offered at the end of a text that opens with `head`, after the word that it replaces.
fn offered(format: Format, head: &str, marked: &str) -> String {
    let Fixture { text, model, cursor } = Fixture::in_format(&format!("{head}{marked}"), format);
    let found = completions(&text, &model, cursor);
    let items: Vec<String> = found.items.into_iter().map(|item| item.text).collect();
    format!("<{}> {}", &text[found.span.range()], items.join(", "))
}

#[test]
fn a_diagram_offers_its_states_and_events_even_while_it_has_errors() {
    let body = "[*] --> Idle\nIdle --> Busy : insert coin [ok] / hum\nBusy : tick / log\n\
                state pick <<choice>>\nnote left of Idle\n  some prose\nend note\n";
    for (format, header) in [(Format::Mermaid, "stateDiagram-v2"), (Format::Plantuml, "@startuml")]
    {
        for (marked, expected) in [
            ("Busy --> $0", "<> Idle, Busy, pick"),
            ("Busy-->I$0d : go", "<Id> Idle, Busy, pick"),
            ("  Bu$0", "<Bu> Idle, Busy, pick"),
            ("Busy --> Idle : $0", "<> insert coin, tick"),
            ("Busy --> Idle : tick, insert c$0 / x", "<insert c> insert coin, tick"),
            ("Busy --> Idle : tick / $0", "<> "),
            ("Busy --> Idle : tick [$0", "<> "),
            ("Busy : $0", "<> "),
            ("  $0", "<> "),
            ("note left of Busy\nId$0\nend note", "<> "),
        ] {
            assert_eq!(offered(format, &format!("{header}\n{body}"), marked), expected, "{marked}");
        }
    }
}

#[test]
fn a_graph_offers_its_names_as_they_are_written() {
    let head = "digraph {\n__start0 -> a\na -> \"b c\" [label=\"go / 1\\nstop / 2\"]\n\
                \"b c\" -> a [label=\"wait / 0\"]\n";
    for (marked, expected) in [
        ("a -> $0;\n}", "<> a, \"b c\""),
        ("a -> \"b$0\" [label=\"x / 0\"]\n}", "<\"b\"> a, \"b c\""),
        ("a -> a [label=\"$0\"]\n}", "<> go, stop, wait"),
        ("a -> a [label=\"go / 3\\nw$0 / 0\"]\n}", "<w> go, stop, wait"),
        ("a -> a [label=\"go / $0\"]\n}", "<> "),
        ("a -> a [color=\"$0\", label=\"x / 0\"]\n}", "<> "),
        ("// a -> $0\n}", "<> "),
    ] {
        assert_eq!(offered(Format::Dot, head, marked), expected, "{marked}");
    }
}

#[test]
fn scxml_offers_names_in_attributes_that_are_not_closed_yet() {
    let head = "<scxml><!-- <state id='old'/> --><data id='n'/><final id='end'/>\n\
                <state id=\"on\"><transition cond='n == 1' event='go stop.now' target='end'/>\n";
    for (marked, expected) in [
        ("<transition target=\"$0\"/></state></scxml>", "<> end, on"),
        ("<transition target='end o$0\n</state></scxml>", "<o> end, on"),
        ("<onentry><raise event='st$0op'/>", "<stop> go, stop.now"),
        ("<onentry><send target='$0'/>", "<> "),
    ] {
        assert_eq!(offered(Format::Scxml, head, marked), expected, "{marked}");
    }
}

#[test]
fn in_markdown_only_the_names_of_the_same_diagram_are_offered() {
    let head =
        "```mermaid\nstateDiagram\nA --> B : e\n```\n\n> ```mermaid\n> stateDiagram\n> C --> D\n";
    assert_eq!(offered_in_markdown(head, "> D --> $0\n> ```\n"), "C, D");
    assert_eq!(offered_in_markdown(head, "> ```\n\nD --> $0"), "");
}

fn offered_in_markdown(head: &str, marked: &str) -> String {
    let (text, cursor) = crate::testing::cursor(&format!("{head}{marked}"));
    let found = homing_syntax::expected_at(&text, Format::Markdown, cursor.start());
    let words = found.into_iter().flat_map(|it| it.words);
    words.map(|(word, _)| word).collect::<Vec<_>>().join(", ")
}

#[test]
fn a_comment_offers_the_options() {
    let (mermaid, all) = ("stateDiagram\nA --> B\n", "otherwise, hide, observe, control, variable");
    assert_eq!(offered(Format::Mermaid, mermaid, "%% homing: $0"), format!("<> {all}"));
    assert_eq!(offered(Format::Mermaid, mermaid, "%% homing: observe s$0"), "<s> states");
    assert!(offered(Format::Mermaid, mermaid, "%% ho$0").starts_with("<ho> homing: otherwise, "));
    for marked in ["%% $0", "%% how$0", "%% homing: hide $0", "%% A --> $0"] {
        assert_eq!(offered(Format::Mermaid, mermaid, marked), "<> ", "{marked}");
    }
    assert_eq!(
        offered(Format::Scxml, "<scxml>", "<!-- homing: observe $0 -->"),
        "<> states, sends"
    );
    assert_eq!(offered(Format::Fsm, "", "# homing: h$0"), "<h> otherwise, hide, observe");
}

#[test]
fn wherever_a_diagram_is_cut_short_the_word_is_on_one_line_and_holds_the_cursor() {
    for (format, text) in [
        (
            Format::Mermaid,
            "\u{feff}stateDiagram\n%% homing: observe é\n\"é b\" --> ü:::c : é, b [x] / y",
        ),
        (
            Format::Plantuml,
            "@startuml\nstate \"é\" as a {\na -up-> \\\nb[H] : é /' x '/ \\n f\n}\n' h",
        ),
        (
            Format::Dot,
            "digraph { é -> \"a\nb\" [label = \"é\\nb, c\" + \"d\"]\nx -> y [label=<é>] }",
        ),
        (Format::Scxml, "<scxml initial = 'é\n b'><!-- homing: é --><state id=\"é\"/></scxml>"),
        (Format::Markdown, "é\n\n- ```mermaid\n  stateDiagram\n  é --> b : é\n  ```\n"),
    ] {
        let ends = || (0..=text.len()).filter(|&at| text.is_char_boundary(at));
        for (text, offset) in ends().flat_map(|at| [(text, at), (&text[..at], at)]) {
            let Some(Expected { span, .. }) = expected_at(text, format, offset) else { continue };
            assert!(span.touches(offset) && !text[span.range()].contains('\n'), "{text} {offset}");
        }
    }
}
