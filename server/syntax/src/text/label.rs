//! Labels of the form `input / output`.

use crate::span::{Excerpt, is_blank};

/// Splits `input / output` at the first slash with space on both sides, else at the first slash.
pub(crate) fn split_label(label: Excerpt<'_>) -> Option<(Excerpt<'_>, Excerpt<'_>)> {
    let at = find_separator(&label, label.match_indices('/'))?;
    Some((label.slice(..at).trim(), label.slice(at + 1..).trim()))
}

/// Where the first of `found` with space on both sides is, or else the first.
pub(crate) fn find_separator<'a>(
    text: &str,
    mut found: impl Iterator<Item = (usize, &'a str)>,
) -> Option<usize> {
    let first = found.next()?;
    let is_spaced = |&(at, mark): &(usize, &str)| {
        text[..at].ends_with(is_blank) && text[at + mark.len()..].starts_with(is_blank)
    };
    Some([first].into_iter().chain(found).find(is_spaced).unwrap_or(first).0)
}

/// An input and its output.
pub(crate) type Exchange<'a> = (Excerpt<'a>, Excerpt<'a>);

/// The lines of a label that has several, each with an input and an output.
pub(crate) fn whole_lines(label: Excerpt<'_>) -> Option<Vec<Excerpt<'_>>> {
    let is_whole = |line| {
        split_label(line).is_some_and(|(input, output)| !input.is_empty() && !output.is_empty())
    };
    let lines = label.lines();
    (lines.clone().nth(1).is_some() && lines.clone().all(is_whole)).then(|| lines.collect())
}
