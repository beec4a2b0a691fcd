//! Names as the `.fsm` language writes them, for results that a script or a reader takes apart.

use homing_core::StateId;
use homing_syntax::{Model, fsm};
use unicode_width::UnicodeWidthStr;

/// `push / "no way"`
pub(crate) fn exchange(input: &str, output: &str) -> String {
    format!("{} / {}", fsm::quote(input), fsm::quote(output))
}

pub(crate) fn state_names<'a>(model: &'a Model, states: &[StateId]) -> Vec<&'a str> {
    states.iter().map(|&state| model.state_name(state)).collect()
}

/// `a, "b c"`
pub(crate) fn quoted_list(names: &[&str]) -> String {
    names.iter().map(|name| fsm::quote(name)).collect::<Vec<_>>().join(", ")
}

/// `{a, "b c"}`
pub(crate) fn state_set(model: &Model, states: &[StateId]) -> String {
    format!("{{{}}}", quoted_list(&state_names(model, states)))
}

/// The text, with spaces up to this many columns of a terminal. `{:width$}` counts characters.
pub(crate) fn padded(text: &str, width: usize) -> String {
    format!("{text}{}", " ".repeat(width.saturating_sub(text.width())))
}
