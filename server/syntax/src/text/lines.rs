//! Lines, as the Language Server Protocol has them: they end in LF, CRLF or CR.

use crate::span::Span;

/// The span of each line without its line end. Nothing follows a final line end.
pub fn lines(text: &str) -> impl Iterator<Item = Span> + Clone {
    lines_from(text, 0)
}

/// The lines from the one that starts at `start`.
pub fn lines_from(text: &str, mut start: usize) -> impl Iterator<Item = Span> + Clone {
    std::iter::from_fn(move || {
        if start >= text.len() {
            return None;
        }
        let line = Span::new(start, end_of_line(text, start));
        start = next_line(text, line.end());
        Some(line)
    })
}

/// The line that holds `offset`, without its line end.
pub fn line_at(text: &str, offset: usize) -> Span {
    let bytes = text.as_bytes();
    let mut offset = offset.min(text.len());
    if bytes[..offset].ends_with(b"\r") && bytes[offset..].starts_with(b"\n") {
        offset -= 1;
    }
    Span::new(start_of_line(text, offset), end_of_line(text, offset))
}

/// The line end that the text uses first, or LF.
pub fn line_ending(text: &str) -> &'static str {
    match text.as_bytes()[end_of_line(text, 0)..] {
        [b'\r', b'\n', ..] => "\r\n",
        [b'\r', ..] => "\r",
        _ => "\n",
    }
}

/// A line without the byte-order mark that may start its text.
pub(crate) fn without_byte_order_mark(text: &str, line: Span) -> Span {
    let mark = text.len() - text.strip_prefix('\u{feff}').unwrap_or(text).len();
    Span::new(line.start().max(mark), line.end())
}

/// Where the line after the one that ends at `end` starts.
#[inline]
pub(crate) fn next_line(text: &str, end: usize) -> usize {
    match text.as_bytes()[end..] {
        [] => end,
        [b'\r', b'\n', ..] => end + 2,
        _ => end + 1,
    }
}

pub(crate) fn start_of_line(text: &str, offset: usize) -> usize {
    memchr::memrchr2(b'\n', b'\r', &text.as_bytes()[..offset]).map_or(0, |end| end + 1)
}

pub(crate) fn end_of_line(text: &str, offset: usize) -> usize {
    memchr::memchr2(b'\n', b'\r', &text.as_bytes()[offset..]).map_or(text.len(), |end| offset + end)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_end_counts_once() {
        let text = "a\r\nb\rc\n\nd\u{2028}e\n";
        let found: Vec<&str> = lines(text).map(|line| &text[line.range()]).collect();
        assert_eq!(found, ["a", "b", "c", "", "d\u{2028}e"]);
        assert_eq!(line_ending(text), "\r\n");
    }

    #[test]
    fn the_middle_of_a_crlf_belongs_to_the_line_that_it_ends() {
        assert_eq!(line_at("a\r\nb", 2), Span::new(0, 1));
        assert_eq!(line_at("a\r\nb", 3), Span::new(3, 4));
        assert_eq!(line_at("a\n", 9), Span::at(2));
    }
}
