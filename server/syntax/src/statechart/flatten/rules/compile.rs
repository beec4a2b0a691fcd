//! Makes the [`Rules`] of a chart that has no errors: its nodes, its arrows, and an index of both.

use rustc_hash::FxHashMap;

use super::{EVENTLESS, Effect, EventId, Guard, GuardId, NodeRules, Rule, RuleId, Rules};
use crate::options::{Hidden, SILENT_OUTPUT};
use crate::problem::Result;
use crate::statechart::chart::{Action, ArrowId, Chart, Dialect, Links, NodeId, NodeKind, Phrase};
use crate::statechart::completion::Completion;
use crate::statechart::conditions::{Decider, decide};
use crate::statechart::events::{ANY_EVENT, NamedEvents, prefixes};
use crate::statechart::flatten::budget::Budget;
use crate::statechart::flatten::growth::Growth;
use crate::statechart::formula::{Conditions, Formula, are_consistent};
use crate::statechart::options::ChartOptions;
use crate::variables::Assignment;

/// What the name of the event that SCXML raises for a completed state starts with.
const DONE: &str = "done.state";

struct Compiler<'a> {
    chart: &'a Chart,
    hidden: &'a Hidden,
    built: Rules<'a>,
    conditions: Conditions<'a>,
    /// The rules that name each event. In SCXML they take longer names too.
    naming: FxHashMap<EventId, Vec<RuleId>>,
    events: NamedEvents<'a>,
    /// The largest literal of the assignments so far.
    largest_number: u64,
}

impl<'a> Rules<'a> {
    /// The `hidden` actions are left out.
    pub(crate) fn new(
        chart: &'a Chart,
        hidden: &'a Hidden,
        options: &'a ChartOptions,
        budget: &mut Budget,
    ) -> Result<Self> {
        let (rules, guards, nodes, events, inputs, handlers, actions, action_spans) =
            Default::default();
        let built = Rules {
            chart,
            options,
            conditions: Vec::new(),
            spellings: Vec::new(),
            completion: Completion::of(chart),
            rules,
            guards,
            nodes,
            events,
            inputs,
            handlers,
            actions,
            action_spans,
        };
        let (conditions, naming) = (Conditions::of(chart), FxHashMap::default());
        let events = NamedEvents::of(chart);
        let mut compiler =
            Compiler { chart, hidden, built, conditions, naming, events, largest_number: 0 };
        compiler.add_names();
        compiler.add_nodes();
        compiler.add_arrows(budget)?;
        compiler.index_events(budget)?;
        compiler.find_uncovered_choices(budget)?;
        Ok(compiler.decide_conditions(budget))
    }
}

impl<'a> Compiler<'a> {
    /// The last stage, since only now are all conditions known.
    fn decide_conditions(self, budget: &mut Budget) -> Rules<'a> {
        let (options, spellings) = (self.built.options, self.conditions.into_spellings());
        let conditions = decide(&spellings, options);
        let numbers = conditions.iter().filter_map(|condition| match &condition.decider {
            Decider::Variables(expression) => Some(expression.largest_number()),
            Decider::Nobody | Decider::Tester => None,
        });
        budget.growth =
            Growth::new(options.variables.all(), numbers.fold(self.largest_number, u64::max));
        Rules { conditions, spellings, ..self.built }
    }

    /// An event is an input if an arrow names it. One that is only raised is numbered later.
    fn add_names(&mut self) {
        let Rules { chart, events, inputs, .. } = &mut self.built;
        events.push("");
        for event in chart.arrows.iter().flat_map(|arrow| &arrow.events) {
            events.intern(&event.text);
        }
        let is_completion =
            |name: &str| chart.dialect == Dialect::Scxml && prefixes(name).any(|it| it == DONE);
        inputs.extend((EVENTLESS + 1..events.len()).filter(|&it| !is_completion(events.get(it))));
    }

    fn add_nodes(&mut self) {
        let chart = self.chart;
        for (index, node) in chart.nodes.iter().enumerate() {
            let raises_done =
                chart.dialect == Dialect::Scxml && self.built.completion.can_complete(index);
            let done = raises_done.then(|| format!("{DONE}.{}", node.name));
            let histories = node.children.iter().filter(|&&it| chart.nodes[it].kind.is_history());
            let rules = NodeRules {
                inside: index + 1..chart.subtree(index).end,
                entry: self.effects(&node.entry),
                exit: self.effects(&node.exit),
                done: done.map(|event| self.built.events.intern(&event)),
                end: (node.kind == NodeKind::Final && node.parent == Some(Chart::ROOT))
                    .then_some(index),
                histories: histories.copied().collect(),
                ..NodeRules::default()
            };
            self.built.nodes.push(rules);
        }
    }

    fn add_arrows(&mut self, budget: &mut Budget) -> Result<()> {
        let chart = self.chart;
        let kind = |node: NodeId| chart.nodes[node].kind;
        let links = Links::of(&chart.nodes, &chart.arrows);
        for (index, arrow) in chart.arrows.iter().enumerate() {
            self.note_reads_of_history(index);
            let source = arrow.source;
            if self.keeps_name_at_end(index, &links[source]) {
                self.built.nodes[source].end = Some(arrow.targets[0]);
                continue;
            }
            match kind(source) {
                // An arrow into a join is part of each rule out of it.
                _ if arrow.targets.iter().any(|&it| kind(it) == NodeKind::Join) => {}
                _ if self.built.completion.waits_for_ever(arrow, chart) => {}
                NodeKind::Join => self.add_join(&links[source].incoming, index, budget)?,
                NodeKind::Fork => self.add_to_fork(source, index),
                NodeKind::Initial => self.add_branch(self.built.parent(source), index),
                NodeKind::Choice | NodeKind::History | NodeKind::DeepHistory => {
                    self.add_branch(source, index)
                }
                NodeKind::State | NodeKind::Parallel | NodeKind::Region | NodeKind::Final => {
                    let rule = self.rule(index);
                    self.add_handler(rule, &arrow.events);
                }
            }
        }
        // An arrow with no guard out of a choice is its `else`, wherever it is written.
        let Rules { nodes, rules, .. } = &mut self.built;
        for node in nodes {
            node.branches.sort_by_key(|&rule| rules[rule].guard.is_none());
        }
        Ok(())
    }

    /// Whether the arrow is the `Paid --> [*]` that makes `Paid` a final state.
    ///
    /// A tester who observes states would else see each outcome as the same `[*]`.
    fn keeps_name_at_end(&self, index: ArrowId, of_source: &Links) -> bool {
        let (chart, arrow) = (self.chart, &self.chart.arrows[index]);
        let is_top_end =
            |it: NodeId| self.built.nodes[it].end.is_some() && chart.nodes[it].name == "[*]";
        let is_other_way_out = |&it: &ArrowId| {
            it != index && chart.arrows[it].targets.iter().any(|&it| it != arrow.source)
        };
        self.built.options.observes_states
            && matches!(arrow.targets[..], [target] if is_top_end(target))
            && (arrow.events.is_empty() && arrow.guard.is_none() && arrow.actions.is_empty())
            && chart.substates(arrow.source).next().is_none()
            && chart.ancestry(arrow.source).all(|it| chart.nodes[it].kind == NodeKind::State)
            && !of_source.outgoing.iter().any(is_other_way_out)
    }

    /// An initial arrow does not count: it is taken on coming from outside.
    fn note_reads_of_history(&mut self, arrow: ArrowId) {
        let (built, arrow) = (&mut self.built, &self.chart.arrows[arrow]);
        for &target in &arrow.targets {
            let (source, parent) = (arrow.source, built.parent(target));
            built.nodes[target].is_read_inside |= built.kind(target).is_history()
                && built.kind(source) != NodeKind::Initial
                && (source == parent || built.holds(parent, source));
        }
    }

    fn add_branch(&mut self, node: NodeId, arrow: ArrowId) {
        let rule = self.rule(arrow);
        self.built.nodes[node].branches.push(self.built.rules.len());
        self.built.rules.push(rule);
    }

    /// A fork has one branch, with the targets and actions of all its arrows.
    fn add_to_fork(&mut self, fork: NodeId, arrow: ArrowId) {
        let Some(&branch) = self.built.nodes[fork].branches.first() else {
            return self.add_branch(fork, arrow);
        };
        let Rule { targets, effects, .. } = self.rule(arrow);
        let branch = &mut self.built.rules[branch];
        branch.arrows.push(arrow);
        branch.targets.extend(targets);
        branch.effects.extend(effects);
    }

    /// A join is never active. Its rule belongs to the first of its sources, and needs the others.
    fn add_join(&mut self, incoming: &[ArrowId], out: ArrowId, budget: &mut Budget) -> Result<()> {
        budget.hold(incoming.len() * size_of::<Rule>())?;
        let chart = self.chart;
        if incoming.iter().any(|&it| self.built.completion.waits_for_ever(&chart.arrows[it], chart))
        {
            return Ok(());
        }
        let sources: Vec<NodeId> = incoming.iter().map(|&it| chart.arrows[it].source).collect();
        let Some((&first, others)) = sources.split_first() else { return Ok(()) };
        let mut rule = Rule { source: first, partners: others.to_vec(), ..self.rule(out) };
        let before = incoming.iter().flat_map(|&it| self.effects(&chart.arrows[it].actions));
        rule.effects.splice(..0, before);
        rule.arrows.extend(incoming);
        rule.awaited
            .extend(sources.into_iter().filter(|&it| self.built.completion.can_complete(it)));
        self.add_handler(rule, &chart.arrows[out].events);
        Ok(())
    }

    fn add_handler(&mut self, mut rule: Rule, events: &[Phrase]) {
        // In UML, an arrow with no event from a state with a `[*]` inside waits until that is
        // reached.
        let is_completion = events.is_empty() && self.chart.dialect == Dialect::Uml;
        if is_completion && self.built.completion.can_complete(rule.source) {
            rule.awaited.push(rule.source);
        }
        let named = events.iter().map(|event| self.built.events.intern(&event.text));
        for event in named.chain(events.is_empty().then_some(EVENTLESS)) {
            self.naming.entry(event).or_default().push(self.built.rules.len());
        }
        self.built.rules.push(rule);
    }

    fn rule(&mut self, index: ArrowId) -> Rule {
        let arrow = &self.chart.arrows[index];
        let guard = arrow.guard.as_ref().zip(self.conditions.of_arrow(arrow));
        Rule {
            arrows: vec![index],
            source: arrow.source,
            targets: arrow.targets.clone(),
            guard: guard.map(|(phrase, formula)| self.guard(phrase, formula)),
            effects: self.effects(&arrow.actions),
            is_local: arrow.is_local,
            is_else: arrow.is_else(),
            ..Rule::default()
        }
    }

    fn guard(&mut self, phrase: &'a Phrase, formula: Formula) -> GuardId {
        self.built.guards.push(Guard { phrase, formula });
        self.built.guards.len() - 1
    }

    fn effects(&mut self, actions: &'a [Action]) -> Vec<Effect> {
        actions.iter().filter_map(|action| self.effect(action)).collect()
    }

    /// `None` for the `-` that stands for no action.
    fn effect(&mut self, action: &'a Action) -> Option<Effect> {
        Some(match action {
            Action::Emit(phrase) if phrase.text == SILENT_OUTPUT => return None,
            Action::Emit(phrase) => self.emit(phrase),
            Action::Send(event)
                if self.built.options.observes_sends
                    && self.events.taking(&event.text).is_none() =>
            {
                self.emit(event)
            }
            Action::Assign(statement) => {
                let assignment = Assignment::parse(&statement.text, &self.built.options.variables);
                let assignment = assignment.expect("`validate` has read each assignment");
                self.largest_number = self.largest_number.max(assignment.value.largest_number());
                Effect::Assign((assignment, statement.clone()).into())
            }
            Action::Raise(event) => Effect::Raise(self.built.events.intern(&event.text)),
            Action::Send(event) => Effect::Send(self.built.events.intern(&event.text)),
            Action::Unseen(_) => Effect::Unseen,
            Action::If(branches) => {
                let branch = |(guard, actions): &'a (Option<Phrase>, Vec<Action>)| {
                    let guard =
                        guard.as_ref().map(|it| (it, self.conditions.parse(&it.text, it.span)));
                    (
                        guard.map(|(phrase, formula)| self.guard(phrase, formula)),
                        self.effects(actions),
                    )
                };
                let branches: Vec<_> = branches.iter().map(branch).collect();
                // If nothing in it is noticed, its guards need not be guessed.
                let mut effects = branches.iter().flat_map(|(_, effects)| effects);
                let is_noticed = effects.any(|effect| !matches!(effect, Effect::Unseen));
                if is_noticed { Effect::If(branches) } else { Effect::Unseen }
            }
        })
    }

    fn emit(&mut self, action: &Phrase) -> Effect {
        let Some(text) = self.hidden.visible_part(&action.text) else { return Effect::Unseen };
        let number = self.built.actions.intern(&text);
        // This adds the place only if the action is new.
        self.built.action_spans.resize(self.built.actions.len(), action.span);
        Effect::Emit(number)
    }

    /// Finds the rules that take each event. In SCXML, `a.b` goes to those for `a` and `*` too.
    fn index_events(&mut self, budget: &mut Budget) -> Result<()> {
        let Rules { chart, rules, nodes, events, handlers, .. } = &mut self.built;
        for (event, name) in events.iter().enumerate() {
            let mut names = vec![name];
            if chart.dialect == Dialect::Scxml && event != EVENTLESS {
                names.extend(prefixes(name).chain([ANY_EVENT]));
            }
            let mut taking: Vec<RuleId> = Vec::new();
            for name in names {
                budget.spend(name.len())?;
                let naming = events.find(name).and_then(|named| self.naming.get(&named));
                taking.extend(naming.into_iter().flatten());
            }
            // Each rule takes a place in `handlers`, and at most one in a node's `events`.
            budget.hold(2 * size_of_val(&taking[..]))?;
            taking.sort_unstable_by_key(|&rule| (rules[rule].source, rules[rule].is_else, rule));
            taking.dedup();
            for of_one_source in taking.chunk_by(|&a, &b| rules[a].source == rules[b].source) {
                nodes[rules[of_one_source[0]].source].events.push(event);
            }
            handlers.push(taking);
        }
        Ok(())
    }

    /// A choice can fail if its guards do not cover every case, or if it leads to a choice that
    /// can. So this repeats until nothing changes. Later choices go first, as earlier ones lead to
    /// them.
    fn find_uncovered_choices(&mut self, budget: &mut Budget) -> Result<()> {
        let is_choice = |&node: &NodeId| self.chart.nodes[node].kind == NodeKind::Choice;
        let choices: Vec<NodeId> = (0..self.chart.nodes.len()).rev().filter(is_choice).collect();
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for &choice in &choices {
                budget.spend(1 + self.built.nodes[choice].branches.len())?;
                if self.built.nodes[choice].uncovered.is_empty() {
                    let uncovered = self.uncovered_guards(choice, budget)?;
                    has_changed |= !uncovered.is_empty();
                    self.built.nodes[choice].uncovered = uncovered;
                }
            }
        }
        Ok(())
    }

    /// For each branch, a guard whose failure closes it. Empty if they cannot all be closed.
    fn uncovered_guards(&self, choice: NodeId, budget: &mut Budget) -> Result<Vec<GuardId>> {
        let Rules { nodes, rules, .. } = &self.built;
        let closing = |&rule: &RuleId| {
            let further_on = rules[rule].targets.iter().find_map(|&it| nodes[it].uncovered.first());
            further_on.copied().or(rules[rule].guard)
        };
        // An `else` that leads to no such choice cannot be closed.
        let Some(closing) = nodes[choice].branches.iter().map(closing).collect() else {
            return Ok(Vec::new());
        };
        let failures = self.built.failures_that_block(choice);
        let claims: Vec<_> = failures.into_iter().map(|guess| self.built.claim(guess)).collect();
        let mut work = 0;
        let can_all_fail = are_consistent(&claims, |_| None, &mut work);
        budget.spend(work)?;
        Ok(if can_all_fail { closing } else { Vec::new() })
    }
}
