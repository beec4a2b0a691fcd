//! Identifies nodes, and keeps the words that did so for the next node of the same state.
//!
//! To *identify* a node is to make it apart from the basis nodes of all other states. A set of
//! words that has done so once is an *identifier* of that state. Its support stays in the facts for
//! good, so the same words identify any other node of the state, with no search and no look at the
//! rivals.
//!
//! Which words are cheapest depends on what the node has below it already. So each state keeps
//! several identifiers, and a search for one that fits the node better runs as work allows.

use fastrand::Rng;

use super::draft::{Setting, SuiteDraft};
use super::facts::Node;
use super::prices::Shadow;
use super::separation::{Separation, rivals};
use super::table::{State, Word};

/// The most identifiers kept for a state. Each is priced at every use, which limits their number.
const MAX_IDENTIFIERS: usize = 16;

/// The most words of a known identifier that a search replaces. With more it seldom does as well.
const MAX_REPLACED_WORDS: usize = 4;

/// The identifiers of one state.
#[derive(Clone, Default)]
pub(super) struct Identifiers {
    /// The most recently used comes first, and the least recently used is the one to go.
    known: Vec<Vec<Word>>,
    /// Grows with each search, and is halved by one that finds something better.
    futility: u32,
    uses_since_search: u32,
}

impl Identifiers {
    /// Identifies a node of this state. An identifier must be known.
    ///
    /// `shadow` is where the node will be laid when it, or a node above it, is merged.
    pub(super) fn identify(
        &mut self,
        draft: &mut SuiteDraft<'_>,
        node: Node,
        shadow: Shadow,
        may_search: bool,
        random: &mut Rng,
    ) {
        if draft.facts().is_identified(node) {
            return;
        }
        let prices = self.known.iter().map(|words| draft.price(node, shadow, words)).enumerate();
        let (cheapest, known_price) =
            prices.min_by(|(_, a), (_, b)| a.total_cmp(b)).expect("the basis was identified first");

        // The longer searches have failed for a state, the more of its uses go without one.
        if may_search && self.uses_since_search >= self.futility / 2 {
            (self.futility, self.uses_since_search) = (self.futility + 1, 0);
            let Setting { table, weights, .. } = *draft.setting();
            let kept = most_of(&self.known[cheapest], random);
            let rivals = rivals(draft, node, table.states());
            let found = Separation::find(draft, node, shadow, &rivals, kept, random);
            let support = weights.support * found.support_cost();
            let price = draft.price(node, shadow, found.words()) + support;
            // With no rival left nothing need be added, though a price below 0 may say that it pays.
            if price < known_price || rivals.is_empty() {
                self.futility /= 2;
                found.add_to(draft, node);
                self.learn_from(draft, node, found.words().to_vec());
                return draft.set_identified(node);
            }
        } else {
            self.uses_since_search += 1;
        }

        self.known[..=cheapest].rotate_right(1);
        for word in &self.known[0] {
            draft.add(node, word);
        }
        draft.set_identified(node);
    }

    /// Makes an identifier from a node that is apart from all other states, and keeps it.
    ///
    /// The `words` were added only for the rivals that the node still had. Another node may have
    /// any rival, so the paths that showed this one apart from the rest are taken in too.
    pub(super) fn learn_from(&mut self, draft: &SuiteDraft<'_>, node: Node, mut words: Vec<Word>) {
        let (facts, Setting { table, distances, .. }) = (draft.facts(), draft.setting());
        let state = facts.state(node);
        let others: Vec<State> =
            table.states().filter(|&other| distances.are_separable(state, other)).collect();
        let shows_apart = |word: &Word, other| {
            facts.spend(2);
            let length = table.tells_apart(word, state, other);
            length.is_some_and(|length| facts.has_path(other, &word[..length]))
        };
        for &other in &others {
            if !words.iter().any(|word| shows_apart(word, other)) {
                words.push(facts.witness(node, other).expect("the node is identified"));
            }
        }
        // Short words are the first to be dropped, since they are often the beginnings of long ones.
        words.sort_by_key(Vec::len);
        let identifier = Separation::trimmed(draft, state, words, &others);
        assert!(identifier.support_cost() == 0.0, "each witness is a path of both nodes");
        self.keep(identifier.words().to_vec());
    }

    /// The words must tell this state from all others, with their support in the facts.
    pub(super) fn keep(&mut self, identifier: Vec<Word>) {
        self.known.retain(|other| *other != identifier);
        self.known.truncate(MAX_IDENTIFIERS - 1);
        self.known.insert(0, identifier);
    }
}

/// An identifier of many words is easier to improve by replacing a few of them than to find anew.
fn most_of(identifier: &[Word], random: &mut Rng) -> Vec<Word> {
    let mut words = identifier.to_vec();
    random.shuffle(&mut words);
    words.truncate(words.len().saturating_sub(random.usize(1..=MAX_REPLACED_WORDS)));
    words
}
