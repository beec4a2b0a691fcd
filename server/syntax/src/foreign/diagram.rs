//! Flat state diagrams in Mermaid and PlantUML, which share their notation.

mod statement;
mod statements;
#[cfg(test)]
mod tests;

use std::borrow::Cow;

use homing_core::Transition;

use self::statement::{Statement, TERMINAL, parse};
use self::statements::{header, statements};
use super::reader::Reader;
use super::text::{
    exchanges, first_word, lines, offset_of, one_line, split_label, without_entities,
};
use super::typography::{is_typographic, slips};
use crate::fsm::show_text;
use crate::{Format, Model, NotAMachine, Role};

/// The kind of diagram that the text opens.
pub(super) fn detect(sample: &str) -> Option<Format> {
    let header = header(sample)?;
    if header.starts_with("@startuml") {
        return Some(Format::Plantuml);
    }
    let (word, rest) = first_word(header);
    let is_alone = rest.is_empty() || rest.starts_with("%%");
    (matches!(word, "stateDiagram" | "stateDiagram-v2") && is_alone).then_some(Format::Mermaid)
}

pub(super) fn read(mut reader: Reader, format: Format) -> Result<Model, NotAMachine> {
    let text = reader.text;
    let header = match format {
        Format::Mermaid => header(text).filter(|_| detect(text) == Some(format)),
        _ => lines(text).find(|line| line.starts_with("@startuml")).or(Some(&text[..0])),
    };
    let Some(header) = header else {
        return reader
            .refuse(&text[..0], "this is no state diagram: it does not start with `stateDiagram`");
    };
    let body = &text[offset_of(text, header) + header.len()..];
    let lines = statements(&mut reader, body, format);
    let parsed: Vec<_> =
        lines.into_iter().map(|line| (line, parse(line).filter(|_| !has_slip(line)))).collect();
    if !is_machine(&parsed, format) {
        let unsupported = parsed.iter().find_map(|(_, statement)| match statement {
            Some(Statement::Unsupported(what, name)) => Some((*name, not_flat(what, name))),
            _ => None,
        });
        let plain = "this is no machine: a state diagram needs arrows `a --> b : input / output`";
        let (at, reason) = unsupported.unwrap_or((header, plain.into()));
        return reader.refuse(at, reason);
    }
    for (line, statement) in parsed {
        match statement {
            Some(Statement::Arrow { source, target, label }) => {
                arrow(&mut reader, line, [source, target], label, format);
            }
            Some(Statement::State { name, label }) => {
                let state = reader.state(name, name, Role::Declaration);
                if !label.is_empty() {
                    reader.builder.label(state, one_line(&shown(label, format)).into_owned());
                }
            }
            Some(Statement::Unsupported(what, name)) => reader.error(name, not_flat(what, name)),
            Some(Statement::Close) => {}
            None if reader.typography(&slips(head(line), "-->", "--")) => {}
            None => reader.error(line, "expected a state, or an arrow `a --> b : input / output`"),
        }
    }
    Ok(reader.finish())
}

fn arrow(
    reader: &mut Reader,
    line: &str,
    [source, target]: [&str; 2],
    label: &str,
    format: Format,
) {
    if source == TERMINAL && target != TERMINAL {
        let state = reader.state(target, target, Role::Use);
        return reader.initial(state, line);
    }
    let source = reader.state(source, source, Role::Source);
    if target == TERMINAL && split_label(label).is_none() {
        return reader
            .note(line, "an arrow to the end, with no `input / output`, is no transition");
    }
    let target = reader.state(target, target, Role::Use);
    if label.is_empty() {
        return reader.error(line, "this arrow needs a label `: input / output`");
    }
    for (input, output) in reader.exchanges(&exchanges(&shown(label, format)), label) {
        reader.transition(Transition { source, input, output, target }, line);
    }
}

/// Whether most arrows have an input and an output, and the diagram is one of states.
fn is_machine(parsed: &[(&str, Option<Statement>)], format: Format) -> bool {
    let (mut arrows, mut labelled, mut spaced, mut foreign) = (0, 0, 0, 0);
    let mut has_states = format == Format::Mermaid;
    for (line, statement) in parsed {
        has_states |= line.contains(TERMINAL) || first_word(line).0 == "state";
        let label = match *statement {
            Some(
                Statement::Arrow { source: TERMINAL, .. }
                | Statement::Arrow { target: TERMINAL, label: "", .. },
            ) => continue,
            Some(Statement::Arrow { label, .. }) => label,
            None if has_slip(line) => &line[head(line).len()..],
            None => {
                foreign += 1;
                continue;
            }
            _ => continue,
        };
        arrows += 1;
        labelled += usize::from(label.contains('/'));
        // `GET /index` in a sequence diagram is no input and output.
        spaced += usize::from(label.contains(" / ") || label.contains('/') && !label.contains(' '));
    }
    if has_states {
        labelled > 0 && labelled * 2 >= arrows
    } else {
        foreign == 0 && spaced * 2 > arrows
    }
}

fn not_flat(what: &str, name: &str) -> String {
    format!(
        "{} {what}; only flat state diagrams are read, so write its states out",
        show_text(name)
    )
}

/// The line before its label.
fn head(line: &str) -> &str {
    line.split(':').next().unwrap_or(line)
}

/// Whether the line has a typographic mark outside labels and quotes.
fn has_slip(line: &str) -> bool {
    head(line).split('"').step_by(2).any(|part| part.contains(is_typographic))
}

/// A label as it is drawn, with `\n` between its lines.
fn shown(label: &str, format: Format) -> Cow<'_, str> {
    if !label.contains(['\\', '<', '#']) {
        return label.into();
    }
    let breaks = ["\\n", "<br>", "<br/>", "<br />"];
    let label = breaks.iter().fold(label.to_owned(), |label, mark| label.replace(mark, "\n"));
    if format == Format::Mermaid { without_entities(&label, '#').into() } else { label.into() }
}
