//! Finds every stable configuration that the start can reach, and the steps between them.

use homing_core::{InputId, OutputId, StateId, Transition};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::budget::{Budget, MAX_CONFIGURATIONS, MAX_FLAT_TRANSITIONS};
use super::configuration::{Configuration, Situation};
use super::control::{Cases, Inputs, Setting};
use super::macrostep::{Runner, Undefined};
use super::microstep::Cause;
use super::rules::{ActionId, EVENTLESS, EventId, Rules};
use super::trace::{Moment, Trace, Way};
use crate::names::Names;
use crate::options::SILENT_OUTPUT;
use crate::problem::{Problem, Result};
use crate::statechart::origins::{Assumption, Stimulus};
use crate::text::show_text;

/// The output of a step with no action.
pub(super) const SILENT: OutputId = OutputId::new(0);

/// The flat machine, in numbers.
pub(super) struct Graph {
    /// By state.
    pub(super) configurations: Vec<Configuration>,
    /// The states that the start may lead to. The first is the one to draw as initial.
    pub(super) starts: Vec<StateId>,
    /// What the start may show. `None` if it may show more than was found.
    pub(super) start_outputs: Option<Vec<OutputId>>,
    /// Each input's name, and what it stands for.
    pub(super) inputs: Vec<(String, Stimulus)>,
    /// Where a state has none for an input, nothing handles that input, unless it is `undefined`.
    pub(super) steps: Vec<Step>,
    pub(super) undefined: Vec<(StateId, InputId)>,
    pub(super) outputs: Names,
    pub(super) ways: Vec<Way>,
    /// Whether any run has entered each node.
    pub(super) entered: Vec<bool>,
    pub(super) warnings: Vec<Problem>,
}

impl Graph {
    /// A silent loop for each input that a state does not handle.
    pub(super) fn ignored(&self, budget: &Budget) -> Result<Vec<Transition>> {
        let (states, inputs) = (self.configurations.len(), self.inputs.len());
        budget.check(states.saturating_mul(inputs), MAX_FLAT_TRANSITIONS, "transitions")?;
        let mut is_ignored = vec![true; states * inputs];
        let handled = self.steps.iter().map(|it| (it.transition.source, it.transition.input));
        for (state, input) in handled.chain(self.undefined.iter().copied()) {
            is_ignored[state.index() * inputs + input.index()] = false;
        }
        let silent_loop = |cell: usize| {
            let (state, input) = (StateId::new(cell / inputs), InputId::new(cell % inputs));
            Transition { source: state, input, output: SILENT, target: state }
        };
        Ok((0..states * inputs).filter(|&cell| is_ignored[cell]).map(silent_loop).collect())
    }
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
    /// The inputs of these two are still the numbers of cases, as `control` says.
    steps: Vec<Step>,
    undefined: Vec<(StateId, InputId)>,
    /// One for each cycle that some setting of the tester's lets go round for ever.
    warnings: Vec<Problem>,
    start_outputs: Vec<OutputId>,
    outputs: Names,
    /// It spares joining the same actions again for each step.
    output_of_actions: FxHashMap<Vec<ActionId>, OutputId>,
    ways: IndexSet<Way, FxBuildHasher>,
}

pub(super) fn explore(rules: &Rules, budget: &mut Budget) -> Result<Graph> {
    let (mut runner, mut found) = (Runner::new(rules), Found::default());
    // Being first makes it `SILENT`.
    found.output(&[], rules, budget)?;
    let starts = found.starts(rules, &mut runner, budget)?;
    let start_outputs = (!runner.has_missed_actions()).then(|| found.start_outputs.clone());
    let mut cases = Cases::new(rules.inputs().len());
    let explored = found.run_all(rules, &mut runner, &mut cases, budget);
    // Too many controlled conditions may be why another limit was reached, so they are told first.
    cases.check(rules).and(explored)?;
    let Inputs { all: inputs, of_case } = cases.into_inputs(rules, budget)?;
    if !of_case.is_empty() {
        found.spread_cases(&of_case, budget)?;
    }
    let Found { configurations, steps, undefined, warnings, outputs, ways, .. } = found;
    let (configurations, ways) = (Vec::from_iter(configurations), Vec::from_iter(ways));
    let entered = runner.into_entered();
    Ok(Graph {
        configurations,
        starts,
        start_outputs,
        inputs,
        steps,
        undefined,
        outputs,
        ways,
        entered,
        warnings,
    })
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
    fn starts(
        &mut self,
        rules: &Rules,
        runner: &mut Runner,
        budget: &mut Budget,
    ) -> Result<Vec<StateId>> {
        let (variables, mut starts) = (&rules.options().variables, Vec::new());
        let from =
            Situation { configuration: Configuration::blank(variables), ..Default::default() };
        let add = |start, trace: &Trace, budget: &mut Budget| {
            let output = self.output(trace.actions_since(Moment::START), rules, budget)?;
            self.start_outputs.push(output);
            starts.push((trace.arrows_since(Moment::START).len(), self.state(start, budget)?));
            Ok(())
        };
        let message = match runner.run(&from, Cause::Start, &mut Setting::default(), budget, add)? {
            Some(Undefined::Cycles(error)) => return Err(error),
            Some(Undefined::LeavesRange(variable)) => {
                let name = show_text(&variables.all()[variable].name);
                format!("the start takes the variable {name} out of its range")
            }
            None if starts.is_empty() => {
                "the start leads only to choices whose guards all fail".to_owned()
            }
            None => {
                starts.sort_by_key(|&(arrows, _)| arrows);
                return Ok(starts.into_iter().map(|(_, state)| state).collect());
            }
        };
        Err(Problem::syntax(rules.chart().header(), message).into())
    }

    /// Runs each waiting state on each event, under each setting of the conditions that it asks.
    fn run_all(
        &mut self,
        rules: &Rules,
        runner: &mut Runner,
        cases: &mut Cases,
        budget: &mut Budget,
    ) -> Result<()> {
        while let Some(source) = self.waiting.pop() {
            let configuration = self.configurations[source.index()].clone();
            let from = Situation { configuration, ..Situation::default() };
            for event in events_to_try(rules, &from.configuration, budget)? {
                let Ok(position) = rules.inputs().binary_search(&event) else { continue };
                let mut setting = Setting::default();
                while setting.next_run() {
                    let (first_step, first_state) = (self.steps.len(), self.configurations.len());
                    let add = |to, trace: &Trace, budget: &mut Budget| {
                        self.add_step(source, to, trace, rules, budget)
                    };
                    let undefined =
                        runner.run(&from, Cause::Input(event), &mut setting, budget, add)?;
                    let case = cases.number(position, &setting, budget)?;
                    self.steps[first_step..].iter_mut().for_each(|it| it.transition.input = case);
                    match undefined {
                        None => self.simplify_answers(first_step, budget)?,
                        Some(Undefined::Cycles(error)) if setting.is_empty() => return Err(error),
                        Some(cause) => {
                            self.take_back(first_step, first_state);
                            self.undefined.push((source, case));
                            self.warn_of(cause);
                        }
                    }
                }
            }
        }
        Ok(())
    }

    /// The step has no input yet, since its case is known only once all its runs are.
    fn add_step(
        &mut self,
        source: StateId,
        to: Configuration,
        trace: &Trace,
        rules: &Rules,
        budget: &mut Budget,
    ) -> Result<()> {
        let target = self.state(to, budget)?;
        let output = self.output(trace.actions_since(Moment::START), rules, budget)?;
        let way = self.way(&trace.way(), budget)?;
        let transition = Transition { source, input: InputId::default(), output, target };
        self.steps.push(Step { transition, way });
        budget.check(self.steps.len(), MAX_FLAT_TRANSITIONS, "transitions")
    }

    /// Forgets the steps and the states from these on.
    fn take_back(&mut self, first_step: usize, first_state: usize) {
        self.steps.truncate(first_step);
        self.waiting.truncate(self.waiting.len() - (self.configurations.len() - first_state));
        self.configurations.truncate(first_state);
    }

    /// The user has asked for a range, but may not know that a setting never lets a step end.
    fn warn_of(&mut self, cause: Undefined) {
        let Undefined::Cycles(error) = cause else { return };
        if self.warnings.iter().all(|known| known.span != error.span) {
            let message =
                "this is on a cycle that some values of the controlled conditions never end";
            let note =
                "those values hold for a whole step, so an input that has them is undefined there";
            self.warnings.push(Problem::doubt(error.span, message).with_note(note));
        }
    }

    /// Replaces each case by the inputs that agree with it.
    fn spread_cases(&mut self, inputs_of_case: &[Vec<InputId>], budget: &Budget) -> Result<()> {
        let inputs = |case: InputId| inputs_of_case[case.index()].iter().copied();
        let cases = self.steps.iter().map(|it| it.transition.input);
        let count = cases.chain(self.undefined.iter().map(|it| it.1)).map(|it| inputs(it).len());
        budget.check(count.sum(), MAX_FLAT_TRANSITIONS, "transitions")?;
        let steps = self.steps.iter().flat_map(|&Step { transition, way }| {
            let step = move |input| Step { transition: Transition { input, ..transition }, way };
            inputs(transition.input).map(step)
        });
        self.steps = steps.collect();
        let undefined = self.undefined.iter();
        self.undefined =
            undefined.flat_map(|&(state, case)| inputs(case).map(move |it| (state, it))).collect();
        Ok(())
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
