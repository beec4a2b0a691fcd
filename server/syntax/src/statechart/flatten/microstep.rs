//! One microstep: the chart handles one event, or leaves one pseudo-state.
//!
//! `select` chooses the rules, asking `guards` and `look_ahead` as it goes. `take` then exits
//! states, does the rules' actions, and enters states. `values` computes with the variables.
//! Wherever more than one thing can happen, the code asks its [`Decisions`], so it reads as if there
//! were only one.
//!
//! A choice or a fork is active for a moment, like a leaf, and is left before anything else
//! happens. So actions come in the order in which the arrows cross the borders of states.

mod guards;
mod look_ahead;
mod select;
mod take;
mod values;

use super::budget::Budget;
use super::configuration::{Configuration, Situation};
use super::control::Setting;
use super::rules::{EVENTLESS, Effect, EventId, GuardId, Rules};
use super::trace::Trace;
use crate::problem::Result;
use crate::statechart::chart::{Chart, NodeId};
use crate::statechart::decisions::Decisions;

/// What a microstep costs besides the states and arrows that it looks at, mostly in allocation.
const WORK_PER_MICROSTEP: usize = 50;

/// What sets a microstep off.
#[derive(Clone, Copy)]
pub(super) enum Cause {
    Start,
    Input(EventId),
    /// Whatever is left to do within the step.
    Pending,
}

pub(super) enum Outcome {
    /// There may be more to do.
    Unsettled(Situation),
    /// The chart waits for the next input.
    Stable(Configuration),
    /// The run has come to a choice whose guards are all known to fail, so there is no such run.
    Impossible,
}

/// What a microstep changes, borrowed for its length.
pub(super) struct Microstep<'a> {
    pub(super) rules: &'a Rules<'a>,
    pub(super) situation: Situation,
    pub(super) decisions: &'a mut Decisions,
    pub(super) setting: &'a mut Setting,
    pub(super) trace: &'a mut Trace,
    pub(super) budget: &'a mut Budget,
    /// Whether any run has entered each node.
    pub(super) entered: &'a mut [bool],
}

impl Microstep<'_> {
    pub(super) fn run(mut self, cause: Cause) -> Result<Outcome> {
        self.budget.spend(WORK_PER_MICROSTEP + self.configuration().memories().len())?;
        match cause {
            Cause::Start => self.enter(Chart::ROOT, &mut Vec::new())?,
            Cause::Input(event) => _ = self.handle(event)?,
            // A pseudo-state goes first, then the arrows with no event, then a waiting event.
            Cause::Pending => {
                if let Some(node) = self.pseudo_state() {
                    let Some(rule) = self.branch(node)? else { return Ok(Outcome::Impossible) };
                    self.take(&[self.with_domain(rule)])?;
                } else if !self.handle(EVENTLESS)? {
                    let Some(event) = self.situation.next_event() else { return Ok(self.stable()) };
                    self.handle(event)?;
                }
            }
        }
        self.outcome()
    }

    fn configuration(&self) -> &Configuration {
        &self.situation.configuration
    }

    /// Takes the rules that an event sets off. Returns whether there were any.
    fn handle(&mut self, event: EventId) -> Result<bool> {
        let selected = self.select(event)?;
        self.forget_state_tests();
        self.take(&selected)?;
        Ok(!selected.is_empty())
    }

    fn pseudo_state(&self) -> Option<NodeId> {
        self.configuration().nodes().find(|&node| !self.rules.kind(node).is_state())
    }

    fn outcome(mut self) -> Result<Outcome> {
        let rules = self.rules;
        self.budget.spend(self.configuration().active().len() + self.situation.waiting())?;
        if let Some(leaf) = self.configuration().end(rules) {
            // The standard's `exitInterpreter`. Events that still wait are never handled.
            rules.chart().ancestry(leaf).try_for_each(|it| self.perform(&rules.node(it).exit))?;
            rules.node(leaf).end.inspect(|&end| self.entered[end] = true);
            return Ok(self.stable());
        }
        // Seeing here that nothing can follow spares most steps a second microstep.
        let can_go_on = |node| !rules.kind(node).is_state() || rules.has_eventless_rule(node);
        let is_busy = self.situation.waiting() > 0 || self.configuration().nodes().any(can_go_on);
        Ok(if is_busy { Outcome::Unsettled(self.situation) } else { self.stable() })
    }

    fn stable(mut self) -> Outcome {
        self.situation.configuration.forget_stale_history(self.rules);
        Outcome::Stable(self.situation.configuration)
    }

    fn perform(&mut self, effects: &[Effect]) -> Result<()> {
        self.budget.spend(1 + effects.len())?;
        for effect in effects {
            match *effect {
                Effect::Emit(action) => self.trace.emit(action),
                Effect::Raise(event) => self.situation.raised.extend(self.if_handled(event)),
                Effect::Send(event) => self.situation.sent.extend(self.if_handled(event)),
                Effect::Assign(ref statement) => self.assign(&statement.0, &statement.1)?,
                Effect::Unseen => {}
                Effect::If(ref branches) => {
                    self.perform_first_that_holds(branches)?;
                    continue;
                }
            }
            // Any action may change any condition, and so may an assignment, as in `isFull()`.
            self.situation.assumed.clear();
        }
        Ok(())
    }

    fn perform_first_that_holds(
        &mut self,
        branches: &[(Option<GuardId>, Vec<Effect>)],
    ) -> Result<()> {
        for (guard, effects) in branches {
            if self.holds(*guard)? {
                self.perform(effects)?;
                break;
            }
        }
        self.forget_state_tests();
        Ok(())
    }

    /// An event that no rule takes need not wait its turn.
    fn if_handled(&self, event: EventId) -> Option<EventId> {
        (!self.rules.handlers(event).is_empty()).then_some(event)
    }
}
