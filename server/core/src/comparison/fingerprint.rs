//! Finds out which of several machines a system is: homing on their union, until the candidates
//! that remain are equivalent.
//!
//! Where no test is sure to do that, it forces what it can, and then tries the inputs that might
//! rule out a candidate. Its weak spot is a system without a reset whose sets are too many to
//! explore: it may then walk into a dead end that a wider search would have avoided.

use super::candidate::Candidate;
use super::inclusion::{Inclusion, trace_inclusion};
use super::knowledge_graph::{KnowledgeGraph, Solution, Union};
use crate::ids::{InputId, OutputId, StateId};
use crate::limits::{Budget, Cancel, Error};
use crate::machine::{Machine, Transition};
use crate::work::{Halt, Work, unless_exhausted};

/// Most candidates differ within a few inputs, so the exploration starts this small and doubles.
const FIRST_EXPLORATION: u64 = 50_000;

/// What to do next with the system.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// Apply this input, and report the output to [`Fingerprint::observe`].
    Apply(InputId),
    /// Bring the system to its initial state.
    Reset,
    /// Nothing more can be learnt.
    Stop(Standstill),
}

/// Why nothing more can be learnt.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Standstill {
    /// One candidate remains, or several that are equivalent.
    Found,
    /// No candidate gives the answers so far.
    NoCandidate,
    /// The candidates that remain differ, but not on any inputs that can be applied from here.
    Inseparable,
    /// The budget ran out before an input was found that tells the candidates apart.
    OutOfBudget,
}

/// An adaptive test that is worked out as the system answers.
///
/// It applies an input only if every state that is possible defines it. With nondeterministic
/// candidates it may try for ever, so the caller should bound the number of moves.
pub struct Fingerprint {
    union: Union,
    budget: Budget,
    possible: Vec<StateId>,
    /// Whether the reset that begins the first run is still to come.
    is_reset_due: bool,
    applied: Option<InputId>,
    plan: Option<Plan>,
}

struct Plan {
    graph: KnowledgeGraph,
    least_doubt: Solution,
    /// Only where the graph is not whole and shows no way to rule out a candidate.
    fewest_states: Option<Solution>,
}

impl Fingerprint {
    /// With a reset, runs start in the initial states. Without one, any state is possible at first.
    pub fn new(
        candidates: &[Candidate],
        has_reset: bool,
        budget: Budget,
        cancel: &Cancel,
    ) -> Result<Self, Error> {
        let union = union_of(candidates, has_reset, budget, cancel)?;
        let possible = union.reset_to.clone().unwrap_or_else(|| union.machine.states().collect());
        Ok(Fingerprint {
            union,
            budget,
            possible,
            is_reset_due: has_reset,
            applied: None,
            plan: None,
        })
    }

    /// The positions of the candidates that can give the answers so far.
    pub fn possible(&self) -> Vec<usize> {
        self.union.candidates(&self.possible)
    }

    /// The next move. A reset is taken as done once it has been asked for.
    pub fn next_move(&mut self, cancel: &Cancel) -> Result<Move, Error> {
        if self.possible.is_empty() {
            return Ok(Move::Stop(Standstill::NoCandidate));
        } else if self.union.doubt(&self.possible) == 0 {
            return Ok(Move::Stop(Standstill::Found));
        } else if std::mem::take(&mut self.is_reset_due) {
            return Ok(Move::Reset);
        }
        let mut next = self.plan.as_ref().and_then(|plan| plan.next_move(&self.possible));
        if next.is_none() {
            self.plan =
                unless_exhausted(Plan::new(&self.union, &self.possible, self.budget, cancel))?;
            next = self.plan.as_ref().and_then(|plan| plan.next_move(&self.possible));
        }
        let next = next.unwrap_or(Move::Stop(Standstill::OutOfBudget));
        match next {
            Move::Apply(input) => self.applied = Some(input),
            Move::Reset => {
                self.possible = self.union.after_reset(&self.possible).unwrap_or_default()
            }
            Move::Stop(_) => {}
        }
        Ok(next)
    }

    /// Takes the answer to the last input; `None` is one that no candidate has a name for.
    pub fn observe(&mut self, output: Option<OutputId>) {
        let Some(input) = self.applied.take() else { return };
        let parts = self.union.machine.successors(&self.possible, input).unwrap_or_default();
        let part = parts.into_iter().find(|part| Some(part.0) == output);
        self.possible = part.map(|part| part.1).unwrap_or_default();
    }
}

impl Plan {
    fn new(
        union: &Union,
        start: &[StateId],
        budget: Budget,
        cancel: &Cancel,
    ) -> Result<Self, Halt> {
        let mut graph = KnowledgeGraph::new(union, start)?;
        let mut spent: u64 = 0;
        loop {
            let share = spent.max(FIRST_EXPLORATION).min(budget.0 - spent);
            spent += share;
            unless_exhausted(graph.grow(union, &mut Work::new(share, cancel)))?;
            let least_doubt = graph.force_least_doubt();
            if least_doubt.value(0) == 0 || graph.is_whole() || spent == budget.0 {
                let is_stuck = !graph.is_whole() && graph.hopeful_choice(0).is_none();
                let fewest_states = is_stuck.then(|| graph.force_fewest_states());
                return Ok(Plan { graph, least_doubt, fewest_states });
            }
        }
    }

    /// `None` if the graph ends too near these states to tell.
    fn next_move(&self, possible: &[StateId]) -> Option<Move> {
        let (graph, set) = (&self.graph, self.graph.sets.find(possible)?);
        let choice = graph
            .forced_choice(&self.least_doubt, set)
            .or_else(|| graph.forced_choice(self.fewest_states.as_ref()?, set))
            .or_else(|| graph.hopeful_choice(set));
        match choice {
            Some(choice) => Some(choice.input.map_or(Move::Reset, Move::Apply)),
            None => graph.is_whole().then_some(Move::Stop(Standstill::Inseparable)),
        }
    }
}

fn union_of(
    candidates: &[Candidate],
    has_reset: bool,
    budget: Budget,
    cancel: &Cancel,
) -> Result<Union, Error> {
    let (mut candidate_of, mut initials, mut transitions) = (Vec::new(), Vec::new(), Vec::new());
    let (mut inputs, mut outputs) = (0, 0);
    for (number, Candidate { machine, initial, .. }) in candidates.iter().enumerate() {
        let offset = candidate_of.len();
        let moved = |state: StateId| StateId::new(offset + state.index());
        initials.push(moved(*initial));
        transitions.extend(machine.transitions().map(|it| Transition {
            source: moved(it.source),
            target: moved(it.target),
            ..it
        }));
        candidate_of.resize(offset + machine.state_count(), number);
        (inputs, outputs) =
            (inputs.max(machine.input_count()), outputs.max(machine.output_count()));
    }
    let includes = |a: usize, b: usize| {
        let inclusion = trace_inclusion(&candidates[a], &candidates[b], budget, cancel)?;
        Ok::<_, Error>(matches!(inclusion, Inclusion::Holds(_)))
    };
    let mut equivalent = vec![vec![true; candidates.len()]; candidates.len()];
    for (a, b) in (0..candidates.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
        equivalent[a][b] = includes(a, b)? && includes(b, a)?;
        equivalent[b][a] = equivalent[a][b];
    }
    let machine = Machine::new(candidate_of.len(), inputs, outputs, transitions)?;
    Ok(Union { machine, candidate_of, reset_to: has_reset.then_some(initials), equivalent })
}
