//! Reads the edge statements that an edit touched, and none of the others.
//!
//! Both the old and the new text are parsed from a statement's start before the edit. If both come
//! to the same place after it, the rest parses as it did.

use homing_core::{InputId, OutputId, StateId, Transition};

use super::automaton::Automaton;
use super::graph::{EdgeStatement, End, Graph};
use super::label::{Parting, Shown, probability};
use super::meanings::{Entry, meaning};
use super::parser::parse_edges;
use super::signs::{doubt_of_label, is_guarded};
use crate::Format;
use crate::foreign::reader::Reader;
use crate::model::{Changed, Kind, Model, Patch, Role};
use crate::options::ReadOptions;
use crate::span::Span;

/// Proof that a graph's edges can be read one by one, since nothing else depends on them.
#[derive(Clone, Copy)]
pub(crate) struct EdgeEdits {
    rests_on_first_mentions: bool,
}

impl EdgeEdits {
    pub(super) fn new(graph: &Graph) -> Self {
        EdgeEdits { rests_on_first_mentions: graph.rests_on_first_mentions }
    }

    /// The patch for `model`, which is that of `texts[0]`. `None` if more than edges changed.
    pub(crate) fn patch<'m>(
        self,
        model: &'m Model,
        texts: [&str; 2],
        edit: Changed,
    ) -> Option<Patch<'m>> {
        // Parsing starts at the last edge statement that begins before the edit.
        let before =
            model.written.partition_point(|written| written.span.start() <= edit.old.start());
        let start = model.written[before.checked_sub(1)?].span.start();
        // A new first token could otherwise join the one before it.
        if start == edit.old.start()
            && !texts[0][..start].ends_with([' ', '\t', '\n', '\r', ';', '{'])
        {
            return None;
        }
        let (old, old_end) = edges(texts[0], start, edit.old.end())?;
        let (new, new_end) = edges(texts[1], start, edit.new.end())?;
        // A graph without edges may be no machine at all.
        let is_emptied = new.edges.is_empty() && model.written.last()?.span.end() <= old_end;
        let has_own_labels = |graph: &Graph| {
            let mut all = graph.statements.iter().map(|statement| statement.attributes);
            all.all(|it| {
                it.label.is_some() && it.exact_input.is_none() && !it.has_chart_attributes()
            })
        };
        let joins_states = old.nodes.iter().all(|node| model.find_state(&node.id).is_some());
        // Both parses must stop equally far from the end, or the rest is not parsed as it was.
        if texts[0].len() - old_end != texts[1].len() - new_end
            || is_emptied
            || !(joins_states && has_own_labels(&old) && has_own_labels(&new))
        {
            return None;
        }
        let changed = Changed { old: Span::new(start, old_end), new: Span::new(start, new_end) };
        let mut patch = Patch::new(model, changed);
        add_edges(&mut patch, &new)?;
        (!self.rests_on_first_mentions || patch.keeps_first_mentions()).then_some(patch)
    }
}

fn edges(text: &str, start: usize, end: usize) -> Option<(Graph<'_>, usize)> {
    parse_edges(&mut Reader::new(text, Format::Dot, &ReadOptions::default()), start..end)
}

fn add_edges(patch: &mut Patch, graph: &Graph) -> Option<()> {
    for edges in graph.edges.chunk_by(|a, b| a.statement() == b.statement()) {
        let EdgeStatement { span, attributes } = graph.statements[edges[0].statement()];
        let exchanges = exchanges(patch, &Shown::new(graph.value(attributes.label?)))?;
        patch.has_room_for(edges.len().saturating_mul(exchanges.len())).then_some(())?;
        for edge in edges {
            let mut state = |end: End, role| {
                patch.name(Kind::State, &graph.nodes[end.node()].id, end.at, role).map(StateId::new)
            };
            let (source, target) =
                (state(edge.source, Role::Source)?, state(edge.target, Role::Use)?);
            for &(input, output) in &exchanges {
                patch.transition(Transition { source, input, output, target }, span);
            }
        }
    }
    Some(())
}

/// The inputs and outputs of a label about which a fresh read would have nothing to say.
fn exchanges(patch: &mut Patch, label: &Shown) -> Option<Vec<(InputId, OutputId)>> {
    let (meaning, parting) = meaning(label, Automaton::Mealy);
    if meaning.fault.is_some()
        || parting != Parting::Plain
        || is_guarded(label)
        || doubt_of_label(label, false).is_some()
        || probability(&label.excerpt()).is_some()
    {
        return None;
    }
    let number = |(input, output): Entry| {
        let input = patch.name(Kind::Input, &input, input.span(), Role::Use)?;
        let output = patch.name(Kind::Output, &output?.one_line(), output?.span(), Role::Use)?;
        Some((InputId::new(input), OutputId::new(output)))
    };
    meaning.entries.into_iter().map(number).collect()
}
