//! Finds which kind of table a text is, and hands it to that reader.

use super::grid_layout::{CellForm, Layout};
use super::list::{List, NEEDED};
use super::records::{Sheet, option_comment, sheets};
use super::split_layout::Split;
use super::{chart, event_columns, grid, split};
use crate::foreign::reader::Reader;
use crate::foreign::sketch::lone_event;
use crate::options::lines_with_options;
use crate::span::Excerpt;
use crate::table::titles::Heading;
use crate::{Format, Model, NotAMachine};

enum Table<'s, 'a> {
    List(List<'s, 'a>),
    Grid(Layout<'s, 'a>),
    Split(Split<'s, 'a>),
    /// A statechart with a column for each event. Many of its cells may be as a grid's are.
    Chart {
        table: Split<'s, 'a>,
        is_like_a_grid: bool,
    },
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
        Some(Table::Chart { table, is_like_a_grid }) => {
            return read_chart(reader, &table, is_like_a_grid);
        }
        None => {
            let reason = match List::find(&sheets, &[Heading::Source, Heading::Target]) {
                Some(_) => {
                    "this list of transitions has no inputs: no column is titled `Input` or `Event`"
                }
                None => "this is no state table: no cells lead to its own states",
            };
            return reader.refuse(text.start(), reason);
        }
    }
    Ok(reader.finish())
}

fn read_chart(
    mut reader: Reader,
    table: &Split,
    is_like_a_grid: bool,
) -> Result<Model, NotAMachine> {
    let header = table.targets[0].1.raw.span();
    if reader.builder.skips_documentation() && !is_like_a_grid {
        let reason =
            "few cells of this table have an action, if any, so it is read only on request";
        return Err(NotAMachine { span: header, reason: reason.into() });
    }
    let rows = event_columns::rows(&mut reader, table);
    let lone = rows.iter().find(|row| row.input.is_some() && row.output.is_none());
    if let Some(row) = lone.filter(|_| is_like_a_grid && rows.iter().all(|it| it.guard.is_none())) {
        reader.warn(row.span, lone_event());
    }
    Ok(chart::sketch(&mut reader, &rows, header, true).finish(reader))
}

fn recognise<'s, 'a>(sheets: &'s [Sheet<'a>]) -> Option<Table<'s, 'a>> {
    let grid = Layout::find(sheets, CellForm::Slash);
    // A grid's inputs may be called `input` and `next` too.
    let list = List::find(sheets, &NEEDED).filter(|list| grid.is_none() || list.has_bare_targets());
    let chart = |is_like_a_grid: bool| {
        let table = Split::find(sheets, true).filter(|it| !is_like_a_grid || it.is_flawless())?;
        Some(Table::Chart { table, is_like_a_grid })
    };
    // A grid with flaws stays one, and gets its errors, unless they are none in a chart.
    let grid_or_chart = |grid: Layout<'s, 'a>| {
        (!grid.is_flawless()).then(|| chart(true)).flatten().unwrap_or(Table::Grid(grid))
    };
    // So may the events of `State,on,off,next`, but then all of its cells are states.
    let has_event_columns = || {
        Split::find(sheets, false).is_some()
            || Split::find(sheets, true).is_some_and(|it| it.targets.len() > 2 && it.is_flawless())
    };
    (list.filter(|list| list.has_outputs() || !has_event_columns()).map(Table::List))
        .or_else(|| grid.map(grid_or_chart))
        .or_else(|| Split::find(sheets, false).map(Table::Split))
        .or_else(|| Layout::find(sheets, CellForm::Comma).map(Table::Grid))
        .or_else(|| chart(false))
}
