//! The size of complete suites, against the textbook's HSI method and against other tools.

mod harmonized;
mod single_faults;

use std::path::Path;
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};
use fastrand::Rng;
use homing_core::InputId;
use homing_syntax::{Model, ReadOptions};
use serde_json::Value;

use crate::family::Row;
use crate::process::{Homing, temporary_file};
use crate::table::table;

/// The largest suite that is also held against every single fault, which takes reading it whole.
const MAX_CHECKED_SIZE: u64 = 10_000_000;

/// The public models, and the least size that other tools gave for each job.
const PEERS: &str = include_str!("../peers.md");

/// The last columns of that table, each with the options that ask for such a suite.
const JOBS: [(&str, &[&str]); 3] = [
    ("No extra states", &[]),
    ("One extra state", &["--extra", "1"]),
    ("Checking sequence", &["--no-reset"]),
];

pub(crate) fn generated(homing: &Homing) -> Result<()> {
    table("| Suite for | States | Inputs | Extra | Size | Over HSI's size | Time over HSI's |");
    for (name, closing) in [("random", 0.0), ("protocol", 0.3)] {
        for (states, inputs, extra) in
            [(30, 5, 0), (30, 5, 1), (30, 5, 2), (300, 10, 0), (300, 10, 1)]
        {
            let file = temporary_file(&rows(states, inputs, closing))?;
            let model = read(&file)?;
            let start = Instant::now();
            let textbook = harmonized::suite_size(&model, extra);
            let textbook_seconds = start.elapsed().as_secs_f64();
            let (size, seconds) = measure(homing, &file, &model, &["--extra", &extra.to_string()])?;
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

/// Prints each suite's size over the other tools' least, and then the table of docs/suites.md.
pub(crate) fn against_peers(homing: &Homing, models: Option<&Path>) -> Result<()> {
    let Some(models) = models else {
        println!("\nTo compare with other tools, give `--models FOLDER` as bench/peers.md says.");
        return Ok(());
    };
    let mut ratios = JOBS.map(|_| Vec::new());
    table("| Model | Job | Size | Our size over theirs | Time |");
    // The rows of the page's table of sizes are those that start with a file's name.
    for row in PEERS.lines().filter(|line| line.starts_with("| `")) {
        let cells: Vec<&str> = row.split('|').map(|cell| cell.trim_matches([' ', '`'])).collect();
        let [_, name, _source, states, inputs, sizes @ .., _] = &cells[..] else {
            bail!("bench/peers.md has a short row: {row}");
        };
        let file = models.join(name);
        let model = read(&file)?;
        let shape = [model.machine.state_count(), model.machine.input_count()].map(Some);
        let is_listed = shape == [number(states), number(inputs)];
        ensure!(is_listed, "{} should have {states} states and {inputs} inputs", file.display());
        for (((job, options), theirs), ratios) in JOBS.iter().zip(sizes).zip(&mut ratios) {
            let Some(theirs) = number(theirs) else { continue };
            let (size, seconds) = measure(homing, &file, &model, options)?;
            let ratio = size as f64 / theirs as f64;
            println!("| {name} | {job} | {size} | {ratio:.3} | {seconds:.2} s |");
            ratios.push(ratio);
        }
    }
    table("| Job | Models | Our size over theirs, geometric mean | Worst |");
    for ((job, _), ratios) in JOBS.iter().zip(ratios) {
        let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
        let worst = ratios.iter().copied().fold(0.0, f64::max);
        println!("| {job} | {} | {mean:.2} | {worst:.3} |", ratios.len());
    }
    Ok(())
}

/// The number that a cell such as `1,100 (FSMlib H)` starts with.
fn number(cell: &str) -> Option<usize> {
    cell.split(' ').next()?.replace(',', "").parse().ok()
}

/// The size and seconds of a suite, which must be complete and find every single fault.
fn measure(homing: &Homing, file: &Path, model: &Model, options: &[&str]) -> Result<(u64, f64)> {
    let run = homing.measure(&[&["suite", "--summary"], options].concat(), file, 1)?;
    ensure!(run.result["complete"] == true, "{}: {}", file.display(), run.result);
    let total = |name| run.result[name].as_u64().context("the summary lacks a total");
    let resets = if options == ["--no-reset"] { 0 } else { total("sequences")? };
    let size = resets + total("inputs")?;
    if size <= MAX_CHECKED_SIZE {
        let suite = homing.output(&[&["suite", "--format", "json"], options].concat(), file)?;
        let words = suite.lines().skip(1).map(|line| inputs_of(model, line));
        let missed = single_faults::missed(model, &words.collect::<Result<Vec<_>>>()?)?;
        ensure!(missed == 0, "{}: {missed} single faults pass", file.display());
    }
    Ok((size, run.seconds))
}

/// The machine must be complete, since the references here apply every input in every state.
fn read(file: &Path) -> Result<Model> {
    let name = file.display().to_string();
    let text = std::fs::read_to_string(file).with_context(|| format!("{name} cannot be read"))?;
    let format = homing_syntax::detect(&name, &text)?;
    let model = homing_syntax::read(&text, format, &ReadOptions::default())?;
    ensure!(model.is_readable() && model.machine.is_complete(), "{name} is no complete machine");
    Ok(model)
}

/// A sequence, from its line in the suite's JSON.
fn inputs_of(model: &Model, line: &str) -> Result<Vec<InputId>> {
    let sequence: Value = serde_json::from_str(line)?;
    let names = sequence["inputs"].as_array().context("a sequence lacks its inputs")?;
    let inputs = names.iter().map(|name| model.find_input(name.as_str()?));
    inputs.collect::<Option<_>>().context("a sequence has an unknown input")
}
