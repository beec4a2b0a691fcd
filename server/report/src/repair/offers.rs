//! Repairs as edited texts, each with a title that says what it achieves.

use homing_core::repair::{Draft, Effort, search};
use homing_core::{Cancel, Error, StateId, Verdict};
use homing_syntax::fsm;

use super::draft::TextDraft;
use crate::failure::Failure;
use crate::snapshot::{Analysed, Snapshot};
use crate::verdict::FileVerdict;
use crate::words::count;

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
        true => TextDraft::of(analysed),
        false => TextDraft::read(
            fsm::write_machine(analysed.model),
            &snapshot.parsed().settings,
            cancel,
        )?,
    };
    let drafts = search(&start, None, Effort::Thorough, cancel)?;
    Ok((start.text().to_owned(), drafts.into_iter().map(|it| describe(&start, it)).collect()))
}

/// Repairs that mend this pair, or the machine. None where even a few trials would take long.
pub(crate) fn quick_repairs(
    analysed: Analysed<'_>,
    pair: Option<[StateId; 2]>,
    cancel: &Cancel,
) -> Result<Vec<Repair>, Error> {
    if !analysed.model.format.is_writable() {
        return Ok(Vec::new());
    }
    let start = TextDraft::of(analysed);
    let mut drafts = search(&start, pair, Effort::Quick, cancel)?;
    drafts.retain(|it| pair.is_none_or(|pair| start.pair_verdict_in(it, pair) == Verdict::Homing));
    Ok(drafts.into_iter().map(|it| describe(&start, it)).collect())
}

fn describe(start: &TextDraft, end: TextDraft) -> Repair {
    let (before, left) =
        (start.analysis().non_homing_pair_count(), end.analysis().non_homing_pair_count());
    // "Fixes 3 of 5" promises that no other pair broke. Where that is not known, the title only counts.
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
