//! How often the first suspect of a failure is the faulty transition, and what finding it costs.
//!
//! The machines and faults are those of `faults`, but the systems have a reset.

use std::sync::Arc;

use anyhow::Result;
use fastrand::Rng;
use homing_core::conformance::{Inquiry, LiveTest, System};
use homing_core::{Budget, Cancel, InputId, Machine, OutputId, StateId};

use crate::faults::{KINDS, MACHINES, with_one_fault};
use crate::table::table;

const FAULTS_PER_MACHINE: usize = 30;
const INITIAL: StateId = StateId::new(0);
/// The budget only makes a suite shorter, and each fault needs its suite planned anew.
const BUDGET: Budget = Budget(100_000);

#[derive(Default)]
struct Tally {
    failures: u64,
    comes_first: u64,
    is_exact: u64,
    suspects: u64,
    more_inputs: u64,
    more_resets: u64,
}

#[derive(Clone)]
struct Simulated<'a> {
    machine: &'a Machine,
    state: StateId,
    random: Rng,
    resets: u64,
}

pub(crate) fn run() -> Result<()> {
    table(
        "| Machines | Failures | The faulty transition is first | With the right change | Suspects | More inputs | More resets |",
    );
    for kind in KINDS {
        let (mut random, mut tally) = (Rng::with_seed(1), Tally::default());
        for _ in 0..MACHINES {
            let machine = kind.machine(&mut random)?;
            (0..FAULTS_PER_MACHINE).try_for_each(|_| measure(&machine, &mut random, &mut tally))?;
        }
        let mean = |sum: u64| sum as f64 / tally.failures as f64;
        println!(
            "| {} | {} | {:.1} % | {:.1} % | {:.1} | {:.0} | {:.0} |",
            kind.name,
            tally.failures,
            100.0 * mean(tally.comes_first),
            100.0 * mean(tally.is_exact),
            mean(tally.suspects),
            mean(tally.more_inputs),
            mean(tally.more_resets)
        );
    }
    Ok(())
}

fn measure(machine: &Arc<Machine>, random: &mut Rng, tally: &mut Tally) -> Result<()> {
    // A system that only gains a transition has no faulty one to name.
    let (faulty, changed) = loop {
        let faulty = with_one_fault(machine, random)?;
        let is_gone = |it: &_| !faulty.transitions().any(|other| other == *it);
        if let Some(changed) = machine.transitions().find(is_gone) {
            break (faulty, changed);
        }
    };
    let (test, cancel) =
        (LiveTest::new(machine, INITIAL).reset(true).budget(BUDGET), Cancel::default());
    let mut system =
        Simulated { machine: &faulty, state: INITIAL, random: random.fork(), resets: 0 };
    // The twin gives the same answers, so its test is the part of the inquiry up to the shrunk run.
    let mut twin = system.clone();
    let tested = test.run(&mut twin, &cancel)?;
    let findings = Inquiry::new(test).run(&mut system, &cancel)?;
    let Some(failure) = findings.failures.first() else { return Ok(()) };
    let suspects = failure.suspects.as_deref().unwrap_or_default();
    tally.failures += 1;
    tally.suspects += suspects.len() as u64;
    tally.more_inputs += findings.report.inputs - tested.inputs;
    tally.more_resets += system.resets - twin.resets;
    if let Some(first) = suspects.first().filter(|first| first.transition == changed) {
        tally.comes_first += 1;
        tally.is_exact += u64::from(faulty.transitions().any(|it| it == first.instead));
    }
    Ok(())
}

impl System for Simulated<'_> {
    fn apply(&mut self, input: InputId) -> Option<OutputId> {
        let edge = self.random.choice(self.machine.answers(self.state, input))?;
        self.state = edge.target;
        Some(edge.output)
    }

    fn reset(&mut self) -> bool {
        (self.state, self.resets) = (INITIAL, self.resets + 1);
        true
    }
}
