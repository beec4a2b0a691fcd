//! What changing one transition's target costs, against opening the document, in `.fsm` and DOT.

use std::path::{Path, PathBuf};

use anyhow::Result;
use fastrand::Rng;

use crate::editor::Editor;
use crate::family::Family;
use crate::process::{Homing, percentile, temporary_file};
use crate::table::{TURNS, table};

/// How many transitions are sent elsewhere, and back, after each opening.
const MOVES: usize = 10;

pub(crate) fn run(homing: &Homing, files: &[PathBuf]) -> Result<()> {
    table(
        "| Changing a target in | Format | Opening | An edit | Opening over an edit | Edit over the `.fsm`'s |",
    );
    for (family, states, formats) in [
        (Family::Sparse, 5_000, &["fsm", "dot"][..]),
        (Family::Sparse, 50_000, &["fsm"]),
        (Family::Unobservable, 1_000, &["fsm"]),
    ] {
        let name = format!("{}, {states} states", family.name());
        compare(homing, &name, &temporary_file(&family.rows(states))?, formats)?;
    }
    for file in files {
        let name = file.file_name().unwrap_or_default().to_string_lossy();
        compare(homing, &name, file, &["fsm", "dot"])?;
    }
    Ok(())
}

/// Prints a row for each format. The first is `.fsm`.
fn compare(homing: &Homing, name: &str, file: &Path, formats: &[&str]) -> Result<()> {
    let text_as = |format: &&str| homing.output(&["convert", "--to", format], file);
    let texts = formats.iter().map(text_as).collect::<Result<Vec<_>>>()?;
    let mut samples = vec![[Vec::new(), Vec::new()]; formats.len()];
    let mut random = Rng::with_seed(3);
    for _ in 0..TURNS {
        for ((format, text), [openings, edits]) in formats.iter().zip(&texts).zip(&mut samples) {
            let mut editor = Editor::open(homing, format, text)?;
            openings.push(editor.opening);
            edits.extend(editor.move_targets(text, MOVES, &mut random)?);
        }
    }
    let milliseconds = |mut seconds: Vec<f64>| percentile(&mut seconds, 0.5) * 1e3;
    let medians: Vec<[f64; 2]> = samples.into_iter().map(|pair| pair.map(milliseconds)).collect();
    let [_, fsm_edit] = medians[0];
    for (format, [opening, edit]) in formats.iter().zip(&medians) {
        let (gain, over_fsm) = (opening / edit, edit / fsm_edit);
        println!(
            "| {name} | {format} | {opening:.0} ms | {edit:.1} ms | {gain:.1} | {over_fsm:.2} |"
        );
    }
    Ok(())
}
