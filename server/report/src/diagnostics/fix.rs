//! Quick fixes. Listing them is cheap, since a fix makes its edits only when it is chosen.

use homing_syntax::TextEdit;

/// One way to mend a diagnostic.
pub struct Fix<'a> {
    /// What it does, for a menu.
    pub title: String,
    /// Whether it is plainly the right fix.
    pub preferred: bool,
    /// Whether every fix with this title makes the same edits, so that a menu lists it once.
    pub shared: bool,
    make_edits: Box<dyn FnOnce() -> Option<Vec<TextEdit>> + 'a>,
}

impl<'a> Fix<'a> {
    pub(super) fn new(
        title: impl Into<String>,
        make_edits: impl FnOnce() -> Option<Vec<TextEdit>> + 'a,
    ) -> Self {
        let make_edits = Box::new(make_edits);
        Fix { title: title.into(), preferred: false, shared: false, make_edits }
    }

    pub(super) fn preferred(self, preferred: bool) -> Self {
        Fix { preferred, ..self }
    }

    pub(super) fn shared(self) -> Self {
        Fix { shared: true, ..self }
    }

    /// The edits, which do not overlap. `None` if the text cannot say the change.
    pub fn edits(self) -> Option<Vec<TextEdit>> {
        (self.make_edits)()
    }
}
