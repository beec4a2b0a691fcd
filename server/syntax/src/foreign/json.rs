//! JSON with a list of transitions, as the University of Bremen's tools and people write it.

mod read;
#[cfg(test)]
mod tests;
mod value;
mod write;

pub(crate) use self::read::{is_json, read};
pub use self::write::write_json;
