//! `homing fmt`

use std::path::{Path, PathBuf};

use clap::Args;
use homing_syntax::{ProblemCode, apply_edits, fsm};

use crate::diagnostic::{Located, draw};
use crate::error::{Error, Result};
use crate::outcome::Outcome;
use crate::output::{Output, printable};
use crate::progress::with_spinner;
use crate::save;
use crate::source::Reading;
use crate::walk::{self, FoundFile};

#[derive(Args)]
pub(crate) struct Arguments {
    /// Files or folders; `-` formats standard input to standard output
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Change nothing; list the files that would change, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    reading: Reading,
}

pub(crate) fn run(arguments: &Arguments, output: &mut Output) -> Result {
    let files = walk::files(&arguments.paths, |name| name.to_lowercase().ends_with(".fsm"));
    let outcomes = files.iter().map(|file| {
        let outcome = format_file(file, arguments, output);
        output.flush();
        outcome.unwrap_or_else(Error::report)
    });
    Ok(outcomes.max().unwrap_or(Outcome::Passed))
}

fn format_file(file: &FoundFile, arguments: &Arguments, output: &mut Output) -> Result {
    let source = match with_spinner("Reading", || arguments.reading.read_even_if_empty(&file.path))
    {
        Err(unread) if unread.is_other_kind && file.in_folder => return Ok(Outcome::Passed),
        source => source?,
    };
    let (text, model, name) = (source.parsed.text(), source.model(), printable(&source.name));
    let is_own = model.format.is_writable();
    let edits = if is_own { fsm::format(text, model) } else { Vec::new() };
    match (arguments.check, edits.is_empty()) {
        (false, _) if file.path == Path::new("-") => {
            write!(output, "{}", apply_edits(text, &edits))
        }
        (_, true) if is_own || file.in_folder => {}
        (_, true) => writeln!(output, "{name}: left alone, as it is {}", model.format.name()),
        (true, false) => writeln!(output, "{name}: not formatted"),
        (false, false) => {
            save::replace(&file.path, &apply_edits(text, &edits), source.encoding)?;
            writeln!(output, "{name}: formatted");
        }
    }
    let broken = model.problems.iter().filter(|it| is_own && it.code == ProblemCode::Syntax);
    let broken = Located::of_problems(text, broken);
    if !broken.is_empty() {
        return Err(Error::rendered(draw(&source.name, &broken)));
    }
    Ok(if arguments.check && !edits.is_empty() { Outcome::Failed } else { Outcome::Passed })
}
