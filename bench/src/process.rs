//! Runs the binary as a whole process, and measures it.

use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use tempfile::TempPath;
use wait4::Wait4;

use crate::family::{Row, text_of};
use crate::table::TURNS;

pub(crate) struct Homing {
    pub(crate) binary: PathBuf,
}

pub(crate) struct Measured {
    pub(crate) seconds: f64,
    pub(crate) megabytes: f64,
    pub(crate) result: Value,
}

impl Homing {
    /// The binary, with pipes for its input and output.
    pub(crate) fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(&self.binary);
        command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped());
        command
    }

    /// What a command on the file prints. It must succeed.
    pub(crate) fn output(&self, arguments: &[&str], file: &Path) -> Result<String> {
        let output = self.command(arguments).arg(file).output()?;
        ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        Ok(String::from_utf8(output.stdout)?)
    }

    /// The run with the median time.
    pub(crate) fn measure(&self, arguments: &[&str], file: &Path, runs: usize) -> Result<Measured> {
        (0..runs).map(|_| self.measure_once(arguments, file)).collect::<Result<_>>().map(median)
    }

    /// One run of a command whose output and remarks are thrown away. It must succeed.
    pub(crate) fn measure_without_result(
        &self,
        arguments: &[&str],
        file: &Path,
    ) -> Result<Measured> {
        let start = Instant::now();
        let mut command = self.command(arguments);
        let usage =
            command.arg(file).stdout(Stdio::null()).stderr(Stdio::null()).spawn()?.wait4()?;
        ensure!(usage.status.success(), "{arguments:?} failed: {}", usage.status);
        let (seconds, megabytes) =
            (start.elapsed().as_secs_f64(), usage.rusage.maxrss as f64 / 1e6);
        Ok(Measured { seconds, megabytes, result: Value::Null })
    }

    fn measure_once(&self, arguments: &[&str], file: &Path) -> Result<Measured> {
        let start = Instant::now();
        let mut child = self.command(arguments).args(["--format", "json"]).arg(file).spawn()?;
        let mut output = Vec::new();
        child.stdout.take().context("no pipe")?.read_to_end(&mut output)?;
        let usage = child.wait4()?;
        let seconds = start.elapsed().as_secs_f64();
        let result = serde_json::from_slice(&output)
            .with_context(|| format!("{arguments:?} gave no JSON: {}", usage.status))?;
        Ok(Measured { seconds, megabytes: usage.rusage.maxrss as f64 / 1e6, result })
    }
}

/// The median run of each side of a ratio.
pub(crate) fn take_turns(sides: [&dyn Fn() -> Result<Measured>; 2]) -> Result<[Measured; 2]> {
    let mut runs = [Vec::new(), Vec::new()];
    for _ in 0..TURNS {
        for (side, runs) in sides.iter().zip(&mut runs) {
            runs.push(side()?);
        }
    }
    Ok(runs.map(median))
}

fn median(mut runs: Vec<Measured>) -> Measured {
    runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    runs.swap_remove(runs.len() / 2)
}

pub(crate) fn temporary_file(rows: &[Row]) -> Result<TempPath> {
    file_with(".fsm", rows.chunks(10_000).map(text_of))
}

/// The text comes in parts, since this process's peak memory would count towards that of its children.
pub(crate) fn file_with(suffix: &str, parts: impl IntoIterator<Item = String>) -> Result<TempPath> {
    let mut file = tempfile::Builder::new().suffix(suffix).tempfile()?;
    parts.into_iter().try_for_each(|part| file.write_all(part.as_bytes()))?;
    Ok(file.into_temp_path())
}

/// The value that this share of the samples does not exceed.
pub(crate) fn percentile(samples: &mut [f64], share: f64) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[(samples.len() as f64 * share).ceil() as usize - 1]
}
