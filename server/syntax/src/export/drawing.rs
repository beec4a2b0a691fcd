//! A test as a decision graph: a box for each step, an arrow for each output, an oval for each end.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use homing_core::{Next, StateId};

use super::Plan;
use crate::foreign::{dot_label, visible};

pub(super) fn dot(plan: &Plan) -> String {
    let drawing = Drawing::of(plan, dot_label, "\\n");
    let mut dot = String::from("digraph test {\n  node [shape=box];\n");
    for (id, label) in drawing.steps {
        _ = writeln!(dot, "  {id} [label=\"{label}\"];");
    }
    for (id, label) in drawing.ends {
        _ = writeln!(dot, "  {id} [label=\"{label}\", shape=ellipse, peripheries=2];");
    }
    for (from, label, to) in drawing.arrows {
        _ = writeln!(dot, "  {from} -> {to} [label=\"{label}\"];");
    }
    dot + "}\n"
}

pub(super) fn mermaid(plan: &Plan) -> String {
    let drawing = Drawing::of(plan, mermaid_text, "<br>");
    let mut mermaid = String::from("flowchart TD\n");
    for (id, label) in drawing.steps {
        _ = writeln!(mermaid, "  {id}[\"{label}\"]");
    }
    for (id, label) in drawing.ends {
        _ = writeln!(mermaid, "  {id}([\"{label}\"])");
    }
    for (from, label, to) in drawing.arrows {
        _ = writeln!(mermaid, "  {from} -->|\"{label}\"| {to}");
    }
    mermaid
}

/// Ids and escaped labels.
struct Drawing {
    steps: Vec<(String, String)>,
    ends: Vec<(String, String)>,
    arrows: Vec<(String, String, String)>,
}

impl Drawing {
    fn of(plan: &Plan, escape: fn(&str) -> String, line_break: &str) -> Drawing {
        let show = |name: &str| escape(if name.is_empty() { "\"\"" } else { name });
        let (mut steps, mut arrows) = (Vec::new(), Vec::new());
        let mut ends: BTreeSet<StateId> = end_of(plan.start).into_iter().collect();
        for (index, step) in plan.test.steps.iter().enumerate() {
            let (states, input) =
                (plan.states(index, show), show(plan.model.input_name(step.input)));
            steps.push((id(Next::Step(index)), format!("in {states}{line_break}send {input}")));
            let mut outputs: BTreeMap<String, Vec<String>> = BTreeMap::new();
            for &(output, next) in &step.branches {
                outputs.entry(id(next)).or_default().push(show(plan.model.output_name(output)));
                ends.extend(end_of(next));
            }
            let arrow =
                |(to, names): (_, Vec<_>)| (id(Next::Step(index)), names.join(line_break), to);
            arrows.extend(outputs.into_iter().map(arrow));
        }
        let end = |state| (id(Next::End(state)), show(plan.model.state_name(state)));
        Drawing { steps, ends: ends.into_iter().map(end).collect(), arrows }
    }
}

fn id(next: Next) -> String {
    match next {
        Next::Step(step) => format!("t{step}"),
        Next::End(state) => format!("s{}", state.index()),
    }
}

fn end_of(next: Next) -> Option<StateId> {
    if let Next::End(state) = next { Some(state) } else { None }
}

/// Labels are Markdown and HTML in Mermaid, so punctuation goes in as character references.
fn mermaid_text(name: &str) -> String {
    let chars: Vec<char> = visible(name).chars().collect();
    let is_inside = |at: usize| {
        at > 0
            && [at - 1, at + 1]
                .iter()
                .all(|&at| chars.get(at).is_some_and(|char| char.is_alphanumeric()))
    };
    let show = |(at, &char): (usize, &char)| match char {
        '_' | ' ' | '-' | '.' if is_inside(at) => char.to_string(),
        _ if char.is_alphanumeric() => char.to_string(),
        _ => format!("#{};", u32::from(char)),
    };
    chars.iter().enumerate().map(show).collect()
}
