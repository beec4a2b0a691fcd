//! The systems that follow a chart but for one slip with a variable, as machines.
//!
//! Such a system often has states that the chart's machine lacks. Without `tries = 0` it can be in
//! `Idle` with `tries=2`, which the chart either never reaches or merges with its twins. It may even
//! have no end of them. So it is not flattened, but run beside the chart, breadth first, for as
//! long as the two answer alike. The pairs of their configurations are the states of its machine.
//!
//! This is work for a test, and is never done while a text is read.

use std::rc::Rc;

use homing_core::{InputId, Machine, OutputId, StateId, Transition};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::budget::Budget;
use super::configuration::{Configuration, Situation};
use super::control::Setting;
use super::macrostep::{Runner, Undefined};
use super::microstep::Cause;
use super::rules::{ActionId, EventId, Rules};
use super::trace::{Moment, Trace};
use crate::options::Hidden;
use crate::problem::{ProblemCode, Result};
use crate::statechart::formula::ConditionId;
use crate::statechart::options::ChartOptions;
use crate::statechart::origins::{Statechart, Stimulus};

/// The most transitions of all the wrong systems together, those that are given up included.
const MAX_TRANSITIONS: usize = 2_000_000;
/// Once a system has answered wrongly, its search goes on to this many pairs for each state of the
/// chart's machine. With more ways to show it up, a test needs fewer resets.
const PAIRS_PER_STATE: usize = 8;
/// A range limits the test, and not the system. So a wrong system may leave it, by this much.
const RANGE_MARGIN: i64 = 1000;

/// An input of the machine, in the numbers of the rules.
struct Input {
    event: EventId,
    values: Vec<(ConditionId, bool)>,
}

#[derive(Clone, PartialEq)]
enum Answer {
    /// The only one that can come, with the number of its configuration.
    Sure { actions: Rc<[ActionId]>, target: usize },
    /// The step never ends, or cannot be computed.
    Broken,
    /// It rests on a condition that the input does not decide.
    Unknown,
}

/// Runs one set of rules on demand, and remembers the answers.
struct Interpreter<'a> {
    rules: &'a Rules<'a>,
    runner: Runner<'a>,
    inputs: &'a [Input],
    configurations: IndexSet<Configuration, FxBuildHasher>,
    answers: FxHashMap<(usize, InputId), Answer>,
}

/// The chart and a wrong system, side by side.
struct Comparison<'c, 'r, 'w> {
    machine: &'c Machine,
    right: &'c mut Interpreter<'r>,
    wrong: Interpreter<'w>,
    /// The numbers of the two configurations, after the machine's state for the right one.
    pairs: IndexSet<(StateId, usize, usize), FxBuildHasher>,
    transitions: Vec<Transition>,
    has_differed: bool,
}

/// One for each slip that some run was found to show. `machine` must be the chart's own.
///
/// Each wrong answer is the output after the machine's last, and leads back to the first state.
pub(crate) fn wrong_systems(
    statechart: &Statechart,
    hidden: &Hidden,
    machine: &Machine,
) -> Vec<Machine> {
    let mut systems = Vec::new();
    if let [start] = statechart.starts[..]
        && !statechart.options.variables.all().is_empty()
    {
        // At a limit of the flattening, those found so far are still of use.
        _ = add_systems(statechart, hidden, machine, start, &mut systems);
    }
    systems
}

fn add_systems(
    statechart: &Statechart,
    hidden: &Hidden,
    machine: &Machine,
    start: StateId,
    systems: &mut Vec<Machine>,
) -> Result<()> {
    let Statechart { chart, options, stimuli, .. } = statechart;
    let variables = options.variables.with_wider_ranges(RANGE_MARGIN);
    let options = ChartOptions { variables, ..options.clone() };
    let budget = &mut Budget::new(chart.header());
    let rules = Rules::new(chart, hidden, &options, budget)?;
    let inputs: Vec<Input> = stimuli.iter().map(|it| Input::of(it, &rules)).collect();
    let (mut right, slips) = (Interpreter::new(&rules, &inputs), rules.slips());
    let mut transitions_left = MAX_TRANSITIONS;
    for (slips_left, slip) in (1..=slips.len()).rev().zip(slips) {
        let mut rules = Rules::new(chart, hidden, &options, budget)?;
        budget.spend(chart.nodes.len() + chart.arrows.len())?;
        rules.make(slip);
        let mut comparison = Comparison {
            machine,
            right: &mut right,
            wrong: Interpreter::new(&rules, &inputs),
            pairs: IndexSet::default(),
            transitions: Vec::new(),
            has_differed: false,
        };
        // An endless counter ends the search by an error, and what was found before it stands.
        _ = comparison.search(start, transitions_left / slips_left, budget);
        let Comparison { pairs, transitions, has_differed, .. } = comparison;
        transitions_left = transitions_left.saturating_sub(transitions.len());
        if has_differed {
            let outputs = machine.output_count() + 1;
            systems.extend(Machine::new(pairs.len(), inputs.len(), outputs, transitions));
        }
    }
    Ok(())
}

impl Input {
    fn of(stimulus: &Stimulus, rules: &Rules) -> Self {
        let event = rules.inputs().iter().find(|&&it| rules.event_name(it) == stimulus.event);
        let value = |(text, holds): &(String, bool)| {
            Some((rules.conditions().iter().position(|it| it.text == *text)?, *holds))
        };
        Input {
            event: *event.expect("the inputs were made from the same chart"),
            values: stimulus.conditions.iter().filter_map(value).collect(),
        }
    }
}

impl Comparison<'_, '_, '_> {
    fn search(
        &mut self,
        start: StateId,
        max_transitions: usize,
        budget: &mut Budget,
    ) -> Result<()> {
        let starts = self.right.start(budget)?.zip(self.wrong.start(budget)?);
        self.pairs.extend(starts.map(|(right, wrong)| (start, right, wrong)));
        let enough = PAIRS_PER_STATE * self.machine.state_count();
        let mut pair = 0;
        while pair < self.pairs.len()
            && self.transitions.len() < max_transitions
            && !(self.has_differed && pair >= enough)
        {
            self.machine.inputs().try_for_each(|input| self.follow(pair, input, budget))?;
            pair += 1;
        }
        Ok(())
    }

    /// Adds the pair's transition for the input, if both answers are known beforehand.
    fn follow(&mut self, pair: usize, input: InputId, budget: &mut Budget) -> Result<()> {
        let (state, right, wrong) = self.pairs[pair];
        let [edge] = self.machine.answers(state, input) else { return Ok(()) };
        let Answer::Sure { actions: expected, target: right } =
            self.right.answer(right, input, budget)?
        else {
            return Ok(());
        };
        let (output, target) = match self.wrong.answer(wrong, input, budget)? {
            Answer::Unknown => return Ok(()),
            Answer::Sure { actions, target: wrong }
                if actions == expected && self.right.seen(right) == self.wrong.seen(wrong) =>
            {
                (edge.output, self.pairs.insert_full((edge.target, right, wrong)).0)
            }
            Answer::Sure { .. } | Answer::Broken => {
                self.has_differed = true;
                (OutputId::new(self.machine.output_count()), 0)
            }
        };
        let (source, target) = (StateId::new(pair), StateId::new(target));
        self.transitions.push(Transition { source, input, output, target });
        Ok(())
    }
}

impl<'a> Interpreter<'a> {
    fn new(rules: &'a Rules<'a>, inputs: &'a [Input]) -> Self {
        let (configurations, answers) = Default::default();
        Interpreter { rules, runner: Runner::new(rules), inputs, configurations, answers }
    }

    /// The configuration that the start leads to, if there is just one.
    fn start(&mut self, budget: &mut Budget) -> Result<Option<usize>> {
        let blank = Configuration::blank(&self.rules.options().variables);
        Ok(match self.run(blank, Cause::Start, &mut Setting::default(), budget)? {
            Answer::Sure { target, .. } => Some(target),
            Answer::Broken | Answer::Unknown => None,
        })
    }

    /// What a tester sees of a configuration.
    fn seen(&self, configuration: usize) -> Option<&[u32]> {
        self.rules.options().observes_states.then(|| self.configurations[configuration].active())
    }

    fn answer(&mut self, from: usize, input: InputId, budget: &mut Budget) -> Result<Answer> {
        if let Some(known) = self.answers.get(&(from, input)) {
            return Ok(known.clone());
        }
        let (rules, configuration) = (self.rules, &self.configurations[from]);
        let Input { event, values } = &self.inputs[input.index()];
        let may_react = |node| rules.listens(node, *event) || rules.has_eventless_rule(node);
        let answer = if configuration.end(rules).is_none() && configuration.nodes().any(may_react) {
            let mut setting = Setting::of(values);
            let answer =
                self.run(configuration.clone(), Cause::Input(*event), &mut setting, budget)?;
            if setting.has_only(values) { answer } else { Answer::Unknown }
        } else {
            Answer::Sure { actions: Rc::default(), target: from }
        };
        self.answers.insert((from, input), answer.clone());
        Ok(answer)
    }

    fn run(
        &mut self,
        configuration: Configuration,
        cause: Cause,
        setting: &mut Setting,
        budget: &mut Budget,
    ) -> Result<Answer> {
        let (from, mut answer) = (Situation { configuration, ..Situation::default() }, None);
        let found = |to, trace: &Trace, _: &mut Budget| {
            let actions = trace.actions_since(Moment::START).into();
            let new = Answer::Sure { actions, target: self.configurations.insert_full(to).0 };
            let is_only_one = answer.as_ref().is_none_or(|earlier| *earlier == new);
            answer = Some(if is_only_one { new } else { Answer::Unknown });
            Ok(())
        };
        match self.runner.run(&from, cause, setting, budget, found) {
            Ok(None) => Ok(answer.unwrap_or(Answer::Unknown)),
            Ok(Some(Undefined::LeavesRange(_))) => Ok(Answer::Unknown),
            Err(error) if error.code == ProblemCode::Limit => Err(error),
            Ok(Some(Undefined::Cycles(_))) | Err(_) => Ok(Answer::Broken),
        }
    }
}
