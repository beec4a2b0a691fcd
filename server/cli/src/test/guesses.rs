//! Shows the guesses in the reading of a file, since a wrong one fails a correct system.

use std::io::Write;

use homing_syntax::{Message, ProblemCode, Severity};

use crate::diagnostic::{Located, draw};
use crate::output::warn;
use crate::source::Source;

/// More would bury the failure itself.
const MAX_SHOWN: usize = 3;

pub(super) fn warn_of(source: &Source) {
    let guesses = (source.model().problems.iter())
        .filter(|it| it.code == ProblemCode::Interpretation && it.severity == Severity::Warning);
    let mut message = Message::from("the failure may come from how the file was read");
    match guesses.clone().count() {
        0 => return,
        count if count > MAX_SHOWN => {
            message = message.with_help(format!("`homing check` shows all {count} such places"));
        }
        _ => {}
    }
    warn(message);
    let shown = Located::of_problems(source.parsed.text(), guesses.take(MAX_SHOWN));
    let _ = anstream::stderr().write_all(draw(&source.name, &shown).as_bytes());
}
