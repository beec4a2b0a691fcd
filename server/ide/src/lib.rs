//! Diagnostics and editor features, in byte offsets.
//!
//! A [`Document`] takes edits and makes immutable snapshots in two stages: [`Parsed`], which is
//! enough to navigate and edit, and [`Snapshot`], which adds the analysis. Each feature is a
//! function of one of them. The command line makes the same snapshots with [`Snapshot::once`].

mod actions;
mod derivation;
mod diagnostics;
mod document;
pub mod editing;
mod failure;
mod findings;
mod hover;
mod inlay_hints;
pub mod json;
mod lenses;
mod markup;
mod names;
mod parsed;
mod places;
mod repair;
mod settings;
mod snapshot;
mod summary;
#[cfg(test)]
mod testing;
pub mod views;
mod words;

pub use actions::{Action, ActionId, ActionKind, Change, actions, repair_actions, resolve_action};
pub use derivation::{GoalRequest, find_name, test_length, why_no_test};
pub use diagnostics::{Diagnostic, PairData, Related, codes, documentation_link, explain};
pub use document::Document;
pub use failure::{Cancelled, Failure};
pub use homing_syntax::Severity;
pub use hover::{Hover, hover};
pub use inlay_hints::{InlayHint, inlay_hints};
pub use lenses::{Diagram, Lens, LensId, LensLabel, lenses, resolve_lens};
pub use markup::Markup;
pub use parsed::Parsed;
pub use repair::{Repair, repairs};
pub use settings::{DiagnosticSettings, Level, Settings, Switch};
pub use snapshot::Snapshot;
pub use summary::{FileVerdict, Outcome, Summary};
