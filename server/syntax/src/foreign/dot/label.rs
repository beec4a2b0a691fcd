//! What one label of an edge or a node says.

use std::borrow::Cow;

use super::lexer::{Token, TokenKind};
use crate::span::{Excerpt, Span, is_blank};
use crate::text::{Exchange, cut_at, outside_brackets, split_label, whole_lines};

/// A label as Graphviz shows it, with `\n` between its lines and tabs between table cells.
pub(super) struct Shown<'a> {
    text: Cow<'a, str>,
    /// The value as written.
    span: Span,
    kind: TokenKind,
}

impl<'a> Shown<'a> {
    pub(super) fn new(label: Token<'a>) -> Self {
        let text = match (label.kind, label.value()) {
            (TokenKind::Html, html) => without_markup(&html).into(),
            (_, value) if value.contains('\\') => unescape(&value).into(),
            (_, value) => value,
        };
        Shown { text, span: label.span(), kind: label.kind }
    }

    pub(super) fn excerpt(&self) -> Excerpt<'_> {
        match &self.text {
            Cow::Owned(text) => Excerpt::decoded(text, self.span),
            Cow::Borrowed(text) => {
                Excerpt::at(text, self.span.start() + usize::from(self.kind == TokenKind::Quoted))
            }
        }
    }

    /// The inputs and outputs in an edge's label, which are none if it has no output.
    pub(super) fn exchanges(&self) -> (Vec<Exchange<'_>>, Parting) {
        let label = self.excerpt();
        let is_html = self.kind == TokenKind::Html;
        if is_html && let Some(exchanges) = html_exchanges(label) {
            return (exchanges, Parting::Plain);
        }
        let mut lines = whole_lines(label).unwrap_or_else(|| vec![label.trim()]);
        let mut parting = Parting::Plain;
        if lines.len() > 1 && lines[..lines.len() - 1].iter().all(|line| line.ends_with(is_comma)) {
            lines.iter_mut().for_each(|line| *line = line.trim_end_matches(is_comma));
            parting = Parting::Separated;
        }
        let mut exchanges = Vec::new();
        for line in lines {
            let (parts, parted) = parts(line);
            exchanges.extend(parts.into_iter().filter_map(split_label));
            parting = parting.max(parted);
        }
        (exchanges, parting)
    }
}

/// How a label was parted into transitions.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Parting {
    /// It has one, or one on each line.
    Plain,
    /// Commas or the like stand between them: `0/0, 1/1`.
    Separated,
    /// It looks like several, but was left as one for this cause.
    Doubtful(&'static str),
}

/// The parts of a line that each have one slash, or else the line itself.
fn parts(line: Excerpt<'_>) -> (Vec<Excerpt<'_>>, Parting) {
    let whole = |parting| (vec![line], parting);
    let slashes: Vec<usize> =
        outside_brackets(&line).filter(|&(_, char)| char == '/').map(|(at, _)| at).collect();
    let gaps = slashes.windows(2).map(|pair| separators(&line, pair[0]..pair[1]));
    let gaps: Vec<Vec<usize>> = gaps.collect();
    if gaps.is_empty() || gaps.iter().any(Vec::is_empty) {
        return whole(Parting::Plain);
    } else if gaps.iter().any(|separators| separators.len() > 1) {
        return whole(Parting::Doubtful("more than one separator stands between two slashes"));
    }
    let is_spaced =
        |&at: &usize| line[..at].ends_with(is_blank) && line[at + 1..].starts_with(is_blank);
    if is_spaced(&slashes[0]) && !slashes.iter().all(is_spaced) {
        let cause = "a slash with no spaces, after one with, may be part of a name";
        return whole(Parting::Doubtful(cause));
    }
    let parts = cut_at(line.trim_end_matches(is_comma), gaps.into_iter().flatten());
    if parts.iter().any(|part| part.starts_with('/')) {
        return whole(Parting::Plain);
    }
    (parts, Parting::Separated)
}

/// Where the strongest kind of separator stands in `gap`, which runs from one slash to the next.
fn separators(line: &str, gap: std::ops::Range<usize>) -> Vec<usize> {
    // In `0/a,b; 1/c` the `;` parts the transitions, and the comma is part of an output.
    let strength = |at: usize, char| match (char, line[at + 1..].starts_with(is_blank)) {
        (';', _) => Some(4),
        (',', true) => Some(3),
        (',', false) => Some(2),
        // Learned models join outputs with a bare `|`.
        ('|', true) if line[..at].ends_with(is_blank) => Some(1),
        _ => None,
    };
    let marks = outside_brackets(&line[gap.clone()]).filter(|(_, char)| char.is_ascii());
    let marks =
        marks.filter_map(|(at, char)| Some((gap.start + at, strength(gap.start + at, char)?)));
    let strongest = marks.clone().map(|(_, strength)| strength).max();
    marks.filter(|&(_, strength)| Some(strength) == strongest).map(|(at, _)| at).collect()
}

fn is_comma(char: char) -> bool {
    matches!(char, ',' | ';')
}

/// The two forms that only HTML labels have: table rows, and inputs above their output.
fn html_exchanges(label: Excerpt<'_>) -> Option<Vec<Exchange<'_>>> {
    let rows =
        label.lines().map(|row| match row.split("\t").map(Excerpt::trim).collect::<Vec<_>>()[..] {
            [input, slash, output] if slash == "/" => Some((input, output)),
            [input, slash] if slash == "/" => Some((input, slash.slice(1..))),
            _ => None,
        });
    rows.collect::<Option<_>>().or_else(|| {
        let (inputs, output) = label.split_once("\n")?;
        let separator = if inputs.contains(" | ") { " | " } else { "|" };
        let exchanges = inputs.split(separator).map(|input| (input.trim(), output.trim()));
        (!inputs.contains('/') && !output.trim().contains('\n')).then(|| exchanges.collect())
    })
}

/// The name and output in a Moore node: `s0|1`, `{ s0 | 1 }`, `0 / a`, or the id above it.
pub(super) fn state_output<'a>(label: Excerpt<'a>, id: &str) -> Option<(Excerpt<'a>, Excerpt<'a>)> {
    let label = label.trim();
    let record = label.strip_prefix("{").and_then(|rest| rest.strip_suffix("}")).unwrap_or(label);
    let first_line = label.find(['\n', '\t']).map(|end| label.split_at(end));
    let below_id = first_line.filter(|(first, _)| first.trim() == id);
    let (name, output) = match (record.split_once("|"), split_label(label)) {
        (Some((name, _)), Some(split)) if name.contains('/') => split,
        (field, split) => field.or(split).or(below_id)?,
    };
    Some((name.trim(), output.trim()))
}

/// The probability that ends a label such as `in:0.8`, or is all of it.
pub(super) fn probability(label: &str) -> Option<&str> {
    let number = label.rsplit(':').next()?.trim_matches(is_blank);
    let is_decimal = number.starts_with(|char: char| char.is_ascii_digit());
    number.parse().is_ok_and(|value: f64| is_decimal && value <= 1.0).then_some(number)
}

fn unescape(value: &str) -> String {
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
        let name =
            tag.split_whitespace().next().unwrap_or("").trim_end_matches('/').to_ascii_lowercase();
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
    let text = html.replace(['\n', '\r', '\t'], " ");
    shown.push_str(&html_escape::decode_html_entities(&text).replace('\u{a0}', " "));
}
