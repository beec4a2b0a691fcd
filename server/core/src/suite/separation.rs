//! What to add to a draft so that a node is apart from each of its rivals.
//!
//! Words are found one after another, each for the rivals that those before it leave over. A later
//! word often does an earlier one's job as well, so the words are then trimmed. Say that they tell
//! the rivals `P`, `Q` and `R` apart after these numbers of inputs, at equal cost:
//!
//! | Word | `P` | `Q` | `R` | Trimmed to |
//! |---|---|---|---|---|
//! | `a` | 1 | | | nothing, since `c d` serves `P` too |
//! | `b b b` | | 1 | 3 | `b`, since only `Q` depends on it |
//! | `c d` | 2 | | 2 | `c d` |
//!
//! What remains is applied at the node. Each rival gets one word, as far as the answer that
//! differs, unless the facts have that there already. This is the *support*.

use fastrand::Rng;

use super::draft::{Setting, SuiteDraft};
use super::facts::Node;
use super::prices::Shadow;
use super::search::{Ends, find_word};
use super::table::{State, Word};

/// Words that between them tell a node from all of its rivals, and the support that they need.
pub(super) struct Separation {
    words: Vec<Word>,
    /// Each is a rival and a word to apply at it.
    supports: Vec<(Node, Word)>,
    support_cost: f32,
}

/// A word that may yet be cut short, and the rivals that it may serve.
struct Offer {
    word: Word,
    services: Vec<Service>,
}

#[derive(Clone, Copy)]
struct Service {
    /// The rival's place in the list of rivals.
    rival: usize,
    /// How many inputs of the word it takes.
    length: usize,
}

/// Those of the `others` that the node could be told from, but is not yet.
pub(super) fn rivals(
    draft: &SuiteDraft<'_>,
    node: Node,
    others: impl Iterator<Item = Node>,
) -> Vec<Node> {
    let (facts, distances) = (draft.facts(), draft.setting().distances);
    let state = facts.state(node);
    let separable = others.filter(|&other| distances.are_separable(state, facts.state(other)));
    separable.filter(|&other| !facts.are_apart(node, other)).collect()
}

/// Makes the node apart from each of the others whose state can be told from its own.
pub(super) fn separate(
    draft: &mut SuiteDraft<'_>,
    node: Node,
    others: impl Iterator<Item = Node>,
    random: &mut Rng,
) {
    let rivals = rivals(draft, node, others);
    Separation::find(draft, node, Shadow::NOWHERE, &rivals, Vec::new(), random).add_to(draft, node);
}

impl Separation {
    /// Begins with the `given` words, and searches for as many more as it takes.
    pub(super) fn find(
        draft: &SuiteDraft<'_>,
        node: Node,
        shadow: Shadow,
        rivals: &[Node],
        mut given: Vec<Word>,
        random: &mut Rng,
    ) -> Self {
        let (facts, Setting { table, distances, .. }) = (draft.facts(), draft.setting());
        let (state, mut random) = (facts.state(node), random.fork());
        let tells_apart = |word: &Word, rival| {
            facts.spend(2);
            table.tells_apart(word, state, facts.state(rival)).is_some()
        };
        let (mut left, mut words, mut taken) = (rivals.to_vec(), Vec::new(), Vec::new());
        while let Some(&first) = left.first() {
            let found = || {
                let word = find_word(draft, node, shadow, &left, Ends::AllBut(&taken), &mut random);
                word.filter(|word| left.iter().any(|&rival| tells_apart(word, rival)))
            };
            // The search may fail, but this always tells a rival apart, so the loop ends.
            let shortest = || distances.separating_word(table, state, facts.state(first));
            let word = given.pop().or_else(found).unwrap_or_else(shortest);
            left.retain(|&rival| !tells_apart(&word, rival));
            // An end can go on with only one word, so the next search must not count on this one's.
            taken.extend(draft.quote_word(node, &word, &taken).end);
            words.push(word);
        }
        Separation::trimmed(draft, state, words, rivals)
    }

    /// Cuts the words down to what the rivals need. Some word must tell each from `state`.
    ///
    /// Earlier words are cut first, since later ones were found for harder rivals.
    pub(super) fn trimmed(
        draft: &SuiteDraft<'_>,
        state: State,
        words: Vec<Word>,
        rivals: &[Node],
    ) -> Self {
        let (facts, table) = (draft.facts(), draft.setting().table);
        facts.spend(3 * rivals.len() * words.len());
        let mut offers: Vec<Offer> =
            words.into_iter().map(|word| Offer { word, services: Vec::new() }).collect();

        // Only the words that need the least support at a rival may serve it. So however the words
        // are cut, the support costs the same.
        let (mut costs, mut offer_counts, mut options) = (Vec::new(), Vec::new(), Vec::new());
        for (rival, &node) in rivals.iter().enumerate() {
            options.extend(offers.iter().enumerate().filter_map(|(index, Offer { word, .. })| {
                let length = table.tells_apart(word, state, facts.state(node))?;
                Some((index, length, draft.quote_word(node, &word[..length], &[]).cost))
            }));
            let least = options.iter().map(|&(.., cost)| cost).reduce(f32::min);
            options.retain(|&(.., cost)| Some(cost) == least);
            costs.push(least.expect("some word tells each rival apart"));
            offer_counts.push(options.len());
            for (index, length, _) in options.drain(..) {
                offers[index].services.push(Service { rival, length });
            }
        }

        // A whole word saves an end as well as inputs. So all that can go do so before any is
        // shortened, which could make a rival depend on one of them.
        offers.retain_mut(|offer| {
            let is_needed = offer.needed_length(&offer_counts) > 0;
            if !is_needed {
                offer.cut(0, &mut offer_counts);
            }
            is_needed
        });
        for offer in &mut offers {
            offer.cut(offer.needed_length(&offer_counts), &mut offer_counts);
        }

        let (support_cost, mut supports) = (costs.iter().sum(), Vec::new());
        for Offer { word, services } in &offers {
            for &Service { rival, length } in services {
                // One word is enough for a rival, so its cost is struck off with the first.
                if std::mem::take(&mut costs[rival]) > 0.0 {
                    supports.push((rivals[rival], word[..length].to_vec()));
                }
            }
        }
        let words = offers.into_iter().map(|offer| offer.word).collect();
        Separation { words, supports, support_cost }
    }

    /// What is to be applied at the node.
    pub(super) fn words(&self) -> &[Word] {
        &self.words
    }

    pub(super) fn support_cost(&self) -> f32 {
        self.support_cost
    }

    pub(super) fn add_to(&self, draft: &mut SuiteDraft<'_>, node: Node) {
        for word in &self.words {
            draft.add(node, word);
        }
        for (rival, word) in &self.supports {
            draft.add(*rival, word);
        }
    }
}

/// `offer_counts` says for each rival how many words still serve it. None ever falls to 0.
impl Offer {
    /// How much of the word is needed by the rivals that no other word serves.
    fn needed_length(&self, offer_counts: &[usize]) -> usize {
        let dependent = self.services.iter().filter(|service| offer_counts[service.rival] == 1);
        dependent.map(|service| service.length).max().unwrap_or(0)
    }

    /// Shortens the word, and leaves to other words the rivals that need more of it.
    fn cut(&mut self, length: usize, offer_counts: &mut [usize]) {
        self.word.truncate(length);
        for service in self.services.extract_if(.., |service| service.length > length) {
            offer_counts[service.rival] -= 1;
        }
    }
}
