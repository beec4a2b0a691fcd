//! What every format is read into: a machine, its names, and where they are written.

mod builder;
mod definition;
mod mentions;
mod names;
mod namespace;
mod options;
mod symbol;
mod test_block;

pub use self::builder::ModelBuilder;
pub(crate) use self::definition::MentionFinder;
pub use self::definition::{Model, WrittenTransition};
pub use self::names::Names;
pub(crate) use self::options::lines_with_options;
pub use self::options::{Hidden, ReadOptions, SILENT_OUTPUT};
pub use self::symbol::{Kind, Mention, Role, Symbol};
pub use self::test_block::*;
