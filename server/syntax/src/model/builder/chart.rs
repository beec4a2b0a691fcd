//! Makes a [`Model`] of a chart, in which every name and transition points into the chart's text.

use std::sync::Arc;

use homing_core::{InputId, OutputId, StateId, Transition};

use super::ModelBuilder;
use crate::model::{Kind, Model, Role};
use crate::problem::Problem;
use crate::span::Span;
use crate::statechart::flatten::budget::{Budget, Result};
use crate::statechart::flatten::explore::{Graph, SILENT, Step, Way, explore};
use crate::statechart::flatten::history::representatives;
use crate::statechart::flatten::names::{leaves, state_names};
use crate::statechart::flatten::rules::Rules;
use crate::statechart::flatten::validate;
use crate::statechart::{Assumption, Chart, NodeId, Origin, Statechart};

/// The flat machine of a chart. `builder` has had the comments, and the reader's problems.
pub(crate) fn flatten(chart: Chart, mut builder: ModelBuilder) -> Model {
    let errors = validate::errors(&chart);
    if !errors.is_empty() {
        // Where lines could not be read, these only follow from what is missing.
        if !builder.has_errors() {
            errors.into_iter().for_each(|error| builder.problem(error));
        }
        return builder.finish();
    }
    validate::warnings(&chart).into_iter().for_each(|warning| builder.problem(warning));
    match fill(&chart, &mut builder) {
        Ok(statechart) => {
            let mut statechart = statechart(chart);
            builder.finish_with(|model, _| {
                let written = model
                    .written
                    .iter()
                    .map(|it| it.transition)
                    .zip(statechart.origin_indices.clone());
                let is_guarded = |&(_, origin): &(_, u32)| {
                    !statechart.origins[origin as usize].assumptions.is_empty()
                };
                statechart.guarded = written.filter(is_guarded).collect();
                statechart.guarded.sort_unstable();
                model.statechart = Some(Arc::new(statechart));
            })
        }
        Err(problem) => {
            builder.problem(*problem);
            builder.finish()
        }
    }
}

/// Gives the builder the machine. The result says where that came from, once it owns the chart.
fn fill(
    chart: &Chart,
    builder: &mut ModelBuilder,
) -> Result<impl FnOnce(Chart) -> Statechart + use<>> {
    let mut budget = Budget::new(chart.nodes[Chart::ROOT].span);
    let rules = Rules::new(chart, &builder.take_hidden(), &mut budget)?;
    let (mut graph, mut budget) = explore(&rules, budget)?;
    let (kept, initial) = merge_and_sort(&mut graph, rules.inputs.len());
    let configurations: Vec<_> = kept.iter().map(|&it| &graph.configurations[it]).collect();
    let names = state_names(chart, &configurations, &mut budget)?;
    let leaves: Vec<Box<[u32]>> = configurations.iter().map(|it| leaves(chart, it)).collect();

    // Declared names keep their order, so the builder's numbers are the graph's.
    for (name, leaves) in names.iter().zip(&leaves) {
        let first = &chart.nodes[leaves[0] as NodeId];
        let state = builder.state(name, first.span, Role::Declaration);
        if let Some(label) = first.label.as_ref().filter(|_| leaves.len() == 1) {
            builder.label(state, label.clone());
        }
    }
    builder.initial(StateId::new(initial));
    mention_states(chart, &leaves, builder);
    declare_inputs(&rules, builder);
    let origin_indices = add_transitions(&rules, &mut graph, leaves.len(), builder);
    builder.problem(interpretation(&rules));

    let guards: Vec<Arc<str>> =
        rules.guards.iter().map(|it| it.phrase.text.as_str().into()).collect();
    let assumption = |(guard, holds): (usize, bool)| Assumption {
        guard: guards[guard].clone(),
        span: rules.guards[guard].phrase.span,
        holds,
    };
    let origin = |Way { arrows, assumptions }| Origin {
        arrows,
        assumptions: assumptions.into_iter().map(assumption).collect(),
    };
    let origins = graph.ways.into_iter().map(origin).collect();
    let unreached = unreached(chart, &graph.entered);
    Ok(move |chart| Statechart {
        chart,
        leaves,
        origins,
        origin_indices,
        guarded: Vec::new(),
        unreached,
    })
}

/// Renumbers the steps' configurations. Gives the old numbers of those kept, and the initial one.
fn merge_and_sort(graph: &mut Graph, inputs: usize) -> (Vec<usize>, usize) {
    let representatives = representatives(graph, inputs);
    let mut kept: Vec<usize> =
        (0..representatives.len()).filter(|&it| representatives[it] == it).collect();
    kept.sort_unstable_by_key(|&it| &graph.configurations[it]);
    let mut numbers = vec![0; representatives.len()];
    kept.iter().zip(0..).for_each(|(&old, new)| numbers[old] = new);
    graph.steps.retain(|step| representatives[step.source as usize] == step.source as usize);
    for Step { source, target, .. } in &mut graph.steps {
        (*source, *target) =
            (numbers[*source as usize], numbers[representatives[*target as usize]]);
    }
    graph.steps.sort_unstable();
    graph.steps.dedup_by_key(|step| Step { way: 0, ..*step });
    (kept, numbers[representatives[graph.initial]] as usize)
}

/// A leaf that is one whole state of the machine names that state wherever it is written.
fn mention_states(chart: &Chart, leaves: &[Box<[u32]>], builder: &mut ModelBuilder) {
    let mut states = vec![None; chart.nodes.len()];
    for (state, leaves) in leaves.iter().enumerate().rev() {
        if let [leaf] = **leaves {
            states[leaf as NodeId] = Some(state);
        }
    }
    for &(span, node) in &chart.mentions {
        if let Some(state) = states[node].filter(|_| span != chart.nodes[node].span) {
            builder.mention(Kind::State, state, span, Role::Use);
        }
    }
}

fn declare_inputs(rules: &Rules, builder: &mut ModelBuilder) {
    let mut written: Vec<_> = rules.chart.arrows.iter().flat_map(|arrow| &arrow.events).collect();
    written.sort_by_cached_key(|event| (rules.events.find(&event.text), event.span));
    for same in written.chunk_by(|a, b| a.text == b.text) {
        if rules
            .events
            .find(&same[0].text)
            .is_some_and(|it| rules.inputs.binary_search(&it).is_ok())
        {
            builder.input(&same[0].text, same[0].span, Role::Declaration);
            same[1..]
                .iter()
                .for_each(|event| _ = builder.input(&event.text, event.span, Role::Use));
        }
    }
}

/// Adds the steps in the order of the text. Gives the number of the way of each.
fn add_transitions(
    rules: &Rules,
    graph: &mut Graph,
    states: usize,
    builder: &mut ModelBuilder,
) -> Vec<u32> {
    let Graph { steps, ways, outputs: names, .. } = graph;
    let header = rules.chart.nodes[Chart::ROOT].span;
    let handled = steps.chunk_by(|a, b| (a.source, a.input) == (b.source, b.input)).count();
    // A step in which every guard fails takes no arrow, and is shown at the first of those guards.
    let span = |way: &Way| {
        let arrow = way.arrows.first().map(|&arrow| rules.chart.arrows[arrow].span);
        arrow.or(way.assumptions.first().map(|it| rules.guards[it.0].phrase.span)).unwrap_or(header)
    };
    let spans: Vec<Span> = ways.iter().map(span).collect();
    steps.sort_by_key(|step| spans[step.way as usize]);

    let mut outputs: Vec<Option<OutputId>> = vec![None; names.len()];
    let mut output = |number: u32, near: Span, builder: &mut ModelBuilder| {
        *outputs[number as usize].get_or_insert_with(|| {
            let name = names.get(number as usize);
            let written = rules.actions.find(name).map(|action| rules.action_spans[action]);
            builder.output(name, written.unwrap_or(Span::at(near.start())), Role::Declaration)
        })
    };
    builder.reserve(steps.len());
    for step in steps.iter() {
        let span = spans[step.way as usize];
        let transition = Transition {
            source: StateId::new(step.source as usize),
            input: InputId::new(step.input as usize),
            output: output(step.output, span, builder),
            target: StateId::new(step.target as usize),
        };
        builder.transition(transition, span);
    }
    if handled < states * rules.inputs.len() {
        let silent = output(SILENT, header, builder);
        builder.otherwise(silent, header);
    }
    steps.iter().map(|step| step.way).collect()
}

fn interpretation(rules: &Rules) -> Problem {
    let message = "read as a statechart: any guard may hold or not, and every action is visible";
    let header = rules.chart.nodes[Chart::ROOT].span;
    let mut note = Problem::remark(header, message);
    if !rules.guards.is_empty() {
        note = note.with_note(
            "a test works whatever the variables are, but a witness may need values that never occur",
        );
    }
    if rules.inputs.is_empty() {
        note = note.with_note("no arrow has an event, so a tester has no input to send");
    }
    if !rules.actions.is_empty() {
        note = note.with_help("hide what a tester cannot see, by a comment `homing: hide PATTERN`");
    }
    note
}

fn unreached(chart: &Chart, entered: &[bool]) -> Vec<NodeId> {
    let is_outermost = |node: NodeId| {
        let named_around =
            chart.ancestry(node).skip(1).find(|&it| !chart.nodes[it].name.is_empty());
        named_around.is_none_or(|around| entered[around])
    };
    let is_state =
        |node: NodeId| chart.nodes[node].kind.is_state() && !chart.nodes[node].name.is_empty();
    (0..entered.len())
        .filter(|&node| !entered[node] && is_state(node) && is_outermost(node))
        .collect()
}
