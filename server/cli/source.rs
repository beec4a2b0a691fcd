//! Reads a machine's file: the one place where bytes become text and a format.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use homing_core::{Analysis, Budget, Cancel};
use homing_report::{DiagnosticSettings, Parsed, Settings};
use homing_syntax::{Encoding, EncodingError, Format, MAX_TEXT_BYTES, Model, NotAMachine};

use crate::error::{Error, Result};
use crate::output::printable;
use crate::progress::with_spinner;
use crate::report::{self, Finding, Unread};

/// The options of every command that reads a machine.
#[derive(Args, Clone)]
#[command(next_help_heading = "Reading the machine")]
pub(crate) struct Reading {
    /// The file's format [default: told by extension and content]
    #[arg(long, value_name = "NAME", value_parser = format_parser())]
    input_format: Option<Format>,
    /// Let an input that a state leaves undefined answer this, and stay
    #[arg(long, value_name = "OUTPUT")]
    otherwise: Option<String>,
    /// How many transitions a search over sets of states may follow
    #[arg(long, value_name = "N", default_value_t = Budget::default().0)]
    budget: u64,
    /// Whether each non-homing pair is reported, which only `check` can turn off.
    #[arg(skip = true)]
    all_pairs: bool,
}

/// A file that holds a machine, perhaps with errors.
pub(crate) struct Source {
    /// The path as given.
    pub(crate) name: String,
    pub(crate) encoding: Encoding,
    pub(crate) parsed: Parsed,
}

impl Reading {
    pub(crate) fn settings(&self) -> Settings {
        Settings {
            otherwise: self.otherwise.clone(),
            budget: Some(self.budget),
            diagnostics: DiagnosticSettings { all_pairs: self.all_pairs, ..Default::default() },
            ..Settings::default()
        }
    }

    pub(crate) fn with_all_pairs(&self, all_pairs: bool) -> Self {
        Reading { all_pairs, ..self.clone() }
    }

    /// Reads a file, or standard input for `-`.
    pub(crate) fn read(&self, path: &Path) -> std::result::Result<Source, Unread> {
        let source = self.read_even_if_empty(path)?;
        // It is homing by definition, and a file that was emptied by mistake would pass in CI.
        if source.model().is_readable() && source.model().machine.state_count() == 0 {
            let finding = Box::new(Finding::of_file("syntax", "the file has no states".to_owned()));
            return Err(Unread { name: source.name, finding, is_other_kind: false });
        }
        Ok(source)
    }

    pub(crate) fn read_even_if_empty(&self, path: &Path) -> std::result::Result<Source, Unread> {
        let name = path.display().to_string();
        let unread = |finding, is_other_kind| Unread {
            name: name.clone(),
            finding: Box::new(finding),
            is_other_kind,
        };
        let whole_file = |code, message: &dyn Display| Finding::of_file(code, message.to_string());

        let bytes = read_bytes(path).map_err(|error| match error.kind() {
            io::ErrorKind::FileTooLarge => unread(whole_file("limit", &error), false),
            _ => {
                unread(whole_file("syntax", &format_args!("cannot read the file: {error}")), false)
            }
        })?;
        let (text, encoding) = homing_syntax::decode(bytes).map_err(|error| {
            unread(whole_file("syntax", &error), error == EncodingError::Binary)
        })?;
        let not_a_machine =
            |text: &str, why: &NotAMachine| unread(Finding::of_other_kind(text, why), true);
        let format = match self.input_format {
            Some(format) => format,
            None => homing_syntax::detect(if name == "-" { "" } else { &name }, &text)
                .map_err(|why| not_a_machine(&text, &why))?,
        };
        let parsed = Parsed::once(text, format, &self.settings());
        if let Some(why) = parsed.not_a_machine() {
            return Err(not_a_machine(parsed.text(), why));
        }
        if let Some(doubt) = encoding.doubt(parsed.text()) {
            let _ = writeln!(io::stderr(), "warning: {}: {doubt}", printable(&name));
        }
        Ok(Source { name, encoding, parsed })
    }

    /// Reads a file, and fails with its errors unless the machine is surely the one that it means.
    pub(crate) fn read_machine(&self, path: &Path) -> Result<Source> {
        let source = with_spinner("Reading", || self.read(path))?;
        if !source.model().is_readable() {
            let problems = source.model().problems.iter().filter(|problem| problem.is_fatal());
            return Err(Error::rendered(report::text::findings(
                &source.name,
                &Finding::of_problems(source.parsed.text(), problems),
            )));
        }
        Ok(source)
    }

    pub(crate) fn analyse(&self, model: &Model) -> Result<Analysis> {
        Ok(with_spinner("Analysing", || {
            Analysis::new(model.machine.clone(), Budget(self.budget), &Cancel::default())
        })?)
    }
}

impl Source {
    pub(crate) fn model(&self) -> &Model {
        self.parsed.model().expect("a text without a model is `Unread`")
    }
}

impl From<Unread> for Error {
    fn from(unread: Unread) -> Self {
        Error::rendered(report::text::findings(&unread.name, &[*unread.finding]))
    }
}

fn format_parser() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::ALL.iter().map(|format| format.name()))
        .try_map(|name| Format::from_name(&name).ok_or("no such format"))
}

fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    let too_large = || {
        io::Error::new(
            io::ErrorKind::FileTooLarge,
            format!("the file is over the limit of {MAX_TEXT_BYTES} bytes"),
        )
    };
    let (reader, size): (Box<dyn Read>, u64) = if path == Path::new("-") {
        (Box::new(io::stdin()), 0)
    } else {
        let file = File::open(path)?;
        let size = file.metadata()?.len();
        (Box::new(file), size)
    };
    if size > MAX_TEXT_BYTES as u64 {
        return Err(too_large());
    }
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(size as usize)?;
    // A pipe or a device has no size to refuse it by.
    reader.take(MAX_TEXT_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > MAX_TEXT_BYTES { Err(too_large()) } else { Ok(bytes) }
}
