//! Which texts can be edited, and how their names survive an edit.

use crate::fsm::reader::read;
use crate::fsm::write::write_declaration;
use crate::model::{Kind, Model};
use crate::options::ReadOptions;
use crate::span::{Span, TextEdit, apply_edits};
use crate::text::{line_at, line_ending, without_byte_order_mark};

pub(super) fn is_editable(model: &Model) -> bool {
    model.format.is_writable() && model.is_readable() && !model.renames_outputs()
}

/// Declares the states or the inputs if the edits take away the last mention of one.
pub(super) fn keeping_names(
    text: &str,
    model: &Model,
    mut edits: Vec<TextEdit>,
    [states, inputs]: [Vec<&str>; 2],
) -> Vec<TextEdit> {
    if !(model.declares(Kind::State) && model.declares(Kind::Input)) {
        let edited = read(&apply_edits(text, &edits), &ReadOptions::default());
        let mut declarations = String::new();
        for (kind, names) in [(Kind::State, states), (Kind::Input, inputs)] {
            if edited.names(kind).len() < names.len() {
                write_declaration(&mut declarations, kind, 0, names.into_iter(), line_ending(text));
            }
        }
        if !declarations.is_empty() {
            let first = model.written.first().map_or(0, |written| written.span.start());
            let line = without_byte_order_mark(text, line_at(text, first));
            edits.insert(0, TextEdit::new(Span::at(line.start()), declarations));
        }
    }
    edits.sort_by_key(|edit| edit.span);
    edits
}
