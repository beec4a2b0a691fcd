//! The rules for plain text that several formats share. They know nothing of machines.

mod brackets;
mod code_page;
mod encoding;
mod label;
mod lines;
mod nearest;
mod quoting;
mod show;
mod spelling;
mod typography;

pub(crate) use self::brackets::*;
pub use self::encoding::*;
pub(crate) use self::label::*;
pub use self::lines::*;
pub use self::nearest::*;
pub use self::quoting::*;
pub use self::show::*;
pub use self::spelling::*;
pub(crate) use self::typography::*;
