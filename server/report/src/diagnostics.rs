//! What the command line and the editor report. A code's message, fixes and tests share a file.

mod codes;
mod context;
mod diagnostic;
mod duplicate_transition;
mod fix;
mod invalid_test;
mod limit;
mod misspelt_name;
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
    let mut all = problem::check(context);
    all.extend(over_limit.map(|error| limit::of_analysis(context, error)));
    all.extend(no_outputs::check(context));
    // Where no output shows anything, that one cause stands for all that outputs fail to tell.
    let has_outputs = all.iter().all(|it| it.code != no_outputs::CODE.name);
    if let Some(findings) = context.findings.filter(|_| has_outputs) {
        all.extend(more_pairs::common_cause(context, findings));
        let pairs = more_pairs::listed(context, findings);
        all.extend(non_homing_pair::check(context, findings, &pairs));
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
    Ok(all.into_iter().filter_map(|it| it.shown_with(&context.parsed.settings)).collect())
}

fn lints(context: Context<'_>, has_outputs: bool) -> Vec<Diagnostic> {
    let usage = Usage::new(context.model);
    let mut all = misspelt_name::check(context, &usage);
    if has_outputs {
        all.extend(not_observable::check(context));
    }
    all.extend(duplicate_transition::check(context));
    all.extend(undefined_input::check(context));
    all.extend(unreachable_state::check(context, &usage));
    all.extend(unused_name::check(context, &usage));
    all
}
