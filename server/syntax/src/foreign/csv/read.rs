//! Finds which kind of table a text is, and hands it to that reader.

use super::grid_layout::{CellForm, Layout};
use super::list::{List, NEEDED};
use super::records::{Sheet, option_comment, sheets};
use super::split_layout::Split;
use super::{grid, split};
use crate::foreign::reader::Reader;
use crate::options::lines_with_options;
use crate::span::Excerpt;
use crate::table::titles::Heading;
use crate::{Format, Model, NotAMachine};

enum Table<'s, 'a> {
    List(List<'s, 'a>),
    Grid(Layout<'s, 'a>),
    Split(Split<'s, 'a>),
}

/// Whether the text is a table whose cells lead to its own states.
pub(crate) fn is_csv(sample: &str) -> bool {
    recognise(&sheets(Excerpt::whole(sample))).is_some()
}

pub(crate) fn read(mut reader: Reader, format: Format) -> Result<Model, NotAMachine> {
    let text = reader.whole();
    let sheets = sheets(text);
    for comment in lines_with_options(text).filter_map(option_comment) {
        reader.builder.comment(comment);
    }
    match recognise(&sheets) {
        Some(Table::List(list)) => return list.read(reader),
        Some(Table::Grid(layout)) => {
            grid::read(&mut reader, &layout, format == Format::CsvTransposed)
        }
        Some(Table::Split(table)) => split::read(&mut reader, &table),
        None => {
            let reason = match List::find(&sheets, &[Heading::Source, Heading::Target]) {
                Some(_) => {
                    "this list of transitions has no inputs: no column is titled `Input` or `Event`"
                }
                None => {
                    "this is no state table: no cells lead to its own states and give an output"
                }
            };
            return reader.refuse(text.start(), reason);
        }
    }
    Ok(reader.finish())
}

fn recognise<'s, 'a>(sheets: &'s [Sheet<'a>]) -> Option<Table<'s, 'a>> {
    let grid = Layout::find(sheets, CellForm::Slash);
    // A grid's inputs may be called `input` and `next` too.
    let list = List::find(sheets, &NEEDED).filter(|list| grid.is_none() || list.has_bare_targets());
    (list.map(Table::List))
        .or(grid.map(Table::Grid))
        .or_else(|| Split::find(sheets).map(Table::Split))
        .or_else(|| Layout::find(sheets, CellForm::Comma).map(Table::Grid))
}
