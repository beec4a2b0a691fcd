//! Whole runs of the command line: against the textbook algorithm, at scale, and on a given file.

use std::path::Path;

use anyhow::{Context, Result, ensure};

use crate::baseline;
use crate::family::Family;
use crate::process::{Homing, percentile, temporary_file};
use crate::table::{TURNS, table};

pub(crate) fn all_pairs(homing: &Homing) -> Result<()> {
    table(&[
        "Family",
        "Baseline",
        "`pairs --summary`",
        "Times as fast",
        "Time at 5,000 states over time at 500",
    ]);
    for family in Family::OBSERVABLE {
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

pub(crate) fn scale(homing: &Homing) -> Result<()> {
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

pub(crate) fn users_machine(homing: &Homing, file: &Path) -> Result<()> {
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
