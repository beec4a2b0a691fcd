//! What the labels of edges and nodes mean.

use std::borrow::Cow;

use super::lexer::{Kind, Token};
use crate::foreign::text::{self, lines, split_label, trim, words};

/// A label as Graphviz shows it, with `\n` between its lines and tabs between table cells.
pub(super) fn shown(label: Token<'_>) -> Cow<'_, str> {
    match (label.kind, label.value()) {
        (Kind::Html, html) => without_markup(&html).into(),
        (_, value) if value.contains('\\') => unescape(&value).into(),
        (_, value) => value,
    }
}

/// The inputs and outputs in an edge's label. Empty if it has no output.
pub(super) fn exchanges(shown: &str, kind: Kind) -> Vec<(Cow<'_, str>, Cow<'_, str>)> {
    if kind != Kind::Html {
        return text::exchanges(shown);
    }
    let rows = lines(shown).map(|row| match row.split('\t').map(trim).collect::<Vec<_>>()[..] {
        [input, "/", output] => Some((input.into(), output.into())),
        [input, "/"] => Some((input.into(), "".into())),
        _ => None,
    });
    if let Some(rows) = rows.collect() {
        return rows;
    }
    match shown.split_once('\n') {
        Some((inputs, output)) if split_label(inputs).is_none() && !trim(output).contains('\n') => {
            let separator = if inputs.contains(" | ") { " | " } else { "|" };
            inputs.split(separator).map(|input| (trim(input).into(), trim(output).into())).collect()
        }
        _ => text::exchanges(shown),
    }
}

/// The output in a Moore machine's node label: `s0|1`, `{ s0 | 1 }`, `0 / a`, or the id above it.
pub(super) fn state_output<'a>(shown: &'a str, id: &str) -> Option<&'a str> {
    let label = trim(shown);
    let record = label.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(label);
    let below_id = label.split_once(['\n', '\t']).filter(|(first, _)| trim(first) == id);
    let field = record.split_once('|');
    let (_, output) = match (field, split_label(label)) {
        (Some((name, _)), Some(split)) if name.contains('/') => split,
        (field, split) => field.or(split).or(below_id)?,
    };
    Some(trim(output))
}

/// The probability that ends a label such as `in:0.8`, or is all of it.
pub(super) fn probability(label: &str) -> Option<&str> {
    let number = trim(label.rsplit(':').next()?);
    let is_decimal = number.starts_with(|char: char| char.is_ascii_digit());
    number.parse().is_ok_and(|value: f64| is_decimal && value <= 1.0).then_some(number)
}

pub(super) fn unescape(value: &str) -> String {
    let mut shown = String::new();
    let mut chars = value.chars().peekable();
    while let Some(char) = chars.next() {
        shown.push(match chars.next_if(|next| char == '\\' && "nlr\\".contains(*next)) {
            Some('\\') | None => char,
            Some(_) => '\n',
        });
    }
    shown
}

fn without_markup(html: &str) -> String {
    let mut shown = String::new();
    let mut rest = html;
    while let Some((before, tag, after)) = next_tag(rest) {
        push_text(&mut shown, before);
        let name = words(tag).next().unwrap_or("").trim_end_matches('/').to_ascii_lowercase();
        match name.as_str() {
            "br" | "/tr" => shown.push('\n'),
            "/td" => shown.push('\t'),
            _ => {}
        }
        rest = after;
    }
    push_text(&mut shown, rest);
    shown
}

fn next_tag(html: &str) -> Option<(&str, &str, &str)> {
    let (before, rest) = html.split_once('<')?;
    let (tag, after) = rest.split_once('>')?;
    Some((before, tag, after))
}

fn push_text(shown: &mut String, html: &str) {
    shown.push_str(&text::without_entities(&html.replace(['\n', '\r', '\t'], " "), '&'));
}
