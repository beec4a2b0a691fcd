//! Converts each of homing-ide's features to and from the protocol.

pub(crate) mod actions;
pub(crate) mod compare;
mod edits;
pub(crate) mod hover;
mod kinds;
pub(crate) mod lenses;
pub(crate) mod navigation;
pub(crate) mod runnables;
pub(crate) mod tokens;
pub(crate) mod views;
pub(crate) mod writing;
