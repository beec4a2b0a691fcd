//! The rules that every table follows, whether it holds a machine or a log: how a row is cut into
//! cells, and what the titles of its columns mean.

mod cells;
mod columns;
pub(crate) mod titles;

pub(crate) use self::cells::take_row;
pub use self::cells::{Cell, SEPARATORS, cells, closing_quote, unclosed_cell};
pub use self::columns::{Columns, MAX_TITLES};
pub use self::titles::Heading;
