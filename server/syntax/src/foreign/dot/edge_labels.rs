//! The labels of a graph's edges. Large graphs repeat a few, so each is decoded only once.

use rustc_hash::FxHashMap;

use super::graph::{Edge, EdgeStatement, Graph};
use super::label::Shown;
use super::lexer::Token;
use super::parts::Part;
use crate::span::{Excerpt, Span};

pub(super) struct EdgeLabels<'a> {
    /// The different labels. Their spans count from the start of the value as written.
    pub(super) shown: Vec<Shown<'a>>,
    /// By edge statement. `None` if it has no label, has exact names, or joins no two states.
    of_statement: Vec<Option<u32>>,
}

impl<'a> EdgeLabels<'a> {
    pub(super) fn new(graph: &Graph<'a>, parts: &[Part]) -> Self {
        let (mut shown, mut of_statement) = (Vec::new(), vec![None; graph.statements.len()]);
        let mut indices: FxHashMap<&str, u32> = FxHashMap::default();
        let mut index_of = |label: Span| {
            *indices.entry(&graph.text[label.range()]).or_insert_with_key(|written| {
                shown.push(Shown::new(Token::id(Excerpt::whole(written))));
                shown.len() as u32 - 1
            })
        };
        // A default label may be too long to hash for each of its edges, so its place is the key.
        let mut defaults: FxHashMap<Span, u32> = FxHashMap::default();
        for edge in transitions(graph, parts) {
            let EdgeStatement { span, attributes } = &graph.statements[edge.statement()];
            let index = &mut of_statement[edge.statement()];
            let is_needed = index.is_none() && attributes.exact_input.is_none();
            if is_needed && let Some(label) = attributes.drawn_label() {
                *index = Some(match label.start() < span.start() {
                    true => *defaults.entry(label).or_insert_with(|| index_of(label)),
                    false => index_of(label),
                });
            }
        }
        EdgeLabels { shown, of_statement }
    }

    /// An index into `shown`.
    pub(super) fn of(&self, edge: &Edge) -> Option<usize> {
        self.of_statement[edge.statement()].map(|index| index as usize)
    }
}

/// The edges that join two states.
pub(super) fn transitions<'g>(
    graph: &'g Graph,
    parts: &'g [Part],
) -> impl Iterator<Item = &'g Edge> + Clone {
    graph.edges.iter().filter(|edge| {
        parts[edge.source.node()] == Part::State && parts[edge.target.node()] == Part::State
    })
}
