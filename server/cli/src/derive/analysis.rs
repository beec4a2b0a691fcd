//! The analysis of pairs, which is most of the work for a large machine. Only homing goals need it.

use std::cell::OnceCell;
use std::sync::Arc;

use homing_core::{Analysis, Budget, Cancel, Error, Goal};
use homing_report::derivation::Solution;
use homing_syntax::Model;

use crate::progress::with_spinner;
use crate::source::Reading;

pub(super) struct LazyAnalysis<'a> {
    pub(super) model: &'a Model,
    budget: Budget,
    analysis: OnceCell<Result<Analysis, Error>>,
}

impl<'a> LazyAnalysis<'a> {
    pub(super) fn new(model: &'a Model, reading: &Reading) -> Self {
        LazyAnalysis { model, budget: reading.budget(), analysis: OnceCell::new() }
    }

    pub(super) fn get(&self) -> Result<&Analysis, Error> {
        let analyse = || Analysis::new(self.model.machine.clone(), self.budget, &Cancel::default());
        self.analysis.get_or_init(analyse).as_ref().map_err(Clone::clone)
    }

    pub(super) fn solve(&self, goal: Goal) -> Result<Solution, Error> {
        let cancel = &Cancel::default();
        let home = |goal: &Goal| self.get()?.derive(goal, cancel).map(Arc::new);
        with_spinner("Deriving a test", || {
            Solution::new(&self.model.machine, goal, self.budget, cancel, home)
        })
    }
}
