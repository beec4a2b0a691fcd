//! How many single faults a live test finds without a reset, beside a random walk and a tour.
//!
//! The systems are simulated in this process, and everything is seeded, so the figures repeat.

use std::collections::{HashSet, VecDeque};
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use homing_core::conformance::{LiveTest, PossibleStates, Report, System};
use homing_core::{Cancel, InputId, Machine, OutputId, StateId, Transition};

use crate::table::table;

const STATES: usize = 30;
const INPUTS: usize = 5;
pub(crate) const MACHINES: usize = 10;
const FAULTS_PER_MACHINE: usize = 300;

/// Random, complete, strongly connected machines.
pub(crate) struct Kind {
    pub(crate) name: &'static str,
    outputs: usize,
    /// The chance that an answer is the commonest output, beyond its even share.
    monotony: f64,
    /// The chance that an input has a second transition in a state.
    choice: f64,
    is_observable: bool,
}

const PLAIN: Kind =
    Kind { name: "Deterministic", outputs: 3, monotony: 0.0, choice: 0.0, is_observable: true };
pub(crate) const KINDS: [Kind; 6] = [
    PLAIN,
    Kind { name: "Deterministic, 15 outputs", outputs: 15, ..PLAIN },
    Kind { name: "Deterministic, most answers alike", monotony: 0.8, ..PLAIN },
    Kind { name: "Nondeterministic", choice: 0.3, ..PLAIN },
    Kind { name: "Nondeterministic, most answers alike", monotony: 0.8, choice: 0.1, ..PLAIN },
    Kind { name: "Not observable", choice: 0.15, is_observable: false, ..PLAIN },
];

#[derive(Default)]
struct Tally {
    findable: usize,
    found_by_test: usize,
    found_by_walk: usize,
    found_by_tour: usize,
    test_inputs: usize,
    tour_inputs: usize,
    proofs: usize,
}

/// A system under test, and what a tester who knows the right machine can conclude of it.
struct Simulated<'a> {
    right: &'a Arc<Machine>,
    actual: &'a Machine,
    state: StateId,
    possible: PossibleStates<'a>,
    random: Rng,
    trace: Vec<(InputId, OutputId)>,
}

pub(crate) fn run() -> Result<()> {
    table(
        "| Machines | Proofs | Faults | `test` finds | Its inputs | A random walk as long | A tour | Its inputs |",
    );
    for kind in KINDS {
        let (mut random, mut tally) = (Rng::with_seed(1), Tally::default());
        for _ in 0..MACHINES {
            measure(&kind.machine(&mut random)?, &mut random, &mut tally)?;
        }
        let [test, walk, tour] = [tally.found_by_test, tally.found_by_walk, tally.found_by_tour]
            .map(|found| 100.0 * found as f64 / tally.findable as f64);
        println!(
            "| {} | {} | {} | {test:.1} % | {} | {walk:.1} % | {tour:.1} % | {} |",
            kind.name,
            tally.proofs,
            tally.findable,
            tally.test_inputs / MACHINES,
            tally.tour_inputs / MACHINES
        );
    }
    Ok(())
}

fn measure(machine: &Arc<Machine>, random: &mut Rng, tally: &mut Tally) -> Result<()> {
    let start = StateId::new(random.usize(..STATES));
    let mut conforming = Simulated::new(machine, machine, start, random);
    let report = conforming.live_test()?;
    ensure!(report.mismatch.is_none(), "a conforming system failed");
    let length = conforming.trace.len();
    let mut toured = Simulated::new(machine, machine, start, random);
    toured.fails_tour(length);
    tally.test_inputs += length;
    tally.tour_inputs += toured.trace.len();
    tally.proofs += usize::from(report.complete_up_to.is_ok());

    for _ in 0..FAULTS_PER_MACHINE {
        let faulty = with_one_fault(machine, random)?;
        if !can_be_found(machine, machine.states(), &faulty, start)? {
            continue;
        }
        let [mut replayed, mut tested, mut walked, mut toured] =
            [(); 4].map(|()| Simulated::new(machine, &faulty, start, random));
        let fails_test = match replayed.fails_replay(&conforming.trace) {
            Some(fails) => fails,
            None => tested.live_test()?.mismatch.is_some(),
        };
        let fails_walk =
            (0..length).any(|_| !walked.conforms(InputId::new(random.usize(..INPUTS))));
        tally.findable += 1;
        tally.found_by_test += usize::from(fails_test);
        tally.found_by_walk += usize::from(fails_walk);
        tally.found_by_tour += usize::from(toured.fails_tour(length));
    }
    Ok(())
}

impl<'a> Simulated<'a> {
    fn new(right: &'a Arc<Machine>, actual: &'a Machine, state: StateId, random: &mut Rng) -> Self {
        let possible = PossibleStates::new(right, right.states()).expect("they are its own");
        Simulated { right, actual, state, possible, random: random.fork(), trace: Vec::new() }
    }

    fn answer(&mut self, input: InputId) -> OutputId {
        let answers = self.actual.answers(self.state, input);
        let edge = self.random.choice(answers).expect("the machines are complete");
        self.state = edge.target;
        self.trace.push((input, edge.output));
        edge.output
    }

    /// Applies the input, and says whether the right machine allows the answer.
    fn conforms(&mut self, input: InputId) -> bool {
        let output = self.answer(input);
        self.possible.observe(input, output)
    }

    fn live_test(&mut self) -> Result<Report> {
        Ok(LiveTest::new(self.right, StateId::new(0)).run(self, &Cancel::default())?)
    }

    /// Saves planning the same test again: while the answers are those of `trace`, so are the inputs.
    ///
    /// `None` if the system gives another answer that the machine allows, so that the test would
    /// differ.
    fn fails_replay(&mut self, trace: &[(InputId, OutputId)]) -> Option<bool> {
        if !self.right.is_deterministic() {
            return None;
        }
        for &step @ (input, _) in trace {
            let conforms = self.conforms(input);
            if self.trace.last() != Some(&step) {
                return (!conforms).then_some(true);
            }
        }
        Some(false)
    }

    /// Goes to the nearest transition that it has not taken. Unlike the others, it is told the start.
    fn fails_tour(&mut self, max_length: usize) -> bool {
        let mut possible = PossibleStates::new(self.right, [self.state]).expect("it is its own");
        let mut untaken: HashSet<Transition> = self.right.transitions().collect();
        while self.trace.len() < max_length
            && let Some(input) = first_input_towards(self.right, possible.states(), &untaken)
        {
            let output = self.answer(input);
            for transition in possible.transitions(input).filter(|it| it.output == output) {
                untaken.remove(&transition);
            }
            if !possible.observe(input, output) {
                return true;
            }
        }
        false
    }
}

impl System for Simulated<'_> {
    fn apply(&mut self, input: InputId) -> Option<OutputId> {
        Some(self.answer(input))
    }
}

/// The first input of a shortest way from one of the starts over one of the goals.
fn first_input_towards(
    machine: &Machine,
    starts: &[StateId],
    goals: &HashSet<Transition>,
) -> Option<InputId> {
    let mut queue: VecDeque<(StateId, Option<InputId>)> =
        starts.iter().map(|&it| (it, None)).collect();
    let mut seen: HashSet<StateId> = starts.iter().copied().collect();
    while let Some((state, first)) = queue.pop_front() {
        for edge in machine.edges(state) {
            let first = first.or(Some(edge.input));
            if goals.contains(&edge.from(state)) {
                return first;
            }
            if seen.insert(edge.target) {
                queue.push_back((edge.target, first));
            }
        }
    }
    None
}

/// Whether the system has a run from `start` that the machine has from none of the `possible` states.
pub(crate) fn can_be_found(
    machine: &Machine,
    possible: impl IntoIterator<Item = StateId>,
    system: &Machine,
    start: StateId,
) -> Result<bool> {
    let mut queue = VecDeque::from([(PossibleStates::new(machine, possible)?, start)]);
    let mut seen = HashSet::new();
    while let Some((possible, state)) = queue.pop_front() {
        for edge in system.edges(state) {
            let mut after = possible.clone();
            if !after.observe(edge.input, edge.output) {
                return Ok(true);
            }
            if seen.insert((after.states().to_vec(), edge.target)) {
                queue.push_back((after, edge.target));
            }
        }
    }
    Ok(false)
}

/// One transition gets another output or target. A nondeterministic system may also gain a transition.
pub(crate) fn with_one_fault(machine: &Machine, random: &mut Rng) -> Result<Machine> {
    let index = random.usize(..machine.transition_count());
    let old = machine.transitions().nth(index).context("the machine has no transition")?;
    let outputs = machine.output_count();
    let output = OutputId::new((old.output.index() + random.usize(1..outputs)) % outputs);
    let target = StateId::new((old.target.index() + random.usize(1..STATES)) % STATES);
    Ok(match random.usize(..if machine.is_deterministic() { 2 } else { 3 }) {
        0 => machine.edited(&[old], &[Transition { output, ..old }])?,
        1 => machine.edited(&[old], &[Transition { target, ..old }])?,
        _ => machine.edited(&[], &[Transition { output, target, ..old }])?,
    })
}

impl Kind {
    pub(crate) fn machine(&self, random: &mut Rng) -> Result<Arc<Machine>> {
        loop {
            let mut transitions = Vec::new();
            for (source, input) in
                (0..STATES).flat_map(|state| (0..INPUTS).map(move |it| (state, it)))
            {
                let first =
                    if random.f64() < self.monotony { 0 } else { random.usize(..self.outputs) };
                let shift = random.usize(usize::from(self.is_observable)..self.outputs);
                let second = (random.f64() < self.choice).then_some((first + shift) % self.outputs);
                transitions.extend([first].into_iter().chain(second).map(|output| Transition {
                    source: StateId::new(source),
                    input: InputId::new(input),
                    output: OutputId::new(output),
                    target: StateId::new(random.usize(..STATES)),
                }));
            }
            let machine = Machine::new(STATES, INPUTS, self.outputs, transitions)?;
            if machine.components().count() == 1 {
                return Ok(Arc::new(machine));
            }
        }
    }
}
