//! What every format is read into: a machine, its names, and where they are written.

mod builder;
mod definition;
mod mentions;
mod namespace;
mod patch;
mod symbol;
mod test_block;
#[cfg(test)]
mod tests;

pub use self::builder::ModelBuilder;
pub(crate) use self::definition::MentionFinder;
#[cfg(test)]
pub(crate) use self::definition::covers;
pub use self::definition::{Model, WrittenTransition};
pub(crate) use self::patch::{Changed, Patch};
pub use self::symbol::{Kind, Mention, Role, Symbol};
pub use self::test_block::*;
