//! A test as a Graphviz graph.

use std::fmt::Write;

use super::drawing::{Arrow, Drawing, Node};
use super::named_test::NamedTest;
use crate::foreign::dot::dot_label;

pub(super) fn write(test: &NamedTest) -> String {
    let Drawing { nodes, arrows, caption } = Drawing::of(test, dot_label, "\\n");
    let mut dot = String::from("digraph test {\n  node [shape=box];\n");
    if let Some(caption) = caption {
        _ = writeln!(dot, "  label=\"{caption}\";");
    }
    for Node { id, label, is_end } in &nodes {
        let shape = if *is_end { ", shape=ellipse, peripheries=2" } else { "" };
        _ = writeln!(dot, "  {id} [label=\"{label}\"{shape}];");
    }
    for Arrow { from, label, to } in arrows {
        _ = writeln!(dot, "  {} -> {} [label=\"{label}\"];", nodes[from].id, nodes[to].id);
    }
    dot + "}\n"
}
