//! How many single faults a live test finds without a reset, beside a random walk and a tour.
//!
//! The systems are simulated in this process, and everything is seeded, so the figures repeat.

use std::collections::{HashSet, VecDeque};
use std::sync::Arc;

use anyhow::{Result, ensure};
use fastrand::Rng;
use homing_core::conformance::{LiveTest, PossibleStates, Report, System};
use homing_core::{Cancel, InputId, Machine, OutputId, StateId, Transition};

const STATES: usize = 30;
const INPUTS: usize = 5;
const MACHINES: usize = 10;
const FAULTS_PER_MACHINE: usize = 300;

/// Random, complete, strongly connected machines.
struct Kind {
    name: &'static str,
    outputs: usize,
    /// The chance that an answer is the commonest output, beyond its even share.
    monotony: f64,
    /// The chance that an input has a second transition in a state.
    choice: f64,
    is_observable: bool,
}

const PLAIN: Kind =
    Kind { name: "Deterministic", outputs: 3, monotony: 0.0, choice: 0.0, is_observable: true };
const KINDS: [Kind; 6] = [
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
    /// By the test, the walk and the tour.
    found: [usize; 3],
    test_inputs: usize,
    tour_inputs: usize,
    proofs: usize,
}

struct Simulated<'a> {
    machine: &'a Machine,
    state: StateId,
    random: Rng,
    trace: Vec<(InputId, OutputId)>,
}

pub(crate) fn run() -> Result<()> {
    println!(
        "\n| Machines | Proofs | Faults | `test` finds | Its inputs | A random walk as long | A tour | Its inputs |"
    );
    println!("|{}", "---|".repeat(8));
    for kind in KINDS {
        let (mut random, mut tally) = (Rng::with_seed(1), Tally::default());
        for _ in 0..MACHINES {
            measure(&kind.machine(&mut random)?, &mut random, &mut tally)?;
        }
        let [test, walk, tour] =
            tally.found.map(|found| 100.0 * found as f64 / tally.findable as f64);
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
    let mut conforming = Simulated::new(machine, start, random);
    let report = live_test(machine, &mut conforming)?;
    ensure!(report.mismatch.is_none(), "a conforming system failed");
    let length = conforming.trace.len();
    let mut toured = Simulated::new(machine, start, random);
    tour_finds_fault(machine, &mut toured, length)?;
    tally.test_inputs += length;
    tally.tour_inputs += toured.trace.len();
    tally.proofs += usize::from(report.complete_up_to.is_ok());

    for _ in 0..FAULTS_PER_MACHINE {
        let faulty = with_one_fault(machine, random)?;
        if !can_be_found(machine, &faulty, start)? {
            continue;
        }
        let [mut replayed, mut tested, mut walked, mut toured] =
            [(); 4].map(|()| Simulated::new(&faulty, start, random));
        let found = [
            match replay_finds_fault(machine, &mut replayed, &conforming.trace)? {
                Some(is_found) => is_found,
                None => live_test(machine, &mut tested)?.mismatch.is_some(),
            },
            walk_finds_fault(machine, &mut walked, length, random)?,
            tour_finds_fault(machine, &mut toured, length)?,
        ];
        tally.findable += 1;
        tally
            .found
            .iter_mut()
            .zip(found)
            .for_each(|(count, is_found)| *count += usize::from(is_found));
    }
    Ok(())
}

fn live_test(machine: &Arc<Machine>, system: &mut Simulated<'_>) -> Result<Report> {
    Ok(LiveTest::new(machine, StateId::new(0)).run(system, &Cancel::default())?)
}

/// Saves planning the same test again: while the answers are those of `trace`, so are the inputs.
///
/// `None` if the system gives another answer that the machine allows, so that the test would differ.
fn replay_finds_fault(
    machine: &Machine,
    system: &mut Simulated<'_>,
    trace: &[(InputId, OutputId)],
) -> Result<Option<bool>> {
    if !machine.is_deterministic() {
        return Ok(None);
    }
    let mut possible = PossibleStates::new(machine, machine.states())?;
    for &(input, recorded) in trace {
        let output = system.answer(input);
        let is_allowed = possible.observe(input, output);
        if output != recorded {
            return Ok((!is_allowed).then_some(true));
        }
    }
    Ok(Some(false))
}

fn walk_finds_fault(
    machine: &Machine,
    system: &mut Simulated<'_>,
    length: usize,
    random: &mut Rng,
) -> Result<bool> {
    let mut possible = PossibleStates::new(machine, machine.states())?;
    let mut inputs = (0..length).map(|_| InputId::new(random.usize(..INPUTS)));
    Ok(inputs.any(|input| !possible.observe(input, system.answer(input))))
}

/// Goes to the nearest transition that it has not taken. Unlike the others, it is told the start.
fn tour_finds_fault(
    machine: &Machine,
    system: &mut Simulated<'_>,
    max_length: usize,
) -> Result<bool> {
    let mut possible = PossibleStates::new(machine, [system.state])?;
    let mut untaken: HashSet<Transition> = machine.transitions().collect();
    while system.trace.len() < max_length
        && let Some(input) = first_input_towards(machine, possible.states(), &untaken)
    {
        let output = system.answer(input);
        for transition in possible.transitions(input).filter(|it| it.output == output) {
            untaken.remove(&transition);
        }
        if !possible.observe(input, output) {
            return Ok(true);
        }
    }
    Ok(false)
}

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

/// Whether the system has a run from `start` that the machine has from no state.
fn can_be_found(machine: &Machine, system: &Machine, start: StateId) -> Result<bool> {
    let mut queue = VecDeque::from([(PossibleStates::new(machine, machine.states())?, start)]);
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
fn with_one_fault(machine: &Machine, random: &mut Rng) -> Result<Machine> {
    let mut transitions: Vec<Transition> = machine.transitions().collect();
    let (index, outputs) = (random.usize(..transitions.len()), machine.output_count());
    let old = transitions[index];
    let output = OutputId::new((old.output.index() + random.usize(1..outputs)) % outputs);
    let target = StateId::new((old.target.index() + random.usize(1..STATES)) % STATES);
    match random.usize(..if machine.is_deterministic() { 2 } else { 3 }) {
        0 => transitions[index].output = output,
        1 => transitions[index].target = target,
        _ => transitions.push(Transition { output, target, ..old }),
    }
    Ok(Machine::new(STATES, INPUTS, outputs, transitions)?)
}

impl Kind {
    fn machine(&self, random: &mut Rng) -> Result<Arc<Machine>> {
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

impl<'a> Simulated<'a> {
    fn new(machine: &'a Machine, state: StateId, random: &mut Rng) -> Self {
        Simulated { machine, state, random: random.fork(), trace: Vec::new() }
    }

    fn answer(&mut self, input: InputId) -> OutputId {
        let answers = self.machine.answers(self.state, input);
        let edge = self.random.choice(answers).expect("the machines are complete");
        self.state = edge.target;
        self.trace.push((input, edge.output));
        edge.output
    }
}

impl System for Simulated<'_> {
    fn apply(&mut self, input: InputId) -> Option<OutputId> {
        Some(self.answer(input))
    }
}
