//! Says why each transition that a test did not cover was missed.

use super::coverage::Evidence;
use super::report::MissReason;
use super::session::Session;
use crate::ids::StateId;
use crate::machine::Transition;

pub(super) fn missed(
    session: &Session<'_>,
    initial: &[StateId],
    has_ended_early: bool,
) -> Vec<(Transition, MissReason)> {
    let (machine, has_reset) = (session.machine(), session.after_reset().is_some());
    let reached_from = |starts: &[StateId]| {
        let mut is_reached = vec![false; machine.state_count()];
        for state in machine.reachable_from(starts.iter().copied()) {
            is_reached[state.index()] = true;
        }
        is_reached
    };
    let from_initial = reached_from(initial);
    let from_here = match has_reset {
        true => from_initial.clone(),
        false => reached_from(session.possible().states()),
    };
    let evidence = |transition| session.coverage().evidence(transition);
    let was_always_known =
        machine.is_observable() && (has_reset || session.possible().states().len() == 1);
    let has_choices = !machine.is_deterministic() || has_reset && initial.len() > 1;
    // What was seen of the transition itself says most, then where it lies, then how the test went.
    let reason = |transition: Transition| {
        let Transition { source, input, .. } = transition;
        let mut siblings = machine.answers(source, input).iter();
        if evidence(transition) == Evidence::PerhapsTaken {
            MissReason::StateUnknown
        } else if siblings.any(|edge| evidence(edge.from(source)) == Evidence::Taken) {
            MissReason::OtherAnswer
        } else if !from_here[source.index()] && !from_initial[source.index()] {
            MissReason::Unreachable
        } else if !from_here[source.index()] {
            MissReason::NoWayBack
        } else if has_ended_early {
            MissReason::NotTried
        } else if was_always_known && has_choices {
            MissReason::NeverLedThere
        } else {
            MissReason::StateUnknown
        }
    };
    let missed = machine.transitions().filter(|&it| evidence(it) != Evidence::Taken);
    missed.map(|transition| (transition, reason(transition))).collect()
}
