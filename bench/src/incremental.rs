//! What changing one transition's target costs, against opening the document, in `.fsm` and DOT.

use std::ops::Range;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use fastrand::Rng;

use crate::editor::Editor;
use crate::family::Family;
use crate::process::{Homing, percentile, temporary_file};
use crate::table::{TURNS, table};

/// How many transitions are sent elsewhere, and back, after each opening.
const MOVES: usize = 10;
const COLUMNS: [&str; 6] = [
    "Changing a target in",
    "Format",
    "Opening",
    "An edit",
    "Opening over an edit",
    "Edit over the `.fsm`'s",
];

pub(crate) fn families(homing: &Homing) -> Result<()> {
    table(&COLUMNS);
    for (family, states, formats) in [
        (Family::Sparse, 5_000, &["fsm", "dot"][..]),
        (Family::Sparse, 50_000, &["fsm"]),
        (Family::Unobservable, 1_000, &["fsm"]),
    ] {
        let name = format!("{}, {states} states", family.name());
        compare(homing, &name, &temporary_file(&family.rows(states))?, formats)?;
    }
    Ok(())
}

pub(crate) fn users_machine(homing: &Homing, file: &Path) -> Result<()> {
    table(&COLUMNS);
    compare(homing, &file.file_name().unwrap_or_default().to_string_lossy(), file, &["fsm", "dot"])
}

/// Prints a row for each format. The first is `.fsm`.
fn compare(homing: &Homing, name: &str, file: &Path, formats: &[&str]) -> Result<()> {
    let texts =
        formats.iter().map(|format| text_as(homing, file, format)).collect::<Result<Vec<_>>>()?;
    let mut samples = vec![[Vec::new(), Vec::new()]; formats.len()];
    let mut random = Rng::with_seed(3);
    for _ in 0..TURNS {
        for ((format, text), [openings, edits]) in formats.iter().zip(&texts).zip(&mut samples) {
            let mut editor = Editor::open(homing, format, text)?;
            openings.push(editor.opening);
            edits.extend(move_targets(&mut editor, text, &mut random)?);
        }
    }
    let medians: Vec<[f64; 2]> =
        samples.into_iter().map(|pair| pair.map(|mut it| percentile(&mut it, 0.5))).collect();
    for (format, [opening, edit]) in formats.iter().zip(&medians) {
        println!(
            "| {name} | {format} | {:.0} ms | {:.1} ms | {:.1} | {:.2} |",
            opening * 1e3,
            edit * 1e3,
            opening / edit,
            edit / medians[0][1]
        );
    }
    Ok(())
}

/// The file as `convert` writes it.
fn text_as(homing: &Homing, file: &Path, format: &str) -> Result<String> {
    let output =
        Command::new(&homing.binary).arg("convert").arg(file).args(["--to", format]).output()?;
    ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?)
}

/// Gives random transitions the target of another, and then their own again.
fn move_targets(editor: &mut Editor, text: &str, random: &mut Rng) -> Result<Vec<f64>> {
    let lines = text.split_inclusive('\n').enumerate();
    let transitions: Vec<_> =
        lines.filter_map(|(number, line)| Some((number, line, target(line)?))).collect();
    let mut latencies = Vec::new();
    for _ in 0..MOVES {
        let (number, line, own) = random.choice(&transitions).context("there is no transition")?;
        let start = random.usize(..transitions.len());
        let others = transitions[start..].iter().chain(&transitions[..start]);
        let mut targets = others.map(|(_, line, target)| &line[target.clone()]);
        let other =
            targets.find(|&other| other != &line[own.clone()]).context("there is one target")?;
        let mut moved = line.to_string();
        moved.replace_range(own.clone(), other);
        for line in [moved.as_str(), line] {
            let sent = editor.change(*number, line)?;
            latencies.push((editor.await_diagnostics()? - sent).as_secs_f64());
        }
    }
    Ok(latencies)
}

/// Where a transition's line has its target, which is a plain word in both formats.
fn target(line: &str) -> Option<Range<usize>> {
    let start = line.find("-> ").filter(|_| line.contains('/'))? + "-> ".len();
    Some(start..start + line[start..].find([' ', ',', '\n'])?)
}
