//! Works out which transitions a run must have taken.
//!
//! While several states are possible, a step may be one of several transitions. Later answers can
//! rule some out, so such steps wait until the state is known, and are then read backwards: only
//! transitions into a state that the rest of the run can start from remain. A step with one left
//! has taken it. This costs the same as following the run forwards.
//!
//! Say that `a / 0` may be `P -> R` or `Q -> S`, and the next step is `b / 1`, which `S` cannot give.
//! Then the first step was `P -> R`.

use crate::ids::{InputId, OutputId, StateId};
use crate::machine::{Machine, Transition};

/// How many states the waiting steps may hold (4 MB). Older steps gain little from later answers.
const MAX_WAITING_STATES: usize = 1 << 20;

/// What the runs so far say about one transition.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Evidence {
    NotTaken,
    PerhapsTaken,
    Taken,
}

struct WaitingStep {
    input: InputId,
    output: OutputId,
    /// Where its possible sources start in `Coverage::sources`.
    first_source: usize,
}

pub(super) struct Coverage<'a> {
    machine: &'a Machine,
    /// For each transition.
    evidence: Vec<Evidence>,
    taken_count: usize,
    waiting: Vec<WaitingStep>,
    sources: Vec<StateId>,
}

impl<'a> Coverage<'a> {
    pub(super) fn new(machine: &'a Machine) -> Self {
        Coverage {
            machine,
            evidence: vec![Evidence::NotTaken; machine.transition_count()],
            taken_count: 0,
            waiting: Vec::new(),
            sources: Vec::new(),
        }
    }

    pub(super) fn taken_count(&self) -> usize {
        self.taken_count
    }

    pub(super) fn evidence(&self, transition: Transition) -> Evidence {
        self.evidence[self.machine.transition_index(transition)]
    }

    /// Notes a step from one of `sources` to one of `possible`.
    pub(super) fn record(
        &mut self,
        sources: &[StateId],
        (input, output): (InputId, OutputId),
        possible: &[StateId],
    ) {
        self.waiting.push(WaitingStep { input, output, first_source: self.sources.len() });
        self.sources.extend_from_slice(sources);
        if possible.len() == 1 || self.sources.len() > MAX_WAITING_STATES {
            self.settle(possible);
        }
    }

    /// Reads the waiting steps backwards, from the states that are possible after the last of them.
    pub(super) fn settle(&mut self, possible: &[StateId]) {
        let mut targets = possible.to_vec();
        while let Some(WaitingStep { input, output, first_source }) = self.waiting.pop() {
            let mut fitting: Vec<Transition> =
                with_label(self.machine, &self.sources[first_source..], input, output).collect();
            fitting.retain(|transition| targets.binary_search(&transition.target).is_ok());
            let evidence =
                if fitting.len() == 1 { Evidence::Taken } else { Evidence::PerhapsTaken };
            for &transition in &fitting {
                let known = &mut self.evidence[self.machine.transition_index(transition)];
                if *known < evidence {
                    *known = evidence;
                    self.taken_count += usize::from(evidence == Evidence::Taken);
                }
            }
            // The step before must have led to one of these sources, which come in order.
            targets.clear();
            targets.extend(fitting.iter().map(|transition| transition.source));
            self.sources.truncate(first_source);
        }
    }
}

/// The transitions of `sources` that have this input and output, in the order of `sources`.
pub(super) fn with_label(
    machine: &Machine,
    sources: &[StateId],
    input: InputId,
    output: OutputId,
) -> impl Iterator<Item = Transition> + Clone {
    sources.iter().flat_map(move |&source| {
        let answers = machine.answers(source, input).iter();
        answers.filter(move |edge| edge.output == output).map(move |edge| edge.from(source))
    })
}
