//! A text with a `$0` cursor, for tests.

use homing_syntax::{Format, Model, ReadOptions, Span, TextEdit, apply_edits, read};

pub(super) struct Fixture {
    pub(super) text: String,
    pub(super) model: Model,
    pub(super) cursor: usize,
}

impl Fixture {
    pub(super) fn new(marked: &str) -> Self {
        Fixture::in_format(marked, Format::Fsm)
    }

    pub(super) fn in_format(marked: &str, format: Format) -> Self {
        let text = marked.replace("$0", "");
        let options = ReadOptions { mentions: true, ..ReadOptions::default() };
        let model = read(&text, format, &options).expect("a machine");
        Fixture { text, model, cursor: marked.find("$0").unwrap_or(0) }
    }

    /// The text with each span drawn as `[text]` and its note.
    pub(super) fn draw(&self, spans: impl IntoIterator<Item = (Span, String)>) -> String {
        let mark = |(span, note): (Span, String)| {
            TextEdit::new(span, format!("[{}]{note}", &self.text[span.range()]))
        };
        apply_edits(&self.text, &spans.into_iter().map(mark).collect::<Vec<_>>())
    }
}
