//! The one way in to every format: what a file is, and what it says.

use crate::foreign::detect::by_text_and_name;
use crate::foreign::reader::Reader;
use crate::foreign::{
    arrows, bremen, csv, diagram, dot, fsmlib, json, kiss2, markdown, scxml, tomsk,
};
use crate::format::Format;
use crate::fsm;
use crate::model::{Model, ModelBuilder};
use crate::options::{OPTION_MARK, ReadOptions};
use crate::problem::{NotAMachine, Problem};
use crate::span::{MAX_TEXT_BYTES, Span};

/// The most bytes that are looked at to tell a format.
const MAX_SAMPLE_BYTES: usize = 1 << 16;
/// Each is read on its own, with a pass over the whole file.
const MAX_DIAGRAMS: usize = 500;

/// The format of a text. `file_name` may be a path, or empty where there is none.
pub fn detect(file_name: &str, text: &str) -> Result<Format, NotAMachine> {
    let sample = &text[..text.floor_char_boundary(MAX_SAMPLE_BYTES)];
    let format = || by_text_and_name(file_name, sample);
    match Format::of_file_name(file_name) {
        Some(Format::Markdown) if !markdown::blocks(text).is_empty() => Ok(Format::Markdown),
        // A diagram may be saved as `.md` without a fence around it.
        Some(Format::Markdown) => format().or(Ok(Format::Markdown)),
        _ => format(),
    }
}

/// Whether a walk through a folder should try the file with this name or path.
pub fn has_machine_extension(file_name: &str) -> bool {
    Format::of_file_name(file_name).is_some_and(|format| !format.embeds_machines())
}

/// Reads a text. A machine with errors is a [`Model`] with problems, and so is any `.fsm` text.
pub fn read(text: &str, format: Format, options: &ReadOptions) -> Result<Model, NotAMachine> {
    if text.len() > MAX_TEXT_BYTES {
        let problem = Problem::over_limit(Span::at(0), MAX_TEXT_BYTES, "bytes in a file");
        return Ok(ModelBuilder::new(format, options).fail(problem));
    }
    let reader = || Reader::new(text, format, options);
    match format {
        Format::Fsm => Ok(fsm::read(text, options)),
        Format::Dot => dot::read(reader()),
        Format::Kiss2 => kiss2::read(reader()),
        Format::Fsmlib => fsmlib::read(reader()),
        Format::Tomsk => tomsk::read(reader()),
        Format::Bremen => bremen::read(reader()),
        Format::Json => json::read(text, options),
        Format::Csv | Format::CsvTransposed => csv::read(reader(), format),
        Format::Arrows => arrows::read(reader()),
        Format::Mermaid | Format::Plantuml => diagram::read(text, format, options),
        Format::Scxml => scxml::read(text, options),
        Format::Markdown => read_markdown(text, options),
    }
}

/// The fenced blocks of a Markdown text that hold a machine. [`ReadOptions::diagram`] counts these.
pub fn diagrams(text: &str) -> Vec<Span> {
    machine_blocks(text).map(|block| block.span).collect()
}

/// The number of the machine, from 1, in whose block a cursor at `offset` is.
pub fn diagram_at(text: &str, offset: usize) -> Option<usize> {
    machine_blocks(text).position(|block| block.span.touches(offset)).map(|index| index + 1)
}

pub(crate) fn machine_blocks(text: &str) -> impl Iterator<Item = markdown::Block> {
    let holds_machine = move |block: &markdown::Block| {
        let code = block.code(text);
        match block.format {
            Format::Mermaid | Format::Plantuml => diagram::is_state_diagram(&code, block.format),
            Format::Dot => dot::is_of_states(&code),
            Format::Scxml => scxml::is_scxml(&code),
            _ => !code.trim().is_empty(),
        }
    };
    // A diagram's own first line says more than the word on its fence.
    let by_opening = move |block: markdown::Block| {
        let format = diagram::detect(&block.code(text)).unwrap_or(block.format);
        markdown::Block { format, ..block }
    };
    let (xml, drawn): (Vec<_>, Vec<_>) =
        markdown::blocks(text).into_iter().partition(|block| block.format == Format::Scxml);
    let mut drawn = drawn.into_iter().map(by_opening).filter(holds_machine).peekable();
    // Beside another machine SCXML does not count, or stored files would get other numbers.
    let xml = if drawn.peek().is_none() { xml } else { Vec::new() };
    drawn.chain(xml.into_iter().filter(holds_machine)).take(MAX_DIAGRAMS + 1)
}

fn read_markdown(text: &str, options: &ReadOptions) -> Result<Model, NotAMachine> {
    let refuse = |span, reason: String| Err(NotAMachine { span, reason });
    if options.skip_documentation {
        return refuse(Span::at(0), "Markdown is read only on request".into());
    }
    let diagram = chosen_diagram(options);
    let blocks: Vec<_> = machine_blocks(text).take(diagram.unwrap_or(usize::MAX)).collect();
    let block = match (diagram, &blocks[..]) {
        (_, []) => {
            let reason = "no fenced `mermaid`, `plantuml`, `dot`, `scxml` or `fsm` block here holds a machine";
            return refuse(Span::at(0), reason.into());
        }
        (_, [.., last]) if blocks.len() > MAX_DIAGRAMS => {
            let span = Span::at(last.span.start());
            let problem = Problem::over_limit(span, MAX_DIAGRAMS, "machines in a file");
            return Ok(ModelBuilder::new(Format::Markdown, options).fail(problem));
        }
        (None, [_, second, ..]) => {
            let reason = format!("this file holds {} machines", blocks.len());
            return refuse(Span::at(second.span.start()), reason);
        }
        (Some(number), _) if number > blocks.len() => {
            let reason =
                format!("there is no machine {number}: the last is number {}", blocks.len());
            return refuse(Span::at(0), reason);
        }
        (_, [.., last]) => last,
    };
    read_block(text, block, options)
}

/// For each machine of a Markdown text, its model, or `None` for the one that [`read`] gives.
///
/// The user has asked for none of these.
pub fn read_other_diagrams(
    text: &str,
    options: &ReadOptions,
) -> Vec<Option<Result<Model, NotAMachine>>> {
    let other = |(block, number)| {
        let its_own = ReadOptions { diagram: Some(number), is_uninvited: true, ..options.clone() };
        (chosen_diagram(options) != Some(number)).then(|| read_block(text, &block, &its_own))
    };
    machine_blocks(text).zip(1..=MAX_DIAGRAMS).map(other).collect()
}

/// A user who has asked for nothing cannot be asked which machine is meant.
fn chosen_diagram(options: &ReadOptions) -> Option<usize> {
    options.diagram.or(options.is_uninvited.then_some(1))
}

fn read_block(
    text: &str,
    block: &markdown::Block,
    options: &ReadOptions,
) -> Result<Model, NotAMachine> {
    let alone = block.in_place(text);
    let mut model = read(&alone, block.format, options)?;
    // A page has these as examples, and often as ones that are wrong on purpose.
    if options.is_uninvited && matches!(block.format, Format::Fsm | Format::Dot) {
        model.is_guest = !alone.contains(OPTION_MARK);
    }
    model.embed(&alone, Format::Markdown);
    Ok(model)
}
