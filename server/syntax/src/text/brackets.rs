//! Finds what stands outside all brackets, in one pass over a label or a guard.
//!
//! There are two ways. A statechart's labels are code and prose, so `pieces` knows quotes and pairs
//! each bracket with its own kind. A flat machine's are names, in which a quote is a letter like
//! any other, so `outside_brackets` only counts depth.

use std::ops::Range;

use crate::span::Excerpt;

/// The text in pieces: a whole group in brackets or quotes, or else one character.
///
/// Labels are partly prose, so a bracket or quote that is never closed is a plain character.
pub(crate) fn pieces(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut groups = outermost_groups(text).into_iter().peekable();
    let mut next = 0;
    std::iter::from_fn(move || {
        let (start, char) = (next, text[next..].chars().next()?);
        next = groups.next_if(|it| it.start == start).map_or(start + char.len_utf8(), |it| it.end);
        Some((start, &text[start..next]))
    })
}

/// The parts between each `mark` outside brackets and the next, trimmed, without empty ones.
pub(crate) fn split_outside(text: Excerpt<'_>, mark: u8) -> Vec<Excerpt<'_>> {
    let cuts = pieces(&text).filter(|&(_, piece)| piece.as_bytes() == [mark]).map(|(at, _)| at);
    let mut parts = cut_at(text, cuts);
    parts.retain(|part| !part.is_empty());
    parts
}

/// The characters outside `()`, `[]` and `{}`, with their offsets. `SYN(V,V,0)` has no comma there.
pub(crate) fn outside_brackets(text: &str) -> impl Iterator<Item = (usize, char)> + Clone {
    let mut depth = 0usize;
    text.char_indices().filter(move |&(_, char)| {
        match char {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            _ => return depth == 0,
        }
        false
    })
}

/// The parts between these offsets, trimmed. The byte at each offset is a separator, and goes.
pub(crate) fn cut_at(text: Excerpt<'_>, cuts: impl IntoIterator<Item = usize>) -> Vec<Excerpt<'_>> {
    let mut next = 0;
    let part = |end| text.slice(std::mem::replace(&mut next, end + 1)..end).trim();
    cuts.into_iter().chain([text.len()]).map(part).collect()
}

/// What is inside, if all of the text is one group that `opener` starts.
pub(crate) fn inside(text: Excerpt<'_>, opener: char) -> Option<Excerpt<'_>> {
    let is_group = text.starts_with(opener) && text.len() > 1 && pieces(&text).nth(1).is_none();
    is_group.then(|| text.slice(1..text.len() - 1).trim())
}

fn outermost_groups(text: &str) -> Vec<Range<usize>> {
    let bytes = text.as_bytes();
    let (mut groups, mut open): (Vec<Range<usize>>, Vec<usize>) = Default::default();
    let mut at = 0;
    while let Some(&byte) = bytes.get(at) {
        let group = match byte {
            b'(' | b'[' | b'{' => {
                open.push(at);
                None
            }
            b')' | b']' | b'}' => {
                let is_pair = |start: &mut usize| {
                    matches!((bytes[*start], byte), (b'(', b')') | (b'[', b']') | (b'{', b'}'))
                };
                open.pop_if(is_pair).map(|start| start..at + 1)
            }
            b'"' | b'\'' => closing_quote(bytes, at).map(|end| at..end + 1),
            _ => None,
        };
        at = group.as_ref().map_or(at + 1, |group| group.end);
        if let Some(group) = group {
            // A group closes after those inside it, which are then no longer outermost.
            groups.truncate(groups.partition_point(|inner| inner.start < group.start));
            groups.push(group);
        }
    }
    groups
}

/// A quote that touches a word from outside is an apostrophe or a sign for inches.
fn closing_quote(bytes: &[u8], start: usize) -> Option<usize> {
    let is_in_word = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_alphanumeric);
    if start > 0 && (is_in_word(start - 1) || bytes[start - 1] == b'\\') {
        return None;
    }
    let mut later = memchr::memchr_iter(bytes[start], &bytes[start + 1..]).map(|at| start + 1 + at);
    later.find(|&at| bytes[at - 1] != b'\\').filter(|&at| !is_in_word(at + 1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_marks_outside_closed_groups_split() {
        let split = |text| split_outside(Excerpt::whole(text), b',');
        assert_eq!(
            split("f(a, [b, c]), \"d, \\\"(\", 'e,'"),
            ["f(a, [b, c])", "\"d, \\\"(\"", "'e,'"]
        );
        assert_eq!(split("user's key, admin's key"), ["user's key", "admin's key"]);
        assert_eq!(split("a (b, c), d (e, f"), ["a (b, c)", "d (e", "f"]);
        assert_eq!(inside(Excerpt::whole("(a) && (b)"), '('), None);
    }
}
