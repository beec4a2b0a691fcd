//! Converts each of homing-ide's features to and from the protocol.

pub(crate) mod actions;
mod category;
mod edits;
pub(crate) mod hover;
pub(crate) mod lenses;
pub(crate) mod navigation;
pub(crate) mod tokens;
pub(crate) mod views;
pub(crate) mod writing;
