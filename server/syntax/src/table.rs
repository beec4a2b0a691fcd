//! The rules that every table follows, whether it holds a machine or a log: how a row is cut into
//! cells, and what the titles of its columns mean.

mod cells;
mod columns;
pub(crate) mod titles;

pub use self::cells::{Cell, SEPARATORS, cells};
pub(crate) use self::cells::{closing_quote, take_row, unclosed_cell};
pub use self::columns::{Columns, MAX_TITLES};
pub use self::titles::Heading;
