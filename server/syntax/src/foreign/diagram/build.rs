//! Makes a [`Chart`] of a diagram's statements.

use rustc_hash::FxHashMap;

use super::chart_builder::ChartBuilder;
use super::nesting::{Resolved, nest};
use super::outline::{Element, Outline};
use super::statement::{End, Statement};
use crate::format::Format;
use crate::model::ModelBuilder;
use crate::problem::Result;
use crate::span::Span;
use crate::statechart::{Chart, Draft, NodeId, NodeKind};

struct Builder<'a> {
    chart: ChartBuilder<'a>,
    /// The start, end and history of each state or region. Each is one, however often it is written.
    marks: FxHashMap<(NodeId, NodeKind), NodeId>,
}

pub(super) fn chart(
    outline: &Outline,
    header: Span,
    format: Format,
    model: &mut ModelBuilder,
) -> Result<Chart> {
    let mut draft = Draft::new(header);
    let resolved = nest(&outline.elements, format, &mut draft, model)?;
    let chart = ChartBuilder::new(draft, outline.events(), model);
    let mut builder = Builder { chart, marks: FxHashMap::default() };
    for (element, resolved) in outline.elements.iter().zip(resolved) {
        builder.add(element, resolved)?;
    }
    builder.chart.finish()
}

impl Builder<'_> {
    fn add(&mut self, element: &Element, Resolved { scope, states }: Resolved) -> Result<()> {
        match (element.statement, states[0]) {
            (Statement::Arrow { ends, .. }, _) => {
                let source = self.end(ends[0], scope, states[0], NodeKind::Initial);
                let target = self.end(ends[1], scope, states[1], NodeKind::Final);
                for behaviour in &element.behaviours {
                    self.chart.arrow(source, vec![target], behaviour, element.span);
                }
            }
            (Statement::State(state), Some(node)) => {
                // Mermaid has no history, so its users draw a state that shows the mark.
                let drawn = match element.label.as_deref() {
                    Some("[H]") => Some(NodeKind::History),
                    Some("[H*]") => Some(NodeKind::DeepHistory),
                    _ => None,
                };
                self.set_kind(node, state.kind.or(drawn));
                self.chart.draft.nodes[node].label =
                    element.label.clone().or(self.chart.draft.nodes[node].label.take());
                element
                    .items
                    .iter()
                    .try_for_each(|item| self.chart.item(node, item, element.span))?;
            }
            _ => {}
        }
        Ok(())
    }

    /// `terminal` is what `[*]` is at this end.
    fn end(
        &mut self,
        end: End,
        scope: NodeId,
        named: Option<NodeId>,
        terminal: NodeKind,
    ) -> NodeId {
        let (parent, mark, kind) = match (end, named) {
            (End::Terminal(mark), _) => (scope, mark, terminal),
            (End::History { mark, kind, .. }, owner) => (owner.unwrap_or(scope), mark, kind),
            (End::Named(_, kind), node) => {
                let node = node.expect("each name has been given a state");
                self.set_kind(node, kind);
                return node;
            }
        };
        let name = if kind == NodeKind::Initial { "" } else { &mark };
        let add = || self.chart.draft.add(name, kind, parent, mark.span());
        let node = *self.marks.entry((parent, kind)).or_insert_with(add);
        self.chart.draft.mentions.push((mark.span(), node));
        node
    }

    /// The first stereotype that a state gets counts.
    fn set_kind(&mut self, node: NodeId, kind: Option<NodeKind>) {
        let own = &mut self.chart.draft.nodes[node].kind;
        *own = kind.filter(|_| *own == NodeKind::State).unwrap_or(*own);
    }
}
