//! `non-homing-pair`: two states that no test can home. `more-pairs` counts them past the cap.

use std::sync::Arc;

use homing_core::{StateId, Transition, Witness};
use homing_syntax::{Model, Severity};
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::{Code, Context, Diagnostic, Related, Subject, otherwise_remedy, why_not_homing};
use crate::findings::{
    Findings, ReportedPair, transitions_of, undefined_input_count, witness_transitions,
};
use crate::json;

pub(super) const CODE: Code = Code::new("non-homing-pair", Severity::Warning);
pub(super) const COUNT_CODE: Code = Code::new("more-pairs", Severity::Warning);

/// The pairs share this many related transitions, since all are sent on every keystroke.
const RELATED_IN_ALL: usize = 400;
const MOST_RELATED_EACH: usize = 60;

/// A diagnostic's `data`: `{"states": [a, b], "witness": ..}`. A large witness is left out.
#[derive(Clone)]
pub struct PairData {
    model: Arc<Model>,
    states: [StateId; 2],
    witness: Option<Arc<Witness>>,
}

impl PairData {
    /// The two states' names.
    pub fn states(&self) -> [&str; 2] {
        self.states.map(|state| self.model.state_name(state))
    }
}

impl Serialize for PairData {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_map(None)?;
        object.serialize_entry("states", &self.states())?;
        if let Some(witness) = &self.witness {
            object.serialize_entry("witness", &json::witness(&self.model, witness))?;
        }
        object.end()
    }
}

impl std::fmt::Debug for PairData {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(&serde_json::to_string(self).map_err(|_| std::fmt::Error)?)
    }
}

pub(super) fn check(context: Context<'_>, findings: &Findings) -> Vec<Diagnostic> {
    let readable = context.model.is_readable();
    // A line with an undeclared name gives no transitions, and that gap must not be blamed.
    let is_sure = |pair: &&ReportedPair| readable || !findings.otherwise_mends_pair(pair.states);
    let most_related = (RELATED_IN_ALL / findings.pairs.len().max(1)).min(MOST_RELATED_EACH);
    let pairs = findings.pairs.iter().filter(is_sure);
    let mut all: Vec<_> = pairs.map(|pair| report(context, findings, pair, most_related)).collect();

    let (total, shown) = (findings.analysis.non_homing_pair_count(), all.len());
    if readable && total > shown as u64 {
        let at_least = if findings.analysis.undecided_pair_count() > 0 { "at least " } else { "" };
        let message = format!(
            "{at_least}{total} pairs of states cannot be homed. Only {shown} are shown, causes \
             first: mending those often mends the rest"
        );
        all.push(Diagnostic::new(COUNT_CODE, context.machine_span(), message, Subject::Nothing));
    }
    all
}

fn report(
    context: Context<'_>,
    findings: &Findings,
    pair: &ReportedPair,
    most_related: usize,
) -> Diagnostic {
    let Context { model, words, .. } = context;
    let [a, b] = pair.states;
    // A state that is being written defines few inputs. All its pairs then sit on it.
    let gaps = |state| undefined_input_count(&model.machine, state);
    let (here, other) = if gaps(b) > gaps(a) { (b, a) } else { (a, b) };

    let mut message = why_not_homing(words, &pair.states, &pair.first_answers);
    if findings.otherwise_mends_pair(pair.states) {
        message += &format!(". {}", otherwise_remedy(words, &[here, other]));
    }
    let mut diagnostic =
        Diagnostic::new(CODE, context.home(here), message, Subject::Pair(pair.states))
            .with_related(context.home(other), format!("the other state, {}", words.state(other)));
    diagnostic.related.extend(related_transitions(context, pair, most_related));
    diagnostic.data = context.parsed.shared_model().map(|model| PairData {
        model: model.clone(),
        states: pair.states,
        witness: pair.witness.clone(),
    });
    diagnostic
}

fn related_transitions(context: Context<'_>, pair: &ReportedPair, most: usize) -> Vec<Related> {
    let machine = &context.model.machine;
    match &pair.witness {
        Some(witness) => in_doubt(context, witness_transitions(machine, witness, usize::MAX), most),
        None => {
            let transitions = pair.first_answers.iter().flat_map(|(input, output, next)| {
                transitions_of(machine, &pair.states, (*input, *output, next))
            });
            in_doubt(context, transitions, most)
        }
    }
}

/// The first `most` statements that give a witness's transitions.
pub(super) fn in_doubt(
    context: Context<'_>,
    transitions: impl Iterator<Item = Transition>,
    most: usize,
) -> Vec<Related> {
    let mut related: Vec<Related> = Vec::new();
    for transition in transitions {
        if related.len() == most {
            break;
        }
        let span = context.parsed.places().span(transition);
        if let Some(span) = span.filter(|&span| related.iter().all(|known| known.span != span)) {
            let message = format!("{} keeps the doubt", context.words.transition(transition));
            related.push(Related { span, message });
        }
    }
    related
}
