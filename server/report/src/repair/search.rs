//! The search for repairs.

use std::sync::Arc;

use homing_core::{Analysis, Budget, Cancel, Error, Machine, StateId, Verdict};
use homing_syntax::fsm;

use super::draft::Draft;
use super::edit::Edit;
use super::{candidates, status};
use crate::failure::{Failure, unless_cancelled};
use crate::snapshot::{Analysed, Snapshot};
use crate::verdict::FileVerdict;
use crate::words::count;

/// About how many transitions' worth of analysis each stage of a search may do.
const EFFORT_IN_EDITOR: u64 = 30_000_000;
const EFFORT_ON_REQUEST: u64 = 400_000_000;
/// A candidate that needs a longer search than this is not worth waiting for.
const TRIAL_BUDGET: u64 = 200_000;
const MAX_SINGLE_EDITS: usize = 6;
const MAX_IN_SERIES: usize = 5;

/// An edited text, with its checked effect.
#[derive(Clone, Debug)]
pub struct Repair {
    /// What it does and what that achieves.
    pub title: String,
    /// Each edit, in words. More than one make a series.
    pub steps: Vec<String>,
    /// The whole `.fsm` text afterwards.
    pub text: String,
    /// The verdict on that text.
    pub verdict: FileVerdict,
    /// How many of its pairs are not homing.
    pub non_homing_pairs: u64,
}

/// Repairs for a machine that is not homing, the best first, and the `.fsm` text that they edit.
///
/// For another format that text is the converted machine.
pub fn repairs(snapshot: &Snapshot, cancel: &Cancel) -> Result<(String, Vec<Repair>), Failure> {
    let Some(analysed) = snapshot.analysed_or_limit()? else { return Ok(Default::default()) };
    let start = match analysed.model.format.is_writable() {
        true => Draft::of(analysed),
        false => {
            Draft::read(fsm::write_machine(analysed.model), &snapshot.parsed().settings, cancel)?
        }
    };
    let tries = affordable_tries(&analysed.model.machine, EFFORT_ON_REQUEST).max(4);
    Ok((start.text().to_owned(), search(&start, None, tries, cancel)?))
}

/// Repairs that mend this pair, or the machine. None where even a few trials would take long.
pub(crate) fn quick_repairs(
    analysed: Analysed<'_>,
    pair: Option<[StateId; 2]>,
    cancel: &Cancel,
) -> Result<Vec<Repair>, Error> {
    let tries = affordable_tries(&analysed.model.machine, EFFORT_IN_EDITOR);
    if !analysed.model.format.is_writable() || tries == 0 {
        return Ok(Vec::new());
    }
    search(&Draft::of(analysed), pair, tries, cancel)
}

fn affordable_tries(machine: &Machine, effort: u64) -> usize {
    let states = machine.state_count() as u64;
    (effort / (40 * machine.transition_count() as u64 + states * states / 4 + TRIAL_BUDGET))
        as usize
}

/// How far a machine is from homing. Less is better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Distance {
    not_proved_homing: bool,
    open_pairs: u64,
}

impl Distance {
    fn of(analysis: &Analysis) -> Self {
        Distance {
            not_proved_homing: analysis.verdict() != Verdict::Homing,
            open_pairs: analysis.non_homing_pair_count() + analysis.undecided_pair_count(),
        }
    }
}

fn search(
    start: &Draft,
    pair: Option<[StateId; 2]>,
    tries: usize,
    cancel: &Cancel,
) -> Result<Vec<Repair>, Error> {
    if start.analysis().verdict() != Verdict::NotHoming {
        return Ok(Vec::new());
    }
    let ranked = try_edits(start, pair, tries, cancel)?;
    let mut drafts = Vec::new();
    for edit in varied(&ranked, Distance::of(start.analysis())).take(MAX_SINGLE_EDITS.min(tries)) {
        drafts.extend(start.edited(edit, cancel)?);
    }
    if !drafts.iter().any(Draft::is_homing) {
        drafts.extend(series(start, ranked, tries, cancel)?);
    }
    if let Some(edit) = status::status_input(start.analysis(), tries, cancel)? {
        drafts.extend(start.edited(&edit, cancel)?);
    }
    drafts.retain(|draft| Distance::of(draft.analysis()) < Distance::of(start.analysis()));
    drafts.retain(|draft| {
        pair.is_none_or(|pair| start.pair_verdict_in(draft, pair) == Verdict::Homing)
    });
    // Stable, so that among equals the smaller edit stays ahead, and the status input last.
    drafts.sort_by_key(|draft| Distance::of(draft.analysis()));
    Ok(drafts.into_iter().map(|draft| describe(start, draft)).collect())
}

/// The candidates that could be analysed, by effect and then by size.
fn try_edits(
    draft: &Draft,
    pair: Option<[StateId; 2]>,
    tries: usize,
    cancel: &Cancel,
) -> Result<Vec<(Distance, Edit)>, Error> {
    let machine = draft.analysis().machine();
    let mut ranked = Vec::new();
    for edit in candidates::aimed_at_witness(draft.analysis(), pair).into_iter().take(tries) {
        if let Some(analysis) = trial(machine, &edit, cancel)? {
            ranked.push((Distance::of(&analysis), edit));
        }
    }
    ranked.sort_by_key(|(distance, edit)| (*distance, edit.size(machine)));
    Ok(ranked)
}

/// `None` if the edited machine is over a limit.
pub(super) fn trial(
    machine: &Machine,
    edit: &Edit,
    cancel: &Cancel,
) -> Result<Option<Analysis>, Error> {
    let analysis = edit
        .apply(machine)
        .and_then(|edited| Analysis::new(Arc::new(edited), Budget(TRIAL_BUDGET), cancel));
    unless_cancelled(analysis).map(Result::ok).map_err(|_| Error::Cancelled)
}

/// The edits that help, without those that are much like a better one.
fn varied(ranked: &[(Distance, Edit)], start: Distance) -> impl Iterator<Item = &Edit> {
    let mut shown: Vec<&Edit> = Vec::new();
    ranked.iter().filter(move |(distance, _)| *distance < start).map(|(_, edit)| edit).filter(
        move |&edit| {
            let mut of_its_kind = shown.iter().filter(|other| other.kind() == edit.kind());
            let is_new = of_its_kind.clone().count() < 3
                && !of_its_kind
                    .any(|other| other.input().is_some() && other.input() == edit.input());
            shown.extend(is_new.then_some(edit));
            is_new
        },
    )
}

/// Takes the best edit, again and again. `None` unless that soon makes the machine homing.
fn series(
    start: &Draft,
    mut ranked: Vec<(Distance, Edit)>,
    tries: usize,
    cancel: &Cancel,
) -> Result<Option<Draft>, Error> {
    let mut draft = start.clone();
    for _ in 0..MAX_IN_SERIES.min(tries) {
        let mut next = None;
        for (_, edit) in ranked.iter().take(3) {
            next = draft.edited(edit, cancel)?;
            if next.is_some() {
                break;
            }
        }
        match next {
            Some(next) if next.analysis().verdict() == Verdict::NotHoming => draft = next,
            next => return Ok(next.filter(Draft::is_homing)),
        }
        ranked = try_edits(&draft, None, tries.div_ceil(MAX_IN_SERIES), cancel)?;
    }
    Ok(None)
}

fn describe(start: &Draft, end: Draft) -> Repair {
    let (before, left) =
        (start.analysis().non_homing_pair_count(), end.analysis().non_homing_pair_count());
    let effect = if end.is_homing() {
        "makes the machine homing".to_owned()
    } else if start.has_every_open_pair_of(&end) {
        let is_still_lost = left == 0 && end.analysis().verdict() == Verdict::NotHoming;
        let caveat = if is_still_lost { ", but the machine is still not homing" } else { "" };
        format!("fixes {} of {}{caveat}", before - left, count(before, "pair"))
    } else {
        format!("leaves {} not homing, where there were {before}", count(left, "pair"))
    };
    let action = match end.steps.as_slice() {
        [first, rest @ ..] if !rest.is_empty() => {
            format!("{first}, and make {}", count(rest.len(), "more edit"))
        }
        steps => steps.concat(),
    };
    Repair {
        title: format!("{action} ({effect})"),
        text: end.text().to_owned(),
        verdict: end.analysis().verdict().into(),
        non_homing_pairs: left,
        steps: end.steps,
    }
}
