//! The flat machine of a chart, in which every name and transition points into the chart's text.

use std::sync::Arc;

use homing_core::{OutputId, StateId, Transition};

use super::budget::Budget;
use super::explore::{Graph, SILENT, Step, explore};
use super::names::{StateNames, state_names};
use super::rules::{Guess, Rules};
use super::trace::Way;
use super::twins::merge_and_sort;
use crate::names::Names;
use crate::options::Hidden;
use crate::problem::{Problem, Result};
use crate::span::Span;
use crate::statechart::chart::{Chart, NodeId, Phrase};
use crate::statechart::conditions::{self, Decider};
use crate::statechart::formula::are_consistent;
use crate::statechart::options::ChartOptions;
use crate::statechart::origins::{Assumption, Origin, Origins, Statechart};

/// A machine by names. Each list of names is in the order of its ids.
pub(crate) struct Flat {
    pub(crate) states: Names,
    /// How many bytes at the start of each state's name are the names of its leaves.
    pub(crate) leaves_bytes: Vec<usize>,
    pub(crate) inputs: Names,
    /// One that is a single action has that action's place.
    pub(crate) outputs: Vec<Phrase>,
    pub(crate) initial: StateId,
    /// What the start may show, with repeats. There are none if it has no action.
    pub(crate) start_outputs: Vec<String>,
    /// In the order of the text, each with its first arrow. Unhandled events have none.
    pub(crate) transitions: Vec<(Transition, Span)>,
    /// The answer to unhandled events, if there are any and no input is undefined.
    pub(crate) otherwise: Option<OutputId>,
    /// If some input is undefined, `otherwise` would define it. So these answer unhandled events.
    pub(crate) ignored: Vec<Transition>,
    /// What the user should know of how the chart was read.
    pub(crate) problems: Vec<Problem>,
    /// That it was read as a statechart, and what that takes for granted.
    pub(crate) note: Problem,
    pub(crate) statechart: Statechart,
}

/// Flattens a chart that has no errors, without its `hidden` actions.
pub(crate) fn flatten(chart: Chart, hidden: &Hidden, options: ChartOptions) -> Result<Flat> {
    let (budget, variables) = (&mut Budget::new(chart.header()), &options.variables);
    let rules = Rules::new(&chart, hidden, &options, budget)?;
    let mut graph = explore(&rules, budget)?;
    let values = merge_and_sort(&mut graph, variables, budget)?;
    let mut ignored =
        if graph.undefined.is_empty() { Vec::new() } else { graph.ignored(budget)? };
    let Graph { configurations, mut starts, mut steps, outputs, ways, .. } = graph;
    let initial = starts[0];
    starts.sort_unstable();
    starts.dedup();
    let acts = |all: &&[OutputId]| all.iter().any(|&output| output != SILENT);
    let start_outputs = graph.start_outputs.as_deref().filter(acts).unwrap_or_default();
    let start_outputs = start_outputs.iter().map(|it| outputs.get(it.index()).into()).collect();
    let StateNames { names: states, leaves_bytes } =
        state_names(&chart, variables, &configurations, &values, budget)?;
    let mut inputs = Names::default();
    graph.inputs.iter().for_each(|(name, _)| _ = inputs.push(name));

    let cell = |step: &Step| (step.transition.source, step.transition.input);
    let handled = steps.chunk_by(|a, b| cell(a) == cell(b)).count();
    let needs_otherwise = graph.undefined.is_empty() && handled < states.len() * inputs.len();
    let spans: Vec<Span> = ways.iter().map(|way| place_of(way, &rules)).collect();
    steps.sort_by_key(|step| spans[step.way as usize]);

    // Outputs are numbered anew as the text uses them, which also drops those of merged twins.
    let (mut numbers, mut used) = (vec![None; outputs.len()], Vec::new());
    let mut renumber = |output: OutputId, near: Span| {
        *numbers[output.index()].get_or_insert_with(|| {
            let text = outputs.get(output.index()).to_owned();
            let span = rules.action_span(&text).unwrap_or(Span::at(near.start()));
            used.push(Phrase { text, span });
            OutputId::new(used.len() - 1)
        })
    };
    let placed = |&Step { transition, way }: &Step| {
        let span = spans[way as usize];
        (Transition { output: renumber(transition.output, span), ..transition }, span)
    };
    let transitions: Vec<(Transition, Span)> = steps.iter().map(placed).collect();
    let otherwise = needs_otherwise.then(|| renumber(SILENT, chart.header()));
    ignored.iter_mut().for_each(|it| it.output = renumber(SILENT, chart.header()));

    let free_conditions = free_conditions(&rules);
    let mut problems = graph.warnings;
    let note = note(&rules, !free_conditions.is_empty());
    let (spellings, conditions) = (rules.spellings(), rules.conditions());
    problems.extend(conditions::warnings(spellings, conditions, &options, &chart));
    let leaves = configurations.iter().map(|it| it.leaves_from(Chart::ROOT, &chart));
    let written = transitions.iter().zip(&steps).map(|(&(transition, _), it)| (transition, it.way));
    let statechart = Statechart {
        starts,
        has_unlisted_start_actions: graph.start_outputs.is_none(),
        leaves: leaves.map(|leaves| leaves.map(|leaf| leaf as u32).collect()).collect(),
        values,
        stimuli: graph.inputs.into_iter().map(|(_, stimulus)| stimulus).collect(),
        free_conditions,
        origins: Origins::new(origins(ways, &rules, budget)?, written),
        unreached: unreached(&chart, &graph.entered),
        options,
        chart,
    };
    Ok(Flat {
        states,
        leaves_bytes,
        inputs,
        outputs: used,
        initial,
        start_outputs,
        transitions,
        otherwise,
        ignored,
        problems,
        note,
        statechart,
    })
}

fn free_conditions(rules: &Rules) -> Vec<Phrase> {
    let spellings = rules.spellings().iter();
    (spellings.filter(|it| matches!(rules.conditions()[it.condition].decider, Decider::Nobody)))
        .map(|spelling| Phrase { text: spelling.text.clone(), span: spelling.span })
        .collect()
}

/// A step is shown at its first arrow. If every guard fails it has none, and is at the first guard.
fn place_of(way: &Way, rules: &Rules) -> Span {
    let arrow = way.arrows.first().map(|&arrow| rules.chart().arrows[arrow].span);
    let guard = way.guesses.first().map(|guess| rules.guards()[guess.guard].phrase.span);
    arrow.or(guard).unwrap_or(rules.chart().header())
}

fn origins(ways: Vec<Way>, rules: &Rules, budget: &mut Budget) -> Result<Vec<Origin>> {
    let guards = rules.guards();
    // Many origins name the same guard, so they share its text.
    let texts: Vec<Arc<str>> = guards.iter().map(|it| it.phrase.text.as_str().into()).collect();
    let assumption = |Guess { guard, holds }| Assumption {
        guard: texts[guard].clone(),
        span: guards[guard].phrase.span,
        holds,
    };
    let origin = |Way { arrows, guesses }| {
        let telling = without_implied_failures(&guesses, rules, budget)?;
        Ok(Origin { arrows, assumptions: telling.into_iter().map(assumption).collect() })
    };
    ways.into_iter().map(origin).collect()
}

/// Where `[!ok && late]` holds, it goes without saying that `[ok]` fails.
fn without_implied_failures(
    guesses: &[Guess],
    rules: &Rules,
    budget: &mut Budget,
) -> Result<Vec<Guess>> {
    let holding: Vec<Guess> = guesses.iter().copied().filter(|guess| guess.holds).collect();
    let mut telling = Vec::new();
    for &guess in guesses {
        let (opposite, mut work) = (rules.claim(Guess { holds: true, ..guess }), 0);
        let mut implies =
            |&it: &Guess| !are_consistent(&[rules.claim(it), opposite], |_| None, &mut work);
        if guess.holds || !holding.iter().any(&mut implies) {
            telling.push(guess);
        }
        budget.spend(work)?;
    }
    Ok(telling)
}

fn note(rules: &Rules, has_free_conditions: bool) -> Problem {
    let guards = match (rules.options().decides_conditions(), has_free_conditions) {
        (false, _) => "any guard may hold or not",
        (true, true) => "a condition that is neither computed nor controlled may hold or not",
        (true, false) => "each condition is computed or controlled",
    };
    let message = format!("read as a statechart: {guards}, and every action is visible");
    let mut note = Problem::remark(rules.chart().header(), message);
    if has_free_conditions {
        note = note.with_note(
            "a test works whatever the conditions are, but a witness may need values that never occur",
        );
        note = note.with_help("let a test decide them, by a comment `homing: control PATTERN`");
    }
    if rules.inputs().is_empty() {
        note = note.with_note("no arrow has an event, so a tester has no input to send");
    }
    if !rules.actions().is_empty() {
        note = note.with_help("hide what a tester cannot see, by a comment `homing: hide PATTERN`");
    }
    note
}

/// The named states that no run enters. One that is inside another such state goes without saying.
fn unreached(chart: &Chart, entered: &[bool]) -> Vec<NodeId> {
    let is_named = |&node: &NodeId| !chart.nodes[node].name.is_empty();
    let is_outermost = |&node: &NodeId| {
        chart.ancestry(node).skip(1).find(is_named).is_none_or(|around| entered[around])
    };
    let unentered =
        (0..entered.len()).filter(|&it| !entered[it] && chart.nodes[it].kind.is_state());
    unentered.filter(is_named).filter(is_outermost).collect()
}
