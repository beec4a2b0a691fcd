//! Finds every stable configuration that the start can reach, and the steps between them.

use homing_core::{InputId, OutputId, StateId, Transition};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::budget::{Budget, MAX_CONFIGURATIONS, MAX_FLAT_TRANSITIONS};
use super::configuration::{Configuration, Situation};
use super::macrostep::Runner;
use super::microstep::Cause;
use super::rules::{ActionId, EVENTLESS, EventId, Rules};
use super::trace::{Moment, Way};
use crate::names::Names;
use crate::options::SILENT_OUTPUT;
use crate::problem::{Problem, Result};
use crate::statechart::origins::Assumption;

/// The output of a step with no action.
pub(super) const SILENT: OutputId = OutputId::new(0);

/// The flat machine, in numbers.
pub(super) struct Graph {
    /// By state.
    pub(super) configurations: Vec<Configuration>,
    /// The states that the start may lead to. The first is the one to draw as initial.
    pub(super) starts: Vec<StateId>,
    /// Where a state has none for an input, nothing handles that input.
    pub(super) steps: Vec<Step>,
    pub(super) outputs: Names,
    pub(super) ways: Vec<Way>,
    /// Whether any run has entered each node.
    pub(super) entered: Vec<bool>,
}

/// A transition, and the index of one way in which it comes about.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Step {
    pub(super) transition: Transition,
    pub(super) way: u32,
}

/// All that has been found so far. Each configuration, output and way is numbered when first seen.
#[derive(Default)]
struct Found {
    configurations: IndexSet<Configuration, FxBuildHasher>,
    /// The states that have yet to be run. As a stack it meets the limit soonest.
    waiting: Vec<StateId>,
    steps: Vec<Step>,
    outputs: Names,
    /// It spares joining the same actions again for each step.
    output_of_actions: FxHashMap<Vec<ActionId>, OutputId>,
    ways: IndexSet<Way, FxBuildHasher>,
}

pub(super) fn explore(rules: &Rules, budget: &mut Budget) -> Result<Graph> {
    let (mut runner, mut found) = (Runner::new(rules), Found::default());
    // Being first makes it `SILENT`.
    found.output(&[], rules, budget)?;
    let starts = found.starts(&mut runner, budget)?;
    if starts.is_empty() {
        let message = "the start leads only to choices whose guards all fail";
        return Err(Problem::syntax(rules.chart().header(), message).into());
    }
    while let Some(source) = found.waiting.pop() {
        let configuration = found.configurations[source.index()].clone();
        let from = Situation { configuration, ..Situation::default() };
        for event in events_to_try(rules, &from.configuration, budget)? {
            let Ok(input) = rules.inputs().binary_search(&event).map(InputId::new) else {
                continue;
            };
            let first_step = found.steps.len();
            runner.run(&from, Cause::Input(event), budget, |to, trace, budget| {
                let target = found.state(to, budget)?;
                let output = found.output(trace.actions_since(Moment::START), rules, budget)?;
                let way = found.way(&trace.way(), budget)?;
                let transition = Transition { source, input, output, target };
                found.steps.push(Step { transition, way });
                budget.check(found.steps.len(), MAX_FLAT_TRANSITIONS, "transitions")
            })?;
            found.simplify_answers(first_step, budget)?;
        }
    }
    let Found { configurations, steps, outputs, ways, .. } = found;
    let (configurations, ways) = (Vec::from_iter(configurations), Vec::from_iter(ways));
    Ok(Graph { configurations, starts, steps, outputs, ways, entered: runner.into_entered() })
}

/// The events that can make a difference: as a rule, those that an active state has a rule for.
fn events_to_try(rules: &Rules, from: &Configuration, budget: &mut Budget) -> Result<Vec<EventId>> {
    if from.end(rules).is_some() {
        return Ok(Vec::new());
    }
    let mut events: Vec<EventId> =
        from.nodes().flat_map(|node| &rules.node(node).events).copied().collect();
    budget.spend(events.len())?;
    events.sort_unstable();
    events.dedup();
    // After any event, even one that nothing handles, the arrows with no event get another chance.
    Ok(if events.contains(&EVENTLESS) { rules.inputs().to_vec() } else { events })
}

impl Found {
    /// All the starts that guards allow, with those first that take the fewest arrows.
    fn starts(&mut self, runner: &mut Runner, budget: &mut Budget) -> Result<Vec<StateId>> {
        let mut starts = Vec::new();
        runner.run(&Situation::default(), Cause::Start, budget, |start, trace, budget| {
            starts.push((trace.arrows_since(Moment::START).len(), self.state(start, budget)?));
            Ok(())
        })?;
        starts.sort_by_key(|&(arrows, _)| arrows);
        Ok(starts.into_iter().map(|(_, state)| state).collect())
    }

    /// Tidies the steps from `first` on, which are the answers of one state to one input.
    fn simplify_answers(&mut self, first: usize, budget: &mut Budget) -> Result<()> {
        // Of several ways to one transition, the one that guesses least explains it best.
        if self.steps.len() > first + 1 {
            let mut answers = self.steps.split_off(first);
            answers.sort_by_key(|it| (it.transition, self.ways[it.way as usize].guesses.len()));
            answers.dedup_by_key(|step| step.transition);
            self.steps.append(&mut answers);
        }
        let [only] = self.steps[first..] else { return Ok(()) };
        let Way { arrows, guesses } = &self.ways[only.way as usize];
        if arrows.is_empty() {
            // Nothing handled the input, and that needs no step.
            self.steps.pop();
        } else if !guesses.is_empty() {
            // The only thing that can happen rests on no guard.
            let way = Way { arrows: arrows.clone(), guesses: Vec::new() };
            self.steps[first].way = self.way(&way, budget)?;
        }
        Ok(())
    }

    fn state(&mut self, configuration: Configuration, budget: &mut Budget) -> Result<StateId> {
        if let Some(known) = self.configurations.get_index_of(&configuration) {
            return Ok(StateId::new(known));
        }
        let state = StateId::new(self.configurations.len());
        budget.check(state.index() + 1, MAX_CONFIGURATIONS, "states")?;
        budget.hold(configuration.bytes())?;
        // A copy has no spare room, so it takes just the bytes that were counted.
        self.configurations.insert(configuration.clone());
        self.waiting.push(state);
        Ok(state)
    }

    fn output(
        &mut self,
        actions: &[ActionId],
        rules: &Rules,
        budget: &mut Budget,
    ) -> Result<OutputId> {
        if let Some(&known) = self.output_of_actions.get(actions) {
            return Ok(known);
        }
        let texts: Vec<&str> = actions.iter().map(|&it| rules.actions().get(it)).collect();
        // The name is kept here and in the model, and each table has an entry for it.
        let name_bytes: usize = texts.iter().map(|text| 2 * text.len()).sum();
        budget.hold(name_bytes + size_of_val(&texts[..]) + 4 * size_of::<Vec<ActionId>>())?;
        let name = if texts.is_empty() { SILENT_OUTPUT.to_owned() } else { texts.join("; ") };
        let output = OutputId::new(self.outputs.intern(&name));
        self.output_of_actions.insert(actions.to_vec(), output);
        Ok(output)
    }

    fn way(&mut self, way: &Way, budget: &mut Budget) -> Result<u32> {
        if let Some(known) = self.ways.get_index_of(way) {
            return Ok(known as u32);
        }
        // It is counted at the size of the `Origin` that it becomes.
        let lists = size_of_val(&way.arrows[..]) + way.guesses.len() * size_of::<Assumption>();
        budget.hold(2 * size_of::<Way>() + lists)?;
        self.ways.insert(way.clone());
        Ok(self.ways.len() as u32 - 1)
    }
}
