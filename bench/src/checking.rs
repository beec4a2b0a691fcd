//! Whole runs of the command line: against the textbook algorithm, at scale, and on a given file.

use std::path::Path;

use anyhow::{Context, Result, ensure};

use crate::baseline;
use crate::family::Family;
use crate::process::{Homing, Measured, percentile, temporary_file};
use crate::table::{TURNS, table};

pub(crate) fn all_pairs(homing: &Homing) -> Result<()> {
    table(
        "| Family | Baseline | `pairs --summary` | Times as fast | Time at 5,000 states over time at 500 |",
    );
    for family in Family::OBSERVABLE {
        let rows = family.rows(5_000);
        let (large_file, small_file) = (temporary_file(&rows)?, temporary_file(&family.rows(500))?);
        let (mut baselines, mut larges, mut smalls) = (Vec::new(), Vec::new(), Vec::new());
        for _ in 0..TURNS {
            let expected = baseline::run(&rows);
            let large = homing.measure(&["pairs", "--summary"], &large_file, 5)?;
            let agrees = large.result["non_homing_pairs"] == expected.non_homing_pairs
                && large.result["max_pair_height"] == expected.max_pair_height;
            ensure!(agrees, "{family:?}: {} is not the baseline's answer", large.result);
            baselines.push(expected.seconds);
            larges.push(large.seconds);
            smalls.push(homing.measure(&["pairs", "--summary"], &small_file, 5)?.seconds);
        }
        let [baseline, large, small] =
            [baselines, larges, smalls].map(|mut seconds| percentile(&mut seconds, 0.5) * 1e3);
        let (name, speed, growth) = (family.name(), baseline / large, large / small);
        println!("| {name} | {baseline:.0} ms | {large:.1} ms | {speed:.1} | {growth:.0} |");
    }
    Ok(())
}

pub(crate) fn scale(homing: &Homing) -> Result<()> {
    table("| `check` on | States | Time | Peak memory | Verdict | Non-homing pairs |");
    for (family, states) in
        [(Family::Shuffle, 5_000), (Family::Sparse, 50_000), (Family::Deterministic, 1_000_000)]
    {
        let file = temporary_file(&family.rows(states))?;
        let Measured { seconds, megabytes, result } = homing.measure(&["check"], &file, 3)?;
        let verdict = result["verdict"].as_str().context("no verdict")?;
        let (name, pairs) = (family.name(), &result["non_homing_pairs"]);
        println!(
            "| {name} | {states} | {seconds:.2} s | {megabytes:.0} MB | {verdict} | {pairs} |"
        );
    }
    Ok(())
}

/// The size of a strategy in C, which is the longest of its languages.
pub(crate) fn programs(homing: &Homing) -> Result<()> {
    table("| States of dense | Program | Over 4 n² + 200 n | Bound on its inputs |");
    for states in [100, 500, 1_000, 5_000] {
        let file = temporary_file(&Family::Dense.rows(states))?;
        let program = homing.output(&["derive", "--strategy", "--format", "c"], &file)?;
        let claim = program.split_once("needs at most ").context("it states no bound")?.1;
        let (bytes, bound) = (program.len() as f64, claim.split(' ').next().unwrap_or_default());
        let share = bytes / f64::from(4 * states * states + 200 * states);
        println!("| {states} | {:.0} kB | {share:.2} | {bound} |", bytes / 1e3);
    }
    Ok(())
}

pub(crate) fn users_machine(homing: &Homing, file: &Path) -> Result<()> {
    table("| File | States | `check` | `derive` | Peak memory | Height | Lower bound |");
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
