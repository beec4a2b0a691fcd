//! Everything that depends on the machine alone. It is reused while edits leave the machine equal.

use std::sync::{Arc, OnceLock};

use homing_core::{
    Analysis, Answer, Budget, Cancel, Derivation, Error, Goal, InputId, Machine, OutputId, StateId,
    Transition, Verdict, Witness,
};

use crate::failure::unless_cancelled;

/// How many non-homing pairs get a diagnostic of their own.
const MAX_REPORTED_PAIRS: usize = 100;
/// A larger witness is left out of its diagnostic, and fetched on request.
const MAX_WITNESS_NODES: usize = 50;
/// The same for the answers in all of them together, which many inputs could make huge.
const MAX_WITNESS_ANSWERS: usize = 200_000;
/// How many transitions may be added to see whether undefined inputs are what stops homing.
const MAX_ADDED_TRANSITIONS: u64 = 2_000_000;

/// The analysis of a machine, and what the diagnostics need of it.
pub struct Findings {
    pub analysis: Arc<Analysis>,
    pub budget: Budget,
    /// The non-homing pairs to report, causes first.
    pub pairs: Vec<ReportedPair>,
    /// The proof for a machine that is not homing although no pair is to blame.
    pub machine_witness: Option<Witness>,
    /// A partial machine that is not homing, with a new output for its undefined inputs.
    completed: Option<Analysis>,
    /// The test for all states, which the top lens, the diagram and an action all ask for.
    whole: OnceLock<Result<Arc<Derivation>, Error>>,
    /// Set once the pair table has proved too large.
    pub no_pair_table: OnceLock<()>,
}

/// A non-homing pair that gets a diagnostic.
pub struct ReportedPair {
    pub states: [StateId; 2],
    /// `None` if it is too large to send with every keystroke.
    pub witness: Option<Arc<Witness>>,
    /// The answers at the root of the witness, which are always there to explain it.
    pub first_answers: Vec<Answer>,
}

impl Findings {
    /// `earlier` changes no result, but saves work if its machine is much the same.
    pub fn new(
        machine: Arc<Machine>,
        earlier: Option<&Findings>,
        budget: Budget,
        cancel: &Cancel,
    ) -> Result<Self, Error> {
        let earlier = earlier.filter(|earlier| earlier.budget == budget);
        let analysis = Arc::new(analyse(machine, earlier.map(|it| &*it.analysis), budget, cancel)?);
        let earlier_completed = earlier.and_then(|it| it.completed.as_ref());
        let machine_witness = match analysis.non_homing_pair_count() {
            0 => unless_cancelled(analysis.witness_unless(cancel)).map_err(|_| Error::Cancelled)?,
            _ => Ok(None),
        };
        Ok(Findings {
            machine_witness: machine_witness.ok().flatten(),
            pairs: reported_pairs(&analysis, cancel)?,
            completed: analyse_completed(&analysis, earlier_completed, budget, cancel)?,
            analysis,
            budget,
            whole: OnceLock::new(),
            no_pair_table: OnceLock::new(),
        })
    }

    /// Whether an `otherwise` is proved to make this non-homing pair homing.
    pub fn otherwise_mends_pair(&self, [a, b]: [StateId; 2]) -> bool {
        self.completed.as_ref().is_some_and(|it| it.pair_verdict(a, b) == Verdict::Homing)
    }

    /// How many non-homing pairs an `otherwise` makes homing, if that is known exactly.
    pub fn pairs_that_otherwise_mends(&self) -> Option<u64> {
        // A test of the partial machine works on the completed one, so no pair is lost by it.
        let (before, after) = (&self.analysis, self.completed.as_ref()?);
        let is_exact = before.undecided_pair_count() + after.undecided_pair_count() == 0;
        is_exact.then(|| before.non_homing_pair_count() - after.non_homing_pair_count())
    }

    /// Whether an `otherwise` is proved to make the machine homing, which it now is not.
    pub fn otherwise_mends_machine(&self) -> bool {
        self.completed.as_ref().is_some_and(|it| it.verdict() == Verdict::Homing)
    }

    /// Derives a homing test. The one for all states is derived only once.
    pub fn derive(&self, goal: &Goal, cancel: &Cancel) -> Result<Arc<Derivation>, Error> {
        let derive = || self.analysis.derive(goal, cancel).map(Arc::new);
        if *goal != Goal::home(self.analysis.machine().states()) {
            return derive();
        }
        if let Some(known) = self.whole.get() {
            return known.clone();
        }
        // A limit would be met again, so it is remembered. A cancellation is not.
        let result = unless_cancelled(derive()).map_err(|_| Error::Cancelled)?;
        self.whole.get_or_init(|| result).clone()
    }

    /// Whether the test for all states is over a limit. `None` until it has been derived.
    pub fn is_whole_test_too_large(&self) -> Option<bool> {
        self.whole.get().map(Result::is_err)
    }
}

fn reported_pairs(analysis: &Analysis, cancel: &Cancel) -> Result<Vec<ReportedPair>, Error> {
    let inputs = analysis.machine().input_count().max(1);
    let mut room = MAX_WITNESS_ANSWERS;
    let report = |states @ [a, b]: [StateId; 2]| {
        cancel.check()?;
        let witness = analysis.pair_witness(a, b, MAX_WITNESS_NODES.min(room / inputs));
        let nodes = witness.iter().flat_map(|witness| &witness.nodes);
        room = room.saturating_sub(nodes.map(|node| node.answers.len()).sum());
        let first_answers = match &witness {
            Some(witness) => witness.answers(0),
            None => analysis.pair_witness_node(a, b).unwrap_or_default(),
        };
        Ok(ReportedPair { states, witness: witness.map(Arc::new), first_answers })
    };
    analysis.non_homing_pairs(MAX_REPORTED_PAIRS).into_iter().map(report).collect()
}

/// `earlier` was made with the same budget.
fn analyse(
    machine: Arc<Machine>,
    earlier: Option<&Analysis>,
    budget: Budget,
    cancel: &Cancel,
) -> Result<Analysis, Error> {
    match earlier {
        Some(earlier) => earlier.updated(machine, cancel),
        None => Analysis::new(machine, budget, cancel),
    }
}

fn analyse_completed(
    analysis: &Analysis,
    earlier: Option<&Analysis>,
    budget: Budget,
    cancel: &Cancel,
) -> Result<Option<Analysis>, Error> {
    let machine = &**analysis.machine();
    let cells = machine.state_count() as u64 * machine.input_count() as u64;
    let affordable = cells <= machine.transition_count() as u64 + MAX_ADDED_TRANSITIONS;
    if analysis.verdict() == Verdict::Homing || machine.is_complete() || !affordable {
        return Ok(None);
    }
    // This only adds advice, so it gets a tenth of the work and may fail.
    let result = (machine.otherwise(OutputId::new(machine.output_count())))
        .and_then(|completed| analyse(Arc::new(completed), earlier, Budget(budget.0 / 10), cancel));
    unless_cancelled(result).map(Result::ok).map_err(|_| Error::Cancelled)
}

pub fn undefined_inputs(
    machine: &Machine,
    state: StateId,
) -> impl Iterator<Item = InputId> + Clone {
    machine.inputs().filter(move |&input| machine.answers(state, input).is_empty())
}

/// The same count as [`undefined_inputs`] gives, at the cost of the state's own transitions only.
pub fn undefined_input_count(machine: &Machine, state: StateId) -> usize {
    machine.input_count() - machine.edges(state).chunk_by(|a, b| a.input == b.input).count()
}

/// The states that another one leads to. No other can be gone to, or needs avoiding.
pub fn entered_states(machine: &Machine) -> Vec<StateId> {
    let mut is_entered = vec![false; machine.state_count()];
    for transition in machine.transitions() {
        is_entered[transition.target.index()] |= transition.source != transition.target;
    }
    machine.states().filter(|state| is_entered[state.index()]).collect()
}

/// The machine's transitions that make up a witness, node by node. Some may repeat.
pub fn witness_transitions<'a>(
    machine: &'a Machine,
    witness: &'a Witness,
    most_nodes: usize,
) -> impl Iterator<Item = Transition> + 'a {
    witness.nodes.iter().take(most_nodes).flat_map(move |node| {
        node.answers.iter().flat_map(move |&(input, output, next)| {
            machine.transitions_giving(&node.states, (input, output, &witness.nodes[next].states))
        })
    })
}
