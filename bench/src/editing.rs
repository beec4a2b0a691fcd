//! The server under a stream of edits: its latency against the textbook algorithm, and its memory.

use anyhow::Result;
use fastrand::Rng;

use crate::baseline;
use crate::editor::Editor;
use crate::family::{Family, Row, text_of};
use crate::process::{Homing, percentile};
use crate::table::{TURNS, table};

const EDITS: usize = 1_000;

pub(crate) fn run(homing: &Homing) -> Result<()> {
    table(&[
        "Editing",
        "States",
        "Baseline",
        "Median",
        "95th percentile",
        "Baseline over 95th percentile",
    ]);
    let mut random = Rng::with_seed(2);
    for (family, states, turns) in
        [(Family::Twins, 1_000, 5 * TURNS), (Family::Sparse, 5_000, TURNS)]
    {
        let rows = family.rows(states);
        let mut editor = Editor::open(homing, "fsm", &text_of(&rows))?;
        let (mut baselines, mut latencies) = (Vec::new(), Vec::new());
        for _ in 0..turns {
            baselines.push(baseline::run(&rows).seconds);
            latencies.extend(edit_targets(&mut editor, &rows, states, EDITS / turns, &mut random)?);
        }
        let (baseline, median, slow) = (
            percentile(&mut baselines, 0.5),
            percentile(&mut latencies, 0.5),
            percentile(&mut latencies, 0.95),
        );
        println!(
            "| {} | {states} | {:.0} ms | {:.1} ms | {:.1} ms | {:.1} |",
            family.name(),
            baseline * 1e3,
            median * 1e3,
            slow * 1e3,
            baseline / slow
        );
    }

    table(&["While cerny at 5,000 states is analysed", "95th percentile"]);
    let rows = Family::Cerny.rows(5_000);
    let mut editor = Editor::open(homing, "fsm", &text_of(&rows))?;
    let mut samples = [Vec::new(), Vec::new(), Vec::new()];
    for edit in 0..20 {
        // Either target keeps the machine as hard as it was.
        let sent =
            editor.change(1, &text_of(&[[0, 1, 0, if edit % 2 == 0 { 4_999 } else { 1 }]]))?;
        samples[0].push(editor.ask("textDocument/hover")?);
        samples[1].push(editor.ask("textDocument/completion")?);
        samples[2].push((editor.await_diagnostics()? - sent).as_secs_f64());
    }
    for (name, samples) in ["Hover", "Completion", "Diagnostics"].iter().zip(&mut samples) {
        println!("| {name} | {:.1} ms |", percentile(samples, 0.95) * 1e3);
    }

    table(&["Edits to twins at 1,000 states", "Server's memory"]);
    let rows = Family::Twins.rows(1_000);
    let mut editor = Editor::open(homing, "fsm", &text_of(&rows))?;
    for (more, total) in [(1_000, 1_000), (9_000, 10_000)] {
        edit_targets(&mut editor, &rows, 1_000, more, &mut random)?;
        println!(
            "| {total} | {} |",
            editor.megabytes().map_or("unknown".into(), |megabytes| format!("{megabytes:.0} MB"))
        );
    }
    Ok(())
}

/// Sends a random transition elsewhere and then back, so that the machine stays of its family.
fn edit_targets(
    editor: &mut Editor,
    rows: &[Row],
    states: u32,
    edits: usize,
    random: &mut Rng,
) -> Result<Vec<f64>> {
    let mut latencies = Vec::new();
    while latencies.len() < edits {
        let line = random.usize(..rows.len());
        let [source, input, output, target] = rows[line];
        for target in [(target + random.u32(1..states)) % states, target] {
            let sent = editor.change(line, &text_of(&[[source, input, output, target]]))?;
            latencies.push((editor.await_diagnostics()? - sent).as_secs_f64());
        }
    }
    Ok(latencies)
}
