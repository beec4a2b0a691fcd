//! The rules for plain text that several formats share. They know nothing of machines.

pub(crate) mod brackets;
pub(crate) mod encoding;
pub(crate) mod label;
pub(crate) mod lines;
pub(crate) mod nearest;
pub(crate) mod quoting;
pub(crate) mod show;
pub(crate) mod typography;
