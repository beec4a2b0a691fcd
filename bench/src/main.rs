//! Measures the `homing` binary, and prints the tables of docs/performance.md.

mod baseline;
mod editor;
mod family;
mod process;

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use fastrand::Rng;

use crate::editor::Editor;
use crate::family::{Family, Row};
use crate::process::{Homing, percentile, temporary_file};

const USAGE: &str = "usage: cargo xtask bench [pairs] [editing] [scale] [--file MACHINE]";
/// The two sides of a ratio take turns, so that a change in the computer's speed touches both.
const TURNS: usize = 5;
const EDITS: usize = 1_000;

fn main() -> Result<()> {
    let mut arguments = std::env::args().skip(1);
    let homing = Homing { binary: arguments.next().context(USAGE)?.into() };
    let (mut sections, mut files) = (Vec::new(), Vec::new());
    while let Some(argument) = arguments.next() {
        match argument.as_str() {
            "pairs" | "editing" | "scale" => sections.push(argument),
            "--file" => files.push(arguments.next().context(USAGE)?),
            _ => bail!(USAGE),
        }
    }
    let is_wanted =
        |name: &str| sections.is_empty() || sections.iter().any(|section| section == name);
    // First, since on Linux a child's peak memory is never less than that of this process.
    files.iter().try_for_each(|file| users_machine(&homing, Path::new(file)))?;
    if is_wanted("scale") {
        scale(&homing)?;
    }
    if is_wanted("pairs") {
        all_pairs(&homing)?;
    }
    if is_wanted("editing") {
        editing(&homing)?;
    }
    Ok(())
}

fn table(columns: &[&str]) {
    println!("\n| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}

fn all_pairs(homing: &Homing) -> Result<()> {
    table(&[
        "Family",
        "Baseline",
        "`pairs --summary`",
        "Times as fast",
        "Time at 5,000 states over time at 500",
    ]);
    for family in Family::ALL {
        let rows = family.rows(5_000);
        let files = [temporary_file(&rows)?, temporary_file(&family.rows(500))?];
        let mut samples = [Vec::new(), Vec::new(), Vec::new()];
        for _ in 0..TURNS {
            let expected = baseline::run(&rows);
            let large = homing.measure(&["pairs", "--summary"], &files[0], 5)?;
            let small = homing.measure(&["pairs", "--summary"], &files[1], 5)?;
            let agrees = large.result["non_homing_pairs"] == expected.non_homing_pairs
                && large.result["max_pair_height"] == expected.max_pair_height;
            ensure!(agrees, "{family:?}: {} is not the baseline's answer", large.result);
            samples[0].push(expected.seconds);
            samples[1].push(large.seconds);
            samples[2].push(small.seconds);
        }
        let [baseline, large, small] = samples.map(|mut samples| percentile(&mut samples, 0.5));
        println!(
            "| {} | {:.0} ms | {:.1} ms | {:.1} | {:.0} |",
            family.name(),
            baseline * 1e3,
            large * 1e3,
            baseline / large,
            large / small
        );
    }
    Ok(())
}

fn scale(homing: &Homing) -> Result<()> {
    table(&["`check` on", "States", "Time", "Peak memory", "Verdict", "Non-homing pairs"]);
    for (family, states) in
        [(Family::Shuffle, 5_000), (Family::Sparse, 50_000), (Family::Deterministic, 1_000_000)]
    {
        let file = temporary_file(&family.rows(states))?;
        let check = homing.measure(&["check"], &file, 3)?;
        let verdict = check.result["verdict"].as_str().context("no verdict")?;
        println!(
            "| {} | {states} | {:.2} s | {:.0} MB | {verdict} | {} |",
            family.name(),
            check.seconds,
            check.megabytes,
            check.result["non_homing_pairs"]
        );
    }
    Ok(())
}

fn users_machine(homing: &Homing, file: &Path) -> Result<()> {
    table(&["File", "States", "`check`", "`derive`", "Peak memory", "Height", "Lower bound"]);
    let (check, derive) =
        (homing.measure(&["check"], file, 15)?, homing.measure(&["derive"], file, 15)?);
    let (name, test) = (file.file_name().unwrap_or_default().display(), &derive.result["test"]);
    let megabytes = check.megabytes.max(derive.megabytes);
    println!(
        "| {name} | {} | {:.3} s | {:.3} s | {megabytes:.0} MB | {} | {} |",
        check.result["states"], check.seconds, derive.seconds, test["height"], test["lower_bound"]
    );
    Ok(())
}

fn editing(homing: &Homing) -> Result<()> {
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
        let mut editor = Editor::open(homing, &rows)?;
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
    let mut editor = Editor::open(homing, &rows)?;
    let mut samples = [Vec::new(), Vec::new(), Vec::new()];
    for edit in 0..20 {
        // Either target keeps the machine as hard as it was.
        let sent = editor.change(1, [0, 1, 0, if edit % 2 == 0 { 4_999 } else { 1 }])?;
        samples[0].push(editor.ask("textDocument/hover")?);
        samples[1].push(editor.ask("textDocument/completion")?);
        samples[2].push((editor.await_diagnostics()? - sent).as_secs_f64());
    }
    for (name, samples) in ["Hover", "Completion", "Diagnostics"].iter().zip(&mut samples) {
        println!("| {name} | {:.1} ms |", percentile(samples, 0.95) * 1e3);
    }

    table(&["Edits to twins at 1,000 states", "Server's memory"]);
    let rows = Family::Twins.rows(1_000);
    let mut editor = Editor::open(homing, &rows)?;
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
            let sent = editor.change(line, [source, input, output, target])?;
            latencies.push((editor.await_diagnostics()? - sent).as_secs_f64());
        }
    }
    Ok(latencies)
}
