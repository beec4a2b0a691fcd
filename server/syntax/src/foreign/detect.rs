//! Tells a file's format from its name and the start of its text.
//!
//! Another format is chosen only on positive evidence that a slip in our own language cannot give.

use super::text::{first_word, is_number, trim, uncommented_lines, words};
use super::{arrows, bremen, csv, diagram, dot, fsmlib, json, kiss2, tomsk};
use crate::{Format, NotAMachine, Span};

/// The most bytes that are looked at.
const SAMPLE_BYTES: usize = 1 << 16;
/// The most lines of them that are weighed, comments aside.
const SAMPLE_LINES: usize = 50;

/// What each extension holds, unless the text shows otherwise.
const EXTENSIONS: [(&str, Format); 15] = [
    ("fsm", Format::Fsm),
    ("dot", Format::Dot),
    ("gv", Format::Dot),
    ("kiss2", Format::Kiss2),
    ("kiss", Format::Kiss2),
    ("json", Format::Json),
    ("csv", Format::Csv),
    ("tsv", Format::Csv),
    ("txt", Format::Arrows),
    ("mmd", Format::Mermaid),
    ("mermaid", Format::Mermaid),
    ("puml", Format::Plantuml),
    ("plantuml", Format::Plantuml),
    ("pu", Format::Plantuml),
    ("iuml", Format::Plantuml),
];

/// Whether a walk through a folder should try the file with this name or path.
pub fn has_machine_extension(file_name: &str) -> bool {
    extension(file_name).and_then(usual_format).is_some()
}

/// The format of a text. `file_name` may be a path, or empty where there is none.
pub fn detect(file_name: &str, text: &str) -> Result<Format, NotAMachine> {
    let start = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
    let lines = uncommented_lines(start).take(SAMPLE_LINES);
    let last = lines.clone().last().unwrap_or(start);
    let sample = &start[..super::text::offset_of(start, last) + last.len()];
    let has_arrows = lines.clone().any(arrows::is_arrow_line);
    let has_statements = lines.clone().any(is_own_statement);
    let has_own_marks =
        has_statements || lines.clone().any(|line| line.contains("->") && line.contains('/'));
    if let Some(format) = by_opening(start).or_else(|| by_rows(sample).filter(|_| !has_own_marks)) {
        return Ok(format);
    }
    let refuse = |reason: &str| Err(NotAMachine { span: Span::at(0), reason: reason.into() });
    let extension = extension(file_name);
    match extension.and_then(usual_format) {
        None | Some(Format::Fsm) if !has_own_marks && is_ltsmin(sample) => {
            refuse("this is LTSmin's FSM format, with sections split by `---`, which is not read")
        }
        Some(Format::Arrows | Format::Kiss2) if has_arrows => {
            Ok(if has_statements { Format::Fsm } else { Format::Arrows })
        }
        None | Some(Format::Arrows) if !has_own_marks && csv::is_csv(start) => Ok(Format::Csv),
        Some(format) => Ok(format),
        None if extension.is_none() || has_arrows => Ok(Format::Fsm),
        None => refuse("neither the name nor the text shows the format; give `--input-format`"),
    }
}

fn extension(file_name: &str) -> Option<&str> {
    let (stem, extension) = file_name.rsplit(['/', '\\']).next()?.rsplit_once('.')?;
    Some(extension).filter(|_| !stem.is_empty())
}

fn usual_format(extension: &str) -> Option<Format> {
    let known = EXTENSIONS.into_iter().find(|(known, _)| known.eq_ignore_ascii_case(extension));
    known.map(|(_, format)| format)
}

/// The formats that open in a way of their own.
fn by_opening(start: &str) -> Option<Format> {
    (dot::is_dot(start).then_some(Format::Dot))
        .or_else(|| json::is_json(start).then_some(Format::Json))
        .or_else(|| diagram::detect(start))
        .or_else(|| fsmlib::is_fsmlib(start).then_some(Format::Fsmlib))
}

fn by_rows(sample: &str) -> Option<Format> {
    (kiss2::is_kiss2(sample).then_some(Format::Kiss2))
        .or_else(|| tomsk::is_tomsk(sample).then_some(Format::Tomsk))
        .or_else(|| bremen::is_bremen(sample).then_some(Format::Bremen))
}

fn is_ltsmin(sample: &str) -> bool {
    let mut from_rule = uncommented_lines(sample).skip_while(|line| *line != "---");
    from_rule.any(|line| is_number(first_word(line).0))
}

/// Whether the line is a header or opens a test, which only our own language has.
fn is_own_statement(line: &str) -> bool {
    let is_name = |item: &str| trim(item).starts_with('"') || words(item).count() == 1;
    match first_word(line) {
        ("states" | "inputs" | "outputs" | "initial" | "otherwise", rest) => {
            rest.split(',').all(is_name)
        }
        ("test", rest) => rest.ends_with('{'),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::foreign::testing::seeded;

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
            ("", "a -- x / y -> b", Format::Fsm),
            ("dir.dot/a.txt", "@startuml", Format::Plantuml),
            ("a.dot.kiss", "0 -- x / y (z) -> 1", Format::Arrows),
            ("a.kiss", "0 a b 1", Format::Kiss2),
            ("a.txt", "states a, b\na -- x / y -> b", Format::Fsm),
            ("a.txt", "\tx\na\ta/0", Format::Csv),
            ("C:\\a.gv", "", Format::Dot),
        ] {
            assert_eq!(detect(name, text), Ok(format), "{name}: {text}");
        }
    }

    #[test]
    fn what_cannot_be_read_is_named() {
        let reason = |name, text| detect(name, text).unwrap_err().reason;
        assert!(reason("a.fsm", "---\n0\n1\n---\n1 2 \"a\"").contains("LTSmin"));
        assert!(reason("a.md", "Hello").contains("`--input-format`"));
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
