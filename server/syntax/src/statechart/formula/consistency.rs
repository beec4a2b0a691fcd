//! Whether some values of the conditions make several claims true at once.
//!
//! It is a backtracking search, and so exponential at worst. Past its limits it says "yes", which
//! can add behaviour to a chart but never remove any. Each function adds what it did to `work`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Atom, Claim, Tree};
use crate::statechart::decisions::Decisions;

/// A full decision table of eight conditions is within both limits.
const MAX_CLAIMS: usize = 256;
const MAX_TRIES: usize = 1024;

/// The `claims`, and after them those of `given` that share a condition with them, or with one that
/// does. If `given` is consistent, the others can make no difference.
pub(in crate::statechart) fn with_related<'a>(
    mut claims: Vec<Claim<'a>>,
    given: impl Iterator<Item = Claim<'a>>,
    work: &mut usize,
) -> Vec<Claim<'a>> {
    let mut others: Vec<Claim> = given.collect();
    let mut atoms: FxHashSet<Atom> = FxHashSet::default();
    let mut looked_at = 0;
    while looked_at < claims.len().min(MAX_CLAIMS) && !others.is_empty() {
        *work += others.len();
        atoms.extend(claims[looked_at..].iter().flat_map(|claim| &claim.formula.atoms));
        looked_at = claims.len();
        let is_related = |it: &mut Claim| it.formula.atoms.iter().any(|atom| atoms.contains(atom));
        claims.extend(others.extract_if(.., is_related));
    }
    claims
}

/// `known` gives the value of an atom, or `None` if that is open. It is asked from left to right,
/// and only where the value matters.
pub(in crate::statechart) fn are_consistent(
    claims: &[Claim],
    mut known: impl FnMut(Atom) -> Option<bool>,
    work: &mut usize,
) -> bool {
    let mut decisions = Decisions::default();
    let mut values: FxHashMap<Atom, bool> = FxHashMap::default();
    for _ in 0..MAX_TRIES {
        if !decisions.next_run() {
            return false;
        }
        values.clear();
        // An open atom first gets the value that is wanted of it, so one try is mostly enough.
        let mut value_of = |atom: Atom, wanted: bool| {
            *work += 1;
            known(atom)
                .unwrap_or_else(|| *values.entry(atom).or_insert_with(|| decisions.ask() == wanted))
        };
        let mut first_claims = claims.iter().take(MAX_CLAIMS);
        if first_claims.all(|claim| has_value(&claim.formula.tree, claim.holds, &mut value_of)) {
            return true;
        }
    }
    true
}

fn has_value(tree: &Tree, wanted: bool, value_of: &mut impl FnMut(Atom, bool) -> bool) -> bool {
    match (tree, wanted) {
        (Tree::Atom(atom), _) => value_of(*atom, wanted) == wanted,
        (Tree::Not(inner), _) => has_value(inner, !wanted, value_of),
        (Tree::All(parts), true) | (Tree::Any(parts), false) => {
            parts.iter().all(|part| has_value(part, wanted, value_of))
        }
        (Tree::All(parts), false) | (Tree::Any(parts), true) => {
            parts.iter().any(|part| has_value(part, wanted, value_of))
        }
    }
}
