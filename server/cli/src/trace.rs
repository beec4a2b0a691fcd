//! `homing trace`

mod session;
mod summary;
mod watch;

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use clap::Args;
use homing_report::words::Words;
use homing_syntax::Pattern;

use self::watch::Watch;
use crate::error::{Error, Result};
use crate::log::{self, Lines, LogError, Vocabulary};
use crate::output::{Output, Style, warn};
use crate::progress::with_spinner;
use crate::source::Reading;

#[derive(Args)]
pub(crate) struct Arguments {
    /// The machine
    file: PathBuf,
    /// An `input / output` a line, JSON lines, or CSV with those two columns; `-` is standard input
    log: PathBuf,
    /// The state that the log, or each of its sessions, starts in [default: any]
    #[arg(long, value_name = "STATE")]
    start: Option<String>,
    /// Pass by the steps whose input matches this glob; may be repeated
    #[arg(long, value_name = "PATTERN", value_parser = Pattern::new)]
    skip_input: Vec<Pattern>,
    /// How to write the result
    #[arg(long, value_enum, default_value_t = Style::Text)]
    format: Style,
    /// Add the last steps, the machine's lines and a summary in words to the JSON
    #[arg(long)]
    details: bool,
    #[command(flatten)]
    reading: Reading,
}

pub(crate) fn run(arguments: &Arguments, output: &mut Output) -> Result {
    let is_piped = arguments.log == Path::new("-");
    if is_piped && arguments.file == arguments.log {
        return Err(Error::new("standard input can carry the machine or the log, but not both"));
    }
    let source = arguments.reading.read_machine(&arguments.file)?;
    let (model, name) = (source.model(), arguments.log.display());
    let start = source.start(arguments.start.as_deref())?;
    let starts = start.map_or_else(|| model.machine.states().collect(), |state| vec![state]);
    let bytes: Box<dyn Read> =
        match is_piped {
            true => Box::new(io::stdin().lock()),
            false => Box::new(File::open(&arguments.log).map_err(|error| {
                Error::new(format_args!("{name}: cannot read the log: {error}"))
            })?),
        };
    let names = Vocabulary { model, skipped: &arguments.skip_input };
    warn_of_skipped_inputs(names);
    let mut watch = Watch::new(names, starts.into())?;
    let located = |LogError { line, cause }: &LogError| format!("{name}:{line}: {cause}");
    let mut lines = Lines::new(bytes).map_err(|error| Error::new(located(&error)))?;
    let follow = || log::read(&mut lines, names, &mut |entry| watch.observe(entry));
    let followed = with_spinner("Following the log", follow);
    // A wrong guess of the encoding may be why the log cannot be read.
    if let Some(doubt) = lines.doubt() {
        warn(located(doubt));
    }
    followed.map_err(|error| Error::new(located(&error)))?;
    match arguments.format {
        Style::Text => write!(output, "{}", summary::text(&source, &watch)),
        Style::Json => output.json_line(&summary::json(&source, &watch, arguments.details)),
    }
    Ok(watch.conformance().into())
}

/// A step that the machine models may change the state, and then later ones would seem wrong.
fn warn_of_skipped_inputs(names: Vocabulary<'_>) {
    let inputs = names.model.machine.inputs();
    let skipped: Vec<_> = inputs.filter(|&it| names.skips(names.model.input_name(it))).collect();
    if !skipped.is_empty() {
        let skipped = Words::plain(names.model).inputs(skipped.iter().copied(), skipped.len());
        warn(format!("--skip-input also passes by {skipped}, which the machine models"));
    }
}
