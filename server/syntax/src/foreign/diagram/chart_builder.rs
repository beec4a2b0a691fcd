//! Gives labels their meaning in a chart. Any format whose labels are UML's can use it.

use rustc_hash::FxHashSet;

use super::description::Item;
use super::guesses::{self, Place};
use super::label::{Behaviour, Statement, joined, parts_of_action, raised_event};
use super::statement::TERMINAL;
use super::{concurrency, doubtful_arrows};
use crate::model::ModelBuilder;
use crate::problem::{Problem, Result};
use crate::span::{Excerpt, Span};
use crate::statechart::{
    Action, Arrow, Chart, Dialect, Draft, Links, Node, NodeId, NodeKind, Phrase,
};
use crate::text::{inside, show_text};
use crate::variables::Variables;

/// StateSmith's stand-in for the state around it, from which arrows go to that state's children.
const PARENT_ALIAS: &str = "$parent_alias";

/// A reader adds nodes to its `draft`, and arrows and descriptions by its methods.
pub(crate) struct ChartBuilder<'a> {
    pub(crate) draft: Draft,
    /// All events of the text, since only those can be raised.
    events: FxHashSet<&'a str>,
    /// Each label so far, with its source. They are judged together, at the end.
    labels: Vec<(NodeId, Place, Behaviour)>,
    model: &'a mut ModelBuilder,
}

impl<'a> ChartBuilder<'a> {
    pub(crate) fn new(
        draft: Draft,
        events: FxHashSet<&'a str>,
        model: &'a mut ModelBuilder,
    ) -> Self {
        ChartBuilder { draft, events, labels: Vec::new(), model }
    }

    /// The chart. It also warns of each reading that is a guess.
    pub(crate) fn finish(self) -> Result<Chart> {
        let ChartBuilder { mut draft, labels, model, .. } = self;
        settle_kinds(&mut draft)?;
        concurrency::normalize(&mut draft)?;
        let labels = labels.iter().map(|(source, place, behaviour)| {
            let takes_events = draft.nodes[*source].kind.is_state();
            (if takes_events { *place } else { Place::PseudoState }, behaviour)
        });
        guesses::in_chart(labels).into_iter().for_each(|warning| model.problem(warning));
        doubtful_arrows::labelled_starts(&draft).into_iter().for_each(|it| model.problem(it));
        settle_arrows(&mut draft);
        start_in_unused_history(&mut draft, model);
        let chart = draft.finish(Dialect::Uml)?;
        let warnings = doubtful_arrows::warnings(&chart, model.chart_options());
        warnings.into_iter().for_each(|warning| model.problem(warning));
        Ok(chart)
    }

    /// Adds a part of a state's description, which is written at `span`.
    pub(crate) fn item(&mut self, node: NodeId, item: &Item, span: Span) -> Result<()> {
        if let Item::Prose(prose) = item {
            self.warn_of_idle_assignment(prose, "a description", "`entry / ACTION`");
        }
        match item {
            Item::Entry(behaviour) | Item::Exit(behaviour) => {
                self.labels.push((node, Place::EntryOrExit, behaviour.clone()));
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

    /// Adds a transition. One with no targets is internal.
    pub(crate) fn arrow(
        &mut self,
        source: NodeId,
        targets: Vec<NodeId>,
        behaviour: &Behaviour,
        span: Span,
    ) {
        let place = if targets.is_empty() { Place::Description } else { Place::Arrow };
        self.labels.push((source, place, behaviour.clone()));
        for event in &behaviour.events {
            self.warn_of_idle_assignment(event, "an event", "`EVENT [GUARD] / ACTION`");
        }
        let (events, guard) = (behaviour.events.clone(), behaviour.guard.clone());
        let (actions, bare) = (self.actions(behaviour), Arrow::new(source, targets, span));
        self.draft.arrows.push(made_internal(Arrow { events, guard, actions, ..bare }));
    }

    /// Warns if a text that is no action looks as if it changed a variable.
    fn warn_of_idle_assignment(&mut self, phrase: &Phrase, read_as: &str, form: &str) {
        if self.model.chart_options().variables.are_changed_by(&phrase.text) {
            let message = format!("this is read as {read_as}, so it changes no variable");
            let help = format!("an assignment is carried out only in the action of {form}");
            self.model.problem(Problem::doubt(phrase.span, message).with_help(help));
        }
    }

    /// The assignments come last. Their order among the rest cannot matter, since nothing there
    /// reads a variable.
    fn actions(&self, behaviour: &Behaviour) -> Vec<Action> {
        let Some(written) = &behaviour.action else { return Vec::new() };
        let variables = &self.model.chart_options().variables;
        if let Some(whole) = parallel_assignment(&behaviour.statements, variables) {
            // As one statement it gets the error of an assignment that cannot be computed.
            return vec![Action::Assign(whole)];
        }
        let (assignments, others): (Vec<_>, Vec<_>) =
            behaviour.statements.iter().partition(|it| variables.are_changed_by(&it.phrase.text));
        if assignments.is_empty() {
            return self.actions_without_assignments(written);
        }
        let rest: String = others.iter().map(|it| it.drawn.as_str()).collect();
        let rest = Excerpt::whole(&rest).trim().trim_end_matches(|it| ",;".contains(it)).one_line();
        let rest = Phrase { text: rest.into_owned(), span: written.span };
        let assignments = assignments.iter().map(|it| Action::Assign(it.phrase.clone()));
        self.actions_without_assignments(&rest).into_iter().chain(assignments).collect()
    }

    /// The action stays one text as it is written, unless a `raise` must be taken out of it.
    fn actions_without_assignments(&self, written: &Phrase) -> Vec<Action> {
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

/// pytransitions draws an internal transition as a loop: `ping [internal]`, and then any guard.
fn made_internal(arrow: Arrow) -> Arrow {
    let Some(guard) = arrow.guard.as_ref().filter(|_| arrow.targets == [arrow.source]) else {
        return arrow;
    };
    let guard = match guard.text.strip_prefix("internal && ") {
        Some(rest) => Some(Phrase { text: rest.to_owned(), span: guard.span }),
        None if guard.text == "internal" => None,
        None => return arrow,
    };
    Arrow { guard, targets: Vec::new(), ..arrow }
}

/// Boost.SML and others write `[H] --> A` in place of a start, for a state that always resumes.
fn start_in_unused_history(draft: &mut Draft, model: &mut ModelBuilder) {
    let starts = draft.nodes.iter().filter(|node| node.kind == NodeKind::Initial);
    let mut has_start: FxHashSet<NodeId> = starts.filter_map(|node| node.parent).collect();
    for (history, links) in Links::of(&draft.nodes, &draft.arrows).into_iter().enumerate() {
        let Node { kind, span, .. } = draft.nodes[history];
        if !kind.is_history() || !links.incoming.is_empty() || links.outgoing.is_empty() {
            continue;
        }
        let parent = draft.parent(history);
        let is_start = has_start.insert(parent);
        let reading = if is_start {
            let start = draft.add("", NodeKind::Initial, parent, span);
            draft.arrows.push(Arrow::new(start, vec![history], span));
            "it is read as the start of its state"
        } else {
            "it has no effect"
        };
        let message = format!("no arrow leads to this history, so {reading}");
        let help = "if its state always resumes, start that with `[*] --> [H]`";
        // As the start it does what such authors mean, and nothing of the chart is lost.
        let warning = Problem::doubt(span, message).with_help(help);
        model.problem(Problem { is_minor: is_start, ..warning });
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
                arrow.guard = joined(arrow.events.drain(..).map(|event| (", ", event)));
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

/// Python's `a, b = 1, 2`, whose commas would else make it the actions `a` and `2`, and `b = 1`.
fn parallel_assignment(statements: &[Statement], variables: &Variables) -> Option<Phrase> {
    let parts = statements.array_windows().find(|[first, middle, _]| {
        let name = first.phrase.text.as_str();
        // In `locked, locked = true, beep` the first is an action.
        let assigns_another =
            middle.phrase.text.split_once('=').is_some_and(|it| it.0.trim() != name);
        variables.find(name).is_some()
            && assigns_another
            && [first, middle].iter().all(|it| it.drawn.ends_with(','))
    })?;
    joined(parts.iter().map(|it| (", ", it.phrase.clone())))
}
