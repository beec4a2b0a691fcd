//! Finds out which of several machines a system is: homing on their union, until the candidates
//! that remain are equivalent.
//!
//! This follows the possible states as the system answers. A [`KnowledgeGraph`] looks ahead from
//! them and picks the moves, and a new one is made whenever the system has got to its edge.

use super::candidate::Candidate;
use super::knowledge_graph::KnowledgeGraph;
use super::moves::{Move, Standstill};
use super::union::Union;
use crate::ids::{InputId, OutputId, StateId};
use crate::limits::{Budget, Cancel, Error};
use crate::work::unless_exhausted;

/// An adaptive test that is worked out as the system answers.
///
/// It applies an input only if every state that is possible defines it. With nondeterministic
/// candidates it may try for ever, so the caller should bound the number of moves.
pub struct Fingerprint {
    union: Union,
    budget: Budget,
    /// The states of the union that the system may be in, sorted.
    possible: Vec<StateId>,
    /// Whether the reset that begins the first run is still to come.
    is_reset_due: bool,
    /// The input that was last given out, until its answer comes.
    applied: Option<InputId>,
    graph: Option<KnowledgeGraph>,
}

impl Fingerprint {
    /// With a reset, runs start in the initial states. Without one, any state is possible at first.
    pub fn new(
        candidates: &[Candidate],
        has_reset: bool,
        budget: Budget,
        cancel: &Cancel,
    ) -> Result<Self, Error> {
        let union = Union::new(candidates, has_reset, budget, cancel)?;
        let all: Vec<StateId> = union.machine().states().collect();
        let (possible, is_reset_due) = (union.after_reset(&all).unwrap_or(all), has_reset);
        Ok(Fingerprint { union, budget, possible, is_reset_due, applied: None, graph: None })
    }

    /// The positions of the candidates that can give the answers so far.
    pub fn possible(&self) -> Vec<usize> {
        self.union.candidates(&self.possible)
    }

    /// The next move. A reset is taken as done once it has been asked for.
    pub fn next_move(&mut self, cancel: &Cancel) -> Result<Move, Error> {
        let Fingerprint { union, possible, graph, .. } = self;
        if possible.is_empty() {
            return Ok(Move::Stop(Standstill::NoCandidate));
        } else if union.doubt(possible) == 0 {
            return Ok(Move::Stop(Standstill::Found));
        } else if std::mem::take(&mut self.is_reset_due) {
            return Ok(Move::Reset);
        }
        let mut next = graph.as_ref().and_then(|graph| graph.next_move(possible));
        if next.is_none() {
            *graph = unless_exhausted(KnowledgeGraph::new(union, possible, self.budget, cancel))?;
            next = graph.as_ref().and_then(|graph| graph.next_move(possible));
        }
        let next = next.unwrap_or(Move::Stop(Standstill::OutOfBudget));
        match next {
            Move::Apply(input) => self.applied = Some(input),
            Move::Reset => *possible = union.after_reset(possible).unwrap_or_default(),
            Move::Stop(_) => {}
        }
        Ok(next)
    }

    /// Takes the answer to the last input; `None` is one that no candidate has a name for.
    pub fn observe(&mut self, output: Option<OutputId>) {
        self.observe_each(|_| output);
    }

    /// The same where the candidates take one answer for different outputs, as when only some can
    /// see a part of it. `output_for` gets a candidate's position.
    pub fn observe_each(&mut self, mut output_for: impl FnMut(usize) -> Option<OutputId>) {
        let Some(input) = self.applied.take() else { return };
        let union = &self.union;
        let after = |states: &[StateId]| {
            let output = output_for(union.candidate_of(states[0]))?;
            Some(union.machine().states_after(states, input, output))
        };
        let by_candidate =
            self.possible.chunk_by(|&a, &b| union.candidate_of(a) == union.candidate_of(b));
        self.possible = by_candidate.filter_map(after).flatten().collect();
    }
}
