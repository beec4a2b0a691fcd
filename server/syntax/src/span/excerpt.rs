//! Pieces of a text that carry their place, so that a reader cuts up a line and keeps its spans.

use std::borrow::Cow;
use std::ops::{Bound, Deref, RangeBounds};

use super::range::Span;

/// White space, no-break spaces included, and the invisible marks that editors leave behind.
#[inline]
pub(crate) fn is_blank(char: char) -> bool {
    char.is_whitespace() || matches!(char, '\u{feff}' | '\u{200b}' | '\u{1a}')
}

/// A string, and where the file has it. Excerpts are equal if their strings are.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Excerpt<'a> {
    text: &'a str,
    span: Span,
    /// Whether the file has these very bytes, so that a part has a span of its own.
    is_verbatim: bool,
}

impl<'a> Excerpt<'a> {
    /// All of a file's text.
    #[inline]
    pub(crate) fn whole(text: &'a str) -> Self {
        Excerpt::at(text, 0)
    }

    /// Text that the file has from `start` on.
    #[inline]
    pub(crate) fn at(text: &'a str, start: usize) -> Self {
        Excerpt { text, span: Span::new(start, start + text.len()), is_verbatim: true }
    }

    /// Text that was decoded from `span`. Each of its parts has all of that span.
    pub(crate) fn decoded(text: &'a str, span: Span) -> Self {
        Excerpt { text, span, is_verbatim: false }
    }

    #[inline]
    pub(crate) fn as_str(self) -> &'a str {
        self.text
    }

    #[inline]
    pub(crate) fn span(self) -> Span {
        self.span
    }

    /// A part, by offsets into this excerpt.
    #[inline(always)]
    pub(crate) fn slice(self, range: impl RangeBounds<usize>) -> Self {
        let start = match range.start_bound() {
            Bound::Included(&start) => start,
            Bound::Excluded(&before) => before + 1,
            Bound::Unbounded => 0,
        };
        // Indexing by a pair of bounds is not inlined, which took a tenth of checking a large
        // table.
        let end = match range.end_bound() {
            Bound::Included(&last) => last + 1,
            Bound::Excluded(&end) => end,
            Bound::Unbounded => self.text.len(),
        };
        let text = &self.text[start..end];
        if self.is_verbatim {
            Excerpt::at(text, self.span.start() + start)
        } else {
            Excerpt { text, ..self }
        }
    }

    /// The empty excerpt at the start.
    pub(crate) fn start(self) -> Self {
        Excerpt::at("", self.span.start())
    }

    /// The empty excerpt at the end.
    pub(crate) fn end(self) -> Self {
        Excerpt::at("", self.span.end())
    }

    #[inline]
    pub(crate) fn split_at(self, offset: usize) -> (Self, Self) {
        (self.slice(..offset), self.slice(offset..))
    }

    /// What stands before and after the first `mark`.
    pub(crate) fn split_once(self, mark: &str) -> Option<(Self, Self)> {
        self.text.find(mark).map(|at| (self.slice(..at), self.slice(at + mark.len()..)))
    }

    /// The parts between each `mark` and the next.
    pub(crate) fn split(self, mark: &'a str) -> impl Iterator<Item = Self> + Clone {
        let mut start = 0;
        self.text.split(mark).map(move |part| {
            let part = self.slice(start..start + part.len());
            start += part.len() + mark.len();
            part
        })
    }

    pub(crate) fn strip_prefix(self, prefix: &str) -> Option<Self> {
        self.text.starts_with(prefix).then(|| self.slice(prefix.len()..))
    }

    pub(crate) fn strip_suffix(self, suffix: &str) -> Option<Self> {
        self.text.strip_suffix(suffix).map(|rest| self.slice(..rest.len()))
    }

    #[inline]
    pub(crate) fn trim_start_matches(self, is_trimmed: impl Fn(char) -> bool) -> Self {
        self.slice(self.len() - self.text.trim_start_matches(is_trimmed).len()..)
    }

    #[inline]
    pub(crate) fn trim_end_matches(self, is_trimmed: impl Fn(char) -> bool) -> Self {
        self.slice(..self.text.trim_end_matches(is_trimmed).len())
    }

    /// Without [blanks](is_blank) at either end.
    #[inline]
    pub(crate) fn trim(self) -> Self {
        self.trim_end_matches(is_blank).trim_start_matches(is_blank)
    }

    /// The first word of a trimmed line, and the rest.
    #[inline]
    pub(crate) fn first_word(self) -> (Self, Self) {
        let (word, rest) = self.split_at(self.find(is_blank).unwrap_or(self.len()));
        (word, rest.trim_start_matches(is_blank))
    }

    /// The parts between blanks.
    pub(crate) fn words(mut self) -> impl Iterator<Item = Self> + Clone {
        std::iter::from_fn(move || {
            // Big numeric tables are read here, so plain ASCII is taken a byte at a time.
            let bytes = self.text.as_bytes();
            let end = bytes.iter().position(|byte| !byte.is_ascii_graphic()).unwrap_or(bytes.len());
            let word;
            (word, self) = match bytes.get(end) {
                Some(b' ' | b'\t') if end > 0 => (self.slice(..end), self.slice(end + 1..)),
                _ => self.trim_start_matches(is_blank).first_word(),
            };
            Some(word).filter(|word| !word.is_empty())
        })
    }

    /// The lines that are not blank, trimmed.
    pub(crate) fn lines(self) -> impl Iterator<Item = Self> + Clone {
        let ends = memchr::memchr2_iter(b'\n', b'\r', self.text.as_bytes()).chain([self.len()]);
        let mut next = 0;
        let line = move |end| self.slice(std::mem::replace(&mut next, end + 1)..end).trim();
        ends.map(line).filter(|line| !line.is_empty())
    }

    /// The text, trimmed, with a space for each line break.
    pub(crate) fn one_line(self) -> Cow<'a, str> {
        match memchr::memchr2(b'\n', b'\r', self.as_bytes()) {
            None => self.trim().text.into(),
            Some(_) => self.lines().map(Excerpt::as_str).collect::<Vec<_>>().join(" ").into(),
        }
    }
}

impl Deref for Excerpt<'_> {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        self.text
    }
}

impl PartialEq for Excerpt<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

impl PartialEq<&str> for Excerpt<'_> {
    fn eq(&self, other: &&str) -> bool {
        self.text == *other
    }
}

impl From<Excerpt<'_>> for Span {
    #[inline]
    fn from(excerpt: Excerpt<'_>) -> Span {
        excerpt.span
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_part_is_found_at_its_span() {
        let text = "\u{feff} é\u{a0}b  c/d \r\n\n\te / f\rg";
        let lines = Excerpt::whole(text).lines();
        assert!(lines.clone().eq(["é\u{a0}b  c/d", "e / f", "g"]));
        let words = lines.clone().flat_map(Excerpt::words);
        assert!(words.clone().eq(["é", "b", "c/d", "e", "/", "f", "g"]));
        let halves = lines.clone().flat_map(|line| line.split("/")).map(Excerpt::trim);
        for part in lines.chain(words).chain(halves) {
            assert_eq!(&text[part.span().range()], part.as_str());
        }
    }

    #[test]
    fn the_parts_of_decoded_text_have_the_span_that_it_came_from() {
        let (input, output) = Excerpt::decoded("a / b", Span::new(7, 9)).split_once("/").unwrap();
        assert_eq!([input.trim().span(), output.trim().span()], [Span::new(7, 9); 2]);
    }
}
