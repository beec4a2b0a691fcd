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

pub use self::detect::{detect, has_machine_extension};
pub(crate) use self::dot::dot_label;
pub use self::dot::write_dot;
pub use self::json::write_json;
use self::reader::Reader;
pub(crate) use crate::visible::visible;
use crate::{Format, MAX_TEXT_BYTES, Model, NotAMachine, ReadOptions};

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
