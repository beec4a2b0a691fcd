//! Writes DOT that Graphviz draws and AALpy loads, and that reads back with every name intact.

use std::fmt::Write;

use homing_core::Transition;

use super::exact::encode;
use super::label::{Parting, Shown, probability};
use super::lexer::token_from;
use super::parts::marker_prefix;
use crate::foreign::rows::is_number;
use crate::text::{is_invisible, visible};
use crate::{Kind, Model};

/// How the ids start that stand in for names.
const STAND_IN: &str = "__state";

/// The machine in Graphviz DOT.
///
/// The reader knows it by the graph's name and the late `__start0`, and takes names literally.
pub fn write_dot(model: &Model) -> String {
    let mut dot = String::from("digraph machine {\n");
    write_unused(&mut dot, model);
    let mut ids = Vec::new();
    for (index, name) in model.names(Kind::State).iter().enumerate() {
        let fits = is_plain(name) && marker_prefix(name).is_none() && !name.starts_with(STAND_IN);
        let id = if fits { id(name) } else { format!("{STAND_IN}{index}") };
        let exact =
            if fits { String::new() } else { format!(", homing_state=\"{}\"", encode([name])) };
        _ = writeln!(dot, "  {id} [label=\"{}\"{exact}];", dot_label(name));
        ids.push(id);
    }
    for Transition { source, input, output, target } in model.machine.transitions() {
        let attributes = edge_attributes(model.input_name(input), model.output_name(output));
        _ = writeln!(dot, "  {} -> {} [{attributes}];", ids[source.index()], ids[target.index()]);
    }
    dot.push_str("  __start0 [label=\"\", shape=none];\n");
    for start in model.starts() {
        _ = writeln!(dot, "  __start0 -> {};", ids[start.index()]);
    }
    // AALpy loads nothing without a start arrow.
    if let ([], Some(id)) = (model.starts(), ids.first()) {
        _ = writeln!(dot, "  __start0 -> {id} [style=invis, homing_initial=false];");
    }
    dot + "}\n"
}

/// What to put between quotes for Graphviz to show `text`.
pub(crate) fn dot_label(text: &str) -> String {
    let label = visible(text).replace('\\', "\\\\").replace('"', "\\\"");
    if has_entity(text) { label.replace('&', "&amp;") } else { label }
}

fn write_unused(dot: &mut String, model: &Model) {
    let machine = &model.machine;
    let mut inputs = vec![false; machine.input_count()];
    let mut outputs = vec![false; machine.output_count()];
    for Transition { input, output, .. } in machine.transitions() {
        inputs[input.index()] = true;
        outputs[output.index()] = true;
    }
    for (kind, used) in [(Kind::Input, inputs), (Kind::Output, outputs)] {
        let unused = model.names(kind).iter().zip(used).filter(|(_, is_used)| !is_used);
        let unused = encode(unused.map(|(name, _)| name));
        if !unused.is_empty() {
            _ = writeln!(dot, "  homing_{}s=\"{unused}\";", kind.noun());
        }
    }
}

fn id(name: &str) -> String {
    let token = token_from(name, 0);
    let is_word = token.is_id()
        && token.raw == name
        && !name.starts_with(|char: char| char.is_ascii_digit())
        && name.chars().all(|char| char.is_alphanumeric() || char == '_');
    if is_word || is_number(name) { name.into() } else { format!("\"{name}\"") }
}

fn edge_attributes(input: &str, output: &str) -> String {
    // AALpy would keep spaces around the slash as parts of the names.
    let labels = ["/", " / "].map(|slash| format!("{input}{slash}{output}"));
    let reads_back = |label: &&String| {
        is_plain(label)
            && !input.is_empty()
            && reads_as(label, input, output)
            && probability(label).is_none()
    };
    match labels.iter().find(reads_back) {
        Some(label) => format!("label=\"{label}\""),
        None => format!(
            "label=\"{}\", homing_inputs=\"{}\", homing_outputs=\"{}\"",
            dot_label(&labels[0]),
            encode([input]),
            encode([output])
        ),
    }
}

/// Whether the label is this one transition, beyond doubt.
fn reads_as(label: &str, input: &str, output: &str) -> bool {
    let quoted = format!("\"{label}\"");
    let shown = Shown::new(token_from(&quoted, 0));
    let (exchanges, parting) = shown.exchanges();
    parting == Parting::Plain
        && matches!(exchanges[..], [exchange] if exchange.0 == input && exchange.1 == output)
}

/// Whether the text can stand between quotes as it is.
fn is_plain(text: &str) -> bool {
    !text.contains(|char| matches!(char, '\\' | '"') || is_invisible(char)) && !has_entity(text)
}

fn has_entity(text: &str) -> bool {
    text.split_once('&').is_some_and(|(_, rest)| rest.contains(';'))
}
