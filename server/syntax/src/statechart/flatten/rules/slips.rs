//! The mistakes with variables that a programmer is likely to make, as changes to the rules.

use super::{Effect, GuardId, Rules};
use crate::statechart::chart::{Action, Phrase};
use crate::statechart::conditions::{Condition, Decider};
use crate::statechart::formula::ConditionId;
use crate::variables::Expression;

pub(crate) enum Slip {
    /// This statement is left out.
    DroppedAssignment(Phrase),
    /// These guards compute something else in place of a condition.
    WrongCondition { condition: ConditionId, guards: Vec<GuardId>, instead: Expression },
}

impl Rules<'_> {
    /// Each computed condition off by one or left out, and then each assignment dropped.
    pub(crate) fn slips(&self) -> Vec<Slip> {
        let mut slips = Vec::new();
        for (condition, Condition { decider, .. }) in self.conditions.iter().enumerate() {
            let Decider::Variables(right) = decider else { continue };
            let asks = |&guard: &GuardId| self.guards[guard].formula.asks(condition);
            let all: Vec<GuardId> = (0..self.guards.len()).filter(asks).collect();
            // A limit may be written once for all its guards, or anew in each.
            let each = all.iter().filter(|_| all.len() > 1).map(|&guard| vec![guard]);
            for guards in each.chain([all.clone()]) {
                let shifted = [1, -1].into_iter().filter_map(|by| right.with_limit_moved(by));
                slips.extend(shifted.chain([0, 1].map(Expression::Number)).map(|instead| {
                    Slip::WrongCondition { condition, guards: guards.clone(), instead }
                }));
            }
        }
        slips.extend(self.chart.actions().filter_map(|action| match action {
            Action::Assign(statement) => Some(Slip::DroppedAssignment(statement.clone())),
            _ => None,
        }));
        slips
    }

    pub(crate) fn make(&mut self, slip: Slip) {
        match slip {
            Slip::DroppedAssignment(statement) => {
                let of_nodes = self.nodes.iter_mut().flat_map(|it| [&mut it.entry, &mut it.exit]);
                let of_rules = self.rules.iter_mut().map(|rule| &mut rule.effects);
                of_nodes.chain(of_rules).for_each(|effects| drop_assignment(effects, &statement));
            }
            Slip::WrongCondition { condition, guards, instead } => {
                for guard in guards {
                    self.guards[guard].formula.replace(condition, self.conditions.len());
                }
                let right = &self.conditions[condition];
                let (text, decider) = (right.text.clone(), Decider::Variables(instead));
                self.conditions.push(Condition { text, decider, ..*right });
            }
        }
    }
}

fn drop_assignment(effects: &mut [Effect], statement: &Phrase) {
    for effect in effects {
        match effect {
            Effect::Assign(assignment) if assignment.1 == *statement => *effect = Effect::Unseen,
            Effect::If(branches) => {
                branches.iter_mut().for_each(|(_, effects)| drop_assignment(effects, statement));
            }
            _ => {}
        }
    }
}
