//! The standard layout of transitions, shared by the formatter and the writers.

use std::borrow::Cow;

use unicode_width::UnicodeWidthStr;

/// A wider cell is not aligned with, so that one long list does not push a whole block apart.
const WIDEST_ALIGNED: usize = 40;

pub(super) const INDENT: &str = "  ";

/// The text of a transition's four places.
pub(super) struct Row<'a> {
    pub(super) cells: [Cow<'a, str>; 4],
    pub(super) ends_test: bool,
}

/// The widths of the first three columns of a block.
#[derive(Clone, Copy, Default)]
pub(super) struct Columns(pub(super) [usize; 3]);

impl Columns {
    pub(super) fn fitting<'a>(rows: impl IntoIterator<Item = &'a Row<'a>>) -> Self {
        let mut columns = Columns::default();
        for row in rows {
            for (column, cell) in columns.0.iter_mut().zip(&row.cells) {
                let width = cell.width();
                if width <= WIDEST_ALIGNED {
                    *column = width.max(*column);
                }
            }
        }
        columns
    }

    pub(super) fn write(self, row: &Row, text: &mut String) {
        let signs = [" -- ", " / ", if row.ends_test { " => " } else { " -> " }];
        for ((cell, width), sign) in row.cells.iter().zip(self.0).zip(signs) {
            push_padded(text, cell, width);
            text.push_str(sign);
        }
        text.push_str(&row.cells[3]);
    }
}

pub(super) fn push_padded(text: &mut String, cell: &str, width: usize) {
    text.push_str(cell);
    text.extend(std::iter::repeat_n(' ', width.saturating_sub(cell.width())));
}
