//! The University of Bremen's JSON: lists of inputs, outputs, states and transitions.

#[cfg(test)]
mod tests;
mod write;

use std::borrow::Cow;

use homing_core::{InputId, OutputId, StateId, Transition};
use serde::Deserialize;
use serde_json::value::RawValue;

pub use self::write::write_json;
use super::reader::Reader;
use super::text::{is_blank, trim};
use super::typography::{is_quote, quotes};
use crate::fsm::show_text;
use crate::{Format, Kind, Model, NotAMachine, ReadOptions, Role};

/// Whether the text opens an object with a key.
pub(super) fn is_json(sample: &str) -> bool {
    let is_mark = |char| char == '"' || is_quote(char);
    let key = trim(sample).strip_prefix('{').and_then(|rest| trim(rest).strip_prefix(is_mark));
    key.and_then(|key| key.split_once(is_mark)).is_some_and(|(_, rest)| trim(rest).starts_with(':'))
}

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Model, NotAMachine> {
    let text = &*with_plain_spaces(text);
    let mut reader = Reader::new(text, Format::Json, options);
    let file = object::<File>(&mut reader, text);
    let has_keys =
        ["transitions", "source", "target", "input"].iter().all(|key| text.contains(key));
    let file = match file {
        Some(file) if file.is_machine() => file,
        None if has_keys => return Ok(reader.finish()),
        _ => {
            let reason =
                "this JSON has no `transitions` with `source`, `input`, `output` and `target`";
            return reader.refuse(&text[..0], reason);
        }
    };
    let lists = [file.states, file.inputs, file.outputs].map(|list| items(&mut reader, list));
    for (kind, list) in Kind::ALL.into_iter().zip(&lists) {
        list.iter().for_each(|item| _ = declare(&mut reader, kind, item.get()));
    }
    for item in items(&mut reader, file.transitions) {
        transition(&mut reader, item.get(), lists.each_ref().map(|list| !list.is_empty()));
    }
    Ok(reader.finish())
}

#[derive(Deserialize)]
struct File<'a> {
    #[serde(borrow)]
    inputs: Option<&'a RawValue>,
    outputs: Option<&'a RawValue>,
    states: Option<&'a RawValue>,
    transitions: Option<&'a RawValue>,
}

#[derive(Deserialize)]
struct State<'a> {
    #[serde(borrow)]
    name: &'a RawValue,
    #[serde(default)]
    initial: bool,
}

#[derive(Deserialize)]
struct Row<'a> {
    #[serde(borrow)]
    source: &'a RawValue,
    input: &'a RawValue,
    output: &'a RawValue,
    target: &'a RawValue,
}

impl File<'_> {
    fn is_machine(&self) -> bool {
        let has_alphabets =
            self.inputs.is_some() && self.outputs.is_some() && self.states.is_some();
        let keys = ["\"source\"", "\"input\"", "\"output\"", "\"target\""];
        self.transitions
            .is_some_and(|list| has_alphabets || keys.iter().all(|key| list.get().contains(key)))
    }
}

fn declare(reader: &mut Reader, kind: Kind, item: &str) -> Option<()> {
    if kind != Kind::State || !item.starts_with('{') {
        let name = name(reader, item)?;
        reader.builder.name(kind, &name, reader.span(item), Role::Declaration);
        return Some(());
    }
    let State { name: at, initial } = object(reader, item)?;
    let name = name(reader, at.get())?;
    let state = reader.state(&name, at.get(), Role::Declaration);
    initial.then(|| reader.initial(state, at.get()))
}

fn transition(reader: &mut Reader, item: &str, is_listed: [bool; 3]) -> Option<()> {
    let row: Row = object(reader, item)?;
    let is_list = row.input.get().starts_with('[');
    let inputs = if is_list { items(reader, Some(row.input)) } else { vec![row.input] };
    if inputs.is_empty() {
        reader.warn(row.input.get(), "this transition has no input, so it defines nothing");
    }
    let mut used = |kind: Kind, value: &RawValue, role| {
        let name = name(reader, value.get())?;
        if is_listed[kind as usize] {
            reader.expect_listed(kind, &name, value.get());
        }
        Some(reader.builder.name(kind, &name, reader.span(value.get()), role))
    };
    let source = StateId::new(used(Kind::State, row.source, Role::Source)?);
    let target = StateId::new(used(Kind::State, row.target, Role::Use)?);
    let output = OutputId::new(used(Kind::Output, row.output, Role::Use)?);
    let inputs: Vec<_> =
        inputs.iter().filter_map(|input| used(Kind::Input, input, Role::Use)).collect();
    for input in inputs.into_iter().map(InputId::new) {
        reader.transition(Transition { source, input, output, target }, item);
    }
    Some(())
}

fn name<'a>(reader: &mut Reader, value: &'a str) -> Option<Cow<'a, str>> {
    match value.as_bytes() {
        [b'"', ..] if value.contains('\\') => parse::<String>(reader, value).map(Cow::from),
        [b'"', ..] => Some(value[1..value.len() - 1].into()),
        [b'0'..=b'9' | b'-', ..] => Some(value.into()),
        _ => {
            reader.error(value, format!("expected a name, found {}", show_text(value)));
            None
        }
    }
}

fn items<'a>(reader: &mut Reader, list: Option<&'a RawValue>) -> Vec<&'a RawValue> {
    list.and_then(|list| parse(reader, list.get())).unwrap_or_default()
}

/// Serde would also fill a struct from a list, by position.
fn object<'a, T: Deserialize<'a>>(reader: &mut Reader, json: &'a str) -> Option<T> {
    if !json.trim_start().starts_with('{') {
        reader.error(
            json.trim(),
            format!("expected a JSON object, found {}", show_text(json.trim())),
        );
        return None;
    }
    parse(reader, json)
}

fn parse<'a, T: Deserialize<'a>>(reader: &mut Reader, json: &'a str) -> Option<T> {
    let error = match serde_json::from_str(json) {
        Ok(value) => return Some(value),
        Err(error) => error,
    };
    let line_start: usize =
        json.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
    let start = json.floor_char_boundary(line_start + error.column().saturating_sub(1));
    // A space may stand for part of a wider blank, so the error goes on what comes before it.
    let before = json[..json.ceil_char_boundary(start + 1)].trim_end_matches(' ');
    let rest = &json[before.floor_char_boundary(before.len().saturating_sub(1))..];
    if rest.starts_with(is_quote) {
        reader.typography(&quotes(&rest[crate::line_at(rest, 0).range()]));
    } else {
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
        reader.error(&rest[..rest.ceil_char_boundary(1)], &*crate::visible::visible(cause));
    }
    None
}

/// The text with spaces, byte for byte, for other blanks outside strings, which JSON forbids.
fn with_plain_spaces(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    let mut plain = String::with_capacity(text.len());
    let (mut in_string, mut is_escaped) = (false, false);
    for char in text.chars() {
        in_string ^= char == '"' && !is_escaped;
        is_escaped = char == '\\' && !is_escaped;
        if !in_string && !char.is_ascii() && is_blank(char) {
            plain.extend(std::iter::repeat_n(' ', char.len_utf8()));
        } else {
            plain.push(char);
        }
    }
    plain.into()
}
