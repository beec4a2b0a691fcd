//! The formats that other tools write, and the one way in to every format.

mod arrows;
mod bremen;
mod csv;
mod detect;
mod diagram;
mod dot;
mod fsmlib;
mod json;
mod kiss2;
mod reader;
#[cfg(test)]
mod round_trip;
#[cfg(test)]
pub(crate) mod testing;
mod text;
mod tomsk;
mod typography;

use std::borrow::Cow;

pub use self::detect::{detect, has_machine_extension};
pub(crate) use self::dot::dot_label;
pub use self::dot::write_dot;
pub use self::json::write_json;
use self::reader::Reader;
use crate::fsm::is_invisible;
use crate::{Format, MAX_TEXT_BYTES, Model, ReadOptions, Span};

/// A text that is something other than a machine, as opposed to a machine with errors.
///
/// An editor says nothing about it, and a walk through a folder passes it by.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{reason}")]
pub struct NotAMachine {
    /// The place that shows it best.
    pub span: Span,
    /// What it is instead, or what it lacks, as one line of plain text.
    pub reason: String,
}

/// Reads a text. A machine with errors is a [`Model`] with problems, and so is any `.fsm` text.
pub fn read(text: &str, format: Format, options: &ReadOptions) -> Result<Model, NotAMachine> {
    let mut reader = Reader::new(text, format, options);
    if text.len() > MAX_TEXT_BYTES {
        reader.limit(&text[..0], MAX_TEXT_BYTES, "bytes in a file");
        return Ok(reader.finish());
    }
    match format {
        Format::Fsm => Ok(crate::fsm::read(text, options)),
        Format::Dot => dot::read(reader),
        Format::Kiss2 => kiss2::read(reader),
        Format::Fsmlib => fsmlib::read(reader),
        Format::Tomsk => tomsk::read(reader),
        Format::Bremen => bremen::read(reader),
        Format::Json => json::read(text, options),
        Format::Csv | Format::CsvTransposed => csv::read(reader, format, options),
        Format::Arrows => arrows::read(reader),
        Format::Mermaid | Format::Plantuml => diagram::read(reader, format),
    }
}

/// The text with an escape in place of each character that would not show as itself.
pub(crate) fn visible(text: &str) -> Cow<'_, str> {
    if !text.contains(is_invisible) {
        return text.into();
    }
    let show = |char: char| {
        if is_invisible(char) { char.escape_default().to_string() } else { char.into() }
    };
    text.chars().map(show).collect()
}
