//! Writes the University of Bremen's JSON.

use homing_core::Transition;
use serde_json::{Value, json};

use crate::text::{is_invisible, push_visible};
use crate::{Kind, Model};

/// The machine in Bremen's JSON, a state or a transition a line.
pub fn write_json(model: &Model) -> String {
    let names = |kind| model.names(kind).iter().collect::<Value>();
    let machine = &model.machine;
    let states = machine.states().map(
        |state| json!({"name": model.state_name(state), "initial": model.starts().contains(&state)}),
    );
    let transitions = machine.transitions().map(|Transition { source, input, output, target }| {
        json!({
            "source": model.state_name(source),
            "input": [model.input_name(input)],
            "output": model.output_name(output),
            "target": model.state_name(target),
        })
    });
    let json = format!(
        "{{\n  \"inputs\": {},\n  \"outputs\": {},\n  \"states\": [{}\n  ],\n  \"transitions\": [{}\n  ]\n}}\n",
        names(Kind::Input),
        names(Kind::Output),
        one_a_line(states),
        one_a_line(transitions),
    );
    escape_invisible(json)
}

fn one_a_line(items: impl Iterator<Item = Value>) -> String {
    let line = |(index, item)| format!("{}\n    {item}", if index == 0 { "" } else { "," });
    items.enumerate().map(line).collect()
}

/// JSON lets some characters stand raw that a terminal would act on.
fn escape_invisible(json: String) -> String {
    let is_raw = |char| char > '~' && is_invisible(char);
    if !json.contains(is_raw) {
        return json;
    }
    let mut escaped = String::new();
    for char in json.chars() {
        if is_raw(char) { push_visible(&mut escaped, char) } else { escaped.push(char) }
    }
    escaped
}
