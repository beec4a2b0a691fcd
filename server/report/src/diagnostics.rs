//! What the command line and the editor report. A code's message, fixes and tests share a file.

mod codes;
mod context;
mod diagnostic;
mod duplicate_transition;
mod fix;
mod invalid_test;
mod limit;
mod misspelt_name;
mod mistake;
mod more_pairs;
mod no_outputs;
mod non_homing_pair;
mod not_homing;
mod not_observable;
mod otherwise;
mod pair_data;
mod problem;
mod removal;
mod undecided;
mod undefined_input;
mod unreachable_state;
mod unreachable_step;
mod unused_name;
mod usage;

use homing_core::{Cancel, Error};

pub use self::codes::{codes, documentation_link, explain, summary};
pub(crate) use self::context::Context;
pub use self::diagnostic::{Diagnostic, Related, Subject};
pub use self::fix::Fix;
pub use self::invalid_test::why_invalid;
pub use self::pair_data::PairData;
use self::usage::Usage;
use crate::failure::Cancelled;

/// `over_limit` is why a readable model has no findings.
pub(crate) fn collect(
    context: Context<'_>,
    over_limit: Option<&Error>,
    cancel: &Cancel,
) -> Result<Vec<Diagnostic>, Cancelled> {
    let mut all = mistake::check(context);
    if context.model.is_guest {
        if context.model.is_readable() {
            all.extend(plain_mistakes(context, &Usage::new(context.model)));
        }
        return Ok(shown(all, context));
    }
    all.extend(problem::check(context));
    all.extend(over_limit.map(|error| limit::of_analysis(context, error)));
    all.extend(no_outputs::check(context));
    // Where no output shows anything, that one cause stands for all that outputs fail to tell.
    let has_outputs = all.iter().all(|it| it.code != no_outputs::CODE.name);
    if let Some(findings) = context.findings.filter(|_| has_outputs) {
        all.extend(more_pairs::common_cause(context, findings));
        let pairs = more_pairs::listed(context, findings);
        let of_pairs = non_homing_pair::check(context, findings, &pairs).into_iter();
        all.extend(of_pairs.map(|it| mistake::sum_up_if_misspelt(context, it)));
        all.extend(more_pairs::count_of_the_rest(context, findings, &pairs));
        all.extend(not_homing::check(context, findings));
    }
    all.extend(context.findings.into_iter().flat_map(|it| undecided::check(context, it)));
    if context.model.is_readable() {
        cancel.check().map_err(|_| Cancelled)?;
        all.extend(invalid_test::check(context));
        all.extend(limit::of_tests(context));
        all.extend(unreachable_step::check(context));
        all.extend(lints(context, has_outputs));
    }
    Ok(shown(all, context))
}

/// Those of [`collect`] that are about a [`Subject::Mistake`].
pub(crate) fn mistakes(context: Context<'_>) -> Vec<Diagnostic> {
    let mut all = mistake::check(context);
    if context.model.is_readable() {
        all.extend(misspelt_name::check(context, &Usage::new(context.model)));
    }
    shown(all, context)
}

fn shown(all: Vec<Diagnostic>, context: Context<'_>) -> Vec<Diagnostic> {
    all.into_iter().filter_map(|it| it.shown_with(&context.parsed.settings)).collect()
}

/// A plain machine's mistakes. That a misspelt state is unreachable goes without saying.
fn plain_mistakes(context: Context<'_>, usage: &Usage) -> Vec<Diagnostic> {
    let mut all = misspelt_name::check(context, usage);
    let mut unreachable = unreachable_state::check(context, usage);
    unreachable.retain(|state| all.iter().all(|slip| slip.span != state.span));
    all.extend(unreachable);
    all
}

fn lints(context: Context<'_>, has_outputs: bool) -> Vec<Diagnostic> {
    let usage = Usage::new(context.model);
    let mut all = plain_mistakes(context, &usage);
    if has_outputs {
        all.extend(not_observable::check(context));
    }
    all.extend(duplicate_transition::check(context));
    all.extend(undefined_input::check(context));
    all.extend(unused_name::check(context, &usage));
    all
}
