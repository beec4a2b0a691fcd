//! `homing check`

mod file_result;
mod github;
mod json;
mod paths;
mod sarif;
mod text;

use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};

use clap::{Args, ValueEnum};
use homing_syntax::Format;
use rayon::prelude::*;

use self::file_result::FileResult;
use crate::diagnostic::draw;
use crate::error::{Error, Result};
use crate::output::Output;
use crate::progress::with_progress;
use crate::source::{Reading, snapshot};
use crate::walk::{self, FoundFile};

#[derive(Args)]
pub(crate) struct Arguments {
    /// Files or folders; `-` is standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// How to write the results
    #[arg(long, value_enum, default_value_t = CheckStyle::Text)]
    format: CheckStyle,
    /// List every non-homing pair, even where undefined inputs explain many. Other formats than text always do
    #[arg(long)]
    all_pairs: bool,
    /// In a folder, also check Markdown and the statecharts with no action. A mistake that is a warning then fails
    #[arg(long)]
    all_diagrams: bool,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum CheckStyle {
    Text,
    /// An object a file
    Json,
    /// One SARIF 2.1.0 log
    Sarif,
    /// Annotations for GitHub Actions
    Github,
}

pub(crate) fn run(arguments: &Arguments, output: &mut Output) -> Result {
    let files = walk::files(&arguments.paths, |name| match arguments.all_diagrams {
        true => Format::of_file_name(name).is_some(),
        false => homing_syntax::has_machine_extension(name),
    });
    let reading = arguments
        .reading
        .with_all_pairs(arguments.all_pairs || arguments.format != CheckStyle::Text)
        .with_all_diagrams(arguments.all_diagrams);
    let done = AtomicUsize::new(0);
    let check = |file| {
        let mut result = check_file(file, &reading);
        if arguments.all_diagrams {
            result.iter_mut().for_each(FileResult::fail_on_mistakes);
        }
        done.fetch_add(1, Ordering::Relaxed);
        result
    };
    let message = || {
        format!("Checking {} of {}", files.len().min(done.load(Ordering::Relaxed) + 1), files.len())
    };
    let checked: Vec<Vec<FileResult>> = with_progress(message, || match files.as_slice() {
        [file] => vec![check(file)],
        // One file can take far longer than all the rest, so none is batched behind another.
        _ => files.par_iter().with_max_len(1).map(check).collect(),
    });
    let (results, files): (Vec<FileResult>, Vec<&FoundFile>) = checked
        .into_iter()
        .zip(&files)
        .flat_map(|(results, file)| results.into_iter().map(move |it| (it, file)))
        .unzip();
    let outcome = results
        .iter()
        .map(FileResult::final_outcome)
        .max()
        .ok_or_else(|| Error::new("found no machine in these folders"))?;

    match arguments.format {
        CheckStyle::Json => {
            results.iter().for_each(|result| output.json_line(&json::object(result)))
        }
        CheckStyle::Sarif => output.json_line(&sarif::log(&results)),
        CheckStyle::Github => {
            results.iter().for_each(|result| write!(output, "{}", github::annotations(result)))
        }
        CheckStyle::Text => {
            for (result, file) in results.iter().zip(&files) {
                if !file.in_folder {
                    output.styled(&draw(&result.path, &result.diagnostics));
                } else if arguments.all_diagrams {
                    output.styled(&draw(&result.path, &result.mistakes));
                }
                output.styled(&text::verdict_line(result));
            }
            if files.len() > 1 || files[0].in_folder {
                output.styled(&text::total_line(&results));
            }
        }
    }
    Ok(outcome)
}

/// A result for each machine of the file, and none for something else that lies in a folder.
fn check_file(file: &FoundFile, reading: &Reading) -> Vec<FileResult> {
    let results = reading.read_each(file, |read, diagram| {
        let mut result = match read {
            Ok(source) => FileResult::new(source.name, &snapshot(source.parsed)),
            Err(unread) if unread.is_other_kind && file.in_folder => return None,
            Err(unread) => FileResult::of_unread(unread),
        };
        result.diagram = diagram;
        Some(result)
    });
    results.into_iter().flatten().collect()
}
