//! How the traces of two machines stand to each other, and that in words.

use homing_core::comparison::{Inclusion, trace_inclusion};
use homing_core::{Budget, Cancel};
use homing_syntax::{Kind, Message, Model, Remedy, fsm};
use serde::Serialize;

use super::alphabet::Alphabet;
use super::difference::Difference;
use super::evidence::{Undecided, lack_of_evidence, lack_of_own_evidence};
use crate::failure::Failure;
use crate::words::list;

/// How the traces of the first machine stand to those of the second.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ts_rs::TS)]
#[serde(rename_all = "kebab-case")]
pub enum ComparisonResult {
    /// They have the same traces.
    Equivalent,
    /// The second has every trace of the first, and more.
    Refines,
    /// The first has every trace of the second, and more.
    RefinedBy,
    /// Each has a trace that the other lacks.
    Different,
    /// The budget ran out, or nothing that was compared could have differed.
    Undecided,
}

/// Two machines, compared from their initial states over the inputs that both have.
pub struct Comparison<'a> {
    pub result: ComparisonResult,
    pub undecided: Option<Undecided>,
    /// For each machine, a shortest trace that the other lacks.
    pub only: [Option<Difference<'a>>; 2],
    /// For each machine, the inputs that the other lacks.
    pub own_inputs: [Vec<&'a str>; 2],
    /// The position of a machine that refines the other only by doing nothing.
    idle: Option<usize>,
    models: [&'a Model; 2],
}

impl<'a> Comparison<'a> {
    /// It fails if a machine has no states, or if their outputs cannot be matched by name.
    pub fn new(models: [&'a Model; 2], budget: Budget, cancel: &Cancel) -> Result<Self, Failure> {
        let (alphabet, candidates) = Alphabet::join(&models)?;
        let (mut only, mut undecided) = ([None, None], None);
        for (owner, other) in [(0, 1), (1, 0)] {
            if starts_differently(models[owner], models[other]) {
                only[owner] = Some(Difference::new(models, owner, &alphabet, &[])?);
                continue;
            }
            match trace_inclusion(&candidates[owner], &candidates[other], budget, cancel)? {
                Inclusion::Holds(_) => {}
                Inclusion::Fails(run) => {
                    only[owner] = Some(Difference::new(models, owner, &alphabet, &run)?);
                }
                _ => undecided = Some(Undecided::Budget),
            }
        }
        let is_shared = [0, 1].map(|at| alphabet.shared_inputs(models[at], models[1 - at]));
        if let (None, [None, None]) = (undecided, &only) {
            undecided = lack_of_evidence(models, &is_shared[0]);
        }
        let result = match only {
            _ if undecided.is_some() => ComparisonResult::Undecided,
            [None, None] => ComparisonResult::Equivalent,
            [None, Some(_)] => ComparisonResult::Refines,
            [Some(_), None] => ComparisonResult::RefinedBy,
            [Some(_), Some(_)] => ComparisonResult::Different,
        };
        let own_inputs = [0, 1].map(|at| {
            let inputs = models[at].names(Kind::Input).iter().zip(&is_shared[at]);
            inputs.filter_map(|(name, is_shared)| (!is_shared).then_some(name)).collect()
        });
        let refining = match result {
            ComparisonResult::Refines => Some(0),
            ComparisonResult::RefinedBy => Some(1),
            _ => None,
        };
        let idle =
            refining.filter(|&at| lack_of_own_evidence(models[at], &is_shared[at]).is_some());
        Ok(Comparison { result, undecided, only, own_inputs, idle, models })
    }

    /// The shorter difference.
    pub fn shortest(&self) -> Option<&Difference<'a>> {
        self.only.iter().flatten().min_by_key(|difference| difference.steps.len())
    }

    /// The result in words, given what to call the two machines.
    pub fn summary(&self, names: [&str; 2]) -> Message {
        let idle = self.idle.map(|at| {
            format!("{} gives no output on the shared inputs, so this shows little", names[at])
        });
        let notes = [idle, self.note_on_start(names)].into_iter().flatten();
        let notes = notes.chain(self.notes_on_inputs(names));
        let summary = Message { notes: notes.collect(), ..self.headline(names).into() };
        match self.undecided {
            None => summary,
            Some(Undecided::Budget) => summary.with_help(Remedy::RaiseBudget),
            Some(Undecided::NoSharedInput) => {
                summary.with_help("inputs are matched by name, so spell them alike in both")
            }
            Some(Undecided::NoOutput) => {
                summary.with_help("give both the outputs that a system shows")
            }
        }
    }

    fn headline(&self, [first, second]: [&str; 2]) -> String {
        let both = format!("{first} and {second}");
        let has_shared_input = self.own_inputs[0].len() < self.models[0].machine.input_count();
        match (self.result, self.undecided) {
            (_, Some(Undecided::Budget)) => {
                format!("the budget ran out before {both} were wholly compared")
            }
            (_, Some(Undecided::NoSharedInput)) if has_shared_input => {
                format!(
                    "{both} share no input that is defined at the start, so nothing was compared"
                )
            }
            (_, Some(Undecided::NoSharedInput)) => {
                format!("{both} share no input, so nothing was compared")
            }
            (_, Some(Undecided::NoOutput)) => {
                format!(
                    "{both} give no output on the inputs that they share, so nothing was compared"
                )
            }
            (ComparisonResult::Equivalent, _) => format!("{both} are equivalent"),
            (ComparisonResult::Refines, _) => {
                format!("{first} refines {second}, which allows all that it does and more")
            }
            (ComparisonResult::RefinedBy, _) => {
                format!("{first} is refined by {second}, which does only part of what it allows")
            }
            _ => format!("{both} are different"),
        }
    }

    /// Outputs before any input, if they differ or only one machine has any.
    fn note_on_start(&self, names: [&str; 2]) -> Option<String> {
        let is_unlisted =
            |it: &&Model| it.statechart.as_ref().is_some_and(|it| it.has_unlisted_start_actions());
        if let Some(at) = self.models.iter().position(is_unlisted) {
            let name = names[at];
            return Some(format!(
                "not compared, since guards decide them: the start's actions in {name}"
            ));
        }
        let outputs = self.models.map(Model::initial_outputs);
        let shown = outputs.map(|all| list(all.iter().map(|it| fsm::show(it)), all.len(), "or"));
        let unmatched = |at: usize| {
            let (name, output) = (names[at], &shown[at]);
            format!("not compared, since only {name} has an output before any input: {output}")
        };
        (outputs[0] != outputs[1]).then(|| match outputs {
            [_, []] => unmatched(0),
            [[], _] => unmatched(1),
            _ => format!(
                "before any input, {} gives {}, but {} gives {}",
                names[0], shown[0], names[1], shown[1]
            ),
        })
    }

    /// A sentence for each machine that has inputs which were left out.
    fn notes_on_inputs(&self, names: [&str; 2]) -> Vec<String> {
        let left_out = self.own_inputs.iter().zip(names).filter(|(inputs, _)| !inputs.is_empty());
        let note = |(inputs, name): (&Vec<&str>, &str)| {
            let listed: Vec<String> = inputs.iter().map(|it| fsm::show(it)).collect();
            format!(
                "not compared, since only {name} has {}: {}",
                if inputs.len() == 1 { "this input" } else { "these inputs" },
                listed.join(", ")
            )
        };
        left_out.map(note).collect()
    }
}

/// Whether one machine can begin with an output that the other cannot. A Mealy machine does not
/// say what it begins with, so it is like any.
fn starts_differently(one: &Model, other: &Model) -> bool {
    let [own, others] = [one, other].map(Model::initial_outputs);
    !others.is_empty() && own.iter().any(|output| !others.contains(output))
}
