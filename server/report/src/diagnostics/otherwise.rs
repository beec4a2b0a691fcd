//! The fix that gives every undefined input an answer. Several codes offer it.

use homing_syntax::{
    CommentOption, Kind, Model, Span, TextEdit, line_at, line_ending, option_comment,
};

use super::context::Context;
use super::fix::Fix;
use crate::names::unused_output;

pub(super) fn fixes(context: Context<'_>) -> Vec<Fix<'_>> {
    let (text, model) = (context.text(), context.model);
    let output = unused_output(model.names(Kind::Output));
    if model.statechart.is_some() {
        // Where a range ends, the real system goes on, so no answer can be assumed.
        return Vec::new();
    } else if !model.format.is_writable() {
        let title =
            format!("Add the comment `homing: otherwise {output}` for all undefined inputs");
        let option = CommentOption::Otherwise(&output);
        let edit = option_comment(text, model, context.machine_span().start(), option);
        return edit
            .map(|edit| Fix::new(title, || Some(vec![edit])).shared())
            .into_iter()
            .collect();
    }
    let title = format!("Add `otherwise {output}` for all undefined inputs");
    vec![Fix::new(title, || Some(add_otherwise(text, model))).shared()]
}

fn add_otherwise(text: &str, model: &Model) -> Vec<TextEdit> {
    let outputs = model.names(Kind::Output);
    let (output, line_end) = (unused_output(outputs), line_ending(text));
    // Once outputs are declared, the new one must be too.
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

#[cfg(test)]
mod tests {
    #[test]
    fn another_format_gets_a_comment_that_is_read_back() {
        let read = |text: &str| crate::testing::snapshot_with("a.dot", text, serde_json::json!({}));
        let text = "digraph {\n  a -> b [label=\"x / 0\"]\n}\n";
        let before = read(text);
        let gap = before.diagnostics().iter().position(|it| it.code == "undefined-input").unwrap();
        let edited =
            homing_syntax::apply_edits(text, &before.fixes(gap).remove(0).edits().unwrap());
        assert_eq!(edited, format!("{text}// homing: otherwise ignored\n"));
        assert!(read(&edited).parsed().model().unwrap().machine.is_complete());
    }
}
