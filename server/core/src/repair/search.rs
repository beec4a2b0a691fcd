//! Ranks the candidates, and strings them together where one is not enough.
//!
//! A candidate is first tried on the bare machine, which is cheap. Only the best go to the caller's
//! [`Draft`], whose own analysis then decides what is offered.

use std::mem::discriminant;

use super::edit::Edit;
use super::trial::{Distance, trial, trial_work};
use super::{candidates, status};
use crate::analysis::Analysis;
use crate::ids::StateId;
use crate::limits::{Cancel, Error};
use crate::machine::Machine;
use crate::verdict::Verdict;

/// The work for each stage of a search: about a tenth of a second, and about a second.
const QUICK_WORK: u64 = 30_000_000;
const THOROUGH_WORK: u64 = 400_000_000;
/// One candidate of each kind, which a thorough search tries however large the machine is.
const MIN_THOROUGH_TRIES: usize = 4;
/// More would not fit in a menu.
const MAX_SINGLE_EDITS: usize = 6;
/// Edits of one kind mostly say the same thing about different transitions.
const MAX_OF_A_KIND: usize = 3;
/// A longer series is no small repair.
const MAX_IN_SERIES: usize = 5;
/// How many of the best edits a series offers to a draft, which may be unable to take some.
const MAX_FALLBACKS: usize = 3;

/// A machine on its way to being repaired, in whatever form the caller keeps it.
pub trait Draft: Clone {
    /// The analysis of its machine.
    fn analysis(&self) -> &Analysis;

    /// The draft after an edit, which is in the ids of this one. `None` if it cannot take the edit.
    fn edited(&self, edit: &Edit, cancel: &Cancel) -> Result<Option<Self>, Error>;
}

/// How long a search may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Effort {
    /// For an editor's menu. It finds nothing where even one trial would take long.
    Quick,
    /// For a user who has asked and will wait.
    Thorough,
}

/// Drafts that are nearer to homing than `start`, the best first. With `pair`, the edits are aimed
/// at that pair's witness before others.
pub fn search<D: Draft>(
    start: &D,
    pair: Option<[StateId; 2]>,
    effort: Effort,
    cancel: &Cancel,
) -> Result<Vec<D>, Error> {
    let machine = start.analysis().machine();
    if !machine.has_states(pair.iter().flatten()) {
        return Err(Error::UnknownId);
    }
    // A state is no pair with itself, and merging the two would drop it.
    let pair = pair.filter(|[a, b]| a != b);
    let tries = affordable_tries(machine, effort);
    if start.analysis().verdict() != Verdict::NotHoming || tries == 0 {
        return Ok(Vec::new());
    }
    let distance = Distance::of(start.analysis());
    let ranked = try_edits(start.analysis(), pair, tries, cancel)?;
    let mut drafts = Vec::new();
    for edit in varied(&ranked, distance).into_iter().take(MAX_SINGLE_EDITS.min(tries)) {
        drafts.extend(start.edited(edit, cancel)?);
    }
    if !drafts.iter().any(is_homing) {
        drafts.extend(series(start, ranked, tries, cancel)?);
    }
    if let Some(edit) = status::status_input(start.analysis(), tries, cancel)? {
        drafts.extend(start.edited(&edit, cancel)?);
    }
    drafts.retain(|draft| Distance::of(draft.analysis()) < distance);
    // Stable, so that among equals the smaller edit stays ahead, and the status input last.
    drafts.sort_by_key(|draft| Distance::of(draft.analysis()));
    Ok(drafts)
}

fn is_homing(draft: &impl Draft) -> bool {
    draft.analysis().verdict() == Verdict::Homing
}

fn affordable_tries(machine: &Machine, effort: Effort) -> usize {
    match effort {
        Effort::Quick => (QUICK_WORK / trial_work(machine)) as usize,
        Effort::Thorough => MIN_THOROUGH_TRIES.max((THOROUGH_WORK / trial_work(machine)) as usize),
    }
}

/// The candidates that could be analysed, by effect and then by size.
fn try_edits(
    analysis: &Analysis,
    pair: Option<[StateId; 2]>,
    tries: usize,
    cancel: &Cancel,
) -> Result<Vec<(Distance, Edit)>, Error> {
    let (machine, mut ranked) = (analysis.machine(), Vec::new());
    for edit in candidates::aimed_at_witness(analysis, pair, cancel)?.into_iter().take(tries) {
        if let Some(edited) = trial(machine, &edit, cancel)? {
            ranked.push((Distance::of(&edited), edit));
        }
    }
    ranked.sort_by_key(|(distance, edit)| (*distance, edit.size(machine)));
    Ok(ranked)
}

/// The edits that help, without those that are much like a better one.
fn varied(ranked: &[(Distance, Edit)], start: Distance) -> Vec<&Edit> {
    let mut shown: Vec<&Edit> = Vec::new();
    for (_, edit) in ranked.iter().filter(|(distance, _)| *distance < start) {
        let mut of_its_kind = shown.iter().filter(|&&it| discriminant(it) == discriminant(edit));
        let shares_input = |other: &&Edit| edit.input().is_some() && other.input() == edit.input();
        if of_its_kind.clone().count() < MAX_OF_A_KIND && !of_its_kind.any(shares_input) {
            shown.push(edit);
        }
    }
    shown
}

/// Takes the best edit, again and again. `None` unless that soon makes the machine homing.
fn series<D: Draft>(
    start: &D,
    mut ranked: Vec<(Distance, Edit)>,
    tries: usize,
    cancel: &Cancel,
) -> Result<Option<D>, Error> {
    let mut draft = start.clone();
    for _ in 0..MAX_IN_SERIES.min(tries) {
        let mut edited = ranked.iter().take(MAX_FALLBACKS).map(|(_, it)| draft.edited(it, cancel));
        match edited.find_map(Result::transpose).transpose()? {
            Some(next) if next.analysis().verdict() == Verdict::NotHoming => draft = next,
            next => return Ok(next.filter(is_homing)),
        }
        // The steps of a series share the tries of one stage.
        ranked = try_edits(draft.analysis(), None, tries.div_ceil(MAX_IN_SERIES), cancel)?;
    }
    Ok(None)
}
