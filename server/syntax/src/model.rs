//! What every format is read into: a machine, its names, and where they are written.

mod answers;
mod builder;
pub(crate) mod cubes;
mod definition;
mod input_classes;
mod likely_faults;
mod mentions;
mod namespace;
mod patch;
mod symbol;
mod test_block;
#[cfg(test)]
mod tests;

pub use self::builder::ModelBuilder;
pub(crate) use self::definition::MentionFinder;
pub use self::definition::{Model, WrittenTransition};
pub(crate) use self::input_classes::InputClasses;
pub use self::input_classes::telling_vectors;
pub(crate) use self::patch::{Changed, Patch};
pub use self::symbol::{Kind, Mention, Role, Symbol};
pub use self::test_block::*;
