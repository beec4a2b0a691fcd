//! A label as it is drawn: escapes and entities resolved, styling dropped, and `\n` between lines.

use std::borrow::Cow;

use crate::format::Format;
use crate::span::{Excerpt, Span};
use crate::statechart::Phrase;

/// Longer than any entity or styling tag. It keeps decoding linear.
const MAX_MARK_BYTES: usize = 64;
/// The tags that only style their text. Others, as in `List<int>`, are part of a name.
const STYLE_TAGS: [&str; 14] = [
    "b", "i", "u", "s", "em", "strong", "code", "small", "span", "font", "color", "size", "back",
    "center",
];

pub(crate) struct Shown<'a> {
    text: Cow<'a, str>,
    raw: Excerpt<'a>,
    /// Where in `raw` each byte of `text` comes from. Empty if the two are the same.
    origins: Vec<u32>,
}

impl<'a> Shown<'a> {
    /// A label of another notation, whose own escapes are already resolved.
    pub(crate) fn plain(raw: Excerpt<'a>) -> Self {
        Shown { text: raw.as_str().into(), raw, origins: Vec::new() }
    }

    pub(super) fn new(raw: Excerpt<'a>, format: Format) -> Self {
        if !raw.contains(['\\', '<', '#', '&', '*']) {
            return Shown::plain(raw);
        }
        let (mut text, mut origins) = (String::new(), Vec::new());
        let has_bold = raw.matches("**").count().is_multiple_of(2);
        let mut at = 0;
        while let Some(char) = raw[at..].chars().next() {
            let ahead = &raw[at..raw.floor_char_boundary(at + MAX_MARK_BYTES)];
            let mark = match char {
                '\\' => escape(ahead, format),
                '<' => tag(ahead, &raw),
                '#' | '&' => entity(ahead, format),
                '*' if has_bold && ahead.starts_with("**") => Some((2, "".into())),
                _ => None,
            };
            let (length, shown) =
                mark.unwrap_or((char.len_utf8(), ahead[..char.len_utf8()].into()));
            text.push_str(&shown);
            origins.resize(text.len(), at as u32);
            at += length;
        }
        origins.push(at as u32);
        Shown { text: text.into(), raw, origins }
    }

    /// The drawn text. Its parts have places in itself, which [`Shown::span`] takes to the file.
    pub(crate) fn text(&self) -> Excerpt<'_> {
        Excerpt::whole(&self.text)
    }

    pub(super) fn span(&self, part: Excerpt) -> Span {
        let origin = |at: usize| self.origins.get(at).map_or(at, |&origin| origin as usize);
        self.raw.slice(origin(part.span().start())..origin(part.span().end())).span()
    }

    /// A part on one line.
    pub(crate) fn phrase(&self, part: Excerpt) -> Phrase {
        Phrase { text: part.one_line().into_owned(), span: self.span(part.trim()) }
    }
}

/// The length of a mark, and what is drawn for it.
type Mark<'a> = Option<(usize, Cow<'a, str>)>;

fn escape(text: &str, format: Format) -> Mark<'_> {
    let shown = match (text.as_bytes().get(1)?, format) {
        (b'n', _) | (b'l' | b'r', Format::Plantuml) => "\n",
        (b't', Format::Plantuml) => " ",
        (b'\\', Format::Plantuml) => "\\",
        _ => return None,
    };
    Some((2, shown.into()))
}

fn tag<'a>(text: &'a str, label: &str) -> Mark<'a> {
    let (inner, _) = text[1..].split_once('>')?;
    let name = inner.trim_start_matches('/').split([' ', ':', '=', '/']).next()?;
    let is_named = |known: &str| known.eq_ignore_ascii_case(name);
    // A tag of one letter is easily something else, as in `a<b && c>d` or `get<i>`. So it must be
    // bare, and the label must start with a tag or close one.
    let is_believable =
        || name.len() > 1 || inner.len() <= 2 && (label.starts_with('<') || has_end_tag(label));
    let is_style = STYLE_TAGS.into_iter().any(is_named)
        && !inner.contains(['&', '|', '<', ']'])
        && is_believable();
    let shown = match inner.strip_prefix("U+") {
        Some(hex) => char::from_u32(u32::from_str_radix(hex, 16).ok()?)?.to_string().into(),
        None if is_named("br") => "\n".into(),
        None if is_style => "".into(),
        None => return None,
    };
    Some((inner.len() + 2, shown))
}

/// Only the start of a very long label is searched, since this is asked at each `<`.
fn has_end_tag(label: &str) -> bool {
    label[..label.floor_char_boundary(16 * MAX_MARK_BYTES)].contains("</")
}

/// Mermaid writes `#59;` and `#amp;` for HTML's `&#59;` and `&amp;`. PlantUML knows only numbers.
fn entity(text: &str, format: Format) -> Mark<'_> {
    let (name, _) = text[1..].split_once(';')?;
    let digits = name.strip_prefix('#').unwrap_or(name);
    let html = match (text.starts_with('#'), format) {
        _ if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_alphanumeric()) => {
            return None;
        }
        (true, Format::Mermaid) if name.bytes().all(|byte| byte.is_ascii_digit()) => {
            format!("&#{name};")
        }
        (_, Format::Mermaid) => format!("&{name};"),
        (false, _) if name.starts_with('#') => format!("&{name};"),
        _ => return None,
    };
    let decoded = html_escape::decode_html_entities(&html);
    (decoded != html).then(|| (name.len() + 2, decoded.into_owned().into()))
}

/// Whether the `;` after `text` ends an entity in Mermaid, and so not the statement.
pub(super) fn ends_in_entity(text: &str) -> bool {
    let before = text.trim_end_matches(|char: char| char.is_ascii_alphanumeric());
    let with_mark = || format!("{};", &text[before.len() - 1..]);
    before.len() < text.len()
        && (before.ends_with('#')
            || before.ends_with('&') && entity(&with_mark(), Format::Mermaid).is_some())
}
