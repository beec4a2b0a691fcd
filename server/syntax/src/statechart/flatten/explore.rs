//! Finds every stable configuration that the start can reach, and the steps between them.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::budget::{Budget, MAX_CONFIGURATIONS, MAX_FLAT_TRANSITIONS, Result};
use super::macrostep::Runner;
use super::microstep::{Cause, ended_in};
use super::rules::{EVENTLESS, EventId, GuardId, Rules};
use super::situation::{Configuration, Trace};
use crate::names::Names;
use crate::options::SILENT_OUTPUT;
use crate::statechart::Assumption;

/// The number of the output of a step with no action.
pub(crate) const SILENT: u32 = 0;

/// The flat machine, in numbers.
#[derive(Default)]
pub(crate) struct Graph {
    pub(crate) configurations: Vec<Configuration>,
    /// Where guards allow several starts, the first of those that take the fewest arrows.
    pub(crate) initial: usize,
    /// Where a configuration has none for an input, nothing handles that.
    pub(crate) steps: Vec<Step>,
    pub(crate) outputs: Names,
    pub(crate) ways: Vec<Way>,
    /// Whether any run has entered each node.
    pub(crate) entered: Vec<bool>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Step {
    pub(crate) source: u32,
    /// An index into the rules' inputs.
    pub(crate) input: u32,
    pub(crate) output: u32,
    pub(crate) target: u32,
    /// An index into the graph's ways.
    pub(crate) way: u32,
}

/// The arrows that a step takes, and the values of the guards that it asks.
#[derive(Default)]
pub(crate) struct Way {
    pub(crate) arrows: Vec<usize>,
    pub(crate) assumptions: Vec<(GuardId, bool)>,
}

struct Explorer<'a> {
    rules: &'a Rules<'a>,
    graph: Graph,
    configurations: HashTable<u32>,
    ways: HashTable<u32>,
    outputs: FxHashMap<Vec<usize>, u32>,
    /// The configurations that have yet to be run. As a stack it meets the limit soonest.
    waiting: Vec<u32>,
}

pub(crate) fn explore(rules: &Rules, budget: Budget) -> Result<(Graph, Budget)> {
    let mut runner = Runner::new(rules, budget);
    let (graph, configurations, ways, outputs, waiting) = Default::default();
    let mut explorer = Explorer { rules, graph, configurations, ways, outputs, waiting };
    explorer.output(&[], &mut runner.budget)?;
    let mut fewest_arrows = usize::MAX;
    runner.run(&Configuration::default(), Cause::Start, &mut |configuration, trace, budget| {
        let number = explorer.configuration(configuration, budget)?;
        if trace.arrows.len() < fewest_arrows {
            (fewest_arrows, explorer.graph.initial) = (trace.arrows.len(), number as usize);
        }
        Ok(())
    })?;
    let mut input_numbers = vec![None; rules.events.len()];
    rules.inputs.iter().zip(0..).for_each(|(&event, number)| input_numbers[event] = Some(number));
    while let Some(source) = explorer.waiting.pop() {
        let from = explorer.graph.configurations[source as usize].clone();
        for event in events_to_try(rules, &from, &mut runner.budget)? {
            if let Some(input) = input_numbers[event] {
                explorer.add_steps(&mut runner, (source, &from), (input, event))?;
            }
        }
    }
    Ok((Graph { entered: runner.entered, ..explorer.graph }, runner.budget))
}

/// After any event, even one that nothing handles, the arrows with no event get another chance.
fn events_to_try(rules: &Rules, from: &Configuration, budget: &mut Budget) -> Result<Vec<EventId>> {
    if ended_in(rules, from).is_some() {
        return Ok(Vec::new());
    }
    let mut events: Vec<EventId> =
        from.nodes().flat_map(|it| &rules.nodes[it].events).copied().collect();
    budget.spend(events.len())?;
    events.sort_unstable();
    events.dedup();
    Ok(if events.first() == Some(&EVENTLESS) { rules.inputs.clone() } else { events })
}

impl Explorer<'_> {
    fn add_steps(
        &mut self,
        runner: &mut Runner,
        (source, from): (u32, &Configuration),
        (input, event): (u32, EventId),
    ) -> Result<()> {
        let first = self.graph.steps.len();
        runner.run(from, Cause::Input(event), &mut |configuration, trace, budget| {
            let target = self.configuration(configuration, budget)?;
            let output = self.output(&trace.actions, budget)?;
            let way = self.way(&trace.arrows, assumptions(trace), budget)?;
            self.graph.steps.push(Step { source, input, output, target, way });
            budget.check(self.graph.steps.len(), MAX_FLAT_TRANSITIONS, "transitions")
        })?;
        let Graph { steps, ways, .. } = &mut self.graph;
        if steps.len() > first + 1 {
            let mut own = steps.split_off(first);
            own.sort_by_key(|it| (it.output, it.target, ways[it.way as usize].assumptions.len()));
            own.dedup_by_key(|it| (it.output, it.target));
            steps.append(&mut own);
        }
        // The only thing that can happen rests on no guard.
        if let [only] = steps[first..] {
            let way = &ways[only.way as usize];
            if way.arrows.is_empty() {
                steps.pop();
            } else if !way.assumptions.is_empty() {
                let arrows = way.arrows.clone();
                self.graph.steps[first].way = self.way(&arrows, Vec::new(), &mut runner.budget)?;
            }
        }
        Ok(())
    }

    fn configuration(
        &mut self,
        mut configuration: Configuration,
        budget: &mut Budget,
    ) -> Result<u32> {
        let all = &mut self.graph.configurations;
        let hash = FxBuildHasher.hash_one(&configuration);
        if let Some(&known) =
            self.configurations.find(hash, |&it| all[it as usize] == configuration)
        {
            return Ok(known);
        }
        budget.check(all.len() + 1, MAX_CONFIGURATIONS, "states")?;
        budget.hold(configuration.bytes())?;
        configuration.active.shrink_to_fit();
        configuration.history.shrink_to_fit();
        let number = all.len() as u32;
        all.push(configuration);
        self.configurations
            .insert_unique(hash, number, |&it| FxBuildHasher.hash_one(&all[it as usize]));
        self.waiting.push(number);
        Ok(number)
    }

    fn output(&mut self, actions: &[usize], budget: &mut Budget) -> Result<u32> {
        if let Some(&known) = self.outputs.get(actions) {
            return Ok(known);
        }
        let texts: Vec<&str> = actions.iter().map(|&it| self.rules.actions.get(it)).collect();
        // The name is kept here and in the model.
        let name_bytes: usize = texts.iter().map(|text| 2 * text.len()).sum();
        budget.hold(name_bytes + size_of_val(&texts[..]) + 4 * size_of::<Vec<usize>>())?;
        let name = if texts.is_empty() { SILENT_OUTPUT.to_owned() } else { texts.join("; ") };
        let number = self.graph.outputs.intern(&name) as u32;
        self.outputs.insert(actions.to_vec(), number);
        Ok(number)
    }

    fn way(
        &mut self,
        arrows: &[usize],
        assumptions: Vec<(GuardId, bool)>,
        budget: &mut Budget,
    ) -> Result<u32> {
        let all = &mut self.graph.ways;
        let hash_of = |way: &Way| FxBuildHasher.hash_one((&way.arrows, &way.assumptions));
        let hash = FxBuildHasher.hash_one((arrows, &assumptions));
        let is_same = |way: &Way| way.arrows == arrows && way.assumptions == assumptions;
        if let Some(&known) = self.ways.find(hash, |&it| is_same(&all[it as usize])) {
            return Ok(known);
        }
        let lists = size_of_val(arrows) + assumptions.len() * size_of::<Assumption>();
        budget.hold(2 * size_of::<Way>() + lists)?;
        let number = all.len() as u32;
        all.push(Way { arrows: arrows.to_vec(), assumptions });
        self.ways.insert_unique(hash, number, |&it| hash_of(&all[it as usize]));
        Ok(number)
    }
}

/// A guard may be asked many times in one step. Each of its answers is kept once.
fn assumptions(trace: &Trace) -> Vec<(GuardId, bool)> {
    let mut assumptions = trace.assumptions.clone();
    assumptions.sort_unstable();
    assumptions.dedup();
    assumptions
}
