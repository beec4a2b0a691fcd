//! A `.fsm` text on its way to being repaired, with its analysis.

use std::sync::Arc;

use homing_core::repair::{Draft, Edit};
use homing_core::{Analysis, Cancel, Error, StateId, Transition, Verdict};
use homing_syntax::{Format, Kind, Model, apply_edits, fsm};

use crate::names::{unused_name, unused_output};
use crate::parsed::Parsed;
use crate::settings::Settings;
use crate::snapshot::Analysed;
use crate::words::{Words, count};

/// Past this many, the pairs of two drafts are not compared one by one.
const MAX_COMPARED_PAIRS: u64 = 100_000;

#[derive(Clone)]
pub(super) struct TextDraft {
    parsed: Arc<Parsed>,
    analysis: Arc<Analysis>,
    /// The edits so far, in words.
    pub(super) steps: Vec<String>,
}

impl Draft for TextDraft {
    fn analysis(&self) -> &Analysis {
        &self.analysis
    }

    /// `None` if the text cannot say it, or would pass a limit.
    fn edited(&self, edit: &Edit, cancel: &Cancel) -> Result<Option<TextDraft>, Error> {
        let change = self.change_for(edit);
        let text_edits = match *edit {
            Edit::Merge { from, into } => fsm::merge_states(self.text(), self.model(), from, into),
            _ => fsm::change_transitions(self.text(), self.model(), &change),
        };
        let Some(text_edits) = text_edits else { return Ok(None) };
        let draft = match TextDraft::read(
            apply_edits(self.text(), &text_edits),
            &self.parsed.settings,
            cancel,
        ) {
            Err(Error::Limit { .. }) => return Ok(None),
            draft => draft?,
        };
        let steps = self.steps.iter().cloned().chain([self.describe(edit, &change)]).collect();
        Ok(Some(TextDraft { steps, ..draft }).filter(|draft| draft.model().is_readable()))
    }
}

impl TextDraft {
    pub(super) fn of(analysed: Analysed<'_>) -> Self {
        TextDraft {
            parsed: analysed.snapshot.parsed().clone(),
            analysis: analysed.findings.analysis.clone(),
            steps: Vec::new(),
        }
    }

    pub(super) fn read(text: String, settings: &Settings, cancel: &Cancel) -> Result<Self, Error> {
        let parsed = Parsed::once(text, Format::Fsm, settings);
        let machine = parsed.model().expect("any .fsm text has a model").machine.clone();
        let analysis = Arc::new(Analysis::new(machine, settings.search_budget(), cancel)?);
        Ok(TextDraft { parsed: Arc::new(parsed), analysis, steps: Vec::new() })
    }

    pub(super) fn text(&self) -> &str {
        self.parsed.text()
    }

    pub(super) fn is_homing(&self) -> bool {
        self.analysis.verdict() == Verdict::Homing
    }

    /// The verdict in `other` on a pair of this draft. A state that was merged away confuses no more.
    pub(super) fn pair_verdict_in(&self, other: &TextDraft, pair: [StateId; 2]) -> Verdict {
        match pair.map(|state| other.model().find_state(self.model().state_name(state))) {
            [Some(a), Some(b)] => other.analysis.pair_verdict(a, b),
            _ => Verdict::Homing,
        }
    }

    /// Whether `later` is known to have fixed pairs and broken none.
    pub(super) fn has_every_open_pair_of(&self, later: &TextDraft) -> bool {
        let left = later.analysis.non_homing_pair_count();
        let was_non_homing = |pair| later.pair_verdict_in(self, pair) == Verdict::NotHoming;
        later.analysis.undecided_pair_count() == 0
            && left <= MAX_COMPARED_PAIRS
            && later.analysis.non_homing_pairs(left as usize).into_iter().all(was_non_homing)
    }

    fn model(&self) -> &Model {
        self.parsed.model().expect("a draft is made from a model")
    }

    /// The edit as transitions to add and remove, with free names for what it needs that is new.
    fn change_for(&self, edit: &Edit) -> fsm::Change {
        let model = self.model();
        let (remove, add) = edit.transitions(&model.machine);
        let (inputs, outputs) = (model.names(Kind::Input), model.names(Kind::Output));
        let needs_output =
            add.iter().any(|transition| transition.output.index() >= model.machine.output_count());
        let (new_inputs, new_outputs) = match edit {
            Edit::AddStatus(answers) => {
                let numbered = (0..).map(|number| format!("status{number}"));
                let names = numbered
                    .filter(|name| outputs.find(name).is_none())
                    .take(status_outputs(answers));
                (vec![unused_name(inputs, "status")], names.collect())
            }
            Edit::ChangeOutput(Transition { source, output, .. }, _) if needs_output => (
                Vec::new(),
                vec![unused_name(
                    outputs,
                    &format!("{}_{}", model.output_name(*output), model.state_name(*source)),
                )],
            ),
            _ => (Vec::new(), needs_output.then(|| unused_output(outputs)).into_iter().collect()),
        };
        fsm::Change { remove, add, new_inputs, new_outputs }
    }

    /// The edit in words, as the start of a title.
    fn describe(&self, edit: &Edit, change: &fsm::Change) -> String {
        let words = Words::plain(self.model());
        let answer = || match change.new_outputs.first() {
            Some(name) => format!("the new output {}", fsm::show(name)),
            None => words.output(change.add[0].output),
        };
        match *edit {
            Edit::ChangeOutput(transition, _) => {
                format!("Let {} answer {}", words.transition(transition), answer())
            }
            Edit::Drop(transition) => {
                format!("Drop the alternative {}", words.transition(transition))
            }
            Edit::Define(ref transitions) => {
                let states: Vec<StateId> =
                    transitions.iter().map(|transition| transition.source).collect();
                let input = words.input(transitions[0].input);
                format!("Define {input} in {}, answering {}", words.all_of(&states), answer())
            }
            Edit::Merge { from, into } => {
                format!("Merge {} into the equivalent {}", words.state(from), words.state(into))
            }
            Edit::AddStatus(ref answers) => {
                format!(
                    "Add an input {} with {}",
                    fsm::show(&change.new_inputs[0]),
                    count(status_outputs(answers), "output")
                )
            }
            _ => "Edit the machine".to_owned(),
        }
    }
}

fn status_outputs(answers: &[usize]) -> usize {
    answers.iter().max().map_or(0, |last| last + 1)
}
