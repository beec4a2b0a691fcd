//! A document's text, and the conversion between protocol positions and byte offsets.
//!
//! Lines end at LF, CRLF and CR only. A byte-order mark is a character like any other, as it is to
//! the client that sent it.

use homing_syntax::{Span, TextEdit};
use ropey::Rope;
use tower_lsp::lsp_types::{Position, Range, TextDocumentContentChangeEvent};

/// What a position's `character` counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Encoding {
    Utf8,
    #[default]
    Utf16,
}

/// Clones share their storage.
#[derive(Clone)]
pub(crate) struct Text {
    rope: Rope,
    encoding: Encoding,
}

impl Text {
    pub(crate) fn new(text: &str, encoding: Encoding) -> Self {
        Text { rope: Rope::from_str(text), encoding }
    }

    pub(crate) fn byte_count(&self) -> usize {
        self.rope.len_bytes()
    }

    pub(crate) fn contents(&self) -> String {
        String::from(&self.rope)
    }

    /// Gives the change in the byte offsets of the text before it.
    pub(crate) fn apply(&mut self, change: TextDocumentContentChangeEvent) -> TextEdit {
        let edit = match change.range {
            Some(range) => self.byte_edit(range, change.text),
            None => TextEdit::new(Span::new(0, self.rope.len_bytes()), change.text),
        };
        let start = self.rope.byte_to_char(edit.span.start());
        self.rope.remove(start..self.rope.byte_to_char(edit.span.end()));
        self.rope.insert(start, &edit.text);
        edit
    }

    /// A position past the end of its line is that end; one past the last line is the text's end.
    pub(crate) fn offset(&self, position: Position) -> usize {
        self.locate(position).0
    }

    pub(crate) fn span(&self, range: Range) -> Span {
        let (start, end) = (range.start.min(range.end), range.start.max(range.end));
        Span::new(self.offset(start), self.offset(end))
    }

    pub(crate) fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start()), self.position(span.end()))
    }

    pub(crate) fn position(&self, offset: usize) -> Position {
        let offset = offset.min(self.rope.len_bytes());
        let line = self.rope.byte_to_line(offset);
        let line_start = self.rope.line_to_byte(line);
        Position::new(
            line as u32,
            (self.units_before(offset) - self.units_before(line_start)) as u32,
        )
    }

    fn units_before(&self, offset: usize) -> usize {
        let is_ascii = self.rope.len_bytes() == self.rope.len_chars();
        if is_ascii || self.encoding == Encoding::Utf8 {
            return offset;
        }
        self.rope.char_to_utf16_cu(self.rope.byte_to_char(offset))
    }

    /// The offset of the character at `position`, and whether `position` is between its surrogates.
    fn locate(&self, position: Position) -> (usize, bool) {
        let Some(line) = self.rope.get_line(position.line as usize) else {
            return (self.rope.len_bytes(), false);
        };
        let line_break = line.chars_at(line.len_chars()).reversed();
        let line_break = line_break.take_while(|it| matches!(it, '\n' | '\r')).count();
        let line = line.slice(..line.len_chars() - line_break);
        let column = position.character as usize;
        let (index, splits_pair) = match self.encoding {
            Encoding::Utf8 => (line.byte_to_char(column.min(line.len_bytes())), false),
            Encoding::Utf16 => {
                let column = column.min(line.len_utf16_cu());
                let index = line.utf16_cu_to_char(column);
                (index, line.char_to_utf16_cu(index) != column)
            }
        };
        (self.rope.line_to_byte(position.line as usize) + line.char_to_byte(index), splits_pair)
    }

    /// Half of a surrogate pair that an edit leaves behind becomes U+FFFD, as it would if the client
    /// sent its whole text, so that both sides go on counting alike.
    fn byte_edit(&self, range: Range, mut text: String) -> TextEdit {
        const PAIR_BYTES: usize = 4;
        let (start, splits_start) = self.locate(range.start.min(range.end));
        let (mut end, splits_end) = self.locate(range.start.max(range.end));
        if range.start == range.end && text.is_empty() {
            return TextEdit::new(Span::at(start), text);
        }
        if splits_start {
            text.insert(0, char::REPLACEMENT_CHARACTER);
        }
        if splits_end {
            text.push(char::REPLACEMENT_CHARACTER);
            end += PAIR_BYTES;
        }
        TextEdit::new(Span::new(start, end), text)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn edited(text: &str, start: (u32, u32), end: (u32, u32), new_text: &str) -> String {
        let range = Range::new(Position::new(start.0, start.1), Position::new(end.0, end.1));
        let mut edited = Text::new(text, Encoding::Utf16);
        let edit = edited.apply(TextDocumentContentChangeEvent {
            range: Some(range),
            range_length: None,
            text: new_text.into(),
        });
        let mut by_bytes = text.to_owned();
        by_bytes.replace_range(edit.span.range(), &edit.text);
        assert_eq!(edited.rope, by_bytes);
        by_bytes
    }

    #[test]
    fn positions_past_the_end_stop_before_the_line_break() {
        assert_eq!(edited("ab\r\ncd", (0, 9), (0, u32::MAX), "x"), "abx\r\ncd");
        assert_eq!(edited("ab\rcd", (0, 3), (0, 3), "x"), "abx\rcd");
        assert_eq!(edited("ab\ncd", (1, 1), (7, 0), "x"), "ab\ncx");
        assert_eq!(edited("", (3, 3), (4, 4), "x"), "x");
    }

    #[test]
    fn a_reversed_range_is_turned_round() {
        assert_eq!(edited("abcd", (0, 3), (0, 1), "x"), "axd");
    }

    #[test]
    fn only_cr_and_lf_end_lines() {
        let line = "a\u{B}\u{C}\u{85}\u{2028}\u{2029}b";
        assert_eq!(edited(&format!("{line}\nc"), (1, 0), (1, 1), "x"), format!("{line}\nx"));
    }

    #[test]
    fn half_a_surrogate_pair_keeps_its_width() {
        assert_eq!(edited("😀a", (0, 1), (0, 2), ""), "\u{FFFD}a");
        assert_eq!(edited("😀a", (0, 0), (0, 1), ""), "\u{FFFD}a");
        assert_eq!(edited("😀a", (0, 1), (0, 1), "x"), "\u{FFFD}x\u{FFFD}a");
        assert_eq!(edited("😀a", (0, 1), (0, 1), ""), "😀a");
    }

    proptest! {
        #![proptest_config(homing_report::testing::seeded(64))]

        #[test]
        fn conversions_agree_with_counting(
            source in "[aé€😀\u{FEFF}\u{2028}\r\n]{0,1200}",
            encoding in prop::sample::select(vec![Encoding::Utf8, Encoding::Utf16]),
        ) {
            let text = Text::new(&source, encoding);
            let mut expected = Position::default();
            for (offset, character) in source.char_indices() {
                if character == '\n' && source[..offset].ends_with('\r') {
                    continue;
                }
                prop_assert_eq!(text.position(offset), expected);
                prop_assert_eq!(text.offset(expected), offset);
                match (character, encoding) {
                    ('\r' | '\n', _) => expected = Position::new(expected.line + 1, 0),
                    (_, Encoding::Utf8) => expected.character += character.len_utf8() as u32,
                    (_, Encoding::Utf16) => expected.character += character.len_utf16() as u32,
                }
            }
            prop_assert_eq!(text.position(source.len()), expected);
        }
    }
}
