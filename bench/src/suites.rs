//! The size of complete suites, against the textbook's HSI method or a table of other tools' sizes.

mod harmonized;
mod machine;
mod single_faults;

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use serde_json::Value;

use self::machine::Table;
use crate::family::Row;
use crate::process::{Homing, temporary_file};
use crate::table::table;

/// The largest suite that is also held against every single fault, which takes reading it whole.
const MAX_CHECKED_SIZE: u64 = 10_000_000;

pub(crate) fn generated(homing: &Homing) -> Result<()> {
    table(&[
        "Suite for",
        "States",
        "Inputs",
        "Extra",
        "Size",
        "Over HSI's size",
        "Time over HSI's",
    ]);
    for (name, closing) in [("random", 0.0), ("protocol", 0.3)] {
        for (states, inputs, extra) in
            [(30, 5, 0), (30, 5, 1), (30, 5, 2), (300, 10, 0), (300, 10, 1)]
        {
            let file = temporary_file(&rows(states, inputs, closing))?;
            let machine = Table::read(homing, &file)?;
            let start = Instant::now();
            let textbook = harmonized::suite_size(&machine, extra);
            let textbook_seconds = start.elapsed().as_secs_f64();
            let (size, seconds) =
                measure(homing, &file, &machine, &["--extra", &extra.to_string()])?;
            let (size_ratio, time_ratio) =
                (size as f64 / textbook as f64, seconds / textbook_seconds);
            println!(
                "| {name} | {states} | {inputs} | {extra} | {size} | {size_ratio:.2} | {time_ratio:.1} |"
            );
        }
    }
    Ok(())
}

/// Input 0 leads through all states. Any other closes the connection with the chance `closing`: it
/// leads to the last state, which then is a dead end.
fn rows(states: u32, inputs: u32, closing: f64) -> Vec<Row> {
    let (mut random, closed) = (Rng::with_seed(1), states - 1);
    let cells = (0..states).flat_map(|state| (0..inputs).map(move |input| (state, input)));
    let row = |(state, input)| {
        if closing > 0.0 && state == closed || input > 0 && random.f64() < closing {
            return [state, input, 0, closed];
        }
        let target = if input == 0 { (state + 1) % states } else { random.u32(..states) };
        [state, input, random.u32(..3), target]
    };
    cells.map(row).collect()
}

/// The file has tab-separated columns `file`, `size_0`, `size_1` and `checking_sequence`, with `-`
/// for no figure. A machine's path starts at the file's folder.
pub(crate) fn listed(homing: &Homing, sizes: &Path) -> Result<()> {
    let text = std::fs::read_to_string(sizes).with_context(|| format!("{}", sizes.display()))?;
    let mut rows = text.lines().map(|line| line.split('\t').collect::<Vec<_>>());
    let header = rows.next().context("the table is empty")?;
    let jobs: [(&str, &[&str]); 3] =
        [("size_0", &[]), ("size_1", &["--extra", "1"]), ("checking_sequence", &["--no-reset"])];
    let mut ratios = [Vec::new(), Vec::new(), Vec::new()];
    table(&["File", "Job", "Size", "Over the listed size", "Time"]);
    for row in rows {
        let cell =
            |name| header.iter().position(|&column| column == name).and_then(|at| row.get(at));
        let file = sizes.with_file_name(cell("file").context("a row has no file")?);
        let machine = Table::read(homing, &file)?;
        for ((job, options), ratios) in jobs.iter().zip(&mut ratios) {
            let Some(listed) = cell(job).and_then(|cell| cell.parse::<f64>().ok()) else {
                continue;
            };
            let (size, seconds) = measure(homing, &file, &machine, options)?;
            let (name, ratio) =
                (file.file_name().unwrap_or_default().display(), size as f64 / listed);
            println!("| {name} | {job} | {size} | {ratio:.3} | {seconds:.2} s |");
            ratios.push(ratio);
        }
    }
    table(&["Job", "Machines", "Geometric mean", "Worst"]);
    for ((job, _), ratios) in jobs.iter().zip(ratios).filter(|job| !job.1.is_empty()) {
        let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
        let worst = ratios.iter().copied().fold(0.0, f64::max);
        println!("| {job} | {} | {mean:.3} | {worst:.3} |", ratios.len());
    }
    Ok(())
}

/// The size and seconds of a suite, which must be complete and find every single fault.
fn measure(homing: &Homing, file: &Path, machine: &Table, options: &[&str]) -> Result<(u64, f64)> {
    let run = homing.measure(&[&["suite", "--summary"], options].concat(), file, 1)?;
    ensure!(run.result["complete"] == true, "{}: {}", file.display(), run.result);
    let total = |name| run.result[name].as_u64().context("the summary lacks a total");
    let resets = if options == ["--no-reset"] { 0 } else { total("sequences")? };
    let size = resets + total("inputs")?;
    if size <= MAX_CHECKED_SIZE {
        let missed = single_faults::missed(machine, &sequences(homing, file, machine, options)?);
        ensure!(missed == 0, "{}: {missed} single faults pass", file.display());
    }
    Ok((size, run.seconds))
}

fn sequences(
    homing: &Homing,
    file: &Path,
    machine: &Table,
    options: &[&str],
) -> Result<Vec<Vec<u32>>> {
    let mut command = Command::new(&homing.binary);
    command.args(["suite", "--format", "json"]).args(options).arg(file).stdout(Stdio::piped());
    let mut child = command.spawn()?;
    let mut sequences = Vec::new();
    for line in BufReader::new(child.stdout.take().context("no pipe")?).lines().skip(1) {
        let line: Value = serde_json::from_str(&line?)?;
        let inputs = line["inputs"].as_array().context("a sequence lacks its inputs")?;
        sequences.push(inputs.iter().map(|name| machine.input(name)).collect::<Result<_>>()?);
    }
    ensure!(child.wait()?.success(), "{}: no suite", file.display());
    Ok(sequences)
}
