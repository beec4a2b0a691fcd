//! Solves a goal. This is the one place that knows which search serves which kind of goal.

use std::sync::Arc;

use homing_core::identification::{Identification, SharedEnds, identify};
use homing_core::{Budget, Cancel, Derivation, Error, Goal, GoalKind, Machine, StateId, Witness};
use homing_syntax::fsm::TestView;
use serde::Serialize;
use ts_rs::TS;

use crate::findings::entered_states;
use crate::snapshot::Analysed;
use crate::verdict::FileVerdict;

static NO_SHARED_ENDS: SharedEnds = SharedEnds::new();

/// What was found for a goal.
#[derive(Clone, Debug)]
pub struct Solution {
    pub goal: Goal,
    pub found: Found,
    /// Whether another test keeps out of dead ends, if this one can enter one and that is known.
    pub detour: Option<Detour>,
}

/// The result of the search for each kind of goal.
#[derive(Clone, Debug)]
pub enum Found {
    Homing(Arc<Derivation>),
    Identifying(Box<Identification>),
}

/// Whether a test does as well without entering a dead end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Detour {
    /// The goal that also avoids these states has such a test, of this height.
    Avoiding { states: Vec<StateId>, height: usize },
    /// It is proved that none does.
    Impossible,
}

/// Whether a test meets the goal in full.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "lowercase")]
pub enum Existence {
    Found,
    None,
    Undecided,
}

/// A derived test of any kind.
#[derive(Clone, Copy, Debug)]
pub struct DerivedTest<'a> {
    pub view: TestView<'a>,
    pub height: usize,
    /// No test that does as well has a smaller height.
    pub lower_bound: usize,
    /// The states with no way out that a run can enter.
    pub dead_ends: &'a [StateId],
}

impl Solution {
    /// Solves a goal. `home` derives a homing test, and is not called for a goal of another kind.
    pub fn new(
        machine: &Machine,
        goal: Goal,
        budget: Budget,
        cancel: &Cancel,
        home: impl Fn(&Goal) -> Result<Arc<Derivation>, Error>,
    ) -> Result<Self, Error> {
        let solve = |goal: Goal| {
            let found = match goal.kind {
                GoalKind::Identify => {
                    Found::Identifying(Box::new(identify(machine, &goal, budget, cancel)?))
                }
                _ => Found::Homing(home(&goal)?),
            };
            Ok(Solution { goal, found, detour: None })
        };
        let mut solution = solve(goal)?;
        // A test with `goto` ends where it is told to, so it has no dead end to choose.
        if solution.goal.goto.is_none()
            && solution.test().is_some_and(|it| !it.dead_ends.is_empty())
        {
            let dead_ends =
                entered_states(machine).into_iter().filter(|&it| machine.is_dead_end(it));
            match solve(solution.goal.clone().avoid_states(dead_ends)) {
                Ok(gentle) => solution.weigh(gentle),
                Err(Error::Cancelled) => return Err(Error::Cancelled),
                // A limit on the second test is no reason to lose the first.
                Err(_) => {}
            }
        }
        Ok(solution)
    }

    /// What a derivation alone says of a homing goal.
    pub fn of_derivation(goal: Goal, derivation: Derivation) -> Self {
        Solution { goal, found: Found::Homing(Arc::new(derivation)), detour: None }
    }

    /// The test. One that identifies comes even if it is partial, and may then have no steps.
    pub fn test(&self) -> Option<DerivedTest<'_>> {
        let view = |test, shared_ends, possible| TestView {
            goal: &self.goal,
            test,
            shared_ends,
            possible,
        };
        match &self.found {
            Found::Identifying(it) => Some(DerivedTest {
                view: view(&it.test, &it.shared_ends, &it.possible),
                height: it.height,
                lower_bound: it.lower_bound,
                dead_ends: &it.dead_ends,
            }),
            Found::Homing(derivation) => match &**derivation {
                Derivation::Test(it) => Some(DerivedTest {
                    view: view(&it.test, &NO_SHARED_ENDS, &it.possible),
                    height: it.height,
                    lower_bound: it.lower_bound,
                    dead_ends: &it.dead_ends,
                }),
                _ => None,
            },
        }
    }

    /// The test, unless it is a partial one that tells nothing at all.
    pub fn useful_test(&self) -> Option<DerivedTest<'_>> {
        self.test().filter(|test| test.height > 0 || self.existence() == Existence::Found)
    }

    /// The proof that the states are not homing, if that is why there is no test.
    pub fn witness(&self) -> Option<&Witness> {
        match self.derivation()? {
            Derivation::NotHoming(witness) => Some(witness),
            _ => None,
        }
    }

    /// The starts that are to blame where there is neither a test nor a witness.
    pub fn blamed_starts(&self) -> Option<&[StateId]> {
        match self.derivation()? {
            Derivation::Unforceable(states) => Some(states),
            Derivation::OnlyAdaptive => Some(&self.goal.states),
            _ => None,
        }
    }

    /// A verdict is about homing, so a goal to identify has none.
    pub fn verdict(&self) -> Option<FileVerdict> {
        self.derivation().map(|_| match self.existence() {
            Existence::Found => FileVerdict::Homing,
            Existence::None => FileVerdict::NotHoming,
            Existence::Undecided => FileVerdict::Undecided,
        })
    }

    /// `None` for a goal to identify.
    pub fn derivation(&self) -> Option<&Derivation> {
        match &self.found {
            Found::Homing(derivation) => Some(derivation),
            Found::Identifying(_) => None,
        }
    }

    pub fn existence(&self) -> Existence {
        match &self.found {
            Found::Identifying(found) if found.is_full() => Existence::Found,
            Found::Identifying(found) if found.has_no_full_test => Existence::None,
            Found::Identifying(_) => Existence::Undecided,
            Found::Homing(derivation) => match **derivation {
                Derivation::Test(_) => Existence::Found,
                Derivation::Undecided => Existence::Undecided,
                _ => Existence::None,
            },
        }
    }

    /// Takes the test that keeps out of dead ends if it is no higher, or else notes it.
    fn weigh(&mut self, gentle: Solution) {
        let (Some(test), Some(other)) = (self.test(), gentle.test()) else {
            self.detour = (gentle.existence() == Existence::None).then_some(Detour::Impossible);
            return;
        };
        let (height, lower_bound) = (other.height, test.lower_bound);
        if gentle.existence() == Existence::Found && height <= test.height {
            // The gentle test's own bound holds only among tests that avoid as much. The claim
            // that is printed is about the goal as it was asked, so that goal's bound is kept.
            self.found = gentle.found;
            match &mut self.found {
                Found::Identifying(found) => found.lower_bound = lower_bound,
                Found::Homing(derivation) => {
                    if let Derivation::Test(derived) = Arc::make_mut(derivation) {
                        derived.lower_bound = lower_bound;
                    }
                }
            }
        } else if gentle.tells_as_much_as(self) {
            let states = gentle.goal.avoided_states.into_iter();
            let states = states.filter(|it| !self.goal.avoided_states.contains(it)).collect();
            self.detour = Some(Detour::Avoiding { states, height });
        } else if (self.existence(), gentle.existence()) == (Existence::Found, Existence::None) {
            self.detour = Some(Detour::Impossible);
        }
    }

    /// Compares the largest group of starts that is left together, and the pairs within groups.
    fn tells_as_much_as(&self, other: &Solution) -> bool {
        let [own, others] = [self, other].map(|solution| {
            let Found::Identifying(found) = &solution.found else { return (0, 0) };
            let sizes = found.confusions.iter().map(|confusion| confusion.starts.len());
            (sizes.clone().max().unwrap_or(0), sizes.map(|size| size * (size - 1)).sum::<usize>())
        });
        own.0 <= others.0 && own.1 <= others.1
    }
}

impl Analysed<'_> {
    /// Solves a goal with this version's analysis and budget.
    pub fn solve(self, goal: Goal, cancel: &Cancel) -> Result<Solution, Error> {
        let home = |goal: &Goal| self.findings.derive(goal, cancel);
        Solution::new(&self.model.machine, goal, self.findings.budget, cancel, home)
    }
}
