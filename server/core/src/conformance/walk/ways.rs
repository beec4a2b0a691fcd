//! Finds the shortest way to a turn that is wanted, by breadth-first search over beliefs.
//!
//! The search is hopeful: it supposes that the system gives the answers that the way needs, so the
//! walk plans again whenever another comes. It costs the turns that it passes, at worst all of
//! them.

use super::beliefs::{Belief, Beliefs, Risk, TurnId};
use crate::structure::Routes;

/// One search looks at sets with this many states in all, beyond a few times the machine's number.
/// Known states do not count. A way that lies further off among sets is seldom one that a system
/// takes.
const MAX_UNCERTAIN_STATES: usize = 20_000;

/// The turns from `start` up to and including the nearest one that `is_goal` accepts.
///
/// All but the last are open at `risk`. `rotation` says which of the start's turns is looked at
/// first, so that ways which are equally short need not always be taken in the same order.
pub(super) fn find_way(
    routes: &mut Routes<TurnId>,
    beliefs: &mut Beliefs<'_>,
    start: Belief,
    risk: Risk,
    rotation: usize,
    mut is_goal: impl FnMut(&Beliefs<'_>, TurnId) -> bool,
) -> Option<Vec<TurnId>> {
    let mut allowance = MAX_UNCERTAIN_STATES + 4 * beliefs.machine().state_count();
    routes.restart(start);
    while let Some((belief, distance)) = routes.next_node() {
        if beliefs.size(belief) > 1 {
            let Some(left) = allowance.checked_sub(beliefs.size(belief)) else { continue };
            allowance = left;
        }
        let Some(turns) = beliefs.turns(belief) else { continue };
        let first = turns.start + if belief == start { rotation % turns.len().max(1) } else { 0 };
        for id in (first..turns.end).chain(turns.start..first) {
            if is_goal(beliefs, id) {
                let mut way = routes.way_to(belief);
                way.push(id);
                return Some(way);
            }
            let turn = beliefs.turn(id);
            if turn.is_open(risk) {
                routes.reach(belief, id, turn.target, distance + 1);
            }
        }
    }
    None
}
