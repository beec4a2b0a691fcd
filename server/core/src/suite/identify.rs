//! Adds to a draft what makes a node apart from other nodes.
//!
//! To *identify* a node is to make it apart from the basis nodes of all other states. A set of words
//! that has done so once is an *identifier* of that state. The rivals' side of it stays in the facts
//! for good, so applying the same words identifies any other node of the state, with no look at the
//! rivals. Each state keeps a few identifiers, and a search for a better one runs as work allows.

use super::distances::Distances;
use super::draft::Draft;
use super::facts::Node;
use super::plan::{Plan, Words};
use super::search::{Search, Shadow};
use super::table::{Input, NONE, State};
use super::weights::Weights;

/// The most identifiers kept for a state. Each is priced at every use, which limits their number.
const MAX_IDENTIFIERS: usize = 16;

/// The most words of a known identifier that a search replaces. With more it seldom does as well.
const MAX_REPLACED_WORDS: usize = 4;

pub(super) struct Identifier<'a> {
    pub(super) draft: Draft<'a>,
    pub(super) distances: &'a Distances,
    pub(super) weights: Weights,
    pub(super) random: fastrand::Rng,
    pub(super) extra: usize,
    /// For each state, the most recently used first.
    known: Vec<Vec<Words>>,
    /// For each state, how many searches in a row found nothing better, and the uses since the last.
    failures: Vec<(u32, u32)>,
}

impl<'a> Identifier<'a> {
    pub(super) fn new(
        draft: Draft<'a>,
        distances: &'a Distances,
        weights: Weights,
        random: fastrand::Rng,
        extra: usize,
    ) -> Self {
        let known = vec![Vec::new(); draft.facts.table.state_count()];
        let failures = vec![(0, 0); known.len()];
        Identifier { draft, distances, weights, random, extra, known, failures }
    }

    /// The basis nodes that the node could be told from, but is not yet.
    pub(super) fn rivals(&self, node: Node) -> Vec<Node> {
        let facts = &self.draft.facts;
        self.others(facts.state(node)).filter(|&other| !facts.are_apart(node, other)).collect()
    }

    fn others(&self, state: State) -> impl Iterator<Item = State> {
        let states = self.draft.facts.table.states();
        states.filter(move |&other| self.distances.are_separable(state, other))
    }

    /// Makes a basis node apart from the others, by the sequences alone.
    pub(super) fn identify_basis_node(&mut self, state: State) {
        self.separate(state, self.draft.facts.table.states());
        self.remember(state, Words::new());
    }

    /// The same for all basis nodes, with words that tell any two states apart by a common beginning.
    pub(super) fn identify_basis_by(&mut self, identifiers: Vec<Words>) {
        for (state, words) in (0..).zip(identifiers) {
            for word in &words {
                self.draft.add(state, word);
            }
            self.known[state as usize].push(words);
        }
    }

    /// Identifies a node, with a known identifier unless `may_search` and a search finds better.
    pub(super) fn identify(&mut self, node: Node, shadow: Shadow, may_search: bool) {
        if self.draft.facts.is_identified(node) {
            return;
        }
        let state = self.draft.facts.state(node) as usize;
        let prices = self.known[state].iter().map(|words| self.price(node, shadow, words));
        let cheapest = prices.enumerate().min_by(|a, b| a.1.total_cmp(&b.1));
        // The longer searches have failed for a state, the more of its uses go without one.
        let (failed, waited) = self.failures[state];
        let may_search = may_search && waited >= failed / 2;
        self.failures[state] = if may_search { (failed + 1, 0) } else { (failed, waited + 1) };
        let plan = (may_search || cheapest.is_none())
            .then(|| {
                let kept = cheapest.map(|known| self.most_of(state, known.0)).unwrap_or_default();
                self.plan(node, &self.rivals(node), shadow, kept)
            })
            .filter(|plan| {
                let support = self.weights.support * plan.support_cost;
                let price = self.price(node, shadow, &plan.words) + support;
                cheapest
                    .is_none_or(|known| price < known.1 || plan.words.is_empty() && support == 0.0)
            });
        if let Some(plan) = plan {
            self.failures[state].0 /= 2;
            plan.carry_out(&mut self.draft, node);
            self.remember(node, plan.words);
        } else if let Some((index, _)) = cheapest {
            self.known[state][..=index].rotate_right(1);
            for word in &self.known[state][0] {
                self.draft.add(node, word);
            }
        }
        self.draft.facts.set_identified(node);
    }

    /// Makes the node apart from each of the others whose state can be told from its own.
    pub(super) fn separate(&mut self, node: Node, others: impl IntoIterator<Item = Node>) {
        let facts = &self.draft.facts;
        let is_rival = |&other: &Node| {
            self.distances.are_separable(facts.state(node), facts.state(other))
                && !facts.are_apart(node, other)
        };
        let rivals: Vec<Node> = others.into_iter().filter(is_rival).collect();
        let plan = self.plan(node, &rivals, Shadow { node: NONE, depth: 0 }, Words::new());
        plan.carry_out(&mut self.draft, node);
    }

    /// An identifier of many words is easier to improve by replacing a few of them than to find anew.
    fn most_of(&mut self, state: usize, index: usize) -> Words {
        let mut words = self.known[state][index].clone();
        self.random.shuffle(&mut words);
        words.truncate(words.len().saturating_sub(self.random.usize(1..=MAX_REPLACED_WORDS)));
        words
    }

    fn search<'s>(&'s self, node: Node, shadow: Shadow, taken: &'s [Node]) -> Search<'s, 'a> {
        let Identifier { draft, distances, weights, .. } = self;
        let extra = self.extra as u32;
        Search { draft, distances, weights, node, shadow, extra, taken, only_end: None }
    }

    /// An estimate of what the words add to the suite, less what they save later.
    fn price(&self, node: Node, shadow: Shadow, words: &[Vec<Input>]) -> f32 {
        let (facts, search) = (&self.draft.facts, self.search(node, shadow, &[]));
        let (mut price, mut taken) = (0.0, Vec::new());
        for word in words {
            let (last, rest) = facts.follow(node, word);
            if rest.is_empty() {
                continue;
            }
            let (cost, from) = self.draft.cost_at(last, &taken);
            if words.len() > 1 && from != NONE {
                taken.push(from);
            }
            let (mut state, mut shadow) = (facts.state(node), shadow);
            for &input in word {
                let (next, bonus) = search.advance_shadow(shadow, input);
                (state, shadow) = (facts.table.cell(state, input).target, next);
                price -= bonus;
            }
            price += cost + rest.len() as f32 - search.end_worth(state);
        }
        price
    }

    /// Adds one word after another to the `kept` ones, until each rival is told apart by some word.
    fn plan(&mut self, node: Node, rivals: &[Node], shadow: Shadow, mut kept: Words) -> Plan {
        let mut random = self.random.fork();
        let facts = &self.draft.facts;
        let (table, state) = (facts.table, facts.state(node));
        let (mut left, mut words, mut taken) = (rivals.to_vec(), Words::new(), Vec::new());
        while let Some(&first) = left.first() {
            let separates = |word: &[Input], rival| {
                facts.spend(2);
                table.separation(state, facts.state(rival), word).is_some()
            };
            let found = || {
                let word = self.search(node, shadow, &taken).best_word(&left, &mut random);
                word.filter(|word| left.iter().any(|&rival| separates(word, rival)))
            };
            let shortest = || self.distances.separating_word(table, state, facts.state(first));
            let word = kept.pop().or_else(found).unwrap_or_else(shortest);
            left.retain(|&rival| !separates(&word, rival));
            let (last, rest) = facts.follow(node, &word);
            if !rest.is_empty() {
                taken.extend(Some(self.draft.cost_at(last, &taken).1).filter(|&from| from != NONE));
            }
            words.push(word);
        }
        Plan::trimmed(&self.draft, state, words, rivals)
    }

    /// Keeps paths that identify the node as an identifier of its state, starting with `words`.
    fn remember(&mut self, node: Node, mut words: Words) {
        let facts = &self.draft.facts;
        let state = facts.state(node);
        let others: Vec<State> = self.others(state).collect();
        let shows_apart = |word: &Vec<Input>, other| {
            facts.spend(2);
            let length = facts.table.separation(state, other, word);
            length.is_some_and(|length| facts.follow(other, &word[..length]).1.is_empty())
        };
        for &other in &others {
            if !words.iter().any(|word| shows_apart(word, other)) {
                words.push(facts.witness(node, other).expect("the node is identified"));
            }
        }
        // Short words are the first to be dropped, since they are often the beginnings of long ones.
        words.sort_by_key(Vec::len);
        let Plan { words, support_cost, .. } = Plan::trimmed(&self.draft, state, words, &others);
        assert!(support_cost == 0.0, "each witness is a path of both nodes");
        let known = &mut self.known[state as usize];
        known.retain(|other| *other != words);
        known.truncate(MAX_IDENTIFIERS - 1);
        known.insert(0, words);
    }
}
