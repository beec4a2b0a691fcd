//! What a DOT file says, once defaults and subgraphs are resolved.

use std::borrow::Cow;

use super::lexer::Token;

#[derive(Default)]
pub(super) struct Graph<'a> {
    pub(super) nodes: Vec<Node<'a>>,
    pub(super) edges: Vec<Edge<'a>>,
    /// The attributes of edge statements. Many edges may share an entry.
    pub(super) edge_attributes: Vec<Attributes>,
    pub(super) attributes: Attributes,
    /// The values of the attributes that are text.
    pub(super) values: Vec<Token<'a>>,
}

pub(super) struct Node<'a> {
    pub(super) id: Cow<'a, str>,
    /// Its first node statement, or else its first mention.
    pub(super) at: &'a str,
    pub(super) is_declared: bool,
    pub(super) attributes: Attributes,
}

pub(super) struct Edge<'a> {
    pub(super) source: End<'a>,
    pub(super) target: End<'a>,
    pub(super) attributes: usize,
    pub(super) statement: &'a str,
}

/// A mention of a node.
#[derive(Clone, Copy)]
pub(super) struct End<'a> {
    pub(super) node: usize,
    pub(super) at: &'a str,
}

/// The attributes that bear on the machine. Numbers are indices into [`Graph::values`].
#[derive(Clone, Copy, Default)]
pub(super) struct Attributes {
    pub(super) label: Option<u32>,
    pub(super) outside_label: Option<u32>,
    pub(super) shape: Shape,
    pub(super) is_invisible: bool,
    /// Names that an id or a label cannot hold, and on the graph, names that no edge uses.
    pub(super) exact_state: Option<u32>,
    pub(super) exact_inputs: Option<u32>,
    pub(super) exact_outputs: Option<u32>,
    /// A start arrow that is only there for tools that insist on one.
    pub(super) is_placeholder: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Shape {
    #[default]
    Ordinary,
    Double,
    /// A point or no outline: where drawings start the arrow to the initial state.
    Bare,
}

impl<'a> Graph<'a> {
    pub(super) fn value(&self, index: u32) -> Token<'a> {
        self.values[index as usize]
    }

    pub(super) fn set(&mut self, attributes: &mut Attributes, key: &str, value: Token<'a>) {
        let slot = match key {
            "label" => &mut attributes.label,
            "xlabel" => &mut attributes.outside_label,
            "homing_state" => &mut attributes.exact_state,
            "homing_inputs" => &mut attributes.exact_inputs,
            "homing_outputs" => &mut attributes.exact_outputs,
            _ => return attributes.set_flag(key, &value.value()),
        };
        *slot = Some(self.values.len() as u32);
        self.values.push(value);
    }
}

impl Attributes {
    fn set_flag(&mut self, key: &str, value: &str) {
        match (key, value) {
            ("shape", "doublecircle" | "doubleoctagon") | ("peripheries", "2") => {
                self.shape = Shape::Double;
            }
            ("shape", "none" | "point" | "plain" | "plaintext") => self.shape = Shape::Bare,
            ("shape", _) => self.shape = Shape::Ordinary,
            ("style", _) => self.is_invisible = value.contains("invis"),
            ("homing_initial", _) => self.is_placeholder = value == "false",
            _ => {}
        }
    }
}
