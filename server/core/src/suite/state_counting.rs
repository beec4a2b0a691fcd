//! A complete suite for a partial machine in which some states cannot be told apart.
//!
//! The basis then need not be `n` different states of the system, and nothing can be merged. This
//! is Petrenko and Yevtushenko's state counting instead. Suppose a shortest word from a basis node
//! on which the system is wrong. Take a *clique* of states that can all be told apart, and count
//! its basis nodes and the word's visits to it. Once that is more than the system has states, two of
//! those nodes are one state of the system. All of different states are made apart, so the two are
//! of the same state of the machine, and the word could be shorter. So it is enough to follow each
//! word until some clique's count is that high. Its weak spot is the number of words, which is
//! exponential in the number of states that the cliques lack.

use super::attempts::{Attempt, Sequences, Setting};
use super::draft::Draft;
use super::identify::Identifier;
use super::outcome::SuiteError;
use super::table::{Input, State};

/// The most inputs in all words to follow. Each visit is told from a whole clique with no help from
/// merging, so this is far below the limit for other machines.
const MAX_WORD_INPUTS: usize = 500_000;
/// The most cliques to count in. Each is counted at every step, and a few cover most machines.
const MAX_CLIQUES: usize = 32;

/// A word from a basis node, and the clique whose count ends it, unless no input can follow.
struct Traversal {
    start: State,
    word: Vec<Input>,
    clique: Option<usize>,
}

/// `None` if there are too many words.
pub(super) fn build(
    setting: &Setting<'_>,
    attempt: &mut Attempt<'_>,
) -> Result<Option<Sequences>, SuiteError> {
    let draft = Draft::with_spanning_tree(setting.table, &mut attempt.random);
    let cliques = cliques(setting);
    let Some(traversals) = traversals(setting, &draft, &cliques) else { return Ok(None) };
    let (weights, random) = (attempt.weights, attempt.random.fork());
    let mut identifier = Identifier::new(draft, setting.distances, weights, random, 0);
    for state in setting.table.states() {
        identifier.identify_basis_node(state);
    }
    for (done, Traversal { start, word, clique }) in traversals.iter().enumerate() {
        identifier.draft.add(*start, word);
        if let Some(clique) = clique.map(|clique| &cliques[clique]) {
            let facts = &identifier.draft.facts;
            let nodes = (1..=word.len()).map(|length| facts.follow(*start, &word[..length]).0);
            let mut visits: Vec<_> =
                nodes.filter(|&node| clique.contains(&facts.state(node))).collect();
            while let Some(node) = visits.pop() {
                identifier.separate(node, clique.iter().chain(&visits).copied());
            }
        }
        attempt.goes_on(&identifier.draft, done as f64 / traversals.len() as f64)?;
    }
    Ok(Some(identifier.draft.sequences))
}

/// Greedy maximal cliques, each grown from a state that none before it has.
fn cliques(setting: &Setting<'_>) -> Vec<Vec<State>> {
    let Setting { table, distances, .. } = setting;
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

fn traversals(
    setting: &Setting<'_>,
    draft: &Draft<'_>,
    cliques: &[Vec<State>],
) -> Option<Vec<Traversal>> {
    let table = setting.table;
    let system_states = table.state_count() + setting.extra;
    let (mut traversals, mut inputs) = (Vec::new(), 0);
    for start in table.states() {
        let counts: Vec<usize> = cliques.iter().map(Vec::len).collect();
        let mut stack = vec![(start, Vec::new(), counts)];
        while let Some((state, word, counts)) = stack.pop() {
            let clique = counts.iter().position(|&count| count > system_states);
            if clique.is_some() || table.moves(state).next().is_none() {
                traversals.push(Traversal { start, word, clique });
                continue;
            }
            for (input, target) in table.moves(state) {
                // A word that starts along the tree is a shorter word from another basis node.
                if word.is_empty() && draft.facts.is_verified(start, input) {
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
