//! Runs the binary as a whole process, and measures it.

use std::fs::File;
use std::io::{BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result};
use serde_json::Value;
use tempfile::TempPath;
use wait4::Wait4;

use crate::family::{Row, write_rows};

pub(crate) struct Homing {
    pub(crate) binary: PathBuf,
}

pub(crate) struct Measured {
    pub(crate) seconds: f64,
    pub(crate) megabytes: f64,
    pub(crate) result: Value,
}

impl Homing {
    /// The run with the median time.
    pub(crate) fn measure(&self, arguments: &[&str], file: &Path, runs: usize) -> Result<Measured> {
        let mut runs =
            (0..runs).map(|_| self.measure_once(arguments, file)).collect::<Result<Vec<_>>>()?;
        runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        Ok(runs.swap_remove(runs.len() / 2))
    }

    fn measure_once(&self, arguments: &[&str], file: &Path) -> Result<Measured> {
        let start = Instant::now();
        let mut child = Command::new(&self.binary)
            .args(arguments)
            .args(["--format", "json"])
            .arg(file)
            .stdout(Stdio::piped())
            .spawn()?;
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
    let path = tempfile::Builder::new().suffix(".fsm").tempfile()?.into_temp_path();
    let mut file = BufWriter::new(File::create(&path)?);
    write_rows(rows, &mut file)?;
    file.flush()?;
    Ok(path)
}

/// The value that this share of the samples does not exceed.
pub(crate) fn percentile(samples: &mut [f64], share: f64) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[(samples.len() as f64 * share).ceil() as usize - 1]
}
