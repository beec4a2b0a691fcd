//! Adds to a draft what makes a node apart from other nodes.
//!
//! To *identify* a node is to make it apart from the basis nodes of all other states. A set of words
//! that has done so once is an *identifier* of that state. The rivals' side of it stays in the facts
//! for good, so applying the same words identifies any other node of the state, with no look at the
//! rivals. Each state keeps a few identifiers, and a search for a better one runs as work allows.

use super::distances::Distances;
use super::draft::Draft;
use super::facts::Node;
use super::search::{Search, Shadow, Weights};
use super::table::{Input, NONE, State};

/// The most identifiers kept for a state. Each is priced at every use, which limits their number.
const MAX_IDENTIFIERS: usize = 16;

/// The most words of a known identifier that a search replaces. With more it seldom does as well.
const MAX_REPLACED_WORDS: usize = 4;

type Words = Vec<Vec<Input>>;

/// Words to apply at a node, and the support that they need at its rivals.
struct Plan {
    words: Words,
    /// A rival, one of the words, and how much of it the rival needs.
    supports: Vec<(Node, usize, usize)>,
    support_cost: f32,
}

pub(super) struct Identifier<'a> {
    pub(super) draft: Draft<'a>,
    pub(super) distances: &'a Distances,
    pub(super) weights: Weights,
    pub(super) random: fastrand::Rng,
    pub(super) extra: usize,
    /// For each state, the most recently used first.
    known: Vec<Vec<Words>>,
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
        Identifier { draft, distances, weights, random, extra, known }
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
            self.carry_out(node, &plan);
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
        self.carry_out(node, &plan);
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
        self.trimmed(state, words, rivals)
    }

    /// Drops the words, then the ends of words, that no rival needs. A rival needs one of the words
    /// that take the least support at it. Later words were found for harder rivals, so they go last.
    fn trimmed(&self, state: State, mut words: Words, rivals: &[Node]) -> Plan {
        let facts = &self.draft.facts;
        // For each word, the rivals that it may serve, with the length that each takes.
        let mut served = vec![Vec::new(); words.len()];
        let (mut word_counts, mut costs, mut options) = (Vec::new(), Vec::new(), Vec::new());
        for (number, &rival) in rivals.iter().enumerate() {
            options.extend(words.iter().enumerate().filter_map(|(index, word)| {
                let length = facts.table.separation(state, facts.state(rival), word)?;
                let (last, rest) = facts.follow(rival, &word[..length]);
                let cost = if rest.is_empty() { 0.0 } else { self.draft.cost_at(last, &[]).0 };
                Some((cost + rest.len() as f32, index, length))
            }));
            let least = options.iter().map(|option| option.0).reduce(f32::min);
            costs.push(least.expect("some word tells each rival apart"));
            options.retain(|option| Some(option.0) == least);
            word_counts.push(options.len());
            options.drain(..).for_each(|(_, index, length)| served[index].push((number, length)));
        }
        facts.spend(3 * rivals.len() * words.len());
        for only_drop in [true, false] {
            for (word, served) in words.iter_mut().zip(&mut served) {
                let dependent = served.iter().filter(|entry| word_counts[entry.0] == 1);
                let needed = dependent.map(|entry| entry.1).max().unwrap_or(0);
                if needed == 0 || !only_drop {
                    word.truncate(needed);
                    served
                        .extract_if(.., |entry| entry.1 > needed)
                        .for_each(|e| word_counts[e.0] -= 1);
                }
            }
        }
        let mut plan =
            Plan { words: Words::new(), supports: Vec::new(), support_cost: costs.iter().sum() };
        for (word, served) in words.into_iter().zip(served).filter(|(word, _)| !word.is_empty()) {
            for (number, length) in served {
                if std::mem::take(&mut costs[number]) > 0.0 {
                    plan.supports.push((rivals[number], plan.words.len(), length));
                }
            }
            plan.words.push(word);
        }
        plan
    }

    fn carry_out(&mut self, node: Node, plan: &Plan) {
        for word in &plan.words {
            self.draft.add(node, word);
        }
        for &(rival, index, length) in &plan.supports {
            self.draft.add(rival, &plan.words[index][..length]);
        }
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
        let Plan { words, supports, .. } = self.trimmed(state, words, &others);
        assert!(supports.is_empty(), "each witness is a path of both nodes");
        let known = &mut self.known[state as usize];
        known.retain(|other| *other != words);
        known.truncate(MAX_IDENTIFIERS - 1);
        known.insert(0, words);
    }
}
