//! Cuts a Mermaid state diagram into statements, where Mermaid's own lexer does.

use super::scanning::{Scanned, decoration, skip, unclosed};
use super::shown::ends_in_entity;
use super::statement::{Statement, TERMINAL, parse};
use crate::format::Format;
use crate::model::ModelBuilder;
use crate::problem::Problem;
use crate::span::{Excerpt, is_blank};
use crate::text::is_among;

/// How much of the text after a `;` is looked at to tell whether it is a statement.
const MAX_LOOKAHEAD_BYTES: usize = 400;

/// The first line that is no comment, directive, front matter or code fence.
pub(super) fn first_line(text: Excerpt<'_>) -> Option<Excerpt<'_>> {
    let mut lines = text.lines();
    let mut has_front_matter = false;
    loop {
        let line = lines.next()?;
        if line == "---" && !std::mem::replace(&mut has_front_matter, true) {
            lines.find(|line| *line == "---")?;
        } else if line.starts_with("%%{") {
            let rest = after_directive(line, &mut lines)?;
            if !rest.is_empty() {
                return Some(rest);
            }
        } else if !["%%", "'", "```"].iter().any(|mark| line.starts_with(mark)) {
            return Some(line);
        }
    }
}

/// The keyword that starts a state diagram, if the line starts with it.
pub(super) fn header(line: Excerpt<'_>) -> Option<Excerpt<'_>> {
    let word =
        line.slice(..line.find(|char| is_blank(char) || ";%".contains(char)).unwrap_or(line.len()));
    is_among(&word.to_ascii_lowercase(), "statediagram statediagram-v2").then_some(word)
}

/// `None` if the text is no state diagram, not even one with a wrong or missing first line.
pub(super) fn scan<'a>(text: Excerpt<'a>, builder: &mut ModelBuilder) -> Option<Scanned<'a>> {
    let first = first_line(text);
    let Some(header) = first.and_then(header) else {
        let is_sign = |line: Excerpt| {
            line.to_ascii_lowercase().starts_with("statediagram") && !line.contains("--")
                || line.starts_with(TERMINAL) && line.contains("-->")
        };
        text.lines().find(|&line| is_sign(line))?;
        let span = first.unwrap_or(text.start()).span();
        builder.problem(Problem::syntax(span, "expected `stateDiagram-v2` to start the diagram"));
        return Some(Scanned { header: span, ..Scanned::default() });
    };
    let (before, body) = (text.slice(..header.span().start()), text.slice(header.span().end()..));
    before.lines().filter_map(|line| line.strip_prefix("%%")).for_each(|it| builder.comment(it));

    let mut scanned = Scanned { header: header.span(), ..Scanned::default() };
    let mut lines = body.lines();
    while let Some(mut rest) = lines.next() {
        while !rest.is_empty() && !rest.starts_with("```") {
            if rest.starts_with("%%{") {
                let Some(after) = after_directive(rest, &mut lines) else {
                    builder.problem(unclosed(rest.span(), "}%%"));
                    break;
                };
                rest = after;
            } else if let Some(comment) = rest.strip_prefix("%%").or_else(|| rest.strip_prefix("#"))
            {
                builder.comment(comment);
                break;
            } else if let Some(extent) = decoration(start_of(rest), Format::Mermaid) {
                skip(extent, rest, &mut lines, builder);
                break;
            } else {
                let (statement, after) = rest.split_at(statement_length(rest, builder));
                if names_a_direction(&statement) {
                    let message =
                        "this is read, but Mermaid takes the whole line for a `direction`";
                    builder.problem(Problem::doubt(statement.span(), message));
                }
                let statement = Some(statement.trim()).filter(|it| !it.is_empty());
                scanned.lines.extend(statement.map(Into::into));
                rest = after.trim_start_matches(|char| is_blank(char) || char == ';');
            }
        }
    }
    Some(scanned)
}

/// What follows the `}%%` that ends a directive, on its first line or a later one.
fn after_directive<'a>(
    first: Excerpt<'a>,
    later: impl Iterator<Item = Excerpt<'a>>,
) -> Option<Excerpt<'a>> {
    [first].into_iter().chain(later).find_map(|line| Some(line.split_once("}%%")?.1.trim()))
}

fn names_a_direction(statement: &str) -> bool {
    let mut afters = statement.split("direction ").skip(1);
    afters.any(|after| ["TB", "BT", "RL", "LR"].iter().any(|way| after.starts_with(way)))
}

/// Enough of the text to tell what it starts with, so that one line of many statements is linear.
fn start_of(text: Excerpt<'_>) -> Excerpt<'_> {
    text.slice(..text.floor_char_boundary(MAX_LOOKAHEAD_BYTES))
}

/// A statement ends at a `;`, a brace or a comment. In a label only the `;` counts.
fn statement_length(text: Excerpt, builder: &mut ModelBuilder) -> usize {
    let mut is_quoted = false;
    for (at, char) in text.char_indices() {
        let (before, after) = (&text[..at], &text[at..]);
        match char {
            '"' => is_quoted = !is_quoted,
            _ if is_quoted => {}
            '{' => return at + 1,
            '}' => return at.max(1),
            ';' => return at,
            '%' if after.starts_with("%%") => return at,
            '#' if before.ends_with(is_blank) => return at,
            ':' if !after.starts_with(":::") && !before.ends_with(':') => {
                return at + label_length(text.slice(at..), builder);
            }
            _ => {}
        }
    }
    text.len()
}

/// Mermaid ends a label at any `;`, and draws the words after it as states. That is never meant, so
/// here the label goes on unless a statement follows.
fn label_length(text: Excerpt, builder: &mut ModelBuilder) -> usize {
    let (mut length, mut strays) = (text.len(), Vec::new());
    for (at, _) in text.match_indices(';').filter(|&(at, _)| !ends_in_entity(&text[..at])) {
        if starts_statement(start_of(text.slice(at + 1..)).trim()) {
            length = at;
            break;
        }
        strays.push(text.slice(at..=at).span());
    }
    if let Some(&first) = strays.first() {
        let message = "this `;` is read as part of the label, but Mermaid ends the label here";
        let edits = strays.iter().map(|&span| (span, "#59;"));
        builder.problem(Problem::doubt(first, message).with_fix("Write `;` as `#59;`", edits));
    }
    if let Some((_, comment)) = text.slice(..length).split_once(" %%") {
        let message = "this is read as part of the label, as Mermaid reads it";
        let help = "put a comment on a line of its own";
        builder.problem(Problem::doubt(comment.span(), message).with_help(help));
    }
    length
}

fn starts_statement(text: Excerpt) -> bool {
    let is_statement =
        || match parse(text.slice(..text.find([';', '{']).unwrap_or(text.len())).trim()) {
            Some(Statement::Arrow { .. }) => text.contains("-->"),
            Some(Statement::State(state)) => state.has_keyword || state.description.is_some(),
            _ => false,
        };
    text.is_empty() || text.starts_with(['}', ';']) || text.starts_with("%%") || is_statement()
}
