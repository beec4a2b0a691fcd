//! Finds the changes to one transition that explain a failure, and all else that was seen.
//!
//! The failing run is none of the machine's, so a changed machine can give it only by taking the
//! changed transition. Where it first does, it is in a state that the machine may be in too, and
//! gives that step's answer. So each step of the run names a few transitions and their new output,
//! and only the new target is open. Those candidates are tried on the failing run, and what is left
//! of them on every other run.
//!
//! A run that a candidate does not give may be *excused*, since another fault may have caused it:
//!
//! - It passes a transition that is blamed for another failure.
//! - It fails, and passes another transition of the candidate's statement. One wrong arrow of a
//!   statechart is a wrong transition in each configuration that has it.
//!
//! Only the candidates that leave the fewest runs unexplained are kept, and of those the ones that
//! need the fewest excuses. `trials` then makes runs that tell them apart.

mod trials;

use rustc_hash::{FxHashMap, FxHashSet};

use super::findings::Suspect;
use super::history::{History, Run};
use crate::ids::{InputId, OutputId, StateId};
use crate::limits::Cancel;
use crate::machine::{Machine, Transition};
use crate::work::{Halt, Work};

/// The most states to follow through runs for one failure, which takes some seconds.
const MAX_WORK: u64 = 200_000_000;

/// A state with an input: a place in the machine's table.
pub(super) type Cell = (StateId, InputId);

/// Numbers the statements of a text. Transitions with the same number are written as one.
pub(super) type Statements<'a> = &'a dyn Fn(Transition) -> Option<usize>;

pub(super) struct Search<'a> {
    pub(super) machine: &'a Machine,
    /// Where a reset leads, sorted.
    pub(super) initial: &'a [StateId],
    /// The part of the machine that further runs may use.
    pub(super) allowed: &'a Machine,
    /// The cells that are blamed for other failures.
    pub(super) blamed: &'a [Cell],
    pub(super) statements: Option<Statements<'a>>,
    /// Whether the system may have other faults, which are yet to be found. A suspect then need
    /// explain only its failure, and the runs that the unchanged machine gives.
    pub(super) expects_other_faults: bool,
    pub(super) cancel: &'a Cancel,
}

/// How a candidate stands to the runs. Less is better.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Score {
    unexplained: usize,
    excused: usize,
    /// Whether an unexplained run passes the candidate's own cell, and no other fault can be why.
    is_refuted: bool,
}

/// The different runs that were seen, as the unchanged machine takes them.
struct Evidence<'h> {
    /// Those that it does not give, each with the transitions that it may have tried.
    failing: Vec<(&'h Run, FxHashSet<Transition>)>,
    /// The others, under each cell that they may pass. No change elsewhere can matter to them.
    passing: FxHashMap<Cell, Vec<&'h Run>>,
}

pub(super) fn cell_of(transition: Transition) -> Cell {
    (transition.source, transition.input)
}

impl Search<'_> {
    /// The suspects for a failing run, likeliest first. It makes more runs to tell them apart.
    pub(super) fn suspects(
        &self,
        failing: &Run,
        history: &mut History<'_>,
    ) -> Result<Vec<Suspect>, Halt> {
        let mut work = Work::new(MAX_WORK, self.cancel);
        let candidates = self.candidates(failing, &mut work)?;
        let mut best = self.best(&candidates, history.runs(), &mut work)?;
        let mut trials = trials::Trials::new(self.allowed, self.initial, failing.len());
        while trials.run_next(&best, history, self.cancel) {
            best = self.best(&candidates, history.runs(), &mut work)?;
        }
        // A new output and a new target are two changes, so they count only if one is not enough.
        let with_own_target: FxHashSet<Transition> = (best.iter())
            .filter_map(|it| (it.instead.target == it.transition.target).then_some(it.transition))
            .collect();
        best.retain(|it| !(changes_both(it) && with_own_target.contains(&it.transition)));
        Ok(best)
    }

    /// Whether the machine gives the run, with this change.
    pub(super) fn explains(&self, suspect: Suspect, run: &Run) -> bool {
        self.follow(Some(suspect), run, |_, _| {})
    }

    /// The cells that the machine may be at, for each step up to the first that it cannot give.
    /// True if there is no such step.
    pub(super) fn cells(&self, run: &Run) -> (Vec<Vec<Cell>>, bool) {
        let mut cells = Vec::new();
        let fits = self.follow(None, run, |states, (input, _)| {
            cells.push(states.iter().map(|&state| (state, input)).collect());
        });
        (cells, fits)
    }

    /// Every change with which the machine gives the failing run, likeliest first.
    fn candidates(&self, failing: &Run, work: &mut Work) -> Result<Vec<Suspect>, Halt> {
        let (mut seen, mut changes) = (FxHashSet::default(), Vec::new());
        self.follow(None, failing, |states, (input, output)| {
            let transitions = self.transitions(states, input).map(|it| (it, output));
            changes.extend(transitions.filter(|&it| seen.insert(it)));
        });
        let mut candidates = Vec::new();
        // A fault tends to lie shortly before the answer that shows it.
        for &(transition, output) in changes.iter().rev() {
            for target in self.machine.states() {
                let instead = Transition { output, target, ..transition };
                let (suspect, mut steps) = (Suspect { transition, instead }, 0);
                if self.follow(Some(suspect), failing, |states, _| steps += states.len()) {
                    candidates.push(suspect);
                }
                work.spend(steps)?;
            }
        }
        // One of a few wrong outputs is likelier than one of many wrong targets.
        candidates.sort_by_key(|it| (changes_both(it), it.instead.target != it.transition.target));
        Ok(candidates)
    }

    /// The candidates that fit the runs best, in their order.
    fn best(
        &self,
        candidates: &[Suspect],
        runs: &[Run],
        work: &mut Work,
    ) -> Result<Vec<Suspect>, Halt> {
        let evidence = self.evidence(runs);
        let unexplained = if self.expects_other_faults { usize::MAX } else { 0 };
        let mut best_score = Score { unexplained, excused: usize::MAX, is_refuted: true };
        let mut best = Vec::new();
        for &candidate in candidates {
            let score = self.score(candidate, &evidence, best_score.unexplained, work)?;
            if score.is_refuted || score > best_score {
                continue;
            }
            if score < best_score {
                best.clear();
                best_score = score;
            }
            best.push(candidate);
        }
        Ok(best)
    }

    fn evidence<'h>(&self, runs: &'h [Run]) -> Evidence<'h> {
        let mut evidence = Evidence { failing: Vec::new(), passing: FxHashMap::default() };
        let mut seen = FxHashSet::default();
        for run in runs.iter().filter(|&run| seen.insert(run)) {
            let mut tried = FxHashSet::default();
            let visit = |states: &[StateId], (input, _)| {
                tried.extend(self.transitions(states, input));
            };
            if self.follow(None, run, visit) {
                for cell in FxHashSet::from_iter(tried.into_iter().map(cell_of)) {
                    evidence.passing.entry(cell).or_default().push(run);
                }
            } else {
                evidence.failing.push((run, tried));
            }
        }
        evidence
    }

    /// It stops counting once the candidate is refuted, or leaves more than `bound` unexplained.
    fn score(
        &self,
        candidate: Suspect,
        evidence: &Evidence<'_>,
        bound: usize,
        work: &mut Work,
    ) -> Result<Score, Halt> {
        let own_cell = cell_of(candidate.transition);
        let failing = evidence.failing.iter().map(|(run, tried)| (*run, Some(tried)));
        let passing = evidence.passing.get(&own_cell).into_iter().flatten();
        let mut score = Score::default();
        for (run, tried) in failing.chain(passing.map(|&run| (run, None))) {
            let (mut steps, mut passes_own, mut passes_blamed) = (0, false, false);
            let is_explained = self.follow(Some(candidate), run, |states, (input, _)| {
                let is_at = |cell: &Cell| cell.1 == input && states.contains(&cell.0);
                passes_own |= is_at(&own_cell);
                passes_blamed |= self.blamed.iter().any(|cell| *cell != own_cell && is_at(cell));
                steps += states.len();
            });
            work.spend(steps)?;
            if is_explained {
                continue;
            }
            if passes_blamed || tried.is_some_and(|it| self.has_sibling(candidate.transition, it)) {
                score.excused += 1;
                continue;
            }
            score.unexplained += 1;
            // A run that fails anyway may have come to this cell by a fault that is not yet known.
            score.is_refuted = passes_own && (tried.is_none() || self.blamed.contains(&own_cell));
            if score.is_refuted || score.unexplained > bound {
                break;
            }
        }
        Ok(score)
    }

    /// Whether the statement of a transition also gives one of these, in another cell.
    fn has_sibling(&self, transition: Transition, others: &FxHashSet<Transition>) -> bool {
        let Some(statement_of) = self.statements else { return false };
        let statement = statement_of(transition);
        let mut others = others.iter().filter(|&&it| cell_of(it) != cell_of(transition));
        statement.is_some() && others.any(|&other| statement_of(other) == statement)
    }

    /// Whether the machine gives the run, with the change if there is one.
    ///
    /// `visit` gets each step with the states before it, up to the first step that cannot come.
    fn follow(
        &self,
        change: Option<Suspect>,
        run: &Run,
        mut visit: impl FnMut(&[StateId], (InputId, OutputId)),
    ) -> bool {
        let (mut states, mut next) = (self.initial.to_vec(), Vec::new());
        let changed =
            |it| change.filter(|change| change.transition == it).map_or(it, |it| it.instead);
        run.iter().all(|&(input, output)| {
            visit(&states, (input, output));
            let transitions = self.transitions(&states, input).map(changed);
            next.clear();
            next.extend(transitions.filter(|it| it.output == output).map(|it| it.target));
            next.sort_unstable();
            next.dedup();
            std::mem::swap(&mut states, &mut next);
            !states.is_empty()
        })
    }

    fn transitions(&self, states: &[StateId], input: InputId) -> impl Iterator<Item = Transition> {
        states.iter().flat_map(move |&source| {
            self.machine.answers(source, input).iter().map(move |edge| edge.from(source))
        })
    }
}

fn changes_both(Suspect { transition, instead }: &Suspect) -> bool {
    transition.output != instead.output && transition.target != instead.target
}
