//! Says which guards of a statechart a run rests on. The chart's variables may rule such a run out.

use homing_core::Transition;
use homing_syntax::{Assumption, Model, abridged};

use crate::words::{Words, list};

/// A witness can have millions of transitions, and its first ones show the guards that matter.
const MAX_TRANSITIONS: usize = 10_000;

/// What one transition takes for granted. It is nothing in a machine that is no statechart.
pub fn assumptions(model: &Model, transition: Transition) -> &[Assumption] {
    model.statechart.as_ref().map_or(&[], |statechart| statechart.assumptions(transition))
}

/// `, if [a] holds and [b] fails`, or nothing.
pub fn condition(words: Words<'_>, transition: Transition) -> String {
    let clause = |it: &Assumption| {
        format!("{} {}", guard(words, it), if it.holds { "holds" } else { "fails" })
    };
    match assumptions(words.model, transition) {
        [] => String::new(),
        all => format!(", if {}", list(all.iter().map(clause), all.len(), "and")),
    }
}

/// `rests on the guard [a], ...`, to follow a subject. `None` if these transitions rest on none.
pub fn reliance(words: Words<'_>, transitions: impl Iterator<Item = Transition>) -> Option<String> {
    words.model.statechart.as_ref()?;
    let mut all: Vec<&Assumption> =
        transitions.take(MAX_TRANSITIONS).flat_map(|it| assumptions(words.model, it)).collect();
    // Each text is named once, at the first place where it is written.
    all.sort_by_key(|it| (&it.guard, it.span));
    all.dedup_by_key(|it| &it.guard);
    all.sort_by_key(|it| it.span);
    let noun = if all.len() == 1 { "guard" } else { "guards" };
    let guards = list(all.iter().map(|it| guard(words, it)), all.len(), "and");
    (!all.is_empty())
        .then(|| format!("rests on the {noun} {guards}, so the variables may rule it out"))
}

fn guard(words: Words<'_>, assumption: &Assumption) -> String {
    words.markup.code(&format!("[{}]", abridged(&assumption.guard)))
}
