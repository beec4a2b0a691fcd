//! The conditions that the tester decides, and the inputs that an event becomes because of them.
//!
//! Which conditions an event can ask is known only once every configuration has been run. So a run
//! decides just those that it asks, in a [`Setting`], and its steps are filed under that *case*, such
//! as "`pay` with `funds` false". At the end each case is spread over the inputs that agree with it:
//! `pay [!funds, frozen]` and `pay [!funds, !frozen]`.

use homing_core::InputId;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::budget::Budget;
use super::rules::Rules;
use crate::problem::{Problem, ProblemCode, Result};
use crate::statechart::conditions::listed;
use crate::statechart::decisions::Decisions;
use crate::statechart::formula::ConditionId;
use crate::statechart::origins::Stimulus;
use crate::text::show_text;

/// The most conditions that one event may ask. Each doubles its inputs.
const MAX_CONDITIONS: usize = 10;
/// An event that has more settings than this in one configuration asks too many conditions.
const MAX_SETTINGS: usize = 1 << MAX_CONDITIONS;

/// The values that the tester has given to conditions. They hold for a whole step.
#[derive(Default)]
pub(super) struct Setting {
    decisions: Decisions,
    values: Vec<(ConditionId, bool)>,
    /// How many settings have been begun. The start has none, since no tester comes before it.
    begun: usize,
}

impl Setting {
    /// The setting of one input.
    pub(super) fn of(values: &[(ConditionId, bool)]) -> Self {
        Setting { values: values.to_vec(), begun: 1, ..Setting::default() }
    }

    /// Whether the run has asked no condition but these, which it began with.
    pub(super) fn has_only(&self, values: &[(ConditionId, bool)]) -> bool {
        self.values.len() == values.len()
    }

    /// Begins a run under the next setting. Returns whether there is one.
    pub(super) fn next_run(&mut self) -> bool {
        self.values.clear();
        self.begun += 1;
        self.begun <= MAX_SETTINGS && self.decisions.next_run()
    }

    /// The value of a controlled condition, or `None` at the start.
    pub(super) fn value(&mut self, condition: ConditionId) -> Option<bool> {
        if let Some(&(_, value)) = self.values.iter().find(|(known, _)| *known == condition) {
            return Some(value);
        }
        let value = (self.begun > 0).then(|| self.decisions.ask())?;
        self.values.push((condition, value));
        Some(value)
    }

    /// Whether the run has asked no controlled condition.
    pub(super) fn is_empty(&self) -> bool {
        self.values.is_empty()
    }
}

/// The cases so far. An event is known here by its position among [`Rules::inputs`].
pub(super) struct Cases {
    /// Each event with no value comes first, so that its case has the event's own number.
    all: IndexSet<(usize, Vec<(ConditionId, bool)>), FxBuildHasher>,
    /// The conditions that each event has asked.
    asked: Vec<IndexSet<ConditionId, FxBuildHasher>>,
}

/// The inputs of the machine.
pub(super) struct Inputs {
    /// Each input's name, and what it stands for.
    pub(super) all: Vec<(String, Stimulus)>,
    /// The inputs that agree with each case. It is empty if each case is the input of its number.
    pub(super) of_case: Vec<Vec<InputId>>,
}

impl Cases {
    pub(super) fn new(events: usize) -> Self {
        let all = (0..events).map(|event| (event, Vec::new())).collect();
        Cases { all, asked: vec![IndexSet::default(); events] }
    }

    /// The number of a case. It stands for an input until [`Cases::into_inputs`].
    pub(super) fn number(
        &mut self,
        event: usize,
        setting: &Setting,
        budget: &mut Budget,
    ) -> Result<InputId> {
        if setting.is_empty() {
            return Ok(InputId::new(event));
        }
        budget.spend(setting.values.len())?;
        self.asked[event].extend(setting.values.iter().map(|&(condition, _)| condition));
        let (number, is_new) = self.all.insert_full((event, setting.values.clone()));
        budget.hold(usize::from(is_new) * size_of_val(&setting.values[..]))?;
        Ok(InputId::new(number))
    }

    /// Refuses an event that has asked too many conditions.
    pub(super) fn check(&self, rules: &Rules) -> Result<()> {
        let Some(event) = self.asked.iter().position(|it| it.len() > MAX_CONDITIONS) else {
            return Ok(());
        };
        let (asked, conditions) = (&self.asked[event], rules.conditions());
        let message = format!(
            "{} can ask more than {MAX_CONDITIONS} controlled conditions: {}",
            show_text(rules.event_name(rules.inputs()[event])),
            listed(asked.iter().copied().collect(), conditions),
        );
        Err(Problem::error(ProblemCode::Limit, conditions[asked[MAX_CONDITIONS]].span, message)
            .with_note("an event becomes one input for each combination of their values")
            .with_help("control fewer of them, by narrower patterns")
            .into())
    }

    /// Call it after [`Cases::check`].
    pub(super) fn into_inputs(mut self, rules: &Rules, budget: &mut Budget) -> Result<Inputs> {
        let conditions = rules.conditions();
        let (mut all, mut first_inputs) = (Vec::new(), Vec::new());
        for (asked, &event) in self.asked.iter_mut().zip(rules.inputs()) {
            asked.sort_by_cached_key(|&condition| conditions[condition].rank);
            first_inputs.push(all.len());
            let event = rules.event_name(event);
            for combination in 0..1 << asked.len() {
                let values = asked.iter().enumerate().map(|(position, &condition)| {
                    (&conditions[condition], holds_in(combination, position, asked.len()))
                });
                let shown: Vec<String> = values.clone().map(|(it, holds)| it.show(holds)).collect();
                let name = match shown.is_empty() {
                    true => event.to_owned(),
                    false => format!("{event} [{}]", shown.join(", ")),
                };
                // The name is kept here and in the model, and its parts in the stimulus.
                budget.hold(3 * name.len() + size_of_val(&shown[..]))?;
                let conditions = values.map(|(it, holds)| (it.text.clone(), holds)).collect();
                all.push((name, Stimulus { event: event.to_owned(), conditions }));
            }
        }
        let mut of_case = Vec::new();
        for (event, values) in self.all.iter().filter(|_| all.len() > self.asked.len()) {
            let asked = &self.asked[*event];
            budget.hold(size_of::<InputId>() << asked.len())?;
            let agrees = |&combination: &usize| {
                values.iter().all(|(condition, value)| {
                    let position = asked.get_index_of(condition);
                    position.is_some_and(|it| holds_in(combination, it, asked.len()) == *value)
                })
            };
            let input = |combination| InputId::new(first_inputs[*event] + combination);
            of_case.push((0..1 << asked.len()).filter(agrees).map(input).collect());
        }
        Ok(Inputs { all, of_case })
    }
}

/// Combinations count in binary, with the first condition as the highest bit and 0 for true. So
/// they go `[a, b]`, `[a, !b]`, `[!a, b]`, `[!a, !b]`.
fn holds_in(combination: usize, position: usize, conditions: usize) -> bool {
    combination >> (conditions - 1 - position) & 1 == 0
}
