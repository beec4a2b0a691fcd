//! The server under a stream of edits: its latency against the textbook algorithm, and its memory.

use anyhow::Result;
use fastrand::Rng;

use crate::baseline;
use crate::editor::Editor;
use crate::family::{Family, text_of};
use crate::process::{Homing, percentile};
use crate::table::{TURNS, table};

/// How many transitions are sent elsewhere and back, which is two edits each.
const MOVES: usize = 500;

pub(crate) fn run(homing: &Homing) -> Result<()> {
    table(
        "| Editing | States | Baseline | Median | 95th percentile | Baseline over 95th percentile |",
    );
    let mut random = Rng::with_seed(2);
    for (family, states, turns) in
        [(Family::Twins, 1_000, 5 * TURNS), (Family::Sparse, 5_000, TURNS)]
    {
        let rows = family.rows(states);
        let text = text_of(&rows);
        let mut editor = Editor::open(homing, "fsm", &text)?;
        let (mut baselines, mut latencies) = (Vec::new(), Vec::new());
        for _ in 0..turns {
            baselines.push(baseline::run(&rows).seconds);
            latencies.extend(editor.move_targets(&text, MOVES / turns, &mut random)?);
        }
        let baseline = percentile(&mut baselines, 0.5) * 1e3;
        let [median, slow] = [0.5, 0.95].map(|share| percentile(&mut latencies, share) * 1e3);
        let (name, ratio) = (family.name(), baseline / slow);
        println!(
            "| {name} | {states} | {baseline:.0} ms | {median:.1} ms | {slow:.1} ms | {ratio:.1} |"
        );
    }

    table("| While cerny at 5,000 states is analysed | 95th percentile |");
    let rows = Family::Cerny.rows(5_000);
    let mut editor = Editor::open(homing, "fsm", &text_of(&rows))?;
    let (mut hovers, mut completions, mut diagnostics) = (Vec::new(), Vec::new(), Vec::new());
    for edit in 0..20 {
        // Either target keeps the machine as hard as it was.
        let sent =
            editor.change(1, &text_of(&[[0, 1, 0, if edit % 2 == 0 { 4_999 } else { 1 }]]))?;
        hovers.push(editor.ask("textDocument/hover")?);
        completions.push(editor.ask("textDocument/completion")?);
        diagnostics.push((editor.await_diagnostics()? - sent).as_secs_f64());
    }
    for (name, mut samples) in
        [("Hover", hovers), ("Completion", completions), ("Diagnostics", diagnostics)]
    {
        println!("| {name} | {:.1} ms |", percentile(&mut samples, 0.95) * 1e3);
    }

    table("| Edits to twins at 1,000 states | Server's memory |");
    let text = text_of(&Family::Twins.rows(1_000));
    let mut editor = Editor::open(homing, "fsm", &text)?;
    for (more, total) in [(1_000, 1_000), (9_000, 10_000)] {
        editor.move_targets(&text, more / 2, &mut random)?;
        let memory = editor.megabytes().map_or("unknown".into(), |it| format!("{it:.0} MB"));
        println!("| {total} | {memory} |");
    }
    Ok(())
}
