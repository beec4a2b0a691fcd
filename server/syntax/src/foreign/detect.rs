//! Tells a file's format from the start of its text, and from its name.
//!
//! Another format is chosen only on positive evidence that a slip in our own language cannot give.

use super::rows::{is_number, uncommented_lines};
use super::{arrows, bremen, csv, diagram, dot, fsmlib, json, kiss2, scxml, tomsk};
use crate::format::{Format, extension};
use crate::problem::NotAMachine;
use crate::span::{Excerpt, Span};

/// The most lines that are weighed, comments aside.
const MAX_SAMPLE_LINES: usize = 50;

/// The format of a text that begins with `start`. The text decides first.
pub(crate) fn by_text_and_name(file_name: &str, start: &str) -> Result<Format, NotAMachine> {
    let lines = uncommented_lines(Excerpt::whole(start)).take(MAX_SAMPLE_LINES);
    let sample = &start[..lines.clone().last().map_or(start.len(), |last| last.span().end())];
    let has_arrows = lines.clone().any(|line| arrows::is_arrow_line(&line));
    let has_statements = lines.clone().any(is_own_statement);
    // An arrow at the start of a line marks a table's initial state.
    let is_like_a_transition = |line: Excerpt| line.find("->") > Some(0) && line.contains('/');
    let has_own_marks = has_statements || lines.clone().any(is_like_a_transition);
    // A few lines of our own with slips can look like rows of numbers, but not like another
    // opening.
    if let Some(format) = by_opening(start).or_else(|| by_rows(sample).filter(|_| !has_own_marks)) {
        return Ok(format);
    }
    let refuse = |reason: &str| Err(NotAMachine { span: Span::at(0), reason: reason.into() });
    match Format::of_file_name(file_name).filter(|format| !format.embeds_machines()) {
        None | Some(Format::Fsm) if !has_own_marks && is_ltsmin(sample) => {
            refuse("this is LTSmin's FSM format, with sections split by `---`, which is not read")
        }
        Some(Format::Arrows | Format::Kiss2) if has_arrows => {
            Ok(if has_statements { Format::Fsm } else { Format::Arrows })
        }
        None | Some(Format::Arrows) if !has_own_marks && csv::is_csv(start) => Ok(Format::Csv),
        Some(format) => Ok(format),
        None if extension(file_name).is_none() || has_arrows => Ok(Format::Fsm),
        None => refuse("neither the name nor the text shows the format"),
    }
}

/// The formats that open in a way of their own.
fn by_opening(start: &str) -> Option<Format> {
    diagram::detect(start)
        .or_else(|| scxml::is_scxml(start).then_some(Format::Scxml))
        .or_else(|| dot::is_dot(start).then_some(Format::Dot))
        .or_else(|| json::is_json(start).then_some(Format::Json))
        .or_else(|| fsmlib::is_fsmlib(start).then_some(Format::Fsmlib))
}

fn by_rows(sample: &str) -> Option<Format> {
    (kiss2::is_kiss2(sample).then_some(Format::Kiss2))
        .or_else(|| tomsk::is_tomsk(sample).then_some(Format::Tomsk))
        .or_else(|| bremen::is_bremen(sample).then_some(Format::Bremen))
}

fn is_ltsmin(sample: &str) -> bool {
    let mut from_rule = uncommented_lines(Excerpt::whole(sample)).skip_while(|line| *line != "---");
    from_rule.any(|line| is_number(&line.first_word().0))
}

/// Whether the line is a header or opens a test, which only our own language has.
fn is_own_statement(line: Excerpt) -> bool {
    let is_name = |item: Excerpt| item.trim().starts_with('"') || item.words().count() == 1;
    let (keyword, rest) = line.first_word();
    match keyword.as_str() {
        "states" | "inputs" | "outputs" | "initial" | "otherwise" => rest.split(",").all(is_name),
        "test" => rest.ends_with('{'),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use crate::testing::seeded;
    use crate::{Format, detect, has_machine_extension};

    #[test]
    fn the_text_comes_first_and_then_the_name() {
        for (name, text, format) in [
            ("a.fsm", "", Format::Fsm),
            ("a.fsm", "# nothing yet", Format::Fsm),
            ("a.FSM", "2 1\n4 2 2\n4\nADS: 0 -> 1/2", Format::Fsmlib),
            ("a.fsm", "F 0\ns 4\ni 2\no 2", Format::Tomsk),
            ("a.fsm", "0 0 0 1\n0 1 0\n", Format::Bremen),
            ("a.fsm", "{\"inputs\": []}", Format::Json),
            ("-", "// x\ndigraph g {", Format::Dot),
            ("", "\n.i 2\n.o 1\n", Format::Kiss2),
            ("", "stateDiagram-v2\na --> b : x / y", Format::Mermaid),
            ("", ";x\na;a/0", Format::Csv),
            ("", ";x\n->a;a/0", Format::Csv),
            ("", "a -- x / y -> b", Format::Fsm),
            ("dir.dot/a.txt", "@startuml", Format::Plantuml),
            ("a.dot.kiss", "0 -- x / y (z) -> 1", Format::Arrows),
            ("a.kiss", "0 a b 1", Format::Kiss2),
            ("a.txt", "states a, b\na -- x / y -> b", Format::Fsm),
            ("a.txt", "\tx\na\ta/0", Format::Csv),
            ("a.xml", "<?xml version='1.0'?><!-- <a> --><scxml>", Format::Scxml),
            ("a.md", "Hello", Format::Markdown),
            ("a.md", "```mermaid\nstateDiagram\n```", Format::Markdown),
            ("a.md", "@startuml", Format::Plantuml),
            ("C:\\a.gv", "", Format::Dot),
        ] {
            assert_eq!(detect(name, text), Ok(format), "{name}: {text}");
        }
    }

    #[test]
    fn what_cannot_be_read_is_named() {
        let reason = |name, text| detect(name, text).unwrap_err().reason;
        assert!(reason("a.fsm", "---\n0\n1\n---\n1 2 \"a\"").contains("LTSmin"));
        assert!(reason("a.rs", "Hello").contains("neither the name"));
        assert!(has_machine_extension("x/a.DOT") && !has_machine_extension("a.dot/README"));
    }

    proptest! {
        #![proptest_config(seeded(2000))]

        #[test]
        fn a_slip_never_turns_our_language_into_another(
            lines in prop::collection::vec(prop::sample::select(&[
                "0 -- 1 / 2 -> 3", "states 1, 2, 3", "initial 0", "s -- 1 / i -> 2", ".i -- 1 / 2 -> .o",
                "graph -- a / b -> digraph", "test graph {", "\"a\" -- x / y -> b", "stateDiagram -- a / b -> c",
            ][..]), 1..4),
            at in any::<prop::sample::Index>(),
            removed in 0..4usize,
            inserted in "[-{}:;,/ \n0-9a\"]{0,2}",
        ) {
            let mut text = lines.join("\n");
            let at = at.index(text.len());
            text.replace_range(at..text.len().min(at + removed), &inserted);
            prop_assert_eq!(detect("a.fsm", &text), Ok(Format::Fsm), "{}", text);
        }
    }
}
