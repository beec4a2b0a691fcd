//! State diagrams in Mermaid and PlantUML, which share their notation.
//!
//! `mermaid` and `plantuml` cut a text into lines, `statement` parses each, and `outline` takes
//! their labels apart (`shown`, `label`, `description`). Then `kind` judges the whole. A diagram
//! with `input / output` on every arrow is a `plain` machine. Of any other, `build` makes a chart,
//! with the help of `nesting`, `chart_builder` and `concurrency`. Where a reading may not be what
//! the author meant, `guesses` and `doubtful_arrows` warn.

mod build;
mod chart_builder;
mod concurrency;
mod description;
mod doubtful_arrows;
mod gap;
mod guesses;
mod kind;
mod label;
mod mermaid;
mod nesting;
mod outline;
mod plain;
mod plantuml;
mod scanning;
mod shown;
mod statement;
#[cfg(test)]
mod tests;

pub(super) use self::chart_builder::ChartBuilder;
pub(super) use self::description::{Item, items};
pub(super) use self::label::{Behaviour, behaviours, statements};
use self::outline::Outline;
use self::scanning::Scanned;
pub(super) use self::shown::Shown;
use super::gap::Gap;
use crate::format::Format;
use crate::model::{Model, ModelBuilder};
use crate::options::ReadOptions;
use crate::problem::{NotAMachine, Problem};
use crate::span::{Excerpt, Span};

/// Words in the name of an included file that say that it only styles the drawing.
const STYLE_WORDS: [&str; 6] = ["style", "theme", "skin", "color", "colour", "<"];

/// The notation that the text opens with.
pub(crate) fn detect(sample: &str) -> Option<Format> {
    let first = mermaid::first_line(Excerpt::whole(sample))?;
    if plantuml::is_header(&first) {
        return Some(Format::Plantuml);
    }
    let rest = first.slice(mermaid::header(first)?.len()..).trim();
    (rest.is_empty() || rest.starts_with("%%")).then_some(Format::Mermaid)
}

/// Whether [`read`] gives a model when it is asked for one. It flattens nothing.
pub(crate) fn is_state_diagram(text: &str, format: Format) -> bool {
    let mut builder = ModelBuilder::new(format, &ReadOptions::default());
    let Ok(scanned) = scan(text, format, &mut builder) else { return false };
    check_kind(&Outline::new(&scanned, format, &mut builder), &scanned, format, &builder).is_ok()
}

pub(crate) fn read(
    text: &str,
    format: Format,
    options: &ReadOptions,
) -> Result<Model, NotAMachine> {
    let mut builder = ModelBuilder::new(format, options);
    let scanned = scan(text, format, &mut builder)?;
    let outline = Outline::new(&scanned, format, &mut builder);
    check_kind(&outline, &scanned, format, &builder)?;
    let is_plain = kind::is_plain(&outline, &builder.chart_options().variables);
    let actions =
        || outline.behaviours().flat_map(|it| &it.action).filter(|it| !it.text.is_empty());
    let has_actions = actions().next().is_some();
    if builder.skips_documentation() && !is_plain && !has_actions && !builder.has_errors() {
        return Err(NotAMachine::documentation(scanned.header));
    }
    scanned.includes.iter().for_each(|&line| builder.problem(include_problem(line, is_plain)));
    if is_plain {
        return Ok(plain::read(&outline, format, builder));
    }
    let chart = build::chart(&outline, scanned.header, format, &mut builder);
    builder.be_guest_without(actions().map(|it| it.span));
    Ok(builder.finish_chart(chart))
}

/// The names that fit a cursor at `offset`.
pub(crate) fn gap(text: &str, format: Format, offset: usize) -> Option<Gap> {
    let mut builder = ModelBuilder::new(format, &ReadOptions::default());
    let scanned = scan(text, format, &mut builder).ok()?;
    gap::find(text, &scanned, &Outline::new(&scanned, format, &mut builder), offset)
}

fn scan<'a>(
    text: &'a str,
    format: Format,
    builder: &mut ModelBuilder,
) -> Result<Scanned<'a>, NotAMachine> {
    let text = Excerpt::whole(text);
    let scanned = match format {
        Format::Mermaid => mermaid::scan(text, builder),
        _ => Some(plantuml::scan(text, builder)),
    };
    let reason = "this is no state diagram: it does not start with `stateDiagram`";
    scanned.ok_or_else(|| NotAMachine { span: Span::at(0), reason: reason.into() })
}

fn check_kind(
    outline: &Outline,
    scanned: &Scanned,
    format: Format,
    builder: &ModelBuilder,
) -> Result<(), NotAMachine> {
    let reason = if format == Format::Plantuml && !kind::is_of_states(outline, scanned) {
        "this is no state diagram: it has no `[*]`, no `state`, and few arrows with `input / output`"
    } else if outline.elements.is_empty() && !builder.has_errors() {
        "this state diagram has no states"
    } else {
        return Ok(());
    };
    Err(NotAMachine { span: scanned.header, reason: reason.into() })
}

/// In a statechart a missing arrow would pass for an event that is ignored, so it is an error
/// there.
fn include_problem(line: Excerpt, is_plain: bool) -> Problem {
    let lower = line.to_ascii_lowercase();
    if is_plain || STYLE_WORDS.iter().any(|word| lower.contains(word)) {
        let message = "preprocessor lines are not run, so what they would add is missing";
        return Problem::doubt(line.span(), message);
    }
    plantuml::not_preprocessed(line.span(), "this `!include` may add states and arrows")
}
