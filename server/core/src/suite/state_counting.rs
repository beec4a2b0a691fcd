//! A complete suite for a partial machine in which some states cannot be told apart.
//!
//! The basis then need not be `n` different states of the system, and nothing can be merged. This
//! is Petrenko and Yevtushenko's state counting instead. A *clique* is a set of states that can all
//! be told apart. From each basis node every word is followed, until it has visited some clique so
//! often that the clique's basis nodes and those visits are more than the system has states.
//!
//! Two of those nodes are then one state of the system. All that are for different states of the
//! machine are made apart, so the two are one state of the machine as well. If the system went
//! wrong later in such a word, it would do so in a shorter one too, from the earlier of the two. So
//! a shortest word on which it is wrong is among those followed.
//!
//! With 4 states, a clique of 3 and no extra state, a word thus ends at its second visit. The weak
//! spot is the number of words, which is exponential in the number of states that the cliques lack.

use super::attempts::Attempt;
use super::draft::{Setting, SuiteDraft};
use super::outcome::SuiteError;
use super::separation::separate;
use super::table::{State, Word};
use super::weights::Weights;

/// The most inputs in all words to follow. Each visit is told from a whole clique with no help from
/// merging, so this is far below the limit for other machines.
const MAX_WORD_INPUTS: usize = 500_000;
/// The most cliques to count in. Each is counted at every step, and a few cover most machines.
const MAX_CLIQUES: usize = 32;

/// A word from a basis node.
struct Traversal<'a> {
    start: State,
    word: Word,
    /// The clique whose count ends the word. It is empty if the word ends as no input can follow.
    clique: &'a [State],
}

/// `None` if there are too many words.
pub(super) fn build(
    setting: Setting<'_>,
    attempt: &mut Attempt<'_>,
) -> Result<Option<Vec<Word>>, SuiteError> {
    // No transition is verified here, so the draft is to save no ends for that.
    let weights = Weights { thrift: 0.0, ..setting.weights };
    let mut draft =
        SuiteDraft::with_spanning_tree(Setting { extra: 0, weights, ..setting }, attempt.random());
    let cliques = cliques(setting);
    let Some(traversals) = traversals(setting, &draft, &cliques) else { return Ok(None) };
    let mut random = attempt.random().fork();
    for state in setting.table.states() {
        separate(&mut draft, state, setting.table.states(), &mut random);
    }
    for (done, Traversal { start, word, clique }) in traversals.iter().enumerate() {
        draft.add(*start, word);
        let facts = draft.facts();
        let nodes = facts.trail(*start, word).skip(1);
        let mut visits: Vec<_> = nodes.filter(|&it| clique.contains(&facts.state(it))).collect();
        while let Some(node) = visits.pop() {
            separate(&mut draft, node, clique.iter().chain(&visits).copied(), &mut random);
        }
        attempt.goes_on(&draft, done as f64 / traversals.len() as f64)?;
    }
    Ok(Some(draft.into_sequences()))
}

/// Greedy maximal cliques, each grown from a state that none before it has.
fn cliques(Setting { table, distances, .. }: Setting<'_>) -> Vec<Vec<State>> {
    // A larger clique ends a word sooner, so the states that shut out the fewest come first.
    let mut states: Vec<State> = table.states().collect();
    states.sort_by_cached_key(|&a| {
        table.states().filter(|&b| !distances.are_separable(a, b)).count()
    });
    let mut cliques: Vec<Vec<State>> = Vec::new();
    for &first in &states {
        if cliques.len() < MAX_CLIQUES && !cliques.iter().any(|clique| clique.contains(&first)) {
            let mut clique = vec![first];
            for &state in &states {
                if clique.iter().all(|&member| distances.are_separable(state, member)) {
                    clique.push(state);
                }
            }
            cliques.push(clique);
        }
    }
    cliques
}

/// Every word to follow, or `None` if they are too many.
fn traversals<'a>(
    Setting { table, extra, .. }: Setting<'_>,
    draft: &SuiteDraft<'_>,
    cliques: &'a [Vec<State>],
) -> Option<Vec<Traversal<'a>>> {
    let system_states = table.state_count() + extra;
    let (mut traversals, mut inputs) = (Vec::new(), 0);
    for start in table.states() {
        // For each clique, its basis nodes and the word's visits to it.
        let counts: Vec<usize> = cliques.iter().map(Vec::len).collect();
        let mut stack = vec![(start, Word::new(), counts)];
        while let Some((state, word, counts)) = stack.pop() {
            let full = counts.iter().position(|&count| count > system_states);
            if full.is_some() || table.edges(state).next().is_none() {
                let clique = full.map_or(&[][..], |full| &cliques[full]);
                traversals.push(Traversal { start, word, clique });
                continue;
            }
            for (input, target) in table.edges(state) {
                // A word that starts along the tree is a shorter word from another basis node.
                if word.is_empty() && draft.facts().is_verified(start, input) {
                    continue;
                }
                inputs += word.len() + 1;
                if inputs > MAX_WORD_INPUTS {
                    return None;
                }
                let visited = cliques.iter().map(|clique| usize::from(clique.contains(&target)));
                let counts = counts.iter().zip(visited).map(|(count, more)| count + more).collect();
                stack.push((target, [&word[..], &[input]].concat(), counts));
            }
        }
    }
    Some(traversals)
}
