//! Makes a [`Chart`] of a diagram's statements.

use rustc_hash::{FxHashMap, FxHashSet};

use super::concurrency;
use super::description::Item;
use super::label::{Behaviour, ends_in_guard, parts_of_action, raised_event};
use super::nesting::{Resolved, nest};
use super::outline::{Element, Outline};
use super::statement::{End, Statement, TERMINAL};
use crate::format::Format;
use crate::model::ModelBuilder;
use crate::problem::{Problem, Result};
use crate::span::{Excerpt, Span};
use crate::statechart::{Action, Arrow, Chart, Dialect, Draft, Node, NodeId, NodeKind, Phrase};
use crate::text::{inside, show_text};

/// StateSmith's stand-in for the state around it, from which arrows go to that state's children.
const PARENT_ALIAS: &str = "$parent_alias";

struct Builder<'a> {
    draft: Draft,
    events: FxHashSet<&'a str>,
    /// The start, end and history of each state or region. However often it is written, each is
    /// one.
    marks: FxHashMap<(NodeId, NodeKind), NodeId>,
    model: &'a mut ModelBuilder,
}

pub(super) fn chart(
    outline: &Outline,
    header: Span,
    format: Format,
    model: &mut ModelBuilder,
) -> Result<Chart> {
    let mut draft = Draft::new(header);
    let resolved = nest(&outline.elements, format, &mut draft)?;
    let mut builder =
        Builder { draft, events: outline.events(), marks: FxHashMap::default(), model };
    for (element, resolved) in outline.elements.iter().zip(resolved) {
        builder.add(element, resolved)?;
    }
    let mut draft = builder.draft;
    settle_kinds(&mut draft)?;
    concurrency::normalize(&mut draft)?;
    settle_arrows(&mut draft);
    draft.finish(Dialect::Uml)
}

impl Builder<'_> {
    fn add(&mut self, element: &Element, Resolved { scope, states }: Resolved) -> Result<()> {
        match (element.statement, states[0]) {
            (Statement::Arrow { ends, .. }, _) => {
                let source = self.end(ends[0], scope, states[0], NodeKind::Initial);
                let target = self.end(ends[1], scope, states[1], NodeKind::Final);
                for behaviour in &element.behaviours {
                    self.arrow(source, vec![target], behaviour, element.span);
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
                self.draft.nodes[node].label =
                    element.label.clone().or(self.draft.nodes[node].label.take());
                element.items.iter().try_for_each(|item| self.item(node, item, element.span))?;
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
        let add = || self.draft.add(name, kind, parent, mark.span());
        let node = *self.marks.entry((parent, kind)).or_insert_with(add);
        self.draft.mentions.push((mark.span(), node));
        node
    }

    /// The first stereotype that a state gets counts.
    fn set_kind(&mut self, node: NodeId, kind: Option<NodeKind>) {
        let own = &mut self.draft.nodes[node].kind;
        *own = kind.filter(|_| *own == NodeKind::State).unwrap_or(*own);
    }

    fn item(&mut self, node: NodeId, item: &Item, span: Span) -> Result<()> {
        match item {
            Item::Entry(behaviour) | Item::Exit(behaviour) => {
                let mut actions = self.actions(behaviour);
                if behaviour.guard.is_some() {
                    actions = vec![Action::If(vec![(behaviour.guard.clone(), actions)])];
                }
                let node = &mut self.draft.nodes[node];
                let is_entry = matches!(item, Item::Entry(_));
                (if is_entry { &mut node.entry } else { &mut node.exit }).extend(actions);
            }
            Item::Internal(Behaviour { action: Some(action), .. }) if action.text == "defer" => {
                let problem = Problem::syntax(action.span, "a deferred event cannot be read");
                let cause = "its queue has no bound, so no finite machine holds it";
                return Err(problem.with_note(cause).into());
            }
            Item::Internal(behaviour) if behaviour.events.is_empty() => {
                let message = "this has no event, so it is read as a description";
                self.model.problem(Problem::doubt(span, message));
            }
            Item::Internal(behaviour) => self.arrow(node, Vec::new(), behaviour, span),
            Item::Prose(prose) if prose.text != self.draft.nodes[node].name => {
                self.draft.nodes[node].label.get_or_insert_with(|| prose.text.clone());
            }
            Item::Prose(_) => {}
        }
        Ok(())
    }

    fn arrow(&mut self, source: NodeId, targets: Vec<NodeId>, behaviour: &Behaviour, span: Span) {
        let Behaviour { events, guard, action } = behaviour.clone();
        if let Some(action) = action.filter(|it| guard.is_none() && ends_in_guard(&it.text)) {
            let message = format!("all of {} is read as the action", show_text(&action.text));
            let doubt = Problem::doubt(action.span, message);
            self.model.problem(doubt.with_help("a guard goes before the `/`"));
        }
        let (actions, bare) = (self.actions(behaviour), Arrow::new(source, targets, span));
        self.draft.arrows.push(Arrow { events, guard, actions, ..bare });
    }

    /// The action stays one text as it is written, unless a `raise` must be taken out of it.
    fn actions(&self, behaviour: &Behaviour) -> Vec<Action> {
        let Some(written) = &behaviour.action else { return Vec::new() };
        let text = Excerpt::whole(&written.text);
        let code = inside(text, '{').unwrap_or(text).as_str().trim_end_matches([';', ' ']);
        let phrase = |text: &str| Phrase { text: text.to_owned(), span: written.span };
        let whole = phrase(code);
        if parts_of_action(&whole).all(|it| raised_event(it, &self.events).is_none()) {
            return (!code.is_empty()).then_some(Action::Emit(whole)).into_iter().collect();
        }
        let action = |part| match raised_event(part, &self.events) {
            Some(event) => Action::Raise(phrase(event)),
            None => Action::Emit(phrase(part)),
        };
        parts_of_action(&whole).map(action).collect()
    }
}

/// A stereotype is only a way of drawing, so it may be on something that is no pseudo-state.
fn settle_kinds(draft: &mut Draft) -> Result<()> {
    // An `<<end>>` with an arrow out of it is an ordinary state.
    for arrow in &draft.arrows {
        let source = &mut draft.nodes[arrow.source];
        if source.kind == NodeKind::Final && source.name != TERMINAL {
            source.kind = NodeKind::State;
        }
    }
    let mut holders =
        draft.nodes.iter().filter_map(|node| node.parent).map(|parent| &draft.nodes[parent]);
    match holders.find(|node| !node.kind.is_state() || node.kind == NodeKind::Final) {
        Some(node) => {
            let message =
                format!("{} is a pseudo-state, and can hold nothing", show_text(&node.name));
            Err(Problem::syntax(node.span, message).into())
        }
        None => Ok(()),
    }
}

/// Gives each label the meaning that it has on its kind of source, and applies StateSmith's marks.
fn settle_arrows(draft: &mut Draft) {
    let is_alias = |node: &Node| node.label.as_deref() == Some(PARENT_ALIAS);
    for arrow in &mut draft.arrows {
        let source = &draft.nodes[arrow.source];
        match source.kind {
            // No event can come while a choice is made, so `yes` or `if n < 0` is a condition.
            NodeKind::Choice if arrow.guard.is_none() => {
                arrow.guard = arrow.events.drain(..).reduce(|all, next| Phrase {
                    text: format!("{}, {}", all.text, next.text),
                    span: all.span.cover(next.span),
                });
            }
            // These are left at once, so any other words on their arrows are only a remark.
            NodeKind::Choice | NodeKind::Initial | NodeKind::History | NodeKind::DeepHistory => {
                arrow.events.clear()
            }
            _ if is_alias(source) => {
                (arrow.source, arrow.is_local) = (source.parent.unwrap_or(Chart::ROOT), true)
            }
            _ => {}
        }
    }
    // Nothing passes through a choice with no arrows, so such a node stays out of the machine.
    for alias in draft.nodes.iter_mut().filter(|node| is_alias(node)) {
        alias.kind = NodeKind::Choice;
    }
    let mut ranked: Vec<(usize, Arrow)> =
        draft.arrows.drain(..).map(|mut it| (take_rank(&mut it), it)).collect();
    ranked.sort_by_key(|(rank, _)| *rank);
    draft.arrows.extend(ranked.into_iter().map(|(_, arrow)| arrow));
}

/// Takes the number off `2. press`. It ranks the arrow before those that have none.
fn take_rank(arrow: &mut Arrow) -> usize {
    let ranked = arrow.events.first_mut().and_then(|event| {
        let (number, name) = event.text.split_once(". ")?;
        let (rank, name) = (number.parse().ok()?, name.trim_start().to_owned());
        event.text = name;
        Some(rank)
    });
    ranked.unwrap_or(usize::MAX)
}
