//! JSON values as excerpts of the text. Serde checks and measures each; this only walks over the
//! commas and colons between them, so that every value keeps its place.

use std::borrow::Cow;

use serde::de::IgnoredAny;

use crate::foreign::reader::Reader;
use crate::span::{Excerpt, is_blank};
use crate::text::{is_quote, quotes, visible};

/// The members of an object, in order.
pub(super) struct Object<'a>(Vec<(Cow<'a, str>, Excerpt<'a>)>);

impl<'a> Object<'a> {
    /// The object that a checked value is, if it is one.
    pub(super) fn new(value: Excerpt<'a>) -> Option<Self> {
        let mut parts = parts(value.strip_prefix("{")?);
        let members =
            std::iter::from_fn(|| Some((string(parts.next()?).unwrap_or_default(), parts.next()?)));
        Some(Object(members.collect()))
    }

    /// The value of the first of these keys that it has.
    pub(super) fn get(&self, keys: &[&str]) -> Option<Excerpt<'a>> {
        keys.iter().find_map(|key| self.values(key).next())
    }

    /// Each value of a key, which JSON allows to be repeated.
    pub(super) fn values(&self, key: &str) -> impl Iterator<Item = Excerpt<'a>> {
        self.0.iter().filter(move |(other, _)| other == key).map(|&(_, value)| value)
    }
}

/// The items of a checked value, if it is a list.
pub(super) fn items(value: Excerpt<'_>) -> Option<impl Iterator<Item = Excerpt<'_>> + Clone> {
    value.strip_prefix("[").map(parts)
}

/// The text of a checked value, if it is a string that can be decoded.
pub(super) fn string(value: Excerpt<'_>) -> Option<Cow<'_, str>> {
    let inner = value.strip_prefix("\"")?.strip_suffix("\"")?.as_str();
    if inner.contains('\\') {
        serde_json::from_str(&value).ok().map(Cow::Owned)
    } else {
        Some(inner.into())
    }
}

/// The name that a checked string or number stands for. Reports any other value.
pub(super) fn name<'a>(reader: &mut Reader, value: Excerpt<'a>) -> Option<Cow<'a, str>> {
    let is_number = value.starts_with(|char: char| char == '-' || char.is_ascii_digit());
    let name = if is_number { Some(value.as_str().into()) } else { string(value) };
    if name.is_none() {
        reader.expected("a name", value);
    }
    name
}

/// Whether the whole text is one JSON value. Reports the first place where it is not.
pub(super) fn check(reader: &mut Reader) -> bool {
    let json = reader.whole();
    let Err(error) = serde_json::from_str::<IgnoredAny>(&json) else { return true };
    let lines = json.split_inclusive('\n').take(error.line().saturating_sub(1));
    let line_start: usize = lines.map(str::len).sum();
    let start = json.floor_char_boundary(line_start + error.column().saturating_sub(1));
    // A space may stand for part of a wider blank, so the error goes on what comes before it.
    let before = json[..json.ceil_char_boundary(start + 1)].trim_end_matches(' ');
    let rest = json.slice(before.floor_char_boundary(before.len().saturating_sub(1))..);
    if rest.starts_with(is_quote) {
        reader.typography(&quotes(rest.slice(crate::line_at(&rest, 0).range())));
    } else {
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
        reader.error(rest.slice(..rest.ceil_char_boundary(1)), &*visible(cause));
    }
    false
}

/// The text with spaces, byte for byte, for other blanks outside strings, which JSON forbids.
pub(super) fn with_plain_spaces(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    let mut plain = String::with_capacity(text.len());
    let (mut in_string, mut is_escaped) = (false, false);
    for char in text.chars() {
        in_string ^= char == '"' && !is_escaped;
        is_escaped = char == '\\' && !is_escaped;
        if !in_string && !char.is_ascii() && is_blank(char) {
            plain.extend(std::iter::repeat_n(' ', char.len_utf8()));
        } else {
            plain.push(char);
        }
    }
    plain.into()
}

/// The values that follow an opening bracket or brace, keys included.
fn parts(mut rest: Excerpt<'_>) -> impl Iterator<Item = Excerpt<'_>> + Clone {
    std::iter::from_fn(move || {
        rest =
            rest.trim_start_matches(|char| char.is_ascii_whitespace() || matches!(char, ',' | ':'));
        let mut values =
            serde_json::Deserializer::from_str(rest.as_str()).into_iter::<IgnoredAny>();
        if rest.starts_with([']', '}']) || values.next()?.is_err() {
            return None;
        }
        let value;
        (value, rest) = rest.split_at(values.byte_offset());
        Some(value)
    })
}
