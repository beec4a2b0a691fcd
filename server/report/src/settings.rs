//! What users can set. The command line's flags fill in the same fields.

use std::collections::BTreeMap;

use homing_core::Budget;
use homing_syntax::{Observed, ReadOptions, Severity, Variable};
use serde::Deserialize;

/// The `homing` section of an editor's settings. Unknown keys are ignored.
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Settings {
    /// The answer to undefined inputs, unless the text has an `otherwise`. Empty means none.
    pub otherwise: Option<String>,
    /// Globs of the actions or outputs that a tester cannot see.
    pub hide: Vec<String>,
    /// What a tester can see besides the actions. This and the next two are for one chart, so an
    /// editor has only the comments for them.
    #[serde(skip)]
    pub observe: Vec<Observed>,
    /// Globs of the conditions that a tester decides.
    #[serde(skip)]
    pub control: Vec<String>,
    /// The variables that the chart keeps.
    #[serde(skip)]
    pub variables: Vec<Variable>,
    /// Which diagram of a Markdown file is meant, from 1.
    #[serde(skip)]
    pub diagram: Option<usize>,
    /// Whether the user asked for this machine, so that it is never a guest.
    #[serde(skip)]
    pub is_asked_for: bool,
    /// Whether Markdown and statecharts with no action are passed by, as in a folder.
    #[serde(skip)]
    pub skips_documentation: bool,
    /// How much a search over sets of states may do.
    pub budget: Option<u64>,
    /// How diagnostics are shown.
    pub diagnostics: DiagnosticSettings,
    /// Whether steps show their possible states.
    pub inlay_hints: Switch,
    /// Whether the machine and its tests have lenses.
    pub code_lens: Switch,
    /// Whether an editor reads Markdown and statecharts with no action before the user asks.
    pub any_diagram: Switch,
}

/// How diagnostics are shown.
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct DiagnosticSettings {
    /// By code. It changes what is shown, never a verdict.
    pub severity: BTreeMap<String, Level>,
    /// Whether pairs are listed one by one even where undefined inputs explain many of them.
    pub all_pairs: bool,
}

/// A severity, or silence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
#[allow(missing_docs)]
pub enum Level {
    Error,
    Warning,
    #[serde(alias = "info")]
    Information,
    Hint,
    Off,
}

/// A feature that is on unless it is turned off.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(default)]
#[allow(missing_docs)]
pub struct Switch {
    pub enable: bool,
}

impl Default for Switch {
    fn default() -> Self {
        Switch { enable: true }
    }
}

impl Settings {
    pub fn search_budget(&self) -> Budget {
        self.budget.map_or_else(Budget::default, Budget)
    }

    pub fn read_options(&self, mentions: bool) -> ReadOptions {
        let waits_to_be_asked = !self.is_asked_for && !self.any_diagram.enable;
        let skip_documentation = self.skips_documentation || waits_to_be_asked;
        ReadOptions {
            otherwise: self.otherwise.clone().filter(|name| !name.is_empty()),
            hide: self.hide.clone(),
            observe: self.observe.clone(),
            control: self.control.clone(),
            variables: self.variables.clone(),
            diagram: self.diagram,
            skip_documentation,
            is_uninvited: !self.is_asked_for && !skip_documentation,
            stops_before_flattening: false,
            mentions,
        }
    }

    /// The severity to show for a code, or `None` if it is turned off.
    pub fn severity(&self, code: &str, default: Severity) -> Option<Severity> {
        match self.diagnostics.severity.get(code) {
            None => Some(default),
            Some(Level::Error) => Some(Severity::Error),
            Some(Level::Warning) => Some(Severity::Warning),
            Some(Level::Information) => Some(Severity::Information),
            Some(Level::Hint) => Some(Severity::Hint),
            Some(Level::Off) => None,
        }
    }
}
