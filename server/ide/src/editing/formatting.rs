//! Formatting. Foreign formats keep their own layout.

use homing_syntax::{Model, TextEdit, fsm};

/// The edits that format the text: in order, and at most one a line.
pub fn format(text: &str, model: &Model) -> Vec<TextEdit> {
    if model.format.is_writable() { fsm::format(text, model) } else { Vec::new() }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editing::fixture::Fixture;

    #[test]
    fn only_lines_that_change_are_touched() {
        let fixture = Fixture::new("a--x/o->b\nlong -- x / o -> b\n");
        let edits = format(&fixture.text, &fixture.model);
        let drawn = fixture.draw(edits.into_iter().map(|edit| (edit.span, edit.text)));
        assert_eq!(drawn, "[a--x/o->b]a    -- x / o -> b\nlong -- x / o -> b\n");
    }
}
