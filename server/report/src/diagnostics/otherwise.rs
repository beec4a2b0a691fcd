//! The fix that gives every undefined input an answer. Several codes offer it.

use homing_syntax::{Kind, Model, Span, TextEdit, line_at, line_ending};

use super::context::Context;
use super::fix::Fix;
use crate::names::unused_output;

pub(super) fn fixes(context: Context<'_>) -> Vec<Fix<'_>> {
    let (text, model) = (context.text(), context.model);
    if !model.format.is_writable() {
        return Vec::new();
    }
    let output = unused_output(model.names(Kind::Output));
    let title = format!("Add `otherwise {output}` for all undefined inputs");
    vec![Fix::new(title, || Some(add_otherwise(text, model))).shared()]
}

fn add_otherwise(text: &str, model: &Model) -> Vec<TextEdit> {
    let outputs = model.names(Kind::Output);
    let (output, line_end) = (unused_output(outputs), line_ending(text));
    let last_declared = outputs.len().checked_sub(1).filter(|_| model.declares(Kind::Output));
    let mut edits = Vec::from_iter(last_declared.map(|last| {
        let end = model.home(Kind::Output.symbol(last)).end();
        TextEdit::new(Span::at(end), format!(", {output}"))
    }));
    // With the headers, if the text begins with some.
    let first = model.written.first().map_or(text.len(), |written| written.span.start());
    let before = model.mentions_in(text, Span::new(0, first));
    let is_header = |span: &Span| {
        span.end() < first && model.tests.first().is_none_or(|it| span.end() < it.span.start())
    };
    let (offset, line) = match before.iter().map(|mention| mention.span).rfind(is_header) {
        Some(header) => {
            (line_at(text, header.end()).end(), format!("{line_end}otherwise {output}"))
        }
        None => (first, format!("otherwise {output}{line_end}{line_end}")),
    };
    edits.push(TextEdit::new(Span::at(offset), line));
    edits
}
