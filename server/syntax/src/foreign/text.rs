//! Lines, words and labels. Readers pass slices of the file around, which know their own place.

pub(crate) mod label;
pub(crate) mod marks;
pub(crate) mod rows;

use std::borrow::Cow;

use self::label::find_separator;
pub(super) use self::rows::{is_number, number};
use crate::Span;
pub(super) use crate::span::is_blank;

/// The place of `part`, which is a slice of `text`.
pub(super) fn span_of(text: &str, part: &str) -> Span {
    let start = offset_of(text, part);
    Span::new(start, start + part.len())
}

/// Where `part`, which is a slice of `text`, starts.
pub(super) fn offset_of(text: &str, part: &str) -> usize {
    let start = part.as_ptr().addr() - text.as_ptr().addr();
    assert!(start + part.len() <= text.len());
    start
}

pub(super) fn trim(text: &str) -> &str {
    text.trim_matches(is_blank)
}

pub(super) fn words(mut text: &str) -> impl Iterator<Item = &str> + Clone {
    std::iter::from_fn(move || {
        // Big numeric tables are read here, so plain ASCII is taken a byte at a time.
        let bytes = text.as_bytes();
        let end = bytes.iter().position(|byte| !byte.is_ascii_graphic()).unwrap_or(bytes.len());
        let word;
        (word, text) = match bytes.get(end) {
            Some(b' ' | b'\t') if end > 0 => (&text[..end], &text[end + 1..]),
            _ => first_word(text.trim_start_matches(is_blank)),
        };
        Some(word).filter(|word| !word.is_empty())
    })
}

/// The lines that are not blank, trimmed.
pub(super) fn lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    crate::lines(text).map(|line| trim(&text[line.range()])).filter(|line| !line.is_empty())
}

/// Like [`lines`], without `#` comments.
pub(super) fn uncommented_lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    lines(text)
        .map(|line| {
            let mut hashes = memchr::memchr_iter(b'#', line.as_bytes());
            let comment = hashes.find(|&at| at == 0 || line[..at].ends_with(is_blank));
            comment.map_or(line, |at| trim(&line[..at]))
        })
        .filter(|line| !line.is_empty())
}

/// The first word of a trimmed line, and the rest.
pub(super) fn first_word(line: &str) -> (&str, &str) {
    let (word, rest) = line.split_at(line.find(is_blank).unwrap_or(line.len()));
    (word, rest.trim_start_matches(is_blank))
}

/// Splits `input / output` at the first slash with space on both sides, else at the first slash.
pub(super) fn split_label(label: &str) -> Option<(&str, &str)> {
    let at = find_separator(label, label.match_indices('/'))?;
    Some((trim(&label[..at]), trim(&label[at + 1..])))
}

/// Whether the label, which is one transition, looks as if several were meant: `a/0, b/1`.
pub(super) fn looks_like_several(label: &str) -> bool {
    let mut parts = label.split([',', ';']);
    parts.clone().nth(1).is_some() && parts.all(|part| part.matches('/').count() == 1)
}

/// The input and output of a label, or of each of its lines if all have both. Empty if it has none.
pub(super) fn exchanges(label: &str) -> Vec<(Cow<'_, str>, Cow<'_, str>)> {
    let is_whole = |(input, output): &(&str, &str)| !input.is_empty() && !output.is_empty();
    let each: Option<Vec<_>> =
        lines(label).map(|line| split_label(line).filter(is_whole)).collect();
    let several = each.filter(|each| each.len() > 1);
    let exchanges = several.unwrap_or_else(|| split_label(label).into_iter().collect());
    exchanges.into_iter().map(|(input, output)| (one_line(input), one_line(output))).collect()
}

/// The text, trimmed, with a space for each line break.
pub(super) fn one_line(text: &str) -> Cow<'_, str> {
    match memchr::memchr2(b'\n', b'\r', text.as_bytes()) {
        None => trim(text).into(),
        Some(_) => lines(text).collect::<Vec<_>>().join(" ").into(),
    }
}

/// Resolves character references, which start with `&` in HTML and with `#` in Mermaid.
pub(super) fn without_entities(text: &str, start: char) -> String {
    let resolve = |name: &str| match name.trim_start_matches('#') {
        "amp" => Some('&'),
        "lt" => Some('<'),
        "gt" => Some('>'),
        "quot" => Some('"'),
        "apos" => Some('\''),
        "nbsp" => Some(' '),
        code => char::from_u32(match code.strip_prefix(['x', 'X']) {
            Some(hex) => u32::from_str_radix(hex, 16).ok()?,
            None => code.parse().ok()?,
        }),
    };
    let mut pieces = text.split(start);
    let mut resolved = pieces.next().unwrap_or("").to_owned();
    for piece in pieces {
        let entity = piece.split_once(';').and_then(|(name, rest)| Some((resolve(name)?, rest)));
        let (char, rest) = entity.unwrap_or((start, piece));
        resolved.push(char);
        resolved.push_str(rest);
    }
    resolved
}
