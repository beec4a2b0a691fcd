//! Writes an option into a file as a comment, so that the editor and the command line agree on it.

use crate::format::Format;
use crate::model::Model;
use crate::options::{Observed, Pattern};
use crate::read::machine_blocks;
use crate::span::{Span, TextEdit};
use crate::text::{line_at, line_ending};

/// An option that a comment can carry.
#[derive(Clone, Copy, Debug)]
pub enum CommentOption<'a> {
    /// Let undefined inputs give this output.
    Otherwise(&'a str),
    /// Hide the output or action with exactly this name.
    Hide(&'a str),
    /// Let a tester see this.
    Observe(Observed),
    /// Let a tester decide the condition with exactly this text, or with none, every condition.
    Control(Option<&'a str>),
    /// Declare a variable, as in `n = 0`.
    Variable(&'a str),
}

/// The edit that adds the comment at the end of the machine that has a name at `offset`.
///
/// `None` if the format has no comments.
pub fn option_comment(
    text: &str,
    model: &Model,
    offset: usize,
    option: CommentOption,
) -> Option<TextEdit> {
    let (format, _) = code_at(text, model, offset)?;
    let (open, close) = format.comment_marks()?;
    let pattern_for = |name: &str| {
        Some(globset::escape(name).replace('\\', "\\\\")).filter(|it| Pattern::new(it).is_ok())
    };
    let (keyword, value) = match option {
        CommentOption::Otherwise(output) => ("otherwise", output.to_owned()),
        CommentOption::Hide(name) => ("hide", pattern_for(name)?),
        CommentOption::Observe(observed) => ("observe", observed.name().to_owned()),
        CommentOption::Control(Some(condition)) => ("control", pattern_for(condition)?),
        CommentOption::Control(None) => ("control", "*".to_owned()),
        CommentOption::Variable(declaration) => ("variable", declaration.to_owned()),
    };
    last_line(text, model, offset, &format!("{open} homing: {keyword} {}{close}", written(&value)))
}

/// The format and the place of the machine that has a name at `offset`.
fn code_at(text: &str, model: &Model, offset: usize) -> Option<(Format, Span)> {
    if !model.format.embeds_machines() {
        return Some((model.format, Span::new(0, text.len())));
    }
    let block = machine_blocks(text).find(|block| block.span.touches(offset))?;
    Some((block.format, block.pieces.first()?.cover(*block.pieces.last()?)))
}

/// The edit that adds a line at the end of the machine that has a name at `offset`.
pub fn last_line(text: &str, model: &Model, offset: usize, added: &str) -> Option<TextEdit> {
    let (_, code) = code_at(text, model, offset)?;
    let last = line_at(text, code.start() + text[code.range()].trim_end().len().saturating_sub(1));
    let line = &text[last.range()];
    // In Markdown this is what keeps the line inside its list or quote.
    let margin = if code.start() > 0 {
        &line[..line.len() - line.trim_start_matches([' ', '\t', '>']).len()]
    } else {
        ""
    };
    let end = line_ending(text);
    Some(if line[margin.len()..].starts_with("@end") {
        TextEdit::new(Span::at(last.start()), format!("{margin}{added}{end}"))
    } else {
        TextEdit::new(Span::at(last.end()), format!("{end}{margin}{added}"))
    })
}

/// The value as it is if that is safe in every format's comments, and else as a JSON string.
fn written(value: &str) -> String {
    let is_safe = |char: char| char.is_alphanumeric() || "_.*() -=<>".contains(char);
    if !value.is_empty()
        && value.chars().all(is_safe)
        && !value.contains("--")
        && value == value.trim()
    {
        return value.to_owned();
    }
    // XML forbids two dashes in a comment.
    serde_json::Value::from(value).to_string().replace("--", "\\u002d\\u002d")
}
