//! Finds the choices whose guards leave a case out.

use super::{Conditions, Formula, are_consistent};
use crate::statechart::chart::{Chart, Links, NodeId, NodeKind};

/// After this much work on formulas, no more choices are looked at.
const MAX_WORK: usize = 10_000_000;

impl Chart {
    /// The choices that have a guard on every arrow out, where those guards may all fail at once.
    pub(crate) fn open_choices(&self, links: &[Links]) -> Vec<NodeId> {
        let (mut conditions, mut work) = (Conditions::of(self), 0);
        let is_open = |&choice: &NodeId| {
            let arrows = links[choice].outgoing.iter().map(|&arrow| &self.arrows[arrow]);
            let guards: Option<Vec<Formula>> = arrows.map(|it| conditions.of_arrow(it)).collect();
            guards.is_some_and(|guards| {
                let failures: Vec<_> = guards.iter().map(|guard| guard.claim(false)).collect();
                work < MAX_WORK && are_consistent(&failures, |_| None, &mut work)
            })
        };
        let choices = (0..self.nodes.len()).filter(|&it| self.nodes[it].kind == NodeKind::Choice);
        choices.filter(is_open).collect()
    }
}
