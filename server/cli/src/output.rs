//! Standard output, and text that is safe to show on a terminal.

use std::borrow::Cow;
use std::fmt::{self, Write as _};
use std::io::{self, BufWriter, ErrorKind, Stdout, Write};

use homing_syntax::Message;
use serde::Serialize;

use crate::advice::flag_advice;

/// Buffered standard output that keeps its first error for the end.
///
/// A reader that has gone away is no error, so `homing check | head` still exits with the verdict.
pub(crate) struct Output {
    buffer: BufWriter<Stdout>,
    error: Option<io::Error>,
}

impl Output {
    pub(crate) fn new() -> Self {
        Output { buffer: BufWriter::with_capacity(1 << 16, io::stdout()), error: None }
    }

    /// Makes `write!` and `writeln!` work, with no result to handle.
    pub(crate) fn write_fmt(&mut self, text: fmt::Arguments<'_>) {
        self.attempt(|buffer| buffer.write_fmt(text));
    }

    /// Writes text with colours, which are left out unless a terminal wants them.
    pub(crate) fn styled(&mut self, text: &str) {
        self.flush();
        self.attempt(|_| anstream::stdout().write_all(text.as_bytes()));
    }

    pub(crate) fn json_line(&mut self, value: &impl Serialize) {
        self.attempt(|buffer| write_json_line(buffer, value));
    }

    pub(crate) fn flush(&mut self) {
        self.attempt(BufWriter::flush);
    }

    /// Whether more writing is pointless.
    pub(crate) fn is_closed(&self) -> bool {
        self.error.is_some()
    }

    pub(crate) fn finish(mut self) -> io::Result<()> {
        self.flush();
        self.error.filter(|error| error.kind() != ErrorKind::BrokenPipe).map_or(Ok(()), Err)
    }

    fn attempt(&mut self, write: impl FnOnce(&mut BufWriter<Stdout>) -> io::Result<()>) {
        if self.error.is_none() {
            self.error = write(&mut self.buffer).err();
        }
    }
}

/// Writes a warning on standard error, with its notes and help on lines of their own.
pub(crate) fn warn(message: impl Into<Message>) {
    // There is nowhere left to tell of a failure to tell.
    let _ = writeln!(io::stderr(), "warning: {}", printable_message(&message.into(), "\n"));
}

pub(crate) fn json_line(value: &impl Serialize) -> String {
    let mut line = Vec::new();
    write_json_line(&mut line, value)
        .expect("our values have string keys, and memory takes any write");
    String::from_utf8(line).expect("JSON is UTF-8")
}

fn write_json_line(to: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
    value.serialize(&mut serde_json::Serializer::with_formatter(&mut *to, PrintableJson))?;
    to.write_all(b"\n")
}

/// Also escapes the controls that JSON allows raw.
struct PrintableJson;

impl serde_json::ser::Formatter for PrintableJson {
    fn write_string_fragment<W: Write + ?Sized>(
        &mut self,
        to: &mut W,
        fragment: &str,
    ) -> io::Result<()> {
        to.write_all(printable(fragment).as_bytes())
    }
}

/// The text with `\uXXXX` for whatever could steer a terminal or reorder a line.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unprintable) {
        return text.into();
    }
    let mut escaped = String::new();
    for character in text.chars() {
        if is_unprintable(character) {
            let _ = write!(escaped, "\\u{:04x}", u32::from(character));
        } else {
            escaped.push(character);
        }
    }
    escaped.into()
}

/// The same for a message, whose lines are joined by `line_end`.
pub(crate) fn printable_message(message: &Message, line_end: &str) -> String {
    message.text(flag_advice).lines().map(printable).collect::<Vec<_>>().join(line_end)
}

/// The same for a line of source, whose tabs are harmless and align it.
pub(crate) fn printable_with_tabs(line: &str) -> String {
    line.split('\t').map(printable).collect::<Vec<_>>().join("\t")
}

fn is_unprintable(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// The values of `--format` that most commands have.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Style {
    Text,
    /// One object a line
    Json,
}
