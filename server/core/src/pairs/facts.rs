//! What is known about any machine's pairs, for the searches over sets to build on.
//!
//! The fixpoint needs an observable machine. So it runs on parts of the machine, in which some
//! inputs are left undefined. A test for a part is a test for the whole.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::intersection::Pair;
use super::observable::ObservablePart;
use super::pair_set::PairSet;
use crate::ids::{InputId, StateId};
use crate::limits::{Cancel, Error};
use crate::machine::Machine;
use crate::verdict::Verdict;

pub(crate) struct PairFacts {
    machine: Arc<Machine>,
    /// The part in which a state defines an input only if its output fixes the next state.
    observable: ObservablePart,
    /// If that part is partial but homes every pair: its part with the inputs that all states define.
    universal: Option<ObservablePart>,
    /// Empty for an observable machine, and until the search over sets has filled it in.
    pub(crate) searched: SearchedPairs,
}

/// What the search over sets made of the pairs that the observable part cannot home.
#[derive(Default)]
pub(crate) struct SearchedPairs {
    pub(crate) non_homing: PairSet,
    pub(crate) homing: FxHashSet<Pair>,
    /// How to win those pairs, and the sets that they lead to.
    pub(crate) winning_inputs: FxHashMap<Vec<StateId>, InputId>,
    /// The larger sets that witnesses pass through.
    pub(crate) lost_sets: FxHashSet<Vec<StateId>>,
}

impl PairFacts {
    /// All that needs no search over sets. The facts of an `earlier` machine may save work.
    pub(crate) fn new(
        machine: Arc<Machine>,
        earlier: Option<&Self>,
        cancel: &Cancel,
    ) -> Result<Self, Error> {
        let part = if machine.is_observable() {
            machine.clone()
        } else {
            machine.keep_answers(|_, edges| edges.is_sorted_by(|a, b| a.output < b.output)).into()
        };
        let observable = ObservablePart::new(part, earlier.map(|facts| &facts.observable), cancel)?;
        let mut universal = None;
        if observable.non_homing().is_empty() && !observable.machine().is_complete() {
            let earlier = earlier.and_then(|facts| facts.universal.as_ref());
            let part = universal_part(observable.machine()).into();
            universal = Some(ObservablePart::new(part, earlier, cancel)?);
        }
        Ok(PairFacts { machine, observable, universal, searched: SearchedPairs::default() })
    }

    pub(crate) fn machine(&self) -> &Arc<Machine> {
        &self.machine
    }

    pub(crate) fn observable(&self) -> &ObservablePart {
        &self.observable
    }

    /// The pairs that are proved not to be homing.
    pub(crate) fn non_homing(&self) -> &PairSet {
        if self.machine.is_observable() {
            self.observable.non_homing()
        } else {
            &self.searched.non_homing
        }
    }

    /// The pairs that the observable part cannot home, and the search over sets has not decided.
    pub(crate) fn undecided_count(&self) -> u64 {
        self.observable.non_homing().len()
            - self.non_homing().len()
            - self.searched.homing.len() as u64
    }

    pub(crate) fn verdict(&self, pair: Pair) -> Verdict {
        if self.has_observable_test(pair) || self.searched.homing.contains(&pair) {
            Verdict::Homing
        } else if self.non_homing().contains(pair) {
            Verdict::NotHoming
        } else {
            Verdict::Undecided
        }
    }

    /// Whether the observable part homes the pair.
    pub(crate) fn has_observable_test(&self, pair: Pair) -> bool {
        !self.observable.non_homing().contains(pair)
    }

    /// An observable part that homes every pair with inputs that all states define, if there is one.
    ///
    /// No such input grows a set, so homing one pair after another then homes every set. For a complete
    /// observable machine that is Kushik and Yevtushenko's Proposition 3.6.
    pub(crate) fn pair_by_pair(&self) -> Option<&ObservablePart> {
        Some(self.universal.as_ref().unwrap_or(&self.observable))
            .filter(|part| part.non_homing().is_empty())
    }
}

/// The part with only the inputs that all states define.
fn universal_part(machine: &Machine) -> Machine {
    let universal = machine.universal_inputs();
    machine.keep_answers(|_, answers| universal.binary_search(&answers[0].input).is_ok())
}
