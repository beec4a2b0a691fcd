//! The input is a text, then edits, each after U+0001: three bytes for its place, then new text.

#![no_main]

use std::fmt::Debug;
use std::ops::Range;

use homing_core::Cancel;
use homing_ide::{Document, actions, hover, inlay_hints};
use homing_report::{Markup, Settings, Snapshot};
use homing_syntax::{ProblemCode, Span};

const MAX_EDITS: usize = 8;

libfuzzer_sys::fuzz_target!(|input: &str| {
    let mut parts = input.split('\u{1}');
    let mut text = parts.next().unwrap_or_default().to_owned();
    let mut document = open(&text);
    compare(&mut document, &text, 0);
    let mut undos = Vec::new();
    for part in parts.take(MAX_EDITS) {
        let Some((place, new)) = part.split_at_checked(3) else { continue };
        let [high, low, length] = [0, 1, 2].map(|index| usize::from(place.as_bytes()[index]));
        let start = text.floor_char_boundary((high * 128 + low) % (text.len() + 1));
        let range = start..text.floor_char_boundary(start + length / 4);
        undos.push((start..start + new.len(), text[range.clone()].to_owned()));
        edit(&mut document, &mut text, range, new);
        // Some edits arrive before the one before has been read.
        if length % 4 != 0 {
            compare(&mut document, &text, start);
        }
    }
    for (range, old) in undos.into_iter().rev() {
        edit(&mut document, &mut text, range.clone(), &old);
        compare(&mut document, &text, range.start);
    }
});

fn open(text: &str) -> Document {
    let settings = Settings { budget: Some(10_000), ..Settings::default() };
    Document::new("", "", text.to_owned(), settings)
}

fn edit(document: &mut Document, text: &mut String, range: Range<usize>, new: &str) {
    document.edit(range.clone(), new);
    text.replace_range(range, new);
}

fn compare(document: &mut Document, text: &str, cursor: usize) {
    let cancel = Cancel::default();
    let [edited, fresh] = [document, &mut open(text)].map(|it| it.analyse(&cancel).unwrap());
    assert_eq!(edited.parsed().text(), text);
    assert_eq!(edited.parsed().model(), fresh.parsed().model());
    // While there is a syntax error, the last homing results are kept on show.
    let mut problems = fresh.parsed().model().into_iter().flat_map(|model| &model.problems);
    if !problems.any(|problem| problem.code == ProblemCode::Syntax) {
        assert_eq!(shown(&edited), shown(&fresh));
    }
    for diagnostic in edited.diagnostics() {
        let related = diagnostic.related.iter().map(|related| related.span);
        assert!(related.chain([diagnostic.span]).all(|span| text.get(span.range()).is_some()));
    }
    hover(edited.parsed(), Some(&edited), cursor, Markup::Markdown);
    inlay_hints(&edited, Span::new(0, text.len()));
    actions(&edited, Span::at(cursor));
}

fn shown(snapshot: &Snapshot) -> Vec<impl PartialEq + Debug> {
    let diagnostics = snapshot.diagnostics().iter();
    let data = |data| serde_json::to_string(data).unwrap();
    diagnostics
        .map(|it| (it.code, it.severity, it.span, &it.message, &it.related, data(&it.data)))
        .collect()
}
