//! A chart in the form in which it is run: names are numbers, and arrows are found by event.
//!
//! A rule is one arrow, or all the arrows that a fork or a join takes together.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::budget::{Budget, Result};
use super::guard::{Condition, question};
use crate::names::Names;
use crate::options::{Hidden, SILENT_OUTPUT};
use crate::span::{Excerpt, Span};
use crate::statechart::{Action, Chart, Dialect, NodeId, NodeKind, Phrase};
use crate::text::brackets::split_outside;

pub(crate) type EventId = usize;
pub(crate) type GuardId = usize;
pub(crate) type RuleId = usize;

/// The event that stands for none. Its name is empty.
pub(crate) const EVENTLESS: EventId = 0;
/// What the name of the event that SCXML raises for a completed state starts with.
const DONE: &str = "done.state";

pub(crate) struct Rules<'a> {
    pub(crate) chart: &'a Chart,
    pub(crate) rules: Vec<Rule>,
    pub(crate) guards: Vec<Guard<'a>>,
    pub(crate) nodes: Vec<NodeRules>,
    pub(crate) events: Names,
    /// The events that come from outside, in written order.
    pub(crate) inputs: Vec<EventId>,
    /// For each event, the rules that take it: by source, then by priority.
    pub(crate) handlers: Vec<Vec<RuleId>>,
    /// The visible actions' texts, and where each is first written.
    pub(crate) actions: Names,
    pub(crate) action_spans: Vec<Span>,
}

#[derive(Default)]
pub(crate) struct Rule {
    /// The arrows that it stands for. The first is the one to point at.
    pub(crate) arrows: Vec<usize>,
    pub(crate) source: NodeId,
    pub(crate) targets: Vec<NodeId>,
    /// The other sources of a join.
    pub(crate) partners: Vec<NodeId>,
    /// The states that must have reached their final states.
    pub(crate) awaited: Vec<NodeId>,
    pub(crate) guard: Option<GuardId>,
    pub(crate) effects: Vec<Effect>,
    pub(crate) is_local: bool,
    is_else: bool,
}

pub(crate) struct Guard<'a> {
    pub(crate) phrase: &'a Phrase,
    pub(crate) condition: Condition,
    /// The number of the question that it asks, and the answer on which it holds.
    pub(crate) question: (usize, bool),
}

#[derive(Default)]
pub(crate) struct NodeRules {
    /// The numbers of everything inside the node.
    pub(crate) inside: Range<NodeId>,
    pub(crate) entry: Vec<Effect>,
    pub(crate) exit: Vec<Effect>,
    /// The ways on from a pseudo-state, or from the start of a state. `else` comes last.
    pub(crate) branches: Vec<RuleId>,
    /// The events that the node itself has rules for.
    pub(crate) events: Vec<EventId>,
    /// For a choice, the guards that can all fail and so leave no way on.
    pub(crate) uncovered: Vec<GuardId>,
    /// The event that its completion raises, if anything handles that.
    pub(crate) done: Option<EventId>,
    pub(crate) histories: Vec<NodeId>,
    /// For history, whether an arrow can go to it without leaving its parent first.
    pub(crate) is_read_inside: bool,
}

/// An action that the tester or the chart can notice.
pub(crate) enum Effect {
    Emit(usize),
    Raise(EventId),
    Send(EventId),
    If(Vec<(Option<GuardId>, Vec<Effect>)>),
}

impl<'a> Rules<'a> {
    pub(crate) fn new(chart: &'a Chart, hidden: &Hidden, budget: &mut Budget) -> Result<Self> {
        let mut compiler = Compiler::new(chart, hidden);
        compiler.add_nodes();
        compiler.add_arrows(budget)?;
        compiler.index_events(budget)?;
        compiler.built.find_uncovered_choices(budget)?;
        Ok(compiler.built)
    }

    pub(crate) fn kind(&self, node: NodeId) -> NodeKind {
        self.chart.nodes[node].kind
    }

    pub(crate) fn parent(&self, node: NodeId) -> NodeId {
        self.chart.nodes[node].parent.unwrap_or(Chart::ROOT)
    }

    pub(crate) fn has_final(&self, node: NodeId) -> bool {
        self.chart.substates(node).any(|child| match self.kind(node) {
            NodeKind::Parallel => self.has_final(child),
            _ => self.kind(child) == NodeKind::Final,
        })
    }

    /// A choice can fail if its guards do not cover every case, or lead to a choice that can.
    fn find_uncovered_choices(&mut self, budget: &mut Budget) -> Result<()> {
        let choices: Vec<NodeId> =
            (0..self.nodes.len()).filter(|&node| self.kind(node) == NodeKind::Choice).collect();
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for &choice in choices.iter().rev() {
                budget.spend(1 + self.nodes[choice].branches.len())?;
                if self.nodes[choice].uncovered.is_empty() {
                    self.nodes[choice].uncovered = self.uncovered_guards(choice);
                    has_changed |= !self.nodes[choice].uncovered.is_empty();
                }
            }
        }
        Ok(())
    }

    fn uncovered_guards(&self, choice: NodeId) -> Vec<GuardId> {
        let (mut asked, mut failing) = (FxHashSet::default(), Vec::new());
        for rule in self.nodes[choice].branches.iter().map(|&rule| &self.rules[rule]) {
            let beyond = rule.targets.iter().find_map(|&it| self.nodes[it].uncovered.first());
            match (beyond, rule.guard) {
                (Some(&beyond), _) => failing.push(beyond),
                (None, None) => return Vec::new(),
                (None, Some(guard)) => {
                    let (question, answer) = self.guards[guard].question;
                    if asked.contains(&(question, !answer)) {
                        return Vec::new();
                    }
                    asked.insert((question, answer));
                    failing.push(guard);
                }
            }
        }
        failing
    }
}

struct Compiler<'a, 'b> {
    built: Rules<'a>,
    hidden: &'b Hidden,
    named: FxHashMap<&'a str, Vec<NodeId>>,
    questions: Names,
    /// The rules that name each event. In SCXML they take longer names too.
    listeners: FxHashMap<EventId, Vec<RuleId>>,
}

impl<'a, 'b> Compiler<'a, 'b> {
    fn new(chart: &'a Chart, hidden: &'b Hidden) -> Self {
        let mut named: FxHashMap<&str, Vec<NodeId>> = FxHashMap::default();
        for (index, node) in chart.nodes.iter().enumerate().filter(|(_, it)| !it.name.is_empty()) {
            named.entry(&node.name).or_default().push(index);
        }
        let (rules, guards, nodes, mut events, inputs, handlers, actions, action_spans) =
            Default::default();
        Names::intern(&mut events, "");
        for event in chart.arrows.iter().flat_map(|arrow| &arrow.events) {
            Names::intern(&mut events, &event.text);
        }
        let mut built =
            Rules { chart, rules, guards, nodes, events, inputs, handlers, actions, action_spans };
        let is_internal =
            |name: &str| chart.dialect == Dialect::Scxml && prefixes(name).any(|it| it == DONE);
        built
            .inputs
            .extend((1..built.events.len()).filter(|&it| !is_internal(built.events.get(it))));
        Compiler {
            built,
            hidden,
            named,
            questions: Names::default(),
            listeners: Default::default(),
        }
    }

    fn add_nodes(&mut self) {
        let chart = self.built.chart;
        for (index, node) in chart.nodes.iter().enumerate() {
            let can_complete = chart.dialect == Dialect::Scxml && self.built.has_final(index);
            let histories = node.children.iter().filter(|&&it| chart.nodes[it].kind.is_history());
            let rules = NodeRules {
                inside: index + 1..chart.subtree(index).end,
                entry: self.effects(&node.entry),
                exit: self.effects(&node.exit),
                done: can_complete
                    .then(|| self.built.events.intern(&format!("{DONE}.{}", node.name))),
                histories: histories.copied().collect(),
                ..NodeRules::default()
            };
            self.built.nodes.push(rules);
        }
    }

    fn add_arrows(&mut self, budget: &mut Budget) -> Result<()> {
        let chart = self.built.chart;
        let kind = |node: NodeId| chart.nodes[node].kind;
        let mut joined: FxHashMap<NodeId, Vec<usize>> = FxHashMap::default();
        for (index, arrow) in chart.arrows.iter().enumerate() {
            for &target in &arrow.targets {
                if kind(target) == NodeKind::Join {
                    joined.entry(target).or_default().push(index);
                } else if kind(target).is_history() && kind(arrow.source) != NodeKind::Initial {
                    let parent = self.built.parent(target);
                    let is_inside = chart.ancestry(arrow.source).any(|it| it == parent);
                    self.built.nodes[target].is_read_inside |= is_inside;
                }
            }
        }
        for (index, arrow) in chart.arrows.iter().enumerate() {
            match kind(arrow.source) {
                _ if arrow.targets.iter().any(|&it| kind(it) == NodeKind::Join) => {}
                NodeKind::Join => {
                    let Some(incoming) = joined.get(&arrow.source) else { continue };
                    budget.hold(incoming.len() * size_of::<Rule>())?;
                    self.add_join(incoming, index);
                }
                NodeKind::Fork if !self.built.nodes[arrow.source].branches.is_empty() => {
                    let (fork, more) =
                        (self.built.nodes[arrow.source].branches[0], self.rule(index));
                    let fork = &mut self.built.rules[fork];
                    fork.arrows.push(index);
                    fork.targets.extend(more.targets);
                    fork.effects.extend(more.effects);
                }
                kind if kind.is_state() => {
                    let rule = self.rule(index);
                    self.listen(rule, &arrow.events);
                }
                kind => {
                    let is_start = kind == NodeKind::Initial;
                    let node =
                        if is_start { self.built.parent(arrow.source) } else { arrow.source };
                    self.built.nodes[node].branches.push(self.built.rules.len());
                    let rule = self.rule(index);
                    self.built.rules.push(rule);
                }
            }
        }
        let Rules { nodes, rules, .. } = &mut self.built;
        // An arrow with no guard out of a choice is its `else`, wherever it is written.
        nodes
            .iter_mut()
            .for_each(|node| node.branches.sort_by_key(|&it| rules[it].guard.is_none()));
        Ok(())
    }

    fn add_join(&mut self, incoming: &[usize], outgoing: usize) {
        let arrows = &self.built.chart.arrows;
        let mut rule = self.rule(outgoing);
        let mut effects = Vec::new();
        for &index in incoming {
            effects.extend(self.effects(&arrows[index].actions));
            rule.partners.push(arrows[index].source);
        }
        rule.effects.splice(..0, effects);
        rule.arrows.extend(incoming);
        rule.awaited.extend(rule.partners.iter().filter(|&&it| self.built.has_final(it)));
        rule.source = rule.partners.remove(0);
        self.listen(rule, &arrows[outgoing].events);
    }

    fn listen(&mut self, mut rule: Rule, events: &[Phrase]) {
        let number = self.built.rules.len();
        let waits = events.is_empty() && self.built.chart.dialect == Dialect::Uml;
        if waits && self.built.has_final(rule.source) {
            rule.awaited.push(rule.source);
        }
        let named = events.iter().map(|event| self.built.events.intern(&event.text));
        for event in named.chain(events.is_empty().then_some(EVENTLESS)) {
            self.listeners.entry(event).or_default().push(number);
        }
        self.built.rules.push(rule);
    }

    fn rule(&mut self, index: usize) -> Rule {
        let arrow = &self.built.chart.arrows[index];
        let is_else = arrow.guard.as_ref().is_some_and(|it| it.text.eq_ignore_ascii_case("else"));
        Rule {
            arrows: vec![index],
            source: arrow.source,
            targets: arrow.targets.clone(),
            guard: arrow.guard.as_ref().filter(|_| !is_else).map(|guard| self.guard(guard)),
            effects: self.effects(&arrow.actions),
            is_local: arrow.is_local,
            is_else,
            ..Rule::default()
        }
    }

    fn guard(&mut self, phrase: &'a Phrase) -> GuardId {
        let find = |name: &str| self.named.get(name).cloned().unwrap_or_default();
        let condition = Condition::parse(&phrase.text, &find);
        let (asked, answer) = question(&phrase.text);
        let question = (self.questions.intern(&asked), answer);
        self.built.guards.push(Guard { phrase, condition, question });
        self.built.guards.len() - 1
    }

    fn effects(&mut self, actions: &'a [Action]) -> Vec<Effect> {
        actions.iter().filter_map(|action| self.effect(action)).collect()
    }

    fn effect(&mut self, action: &'a Action) -> Option<Effect> {
        Some(match action {
            Action::Emit(phrase) => {
                let number = self.built.actions.intern(&visible_part(&phrase.text, self.hidden)?);
                self.built.action_spans.resize(self.built.actions.len(), phrase.span);
                Effect::Emit(number)
            }
            Action::Raise(event) => Effect::Raise(self.built.events.intern(&event.text)),
            Action::Send(event) => Effect::Send(self.built.events.intern(&event.text)),
            Action::If(branches) => {
                let branch = |(guard, actions): &'a (Option<Phrase>, Vec<Action>)| {
                    (guard.as_ref().map(|guard| self.guard(guard)), self.effects(actions))
                };
                let branches: Vec<_> = branches.iter().map(branch).collect();
                branches.iter().find(|(_, effects)| !effects.is_empty())?;
                Effect::If(branches)
            }
        })
    }

    fn index_events(&mut self, budget: &mut Budget) -> Result<()> {
        let Rules { chart, rules, nodes, events, handlers, .. } = &mut self.built;
        for (event, name) in events.iter().enumerate() {
            let takes_prefixes = chart.dialect == Dialect::Scxml && event != EVENTLESS;
            let names = prefixes(name).filter(|_| takes_prefixes).chain([name]);
            let mut taking: Vec<RuleId> = Vec::new();
            for name in names.chain(takes_prefixes.then_some("*")) {
                budget.spend(name.len())?;
                taking.extend(
                    events.find(name).and_then(|it| self.listeners.get(&it)).into_iter().flatten(),
                );
            }
            budget.hold(2 * size_of_val(&taking[..]))?;
            taking.sort_unstable_by_key(|&rule| (rules[rule].source, rules[rule].is_else, rule));
            taking.dedup();
            for same in taking.chunk_by(|&a, &b| rules[a].source == rules[b].source) {
                nodes[rules[same[0]].source].events.push(event);
            }
            handlers.push(taking);
        }
        Ok(())
    }
}

/// `a`, `a.b` and `a.b.c`, for `a.b.c`.
fn prefixes(name: &str) -> impl Iterator<Item = &str> {
    let ends = name.match_indices('.').map(|(at, _)| at).filter(|&at| at > 0);
    ends.chain([name.len()]).map(|end| &name[..end])
}

/// What is left of an action once the hidden ones among its `;`-separated statements are dropped.
fn visible_part(action: &str, hidden: &Hidden) -> Option<String> {
    let statements = split_outside(Excerpt::whole(action), ";");
    let visible: Vec<&str> =
        statements.iter().map(|it| it.as_str()).filter(|it| !hidden.matches(it)).collect();
    if visible.len() < statements.len() {
        return Some(visible.join("; ")).filter(|rest| !rest.is_empty());
    }
    (action != SILENT_OUTPUT && !hidden.matches(action)).then(|| action.to_owned())
}
