//! Reads the lists of states, inputs, outputs and transitions.

use homing_core::{InputId, OutputId, StateId, Transition};

use super::value::{Object, check, items, name, string, with_plain_spaces};
use crate::foreign::reader::Reader;
use crate::span::Excerpt;
use crate::text::{is_quote, show_text};
use crate::{Format, Kind, Model, NotAMachine, ReadOptions, Role};

/// The keys of a transition's source, input, output and target. The first that it has counts.
const FIELDS: [&[&str]; 4] = [&["source", "from"], &["input"], &["output"], &["target", "to"]];
/// The keys of the lists of names, in the order of [`Kind::ALL`].
const LISTS: [&str; 3] = ["states", "inputs", "outputs"];
const INITIAL: [&str; 4] = ["initial", "initialState", "initial_state", "start"];
/// JSON has no comments, so people put them under these keys.
const COMMENTS: [&str; 4] = ["$comment", "comment", "_comment", "//"];

/// Whether the text opens an object with a key.
pub(crate) fn is_json(sample: &str) -> bool {
    let is_mark = |char| char == '"' || is_quote(char);
    let key = Excerpt::whole(sample).trim().strip_prefix("{").map(Excerpt::trim);
    let rest = key.and_then(|key| key.as_str().strip_prefix(is_mark)?.split_once(is_mark));
    rest.is_some_and(|(_, rest)| Excerpt::whole(rest).trim().starts_with(':'))
}

pub(crate) fn read(text: &str, options: &ReadOptions) -> Result<Model, NotAMachine> {
    let text = &*with_plain_spaces(text);
    let mut reader = Reader::new(text, Format::Json, options);
    let whole = reader.whole().trim();
    let file = if !whole.starts_with('{') || check(&mut reader) {
        object(&mut reader, whole)
    } else {
        None
    };
    let mentions = |keys: [&str; 4]| keys.iter().all(|key| text.contains(key));
    let looks_like_a_machine = mentions(["transitions", "source", "target", "input"])
        || mentions(["transitions", "\"from\"", "\"to\"", "\"input\""]);
    let file = match file {
        Some(file) if is_machine(&file) => file,
        None if looks_like_a_machine => return Ok(reader.finish()),
        _ => {
            let reason = "this JSON has no `transitions` with `from`, `input`, `output` and `to`";
            return reader.refuse(whole.start(), reason);
        }
    };
    comments(&mut reader, &file);
    let mut is_listed = [false; 3];
    for (kind, key) in Kind::ALL.into_iter().zip(LISTS) {
        for item in list(&mut reader, &file, key) {
            is_listed[kind as usize] = true;
            declare(&mut reader, kind, item);
        }
    }
    for item in list(&mut reader, &file, "transitions") {
        transition(&mut reader, item, is_listed);
    }
    if let Some(value) = file.get(&INITIAL).filter(|value| *value != "null") {
        initial(&mut reader, value);
    }
    Ok(reader.finish())
}

fn is_machine(file: &Object) -> bool {
    let has_alphabets = LISTS.iter().all(|key| file.values(key).any(|list| list != "null"));
    file.get(&["transitions"]).is_some_and(|list| {
        let has = |keys: &&[&str]| keys.iter().any(|key| list.contains(&format!("\"{key}\"")));
        list != "null" && (has_alphabets || FIELDS.iter().all(has))
    })
}

fn comments(reader: &mut Reader, file: &Object) {
    for value in COMMENTS.iter().flat_map(|key| file.values(key)) {
        for comment in items(value).map_or_else(|| vec![value], Iterator::collect) {
            if let Some(text) = string(comment) {
                let lines = Excerpt::decoded(&text, comment.span()).lines();
                lines.for_each(|line| reader.builder.comment(line));
            }
        }
    }
}

fn declare(reader: &mut Reader, kind: Kind, item: Excerpt) -> Option<()> {
    let Some(state) = Object::new(item).filter(|_| kind == Kind::State) else {
        let name = name(reader, item)?;
        reader.builder.name(kind, &name, item.span(), Role::Declaration);
        return Some(());
    };
    let at = field(reader, &state, item, &["name", "id"])?;
    let name = name(reader, at)?;
    let id = reader.state(&name, at, Role::Declaration);
    match state.get(&["initial"]) {
        Some(flag) if flag == "true" => reader.builder.mark_initial(id, at.span()),
        Some(flag) if flag != "false" => reader.expected("`true` or `false`", flag),
        _ => {}
    }
    Some(())
}

/// Takes the initial state that the file names at its top level.
fn initial(reader: &mut Reader, value: Excerpt) {
    let name = string(value).unwrap_or(value.as_str().into());
    if reader.builder.find(Kind::State, &name).is_some() {
        let state = reader.state(&name, value, Role::Use);
        reader.builder.mark_initial(state, value.span());
    } else {
        let shown = show_text(&name);
        let message = format!("the initial state {shown} is none of the machine's, and is skipped");
        reader.warn(value, message);
    }
}

fn transition(reader: &mut Reader, item: Excerpt, is_listed: [bool; 3]) -> Option<()> {
    let row = object(reader, item)?;
    let mut field = |place: usize| field(reader, &row, item, FIELDS[place]);
    let (source, input, output, target) = (field(0)?, field(1)?, field(2)?, field(3)?);
    let inputs = items(input).map_or_else(|| vec![input], Iterator::collect);
    if inputs.is_empty() {
        reader.warn(input, "this transition has no input, so it defines nothing");
    }
    let mut used = |kind: Kind, value: Excerpt, role| {
        let name = name(reader, value)?;
        if is_listed[kind as usize] {
            reader.expect_listed(kind, &name, value);
        }
        Some(reader.builder.name(kind, &name, value.span(), role))
    };
    let source = StateId::new(used(Kind::State, source, Role::Source)?);
    let target = StateId::new(used(Kind::State, target, Role::Use)?);
    let output = OutputId::new(used(Kind::Output, output, Role::Use)?);
    let inputs: Vec<_> =
        inputs.into_iter().filter_map(|input| used(Kind::Input, input, Role::Use)).collect();
    for input in inputs.into_iter().map(InputId::new) {
        reader.transition(Transition { source, input, output, target }, item);
    }
    Some(())
}

/// The value under the first of the keys that the object `item` has. Reports if there is none.
fn field<'a>(
    reader: &mut Reader,
    object: &Object<'a>,
    item: Excerpt,
    keys: &[&str],
) -> Option<Excerpt<'a>> {
    let value = keys.iter().find_map(|key| only_value(reader, object, key));
    if value.is_none() {
        let message = format!("missing field `{}`", keys.join("` or `"));
        reader.error(item.slice(item.len() - 1..), message);
    }
    value
}

/// The items of the list under a key. None if the key is missing or `null`.
fn list<'a>(
    reader: &mut Reader,
    file: &Object<'a>,
    key: &str,
) -> impl Iterator<Item = Excerpt<'a>> + use<'a> {
    let value = only_value(reader, file, key).filter(|value| *value != "null");
    if let Some(value) = value.filter(|value| !value.starts_with('[')) {
        reader.expected("a list", value);
    }
    value.and_then(items).into_iter().flatten()
}

fn only_value<'a>(reader: &mut Reader, object: &Object<'a>, key: &str) -> Option<Excerpt<'a>> {
    if let Some(second) = object.values(key).nth(1) {
        reader.error(second, format!("`{key}` is given twice"));
    }
    object.values(key).next()
}

fn object<'a>(reader: &mut Reader, value: Excerpt<'a>) -> Option<Object<'a>> {
    let object = Object::new(value);
    if object.is_none() {
        reader.expected("a JSON object", value);
    }
    object
}
