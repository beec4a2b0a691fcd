//! State tables, as spreadsheets and textbooks have them.
//!
//! `records` cuts the text into cells, by the rules of `table`. Three readers then try to recognise
//! the table, each by its own evidence: `list` (a row per transition), `grid` (target and output in
//! one cell) and `split` (targets in the cells, outputs elsewhere). `read` takes the first that
//! does. A table that lacks outputs, or has guards, is a `chart`.

mod chart;
mod event_columns;
mod grid;
mod grid_layout;
mod list;
mod read;
mod records;
mod split;
mod split_layout;
mod state_marks;
#[cfg(test)]
mod tests;

pub(crate) use self::read::{is_csv, read};
