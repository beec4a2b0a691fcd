//! `homing check`

use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};

use clap::{Args, ValueEnum};
use homing_core::Cancel;
use homing_report::Snapshot;
use rayon::prelude::*;

use crate::error::{Error, Result};
use crate::output::Output;
use crate::progress::with_progress;
use crate::report::{Report, github, json, sarif, text};
use crate::source::Reading;
use crate::walk::{self, Found};

#[derive(Args)]
pub(crate) struct Arguments {
    /// Files or folders; `-` is standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// How to write the results
    #[arg(long, value_enum, default_value_t = Style::Text)]
    format: Style,
    /// List every non-homing pair, even where undefined inputs explain many (only text sums them up)
    #[arg(long)]
    all_pairs: bool,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Style {
    Text,
    /// An object a file
    Json,
    /// One SARIF 2.1.0 log
    Sarif,
    /// Annotations for GitHub Actions
    Github,
}

pub(crate) fn run(arguments: &Arguments, output: &mut Output) -> Result {
    let files = walk::files(&arguments.paths, homing_syntax::has_machine_extension);
    let reading =
        arguments.reading.with_all_pairs(arguments.all_pairs || arguments.format != Style::Text);
    let done = AtomicUsize::new(0);
    let check = |file| {
        let report = check_file(file, &reading);
        done.fetch_add(1, Ordering::Relaxed);
        report
    };
    let message = || {
        format!("Checking {} of {}", files.len().min(done.load(Ordering::Relaxed) + 1), files.len())
    };
    let checked: Vec<Vec<Report>> = with_progress(message, || match files.as_slice() {
        [file] => vec![check(file)],
        _ => files.par_iter().with_max_len(1).map(check).collect(),
    });
    let (reports, files): (Vec<Report>, Vec<&Found>) = checked
        .into_iter()
        .zip(&files)
        .flat_map(|(reports, file)| reports.into_iter().map(move |it| (it, file)))
        .unzip();
    let outcome = reports
        .iter()
        .map(|report| report.outcome)
        .max()
        .ok_or_else(|| Error::new("found no machine in these folders"))?;

    match arguments.format {
        Style::Json => reports.iter().for_each(|report| output.json_line(&json::object(report))),
        Style::Sarif => output.json_line(&sarif::log(&reports)),
        Style::Github => {
            reports.iter().for_each(|report| write!(output, "{}", github::annotations(report)))
        }
        Style::Text => {
            for (report, file) in reports.iter().zip(&files) {
                if !file.in_folder {
                    output.styled(&text::findings(&report.path, &report.findings));
                }
                output.styled(&text::verdict_line(report));
            }
            if files.len() > 1 || files[0].in_folder {
                output.styled(&text::total_line(&reports));
            }
        }
    }
    Ok(outcome)
}

/// A report for each machine of the file, and none for something else that lies in a folder.
fn check_file(file: &Found, reading: &Reading) -> Vec<Report> {
    let reports = reading.read_each(file, |read, diagram| {
        let mut report = match read {
            Ok(source) => Report::new(source.name, &analyse(source.parsed)),
            Err(unread) if unread.is_other_kind && file.in_folder => return None,
            Err(unread) => Report::of_unread(unread),
        };
        report.diagram = diagram;
        Some(report)
    });
    reports.into_iter().flatten().collect()
}

pub(crate) fn analyse(parsed: homing_report::Parsed) -> Snapshot {
    Snapshot::once(parsed, &Cancel::default()).expect("nothing holds the flag to cancel")
}
