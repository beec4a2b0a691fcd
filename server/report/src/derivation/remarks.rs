//! What is said beside a test wherever it is shown, in whole sentences of one line each.

use std::collections::BTreeSet;

use homing_core::StateId;
use homing_syntax::Model;
use homing_syntax::fsm::{self, TestView};

use super::partial::fate_of;
use super::solution::{DerivedTest, Detour, Found, Solution};
use crate::words::{Words, count, list};

/// More groups than this would bury the test under its comments. The JSON has them all.
const MAX_GROUPS: usize = 20;

impl Solution {
    /// That the test is partial and why, and that it can enter a dead end. Mostly there are none.
    pub fn remarks(&self, model: &Model) -> Vec<String> {
        let (words, mut remarks) = (Words::plain(model), Vec::new());
        let Some(test) = self.test() else { return remarks };
        if let (Found::Identifying(found), Some(why)) = (&self.found, self.why_not(model)) {
            let best =
                if found.tells_most { "No test tells" } else { "A longer search might tell" };
            let summary = partial_summary(test.view).unwrap_or_default();
            remarks.push(format!("Partial: {summary}. {best} more apart."));
            let groups = found.confusions.iter().take(MAX_GROUPS);
            remarks.extend(groups.map(|group| format!("  {}", fate_of(words, &self.goal, group))));
            if found.confusions.len() > MAX_GROUPS {
                let more = count(found.confusions.len() - MAX_GROUPS, "more group");
                remarks.push(format!("  The ends below show {more}."));
            }
            remarks.push(format!("Reason: {}.", why.headline));
            remarks.extend(why.notes.iter().map(|note| format!("  {note}")));
        }
        remarks.extend(dead_end_warning(words, test.dead_ends).map(|warning| {
            let detour = match &self.detour {
                None => String::new(),
                Some(Detour::Impossible) => " No such test can avoid that.".to_owned(),
                Some(Detour::Avoiding { height, .. }) => {
                    format!(" Another test avoids that with {}.", inputs_needed(*height))
                }
            };
            format!("Warning: {warning}.{detour}")
        }));
        remarks
    }
}

/// "it may leave the system in `closed`, which has no way out". `None` without dead ends.
pub fn dead_end_warning(words: Words<'_>, dead_ends: &[StateId]) -> Option<String> {
    let have = if dead_ends.len() > 1 { "have" } else { "has" };
    let states = (!dead_ends.is_empty()).then(|| words.any_of(dead_ends))?;
    Some(format!("it may leave the system in {states}, which {have} no way out"))
}

/// "it singles out 3 of 7 starts, and leaves 2 groups". `None` unless a valid test is partial.
pub fn partial_summary(view: TestView<'_>) -> Option<String> {
    let starts = view.goal.states.len();
    if view.test.steps.is_empty() {
        return (starts > 1).then(|| "it tells no starts apart".to_owned());
    }
    let groups: BTreeSet<&[StateId]> = view.shared_ends.iter().collect();
    let together: BTreeSet<&StateId> = groups.iter().copied().flatten().collect();
    let alone = Some(starts.saturating_sub(together.len())).filter(|&alone| alone > 0);
    let alone = alone.map_or("none".to_owned(), |alone| alone.to_string());
    let left = count(groups.len(), "group");
    (!groups.is_empty())
        .then(|| format!("it singles out {alone} of {starts} starts, and leaves {left}"))
}

/// `at most 3 inputs (the shortest possible)`
pub fn test_length(test: DerivedTest<'_>) -> String {
    let inputs = inputs_needed(test.height);
    match test.lower_bound {
        bound if bound == test.height => format!("{inputs} (the shortest possible)"),
        // Every test that does anything has an input.
        1 => inputs,
        bound => format!("{inputs} (no test does with fewer than {bound})"),
    }
}

/// A test's height in plain words.
pub fn inputs_needed(height: usize) -> String {
    match height {
        0 => "no input".to_owned(),
        1 => "1 input".to_owned(),
        _ => format!("at most {}", count(height, "input")),
    }
}

/// Exported tests compare an answer as it is, so whoever supplies it must leave out what is hidden.
pub fn remark_on_hiding(model: &Model) -> Option<String> {
    let patterns: Vec<String> = model.hidden().patterns().map(fsm::show).collect();
    (!patterns.is_empty()).then(|| {
        let patterns = list(patterns.iter().cloned(), patterns.len(), "or");
        format!("Answers must come without what {patterns} hides, and as `-` if nothing is left.")
    })
}
