//! What `check` found in a file, and the ways of writing it.

mod file;
mod finding;
pub(crate) mod github;
pub(crate) mod json;
mod paths;
mod place;
pub(crate) mod sarif;
mod snippet;
pub(crate) mod text;

pub(crate) use self::file::Report;
pub(crate) use self::finding::{Finding, Unread};
