//! A window on the matrix of pair heights.

use homing_core::{Cancel, StateId, Verdict};
use homing_report::{Analysed, Failure, Snapshot};
use serde::Deserialize;
use serde_json::{Value, json};

use super::View;

const MAX_CELLS: usize = 65_536;

/// The parameters of `homing/pairs`. The window is cut to the matrix.
#[derive(Clone, Debug, Deserialize)]
pub struct PairsRequest {
    row: usize,
    column: usize,
    rows: usize,
    columns: usize,
}

/// `{states, rowNames, columnNames, maxHeight, cells}`
pub fn pairs(snapshot: &Snapshot, request: &PairsRequest, cancel: &Cancel) -> View {
    let Some(Analysed { model, analysis, .. }) = snapshot.analysed_or_limit()? else {
        return Ok(None);
    };
    let total = model.machine.state_count();
    let cut = |start: usize, length| {
        (start.min(total)..start.saturating_add(length).min(total)).map(StateId::new)
    };
    let (rows, columns) = (cut(request.row, request.rows), cut(request.column, request.columns));
    if rows.len().max(1).saturating_mul(columns.len().max(1)) > MAX_CELLS {
        return Err(Failure::refused(format!("a window has at most {MAX_CELLS} cells")));
    }
    let table = analysis.pair_table(cancel)?;
    let cell = |a, b| {
        let result = table.get(a, b);
        match result.verdict {
            Verdict::Homing => i64::from(result.height.unwrap_or(0)),
            Verdict::NotHoming => -1,
            Verdict::Undecided => -2,
        }
    };
    let cells: Value =
        rows.clone().flat_map(|a| columns.clone().map(move |b| cell(a, b))).collect();
    let name = |state| model.state_name(state);
    Ok(Some(json!({
        "states": total,
        "rowNames": rows.map(name).collect::<Value>(),
        "columnNames": columns.map(name).collect::<Value>(),
        "maxHeight": table.max_height(),
        "cells": cells,
    })))
}
