//! Tells a log's format from its first lines, and reads it: `input / output`, JSON lines or a
//! table.
//!
//! The first line that is a step of the machine, a JSON object or the header `input,output` settles
//! the format. Two kinds of line must wait for later ones:
//!
//! ```text
//! Door test, 3 May      A stray line. It is a title if a table follows, and else a faulty step.
//! Time,Event,Action     It may be a header, or one more title.
//! 1,push,ok             A row under it shows that it was a header.
//! ```

mod entry;
mod lines;
mod table;

use std::borrow::Cow;
use std::ops::ControlFlow;

use homing_syntax::Model;
use homing_syntax::table::MAX_TITLES;
use serde::Deserialize;
use serde_json::value::RawValue;

use self::entry::Visit;
pub(crate) use self::entry::{Entry, Vocabulary};
pub(crate) use self::lines::{Lines, LogError};
use self::table::Layout;
use crate::wire::decode;

/// How many slashes of a line are tried as its separator, so that a line of them stays quick.
const MAX_SLASHES: usize = 256;

const NO_ENTRY: &str =
    "expected `input / output`, a JSON object, or a table with the columns `input` and `output`";

/// Passes on each entry, until `visit` has seen enough or the log ends.
pub(crate) fn read(
    lines: &mut Lines,
    names: Vocabulary<'_>,
    visit: Visit<'_>,
) -> Result<(), LogError> {
    let model = names.model;
    lines.expect_names_of(model);
    // The first line that is no entry of this machine. It is a title if a table follows.
    let mut stray: Option<(u64, String)> = None;
    // A header with titles other than the plain ones. A comment or a title such as
    // `Events, and their actions` looks the same, so it counts only once a row follows.
    let mut header: Option<Layout> = None;
    // How many lines may have been titles. Past the limit, the stray line was none.
    let mut titles = 0;
    while (titles <= MAX_TITLES || header.is_some()) && lines.advance()? {
        let text = lines.text().trim();
        if let Some(layout) = Layout::of_plain_header(lines.text()) {
            return layout.read_below(lines, names, visit);
        }
        if stray.is_none() {
            if known_exchange(text, model).is_some() {
                return read_lines(lines, |line, text| read_exchange(line, text, names, visit));
            } else if text.starts_with('{') {
                return read_lines(lines, |line, text| read_json(line, text, names, visit));
            } else if let Some(layout) = Layout::of_first_row(lines.text(), names) {
                return layout.read(lines, names, visit);
            } else if !is_remark(text) {
                if any_exchange(text).is_some_and(|(input, _)| names.skips(&decode(input))) {
                    return read_lines(lines, |line, text| read_exchange(line, text, names, visit));
                }
                stray = Some((lines.number(), text.to_owned()));
            }
        }
        if header.as_ref().is_some_and(|header| header.is_padding(lines.text())) {
            continue;
        }
        // A row such as `#1,push,ok` may look like a remark. But if there have been only remarks,
        // the header may be one too, and then it takes a known input to make a row.
        let is_row = |header: &mut Layout| match stray {
            Some(_) => header.has_separator(lines.text()),
            None => header.has_known_input(lines.text(), names),
        };
        if let Some(layout) = header.take_if(is_row) {
            return layout.read_unless_title(lines, names, visit);
        } else if !is_remark(text) {
            header = None;
            titles += usize::from(text.contains(char::is_alphanumeric));
        }
        header = header.or_else(|| Layout::of_header(lines, model));
    }
    // No table followed. A header with no rows is an empty log, unless its `/` may make it a step.
    // Any other stray line is a step with an unknown input, or an error.
    let stray = stray.filter(|(_, text)| header.is_none() || text.contains('/'));
    let Some((line, text)) = stray else { return Ok(()) };
    read_exchange(line, &text, names, visit).map(drop).map_err(|cause| LogError { line, cause })
}

/// Reads the current line and those after it.
fn read_lines(
    lines: &mut Lines,
    mut read_line: impl FnMut(u64, &str) -> Result<ControlFlow<()>, String>,
) -> Result<(), LogError> {
    loop {
        let flow =
            read_line(lines.number(), lines.text().trim()).map_err(|cause| lines.error(cause))?;
        if flow.is_break() || !lines.advance()? {
            return Ok(());
        }
    }
}

/// A blank line, a comment, the line on which `run` names the state, or Excel's note of a
/// delimiter.
fn is_remark(text: &str) -> bool {
    text.is_empty() || ["#", "//", "=>", "sep="].iter().any(|start| text.starts_with(start))
}

fn read_exchange(
    line: u64,
    text: &str,
    names: Vocabulary<'_>,
    visit: Visit<'_>,
) -> Result<ControlFlow<()>, String> {
    let (input, output) = match known_exchange(text, names.model) {
        Some(exchange) => exchange,
        None if is_remark(text) => return Ok(ControlFlow::Continue(())),
        None => any_exchange(text).ok_or(NO_ENTRY)?,
    };
    if output.trim().is_empty() && !names.skips(&decode(input)) {
        return Err("no output follows the `/`; an empty name is written `\"\"`".to_owned());
    }
    Ok(visit(Entry { line, session: None, input: &decode(input), output: &decode(output) }))
}

/// Splits a line whose input the machine lacks.
fn any_exchange(text: &str) -> Option<(&str, &str)> {
    text.split_once(" / ").or_else(|| text.split_once('/'))
}

/// Splits after an input of the machine. Names may hold a `/` themselves, so each is tried.
fn known_exchange<'a>(text: &'a str, model: &Model) -> Option<(&'a str, &'a str)> {
    let splits = text.match_indices('/').map(|(at, _)| (&text[..at], &text[at + 1..]));
    let splits =
        splits.take(MAX_SLASHES).filter(|(input, _)| model.find_input(&decode(input)).is_some());
    // Where spaces set one `/` apart, a split at another is only good if both names are known.
    let is_spaced = |(input, output): (&str, &str)| input.ends_with(' ') && output.starts_with(' ');
    let is_known = |output: &str| model.classify_output(&decode(output)).is_some();
    let mut fitting =
        splits.filter(|&split| is_spaced(split) || is_known(split.1) || !text.contains(" / "));
    let first = fitting.next()?;
    Some(fitting.fold(first, |best, split| if is_known(best.1) { best } else { split }))
}

#[derive(Deserialize)]
struct JsonLine<'a> {
    #[serde(borrow)]
    input: Option<&'a RawValue>,
    #[serde(borrow)]
    output: Option<&'a RawValue>,
    #[serde(borrow)]
    session: Option<&'a RawValue>,
    /// A result of `run` or `test` holds its steps here.
    trace: Option<&'a RawValue>,
    /// With `--details`, lines of progress come before that result.
    event: Option<&'a RawValue>,
}

fn read_json(
    line: u64,
    text: &str,
    names: Vocabulary<'_>,
    visit: Visit<'_>,
) -> Result<ControlFlow<()>, String> {
    if is_remark(text) {
        return Ok(ControlFlow::Continue(()));
    }
    let unreadable = |error: serde_json::Error| {
        let cause = error.to_string();
        let cause = cause.split(" at line ").next().unwrap_or_default();
        format!("expected one JSON object a line: {cause} at column {}", error.column())
    };
    let object: JsonLine<'_> = serde_json::from_str(text).map_err(unreadable)?;
    let mut visit_step = |step: &JsonLine<'_>| {
        let input = json_name(step.input, "input")?;
        let output = match names.skips(&input) {
            true => Cow::default(),
            false => json_name(step.output, "output")?,
        };
        let session = step.session.or(object.session).and_then(scalar);
        let entry = Entry { line, session: session.as_deref(), input: &input, output: &output };
        Ok::<_, String>(visit(entry))
    };
    if object.input.is_none() && object.event.and_then(scalar).is_some_and(|it| it == "progress") {
        return Ok(ControlFlow::Continue(()));
    }
    // A result's own `input` has no output, since it is the one that broke the adapter.
    let (None, Some(trace)) = (object.input.and(object.output), object.trace) else {
        return visit_step(&object);
    };
    for step in serde_json::from_str::<Vec<JsonLine<'_>>>(trace.get()).map_err(unreadable)? {
        if visit_step(&step)?.is_break() {
            return Ok(ControlFlow::Break(()));
        }
    }
    Ok(ControlFlow::Continue(()))
}

fn json_name<'a>(value: Option<&'a RawValue>, key: &str) -> Result<Cow<'a, str>, String> {
    let missing = || format!("the object needs a string or a number as \"{key}\"");
    value.and_then(scalar).ok_or_else(missing)
}

/// A number or a truth value names what is spelt like it.
fn scalar(value: &RawValue) -> Option<Cow<'_, str>> {
    let text = value.get();
    (text != "null" && !text.starts_with(['{', '['])).then(|| decode(text))
}
