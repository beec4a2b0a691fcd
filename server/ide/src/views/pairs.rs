//! A window on the matrix of pair heights.

use homing_core::{PairTable, StateId, Verdict};
use homing_report::{Analysed, Failure};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::request::{Context, Request};

pub(super) const MAX_CELLS: usize = 65_536;
pub(super) const NOT_HOMING: i64 = -1;
pub(super) const UNDECIDED: i64 = -2;

/// The window is cut to the matrix.
#[derive(Debug, Deserialize, TS)]
#[ts(rename = "PairWindow")]
pub(super) struct PairsRequest {
    row: usize,
    column: usize,
    rows: usize,
    columns: usize,
}

#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub(super) struct Pairs {
    states: usize,
    row_names: Vec<String>,
    column_names: Vec<String>,
    max_height: u32,
    /// Row by row: a height, 0 on the diagonal, -1 if not homing and -2 if undecided.
    cells: Vec<i64>,
}

impl Request for PairsRequest {
    const METHOD: &'static str = "homing/pairs";
    const ACTIVITY: &'static str = "Measuring every pair";
    type Response = Pairs;

    fn answer(&self, context: Context<'_>) -> Result<Option<Pairs>, Failure> {
        let Some(Analysed { model, analysis, .. }) = context.snapshot.analysed_or_limit()? else {
            return Ok(None);
        };
        let total = model.machine.state_count();
        let cut = |start: usize, length| {
            (start.min(total)..start.saturating_add(length).min(total)).map(StateId::new)
        };
        let (rows, columns) = (cut(self.row, self.rows), cut(self.column, self.columns));
        if rows.len().max(1).saturating_mul(columns.len().max(1)) > MAX_CELLS {
            return Err(Failure::refused(format!("a window has at most {MAX_CELLS} cells")));
        }
        let table = analysis.pair_table(context.cancel)?;
        let cells = rows.clone().flat_map(|a| columns.clone().map(move |b| cell(table, a, b)));
        let name = |state| model.state_name(state).into();
        Ok(Some(Pairs {
            states: total,
            cells: cells.collect(),
            row_names: rows.map(name).collect(),
            column_names: columns.map(name).collect(),
            max_height: table.max_height(),
        }))
    }
}

pub(super) fn cell(table: &PairTable, a: StateId, b: StateId) -> i64 {
    let result = table.get(a, b);
    match result.verdict {
        Verdict::Homing => i64::from(result.height.unwrap_or(0)),
        Verdict::NotHoming => NOT_HOMING,
        Verdict::Undecided => UNDECIDED,
    }
}
