//! The list of codes, and their explanations, which are the sections of the manual's page.

use homing_syntax::{ProblemCode, Severity};

use super::{
    duplicate_transition, misspelt_name, non_homing_pair, not_homing, not_observable, undecided,
    undefined_input, unreachable_state, unreachable_step, unused_name,
};

const PAGE: &str = include_str!("../../../../docs/diagnostics.md");

/// The codes that the reader does not have.
const OWN: [Code; 11] = [
    non_homing_pair::CODE,
    non_homing_pair::COUNT_CODE,
    not_homing::CODE,
    undecided::CODE,
    undefined_input::CODE,
    not_observable::CODE,
    duplicate_transition::CODE,
    misspelt_name::CODE,
    unused_name::CODE,
    unreachable_state::CODE,
    unreachable_step::CODE,
];

#[derive(Clone, Copy)]
pub(super) struct Code {
    pub(super) name: &'static str,
    pub(super) severity: Severity,
    pub(super) unnecessary: bool,
}

impl Code {
    pub(super) const fn new(name: &'static str, severity: Severity) -> Self {
        Code { name, severity, unnecessary: false }
    }

    /// The same, for text that could go.
    pub(super) const fn faded(self) -> Self {
        Code { unnecessary: true, ..self }
    }
}

/// Every diagnostic code.
pub fn codes() -> impl Iterator<Item = &'static str> {
    ProblemCode::ALL.iter().map(|code| code.as_str()).chain(OWN.map(|code| code.name))
}

/// A code's section of the manual, in Markdown, without its heading.
pub fn explain(code: &str) -> Option<&'static str> {
    PAGE.split("\n## ").skip(1).find_map(|section| {
        let (heading, body) = section.split_once('\n')?;
        (heading.trim() == code).then(|| body.trim())
    })
}

/// The address of a code's section, given that of the page.
pub fn documentation_link(page: &str, code: &str) -> String {
    format!("{}#{code}", page.split('#').next().unwrap_or(page))
}
