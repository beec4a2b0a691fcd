//! The lines of formats that have a row of words on each, and `#` comments.

use crate::span::{Excerpt, is_blank};

/// The line before its comment, and the comment without its mark. `#` within a word starts none.
pub(crate) fn split_comment(line: Excerpt<'_>) -> (Excerpt<'_>, Option<Excerpt<'_>>) {
    let mut hashes = memchr::memchr_iter(b'#', line.as_bytes());
    match hashes.find(|&at| at == 0 || line[..at].ends_with(is_blank)) {
        Some(at) => {
            (line.slice(..at).trim(), Some(line.slice(at..).trim_start_matches(|char| char == '#')))
        }
        None => (line, None),
    }
}

/// The lines that hold more than a comment, trimmed and without it.
pub(crate) fn uncommented_lines(text: Excerpt<'_>) -> impl Iterator<Item = Excerpt<'_>> + Clone {
    text.lines().map(|line| split_comment(line).0).filter(|line| !line.is_empty())
}

/// The lines of a table of numbers, without comments and without a title above it.
pub(crate) fn numeric_lines(text: Excerpt<'_>) -> impl Iterator<Item = Excerpt<'_>> + Clone {
    let mut lines = uncommented_lines(text).peekable();
    lines.next_if(|line| {
        let numbers = line.words().filter(|word| is_number(word)).count();
        line.starts_with(char::is_alphabetic) && numbers * 2 < line.words().count()
    });
    lines
}

/// The words of a line that has exactly `N`.
pub(crate) fn fields<const N: usize>(line: Excerpt<'_>) -> Option<[Excerpt<'_>; N]> {
    let mut words = line.words();
    let fields = std::array::from_fn(|_| words.next().unwrap_or(line.end()));
    (fields.iter().all(|field| !field.is_empty()) && words.next().is_none()).then_some(fields)
}

/// Whether `word` is decimal digits only.
pub(crate) fn is_number(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

/// The value of decimal digits. One too large for any limit saturates.
pub(crate) fn number(word: &str) -> Option<usize> {
    is_number(word).then(|| word.parse().unwrap_or(usize::MAX))
}
