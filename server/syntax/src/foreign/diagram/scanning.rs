//! What the two notations' scanners share: their result, and the lines that only affect the
//! drawing.

use std::borrow::Cow;

use super::description::is_entry_or_exit_action;
use crate::format::Format;
use crate::model::ModelBuilder;
use crate::problem::Problem;
use crate::span::{Excerpt, Span, is_blank};
use crate::text::{is_among, is_quote, is_typographic};

/// The first words of lines that only affect the drawing, if more follows.
const DECORATIONS: &str = "direction classdef class style click hide show scale title header footer \
                           caption skinparam skin remove restore mainframe sprite url minwidth page";
/// Whole lines of PlantUML that do, without their spaces.
const SETTINGS: [&str; 5] =
    ["lefttorightdirection", "toptobottomdirection", "allowmixing", "allow_mixing", "rotate"];

/// The statements of a diagram, as text.
#[derive(Default)]
pub(super) struct Scanned<'a> {
    pub(super) header: Span,
    pub(super) lines: Vec<Line<'a>>,
    /// The names of notes. An arrow to a note is no transition.
    pub(super) notes: Vec<Excerpt<'a>>,
    /// The lines that bring in other files.
    pub(super) includes: Vec<Excerpt<'a>>,
    /// Whether a line belongs to another kind of diagram, though it was skipped.
    pub(super) has_foreign_lines: bool,
}

/// A statement's text. It is a copy only if it was joined from several lines.
pub(super) struct Line<'a> {
    pub(super) text: Cow<'a, str>,
    pub(super) span: Span,
}

impl Line<'_> {
    pub(super) fn excerpt(&self) -> Excerpt<'_> {
        match &self.text {
            Cow::Borrowed(text) => Excerpt::at(text, self.span.start()),
            Cow::Owned(text) => Excerpt::decoded(text, self.span),
        }
    }
}

impl<'a> From<Excerpt<'a>> for Line<'a> {
    fn from(excerpt: Excerpt<'a>) -> Self {
        Line { text: excerpt.as_str().into(), span: excerpt.span() }
    }
}

/// How far something that only affects the drawing goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Extent {
    Line,
    /// Up to the line that is this, in any case and with or without its space.
    UpTo(&'static str),
    /// Up to the brace that matches the one on this line.
    Braces,
}

/// Whether the line only affects the drawing. A state may have a keyword's name, as in
/// `left --> a`.
pub(super) fn decoration(line: Excerpt, format: Format) -> Option<Extent> {
    let is_plantuml = format == Format::Plantuml;
    let (word, rest) =
        line.split_at(line.find(|char: char| !char.is_ascii_alphabetic()).unwrap_or(line.len()));
    let (word, is_apart, rest) =
        (word.to_ascii_lowercase(), rest.is_empty() || rest.starts_with(is_blank), rest.trim());
    let block =
        if line.contains('{') && !line.contains('}') { Extent::Braces } else { Extent::Line };
    // The first word is part of a longer name, or an arrow or a description follows it.
    let is_about_a_state = !is_apart
        || rest.starts_with("x-")
        || rest
            .starts_with(|char| "-=:>".contains(char) || is_typographic(char) && !is_quote(char))
        || rest.starts_with("<-");
    let is_one_of =
        |words: &[&str]| rest.words().all(|it| words.contains(&&*it.to_ascii_lowercase()));
    Some(match word.as_str() {
        "" if compact(line.first_word().0.as_str()).starts_with("<style>") => {
            if line.ends_with("</style>") { Extent::Line } else { Extent::UpTo("</style>") }
        }
        "acctitle" | "accdescr" if rest.starts_with(':') => Extent::Line,
        "accdescr" if rest.starts_with('{') => block,
        "title" if line.starts_with("title:") && !rest.contains('/') => Extent::Line,
        _ if is_plantuml && !line.contains('>') && SETTINGS.contains(&&*compact(&line)) => {
            Extent::Line
        }
        // The arms above are decorations although they look like that. Those below must not.
        _ if is_about_a_state => return None,
        "left" | "right" | "center" if is_plantuml => {
            let is_margin =
                ["header", "footer"].contains(&&*rest.first_word().0.to_ascii_lowercase());
            return if is_margin { decoration(rest, format) } else { None };
        }
        "title" if is_plantuml && rest.is_empty() => Extent::UpTo("end title"),
        "header" if is_plantuml && rest.is_empty() => Extent::UpTo("end header"),
        "footer" if is_plantuml && rest.is_empty() => Extent::UpTo("end footer"),
        "caption" if is_plantuml && rest.is_empty() => Extent::UpTo("end caption"),
        "legend" if is_plantuml && is_one_of(&["top", "bottom", "left", "right", "center"]) => {
            Extent::UpTo("end legend")
        }
        // Any other word on its own is a state.
        _ if rest.is_empty() => return None,
        "note" if rest.starts_with('"') || has_note_text(&rest) => Extent::Line,
        "note" if rest.ends_with('{') => Extent::Braces,
        "note" => Extent::UpTo("end note"),
        "legend" | "set" if is_plantuml => Extent::Line,
        "skinparam" | "sprite" | "json" => block,
        "class" if is_plantuml => block,
        word if is_among(word, DECORATIONS) => Extent::Line,
        _ => return None,
    })
}

/// A colon starts a note's text, unless it is in a colour such as `#pink;line:red`.
fn has_note_text(rest: &str) -> bool {
    rest.split(is_blank)
        .any(|word| word.contains(':') && (!word.starts_with('#') || word.ends_with(':')))
}

/// Skips the lines of a block that `opening` starts. Reports one that never ends, and a note that
/// has actions.
pub(super) fn skip<'a>(
    extent: Extent,
    opening: Excerpt<'a>,
    lines: &mut impl Iterator<Item = Excerpt<'a>>,
    builder: &mut ModelBuilder,
) {
    let is_note = opening.first_word().0.eq_ignore_ascii_case("note");
    let mut action = opening.split_once(":").map(|(_, text)| text.trim());
    action = action.filter(|&text| is_note && is_entry_or_exit_action(text));
    let mut lines = lines.inspect(|&line| {
        action = action.or_else(|| (is_note && is_entry_or_exit_action(line)).then_some(line));
    });
    if let Some(end) = missing_end(extent, &mut lines) {
        builder.problem(unclosed(opening.span(), end));
    }
    if let Some(action) = action {
        let help = "for an action of the state, write `State : entry / action`";
        builder.problem(
            Problem::doubt(action.span(), "a note is not read, so this is no action")
                .with_help(help),
        );
    }
}

/// Takes lines up to the block's end. If they run out first, it gives the end that it looked for.
fn missing_end<'a>(
    extent: Extent,
    lines: &mut impl Iterator<Item = Excerpt<'a>>,
) -> Option<&'static str> {
    let mut depth = 1usize;
    let (end, is_closed) = match extent {
        Extent::Line => return None,
        Extent::UpTo(end) if end.starts_with('<') => {
            (end, lines.any(|line| compact(&line).ends_with(end)))
        }
        Extent::UpTo(end) => (end, lines.any(|line| compact(&line) == compact(end))),
        Extent::Braces => {
            let closes = |line: Excerpt| {
                depth =
                    (depth + line.matches('{').count()).saturating_sub(line.matches('}').count());
                depth == 0
            };
            ("}", lines.any(closes))
        }
    };
    (!is_closed).then_some(end)
}

pub(super) fn unclosed(opening: Span, end: &str) -> Problem {
    Problem::syntax(opening, format!("expected `{end}` to close this"))
}

/// The text in lower case and without spaces.
fn compact(text: &str) -> String {
    text.replace(is_blank, "").to_ascii_lowercase()
}
