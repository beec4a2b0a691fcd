//! `check` against another build of the binary, such as the last release.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use crate::family::{Family, Row};
use crate::process::{Homing, file_with, take_turns, temporary_file};
use crate::regions::{Region, chart_file};
use crate::table::table;

/// No generated machine here has a quick test, so each but the last pays for the attempt in vain.
pub(crate) fn run(homing: &Homing, other: Option<&Homing>, files: &[PathBuf]) -> Result<()> {
    let Some(other) = other else { return Ok(()) };
    table("| `check` on | States | The other build | This one | Ratio |");
    let compare = |name: &str, file: &Path| {
        let [before, now] = take_turns([&|| other.measure(&["check"], file, 1), &|| {
            homing.measure(&["check"], file, 1)
        }])?;
        ensure!(before.result["verdict"] == now.result["verdict"], "{name}: the verdicts differ");
        let (states, ratio) = (&now.result["states"], now.seconds / before.seconds);
        let [before, now] = [before.seconds, now.seconds].map(|seconds| seconds * 1e3);
        println!("| {name} | {states} | {before:.0} ms | {now:.0} ms | {ratio:.2} |");
        Ok(())
    };
    for family in [Family::Sparse, Family::Twins, Family::Dense, Family::Shuffle] {
        compare(&family.name(), &temporary_file(&family.rows(20_000))?)?;
    }
    let regions = [Region::Back, Region::Back, Region::Back, Region::Blind];
    compare("four regions, one of them blind", &chart_file(&regions, 10)?)?;
    let arrow = |[source, input, output, target]: Row| {
        format!("s{source} --> s{target} : i{input} / o{output}\n")
    };
    let arrows = Family::Sparse.rows(5_000).into_iter().map(arrow);
    let mermaid = file_with(".mmd", std::iter::once("stateDiagram-v2\n".to_owned()).chain(arrows))?;
    compare("sparse, as plain Mermaid", &mermaid)?;
    files
        .iter()
        .try_for_each(|file| compare(&file.file_name().unwrap_or_default().to_string_lossy(), file))
}
