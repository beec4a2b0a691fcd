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
        let mut runs =
            (0..runs).map(|_| self.measure_once(arguments, file)).collect::<Result<Vec<_>>>()?;
        runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        Ok(runs.swap_remove(runs.len() / 2))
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

pub(crate) fn temporary_file(rows: &[Row]) -> Result<TempPath> {
    let mut file = tempfile::Builder::new().suffix(".fsm").tempfile()?;
    // In parts, since this process's peak memory would count towards that of its children.
    rows.chunks(10_000).try_for_each(|part| file.write_all(text_of(part).as_bytes()))?;
    Ok(file.into_temp_path())
}

/// The value that this share of the samples does not exceed.
pub(crate) fn percentile(samples: &mut [f64], share: f64) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[(samples.len() as f64 * share).ceil() as usize - 1]
}
