//! What only an editor needs, in byte offsets.
//!
//! A [`Document`] takes edits and makes the snapshots of `homing_report`. Each feature is a
//! function of one of their two stages: `Parsed` is enough to navigate and edit, and `Snapshot`
//! adds the analysis.

mod actions;
mod advice;
mod document;
pub mod editing;
mod hover;
mod inlay_hints;
mod lenses;
#[cfg(test)]
mod testing;
pub mod views;

pub use actions::{
    Action, ActionId, ActionKind, Change, actions, observe_states, repair_actions, resolve_action,
};
pub use advice::settings_advice;
pub use document::Document;
pub use hover::{Hover, hover};
pub use inlay_hints::{InlayHint, inlay_hints};
pub use lenses::{Click, Diagram, Lens, LensId, LensLabel, lenses, resolve_lens};
