//! The whole pair matrix at a glance, and the way to its worst pairs.
//!
//! It looks at every pair once, so its cost is quadratic in the states, like that of the table.

use std::collections::BTreeMap;

use homing_core::StateId;
use homing_report::{Analysed, Failure};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::pairs::{MAX_CELLS, NOT_HOMING, UNDECIDED, cell};
use super::request::{Context, Request};

/// More examples than this, of each of what may be thousands of heights, would help nobody.
const MAX_EXAMPLES: usize = 100;

#[derive(Debug, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub(super) struct PairOverviewRequest {
    /// The most blocks along one side.
    max_blocks: usize,
    /// The most pairs to name in each class.
    max_pairs: usize,
}

#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub(super) struct PairOverview {
    /// The states along one side of a block. The last block may have fewer.
    block_size: usize,
    /// Each row of blocks. A block has the value of its worst cell.
    blocks: Vec<Vec<i64>>,
    /// The worst first: not homing, undecided, and then by falling height.
    classes: Vec<PairClass>,
}

/// The pairs whose cells have one value.
#[derive(Debug, Serialize, TS)]
struct PairClass {
    value: i64,
    count: u64,
    pairs: Vec<PlacedPair>,
}

#[derive(Debug, Serialize, TS)]
struct PlacedPair {
    states: [String; 2],
    row: usize,
    column: usize,
}

impl Request for PairOverviewRequest {
    const METHOD: &'static str = "homing/pairOverview";
    const ACTIVITY: &'static str = "Measuring every pair";
    type Response = PairOverview;

    fn answer(&self, context: Context<'_>) -> Result<Option<PairOverview>, Failure> {
        let Some(Analysed { model, analysis, .. }) = context.snapshot.analysed_or_limit()? else {
            return Ok(None);
        };
        let table = analysis.pair_table(context.cancel)?;
        let (total, most) = (model.machine.state_count(), self.max_pairs.min(MAX_EXAMPLES));
        let block_size = total.div_ceil(self.max_blocks.clamp(1, MAX_CELLS.isqrt())).max(1);
        let side = total.div_ceil(block_size);
        let mut blocks = vec![vec![0; side]; side];
        let mut classes: BTreeMap<i64, (u64, Vec<[StateId; 2]>)> = BTreeMap::new();
        for a in model.machine.states() {
            context.cancel.check()?;
            for b in (a.index() + 1..total).map(StateId::new) {
                let value = cell(table, a, b);
                let (row, column) = (a.index() / block_size, b.index() / block_size);
                if badness(value) > badness(blocks[row][column]) {
                    (blocks[row][column], blocks[column][row]) = (value, value);
                }
                let (count, examples) = classes.entry(value).or_default();
                *count += 1;
                if examples.len() < most {
                    examples.push([a, b]);
                }
            }
        }
        if let Some((_, examples)) = classes.get_mut(&NOT_HOMING) {
            // As in the diagnostics, causes come before their consequences.
            *examples = analysis.non_homing_pairs(most);
        }
        let placed = |pair: [StateId; 2]| PlacedPair {
            states: pair.map(|state| model.state_name(state).into()),
            row: pair[0].index(),
            column: pair[1].index(),
        };
        let classes = classes.into_iter().map(|(value, (count, examples))| PairClass {
            value,
            count,
            pairs: examples.into_iter().map(placed).collect(),
        });
        let mut classes: Vec<PairClass> = classes.collect();
        classes.sort_by_key(|class| -badness(class.value));
        Ok(Some(PairOverview { block_size, blocks, classes }))
    }
}

fn badness(value: i64) -> i64 {
    match value {
        NOT_HOMING => i64::MAX,
        UNDECIDED => i64::MAX - 1,
        height => height,
    }
}
