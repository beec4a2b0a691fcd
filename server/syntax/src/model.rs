//! What every format is read into: a machine, its names, and where they are written.

mod builder;
mod definition;
mod mentions;
mod names;
mod namespace;
mod options;
mod patch;
mod symbol;
mod test_block;
#[cfg(test)]
mod tests;

pub use self::builder::ModelBuilder;
pub(crate) use self::definition::MentionFinder;
pub use self::definition::{Model, WrittenTransition};
pub use self::names::Names;
pub use self::options::{Hidden, ReadOptions, SILENT_OUTPUT};
pub(crate) use self::options::{OPTION_MARK, lines_with_options};
pub(crate) use self::patch::{Changed, Patch};
pub use self::symbol::{Kind, Mention, Role, Symbol};
pub use self::test_block::*;
