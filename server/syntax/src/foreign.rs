//! The formats that other tools write for flat machines.

mod arrows;
mod bremen;
mod csv;
mod detect;
pub(crate) mod dot;
mod fsmlib;
mod json;
mod kiss2;
pub(crate) mod reader;
#[cfg(test)]
mod round_trip;
#[cfg(test)]
pub(crate) mod testing;
pub(crate) mod text;
mod tomsk;

pub(crate) use self::detect::detect;
pub(crate) use self::dot::dot_label;
pub use self::dot::write_dot;
pub use self::json::write_json;
use self::reader::Reader;
use crate::{Format, Model, NotAMachine, ReadOptions};

/// Reads a text in one of the flat formats.
pub(crate) fn read(
    text: &str,
    format: Format,
    options: &ReadOptions,
) -> Result<Model, NotAMachine> {
    let reader = Reader::new(text, format, options);
    match format {
        Format::Dot => dot::read(reader),
        Format::Kiss2 => kiss2::read(reader),
        Format::Fsmlib => fsmlib::read(reader),
        Format::Tomsk => tomsk::read(reader),
        Format::Bremen => bremen::read(reader),
        Format::Json => json::read(text, options),
        Format::Csv | Format::CsvTransposed => csv::read(reader, format),
        Format::Arrows => arrows::read(reader),
        Format::Fsm | Format::Mermaid | Format::Plantuml | Format::Scxml | Format::Markdown => {
            unreachable!("{} has a reader of its own", format.name())
        }
    }
}
