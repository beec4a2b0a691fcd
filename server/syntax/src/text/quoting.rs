//! How names are written, in `.fsm` and in messages: bare, or in double quotes with JSON's escapes.

use std::borrow::Cow;

use unicode_properties::{GeneralCategory, GeneralCategoryGroup, UnicodeGeneralCategory};

use super::show::{SHOWN_CHARS, push_visible};
use crate::span::Span;

/// A name as `.fsm` writes it. The result has no control or invisible characters.
pub fn quote(name: &str) -> Cow<'_, str> {
    if !name.is_empty() && name.chars().all(is_written_bare) {
        return Cow::Borrowed(name);
    }
    let mut quoted = String::with_capacity(name.len() + 2);
    quoted.push('"');
    for character in name.chars() {
        if matches!(character, '"' | '\\') {
            quoted.push('\\');
        }
        push_visible(&mut quoted, character);
    }
    quoted.push('"');
    Cow::Owned(quoted)
}

/// A name for a message: as `.fsm` writes it, in backticks, and cut short if it is very long.
pub fn show(name: &str) -> String {
    let end = name.char_indices().nth(SHOWN_CHARS).map_or(name.len(), |(end, _)| end);
    let more = if end < name.len() { "…" } else { "" };
    format!("`{}{more}`", quote(&name[..end]))
}

/// The name that a name token spells. A bad escape stands for itself.
#[inline(always)]
pub fn unquote(written: &str) -> Cow<'_, str> {
    match written.as_bytes() {
        [b'"', .., b'"'] => between_quotes(&written[1..written.len() - 1]),
        _ => Cow::Borrowed(written),
    }
}

#[inline(never)]
fn between_quotes(inner: &str) -> Cow<'_, str> {
    if !inner.contains('\\') {
        return Cow::Borrowed(inner);
    }
    unescape(inner).map_or(Cow::Borrowed(inner), Cow::Owned)
}

/// Resolves the escapes between two quotes, or gives the span of the first bad one.
pub(crate) fn unescape(inner: &str) -> Result<String, Span> {
    let mut name = String::with_capacity(inner.len());
    let mut done = 0;
    while let Some(plain) = inner[done..].find('\\') {
        name.push_str(&inner[done..done + plain]);
        done += plain;
        let rest = &inner[done..];
        let (character, length) = escape(rest).ok_or_else(|| {
            let length = rest.chars().take(2).map(char::len_utf8).sum();
            Span::new(0, if code_unit(rest).is_some() { 6 } else { length }).shifted(done)
        })?;
        name.push(character);
        done += length;
    }
    Ok(name + &inner[done..])
}

/// Whether a bare name may hold this character.
#[inline]
pub(crate) fn is_name_char(character: char) -> bool {
    use GeneralCategoryGroup::{Letter, Mark, Number};
    match u8::try_from(character) {
        Ok(byte) if byte.is_ascii() => is_name_byte(byte),
        _ => matches!(character.general_category_group(), Letter | Mark | Number),
    }
}

#[inline]
pub(crate) const fn is_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'.'
}

/// Numerals such as `₁` are read bare, but only digits are promised to be.
fn is_written_bare(character: char) -> bool {
    use GeneralCategory::{LetterNumber, OtherNumber};
    is_name_char(character)
        && (character.is_ascii()
            || !matches!(character.general_category(), LetterNumber | OtherNumber))
}

/// The character and the length of the escape at the start of `text`.
fn escape(text: &str) -> Option<(char, usize)> {
    let character = match text.as_bytes().get(1)? {
        byte @ (b'"' | b'\\' | b'/') => char::from(*byte),
        b'b' => '\u{8}',
        b'f' => '\u{c}',
        b'n' => '\n',
        b'r' => '\r',
        b't' => '\t',
        _ => {
            let units = [code_unit(text)?, code_unit(&text[6..]).unwrap_or(0)];
            let character = char::decode_utf16(units).next()?.ok()?;
            return Some((character, 6 * character.len_utf16()));
        }
    };
    Some((character, 2))
}

fn code_unit(text: &str) -> Option<u16> {
    let digits = text.strip_prefix("\\u")?.get(..4).filter(|digits| !digits.starts_with('+'))?;
    u16::from_str_radix(digits, 16).ok()
}
