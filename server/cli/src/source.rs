//! Reads a machine's file: the one place where bytes become text and a format.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, Read};
use std::num::NonZeroUsize;
use std::path::Path;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use homing_core::{Analysis, Budget, Cancel, StateId, Transition};
use homing_report::{DiagnosticSettings, Parsed, Settings, Snapshot};
use homing_syntax::{
    Encoding, EncodingError, Format, Kind, MAX_TEXT_BYTES, Message, Model, Observed, Pattern,
    Remedy, Variable, diagrams, fsm,
};

use crate::diagnostic::{Located, draw};
use crate::error::{Error, Result};
use crate::notation::exchange;
use crate::output::{printable, warn};
use crate::progress::with_spinner;
use crate::walk::FoundFile;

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
    /// Treat the actions or outputs that match this glob as unseen; may be repeated
    #[arg(long, value_name = "PATTERN", value_parser = pattern_parser)]
    hide: Vec<String>,
    /// Let a test see the state that each step ends in, or the events that an SCXML chart sends to
    /// itself and does not handle; may be repeated
    #[arg(long, value_name = "WHAT", value_parser = observed_parser())]
    observe: Vec<Observed>,
    /// Let a test decide the conditions of guards that match this glob; may be repeated
    #[arg(long, value_name = "PATTERN", value_parser = pattern_parser)]
    control: Vec<String>,
    /// Compute an integer or a Boolean that the chart keeps; may be repeated
    #[arg(long, value_name = "NAME = VALUE [in LOW..HIGH]", value_parser = Variable::parse)]
    variable: Vec<Variable>,
    /// Which machine of a Markdown file to read, from 1
    #[arg(long, value_name = "N")]
    diagram: Option<NonZeroUsize>,
    /// How much work a search may do, counted in transitions followed
    #[arg(long, value_name = "N", default_value_t = Budget::default().0)]
    budget: u64,
    /// Whether each non-homing pair is reported, which only `check` can turn off.
    #[arg(skip = true)]
    all_pairs: bool,
    /// Whether a folder's documentation is read too, which only `check` can turn on.
    #[arg(skip)]
    all_diagrams: bool,
}

/// A file that holds a machine, perhaps with errors.
pub(crate) struct Source {
    /// The path as given.
    pub(crate) name: String,
    pub(crate) encoding: Encoding,
    pub(crate) parsed: Parsed,
}

/// A file that gave no machine at all.
pub(crate) struct Unread {
    pub(crate) name: String,
    pub(crate) diagnostic: Box<Located>,
    /// It is something else, which a walk through a folder passes by.
    pub(crate) is_other_kind: bool,
}

/// A file's text and format, before any machine is read from it.
#[derive(Clone)]
struct Loaded {
    name: String,
    text: String,
    encoding: Encoding,
    format: Format,
}

impl Reading {
    fn settings(&self) -> Settings {
        Settings {
            otherwise: self.otherwise.clone(),
            hide: self.hide.clone(),
            observe: self.observe.clone(),
            control: self.control.clone(),
            variables: self.variable.clone(),
            diagram: self.diagram.map(NonZeroUsize::get),
            is_asked_for: true,
            budget: Some(self.budget),
            diagnostics: DiagnosticSettings { all_pairs: self.all_pairs, ..Default::default() },
            ..Settings::default()
        }
    }

    pub(crate) fn budget(&self) -> Budget {
        Budget(self.budget)
    }

    pub(crate) fn with_all_pairs(&self, all_pairs: bool) -> Self {
        Reading { all_pairs, ..self.clone() }
    }

    pub(crate) fn with_all_diagrams(self, all_diagrams: bool) -> Self {
        Reading { all_diagrams, ..self }
    }

    /// Reads the one machine of a file, or of standard input for `-`.
    pub(crate) fn read_even_if_empty(&self, path: &Path) -> Result<Source, Unread> {
        self.load(path)?.parse(&self.settings())
    }

    /// Reads each machine of a file in turn, with its number if the file is one that embeds them.
    pub(crate) fn read_each<T>(
        &self,
        file: &FoundFile,
        mut report: impl FnMut(Result<Source, Unread>, Option<usize>) -> T,
    ) -> Vec<T> {
        let loaded = match self.load(&file.path) {
            Ok(loaded) => loaded,
            Err(unread) => return vec![report(Err(unread), None)],
        };
        // Markdown without a machine is still read once, so that the reader says why it has none.
        let embeds = loaded.format.embeds_machines();
        let count = if embeds && self.diagram.is_none() { diagrams(&loaded.text).len() } else { 0 };
        let mut read = |loaded: Loaded, diagram| {
            let parse = |loaded: Loaded, skips_documentation| {
                let is_asked_for = !file.in_folder;
                loaded.parse(&Settings {
                    diagram,
                    is_asked_for,
                    skips_documentation,
                    ..self.settings()
                })
            };
            // What a folder gives anyway keeps its result, and only the rest is read as a guest.
            let spare = (self.all_diagrams && file.in_folder).then(|| loaded.clone());
            let read = match (parse(loaded, file.in_folder), spare) {
                (Err(unread), Some(loaded)) if unread.is_other_kind => parse(loaded, false),
                (read, _) => read,
            };
            report(read.and_then(Source::with_states), diagram.filter(|_| embeds))
        };
        if count == 0 {
            return vec![read(loaded, self.settings().diagram)];
        }
        (1..=count).map(|number| read(loaded.clone(), Some(number))).collect()
    }

    fn load(&self, path: &Path) -> Result<Loaded, Unread> {
        let name = path.display().to_string();
        let whole_file = |code, message: &dyn Display| Located::of_file(code, message.to_string());
        let bytes = read_bytes(path).map_err(|error| {
            let diagnostic = match error.kind() {
                io::ErrorKind::FileTooLarge => whole_file("limit", &error),
                _ => whole_file("syntax", &format_args!("cannot read the file: {error}")),
            };
            unread(&name, diagnostic, false)
        })?;
        let (text, encoding) = homing_syntax::decode(bytes).map_err(|error| {
            unread(&name, whole_file("syntax", &error), error == EncodingError::Binary)
        })?;
        let detect = || homing_syntax::detect(if name == "-" { "" } else { &name }, &text);
        let format = self.input_format.map_or_else(detect, Ok).map_err(|why| {
            unread(&name, Located::of_other_kind(&text, &why).with_help(Remedy::NameFormat), true)
        })?;
        Ok(Loaded { name, text, encoding, format })
    }

    /// Reads a file, and fails with its errors unless the machine is surely the one that it means.
    ///
    /// It warns if results on that machine would say little of the file's chart.
    pub(crate) fn read_machine(&self, path: &Path) -> Result<Source> {
        let source = with_spinner("Reading", || self.read_even_if_empty(path)?.with_states())?;
        if !source.model().is_readable() {
            let problems = source.model().problems.iter().filter(|problem| problem.is_fatal());
            return Err(Error::rendered(draw(
                &source.name,
                &Located::of_problems(source.parsed.text(), problems),
            )));
        }
        if let Some(caveat) = homing_report::caveat(source.model()) {
            let headline = format!("{}: {caveat}", printable(&source.name));
            warn(Message::from(headline).with_help("`homing check` shows why, and what to change"));
        }
        Ok(source)
    }

    pub(crate) fn analyse(&self, model: &Model) -> Result<Analysis> {
        Ok(with_spinner("Analysing", || {
            Analysis::new(model.machine.clone(), self.budget(), &Cancel::default())
        })?)
    }
}

impl Loaded {
    fn parse(self, settings: &Settings) -> Result<Source, Unread> {
        let Loaded { name, text, encoding, format } = self;
        if let Some(number) =
            settings.diagram.filter(|&number| number > 1 && !format.embeds_machines())
        {
            let message = format!("there is no machine {number}: only Markdown holds several");
            return Err(unread(&name, Located::of_file("syntax", message), false));
        }
        let parsed = Parsed::once(text, format, settings);
        if let Some(why) = parsed.not_a_machine() {
            let mut diagnostic = Located::of_other_kind(parsed.text(), why);
            if format.embeds_machines() && diagrams(parsed.text()).len() > 1 {
                diagnostic = diagnostic.with_help(Remedy::ChooseDiagram);
            }
            return Err(unread(&name, diagnostic, true));
        }
        if let Some(doubt) = encoding.doubt(parsed.text()) {
            warn(format!("{}: {doubt}", printable(&name)));
        }
        Ok(Source { name, encoding, parsed })
    }
}

impl Source {
    pub(crate) fn model(&self) -> &Model {
        self.parsed.model().expect("a text without a model is `Unread`")
    }

    /// The state that `--start` names, if it is given.
    pub(crate) fn start(&self, name: Option<&str>) -> Result<Option<StateId>> {
        let index = name.map(|name| self.model().find_name(Kind::State, name));
        Ok(index.transpose()?.map(StateId::new))
    }

    /// `door.fsm:4: closed -- push / ok -> open`
    pub(crate) fn cite(&self, transition: Transition) -> String {
        let model = self.model();
        let [source, target] =
            [transition.source, transition.target].map(|it| fsm::quote(model.state_name(it)));
        let label =
            exchange(model.input_name(transition.input), model.output_name(transition.output));
        let line = self.parsed.line_of(transition);
        let line = line.map_or(" (implied)".to_owned(), |line| format!(":{line}"));
        format!("{}{line}: {source} -- {label} -> {target}", printable(&self.name))
    }

    /// A machine with no states is homing, so a file that was emptied by mistake would pass in CI.
    fn with_states(self) -> Result<Self, Unread> {
        let model = self.model();
        if model.is_readable() && !model.is_guest && model.machine.state_count() == 0 {
            return Err(unread(
                &self.name,
                Located::of_file("syntax", "the file has no states"),
                false,
            ));
        }
        Ok(self)
    }
}

impl From<Unread> for Error {
    fn from(unread: Unread) -> Self {
        Error::rendered(draw(&unread.name, &[*unread.diagnostic]))
    }
}

/// The analysis of a text, with its checked tests and its diagnostics.
pub(crate) fn snapshot(parsed: Parsed) -> Snapshot {
    Snapshot::once(parsed, &Cancel::default()).expect("nothing holds the flag to cancel")
}

fn unread(name: &str, diagnostic: Located, is_other_kind: bool) -> Unread {
    Unread { name: name.to_owned(), diagnostic: Box::new(diagnostic), is_other_kind }
}

fn pattern_parser(pattern: &str) -> Result<String, String> {
    Pattern::new(pattern).map(|_| pattern.to_owned())
}

fn observed_parser() -> impl TypedValueParser<Value = Observed> {
    PossibleValuesParser::new(Observed::ALL.map(Observed::name))
        .try_map(|name| Observed::named(&name).ok_or("it is no possible value"))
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
