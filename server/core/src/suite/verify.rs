//! Builds a suite with resets, by verifying one transition after another.
//!
//! This is the frame of the SPY- and S-methods. First the basis nodes are made apart, so that they
//! are `n` different states of the system. A transition is then verified by showing that its target
//! node behaves like the basis node of its state, and merged. Each function below says why what it
//! adds is enough. The number of paths to test grows as inputs to the power of the extra states.

use super::attempts::{Attempt, Sequences, Setting};
use super::draft::Draft;
use super::facts::{Facts, Node};
use super::harmonize::Harmonizer;
use super::identify::Identifier;
use super::order::Order;
use super::outcome::SuiteError;
use super::search::Shadow;
use super::table::{NONE, Table};

/// `None` if the suite grows to the size that the attempt has to beat.
pub(super) fn build(
    setting: &Setting<'_>,
    attempt: &mut Attempt<'_>,
) -> Result<Option<Sequences>, SuiteError> {
    let table = setting.table;
    let mut random = attempt.random.fork();
    let mut draft = Draft::with_spanning_tree(table, &mut random);
    draft.own_worth = (attempt.weights.thrift * share_into_dead_ends(table)).min(1.0);
    let mut identifier =
        Identifier::new(draft, setting.distances, attempt.weights, random, setting.extra);
    if table.is_complete() && attempt.weights.harmonizes {
        let resets: u32 = table.states().map(|state| identifier.draft.reset_cost(state)).sum();
        let word_cost =
            attempt.weights.merging * (2.0 + resets as f32 / table.state_count() as f32);
        let mut harmonizer = Harmonizer { table, distances: setting.distances, word_cost, work: 0 };
        identifier.identify_basis_by(harmonizer.identifiers(&mut attempt.random, attempt.cancel)?);
        identifier.draft.facts.spend(harmonizer.work);
    } else {
        let mut states: Vec<_> = table.states().collect();
        attempt.random.shuffle(&mut states);
        for state in states {
            identifier.identify_basis_node(state);
            if !attempt.goes_on(&identifier.draft, 0.0)? {
                return Ok(None);
            }
        }
    }
    identifier.draft.facts.basis_is_apart = true;

    let facts = &identifier.draft.facts;
    let total: u32 = table.states().map(|state| facts.unverified_count(state)).sum();
    attempt.begin_searches(facts.work());
    let mut order =
        Order::new(&identifier.draft, attempt.weights.puts_off_dead_ends, &mut attempt.random);
    let mut verifier = Verifier { identifier, attempt, share_done: 0.0 };
    while let Some((state, input)) =
        order.next(&mut verifier.identifier.draft, &mut verifier.identifier.random)
    {
        verifier.share_done += 1.0 / f64::from(total);
        let node = verifier.identifier.draft.add(state, &[input]);
        verifier.verify(node)?;
        verifier.identifier.draft.facts.merge(node);
        if !verifier.attempt.goes_on(&verifier.identifier.draft, verifier.share_done)? {
            return Ok(None);
        }
    }
    Ok(Some(verifier.identifier.draft.sequences))
}

/// Where few transitions lead to a dead end, an end that is used comes back, and need not be saved.
fn share_into_dead_ends(table: &Table) -> f32 {
    let is_dead_end = table.dead_ends();
    let moves = table.states().flat_map(|state| table.moves(state));
    let lost = moves.clone().filter(|&(_, target)| is_dead_end[target as usize]);
    lost.count() as f32 / moves.count().max(1) as f32
}

struct Verifier<'v, 'a, 't> {
    identifier: Identifier<'a>,
    attempt: &'v mut Attempt<'t>,
    share_done: f64,
}

impl<'a> Verifier<'_, 'a, '_> {
    fn facts(&self) -> &Facts<'a> {
        &self.identifier.draft.facts
    }

    /// Adds what proves that a child of the basis behaves like its *twin*, the basis node of its
    /// state. With no extra states the basis is all that the system has, so identifying it is enough.
    fn verify(&mut self, node: Node) -> Result<(), SuiteError> {
        let twin = self.facts().state(node);
        match self.identifier.extra {
            0 => self.identify(node, Shadow { node: twin, depth: 0 }),
            1 => self.rule_out_one_extra_state(node, twin),
            _ => self.rule_out_extra_states(&mut vec![(node, twin)])?,
        }
        Ok(())
    }

    fn identify(&mut self, node: Node, shadow: Shadow) {
        let may_search = self.attempt.may_search(self.facts().work(), self.share_done);
        self.identifier.identify(node, shadow, may_search);
    }

    /// Identifies a node and its counterpart, which the same word leads to from the twin.
    fn identify_both(&mut self, node: Node, counterpart: Node) {
        let facts = self.facts();
        let (mut depth, mut above) = (0, counterpart);
        while !facts.is_basis(above) {
            (depth, above) = (depth + 1, facts.parent(above).0);
        }
        let state = facts.state(node);
        self.identify(counterpart, Shadow { node: state, depth: 0 });
        self.identify(node, Shadow { node: counterpart, depth });
    }

    /// Suppose that the node and its twin differ, and take a shortest word that shows it. All words
    /// of up to `k` inputs are applied at both, so its first `k + 1` prefixes lead to pairs of states
    /// that differ, each pair by a shorter word than the one before. Such pairs cannot form a cycle,
    /// so each adds a state to those that the system has for its state of the machine. Those for
    /// different states of the machine are kept apart here. That makes `n + k + 1` states, too many.
    ///
    /// `path` holds the pairs for the prefixes of the word so far.
    fn rule_out_extra_states(&mut self, path: &mut Vec<(Node, Node)>) -> Result<(), SuiteError> {
        let (node, counterpart) = path[path.len() - 1];
        if path.len() <= self.identifier.extra {
            let table = self.facts().table;
            for (input, _) in table.moves(self.facts().state(node)) {
                let draft = &mut self.identifier.draft;
                path.push((draft.add(node, &[input]), draft.add(counterpart, &[input])));
                self.rule_out_extra_states(path)?;
                path.pop();
            }
        }
        self.identify_both(node, counterpart);
        let earlier = path[..path.len() - 1].iter().flat_map(|pair| [pair.0, pair.1]);
        self.identifier.separate(node, earlier.clone());
        self.identifier.separate(counterpart, earlier);
        self.attempt.goes_on(&self.identifier.draft, self.share_done).map(|_| ())
    }

    /// The same for one extra state, with fewer words. If the identified node is not its twin, it is
    /// the one extra state. So each identified child, of the node or of the twin, is either the basis
    /// node of its state or the node itself. A child of another state is *settled* once it cannot be
    /// the node. When all are, a word can tell the node from its twin only by starting with a loop
    /// that leads to the same two states again, and so no shortest word does.
    fn rule_out_one_extra_state(&mut self, node: Node, twin: Node) {
        let mut moves: Vec<_> = self.facts().table.moves(twin).collect();
        self.identifier.random.shuffle(&mut moves);
        let mut unsettled = Vec::new();
        for (input, target) in moves {
            let counterpart = self.identifier.draft.add(twin, &[input]);
            let child = self.identifier.draft.add(node, &[input]);
            self.identify_both(child, counterpart);
            if target != twin {
                unsettled.push((input, child));
                if !self.facts().is_basis(counterpart) {
                    unsettled.push((NONE, counterpart));
                }
            }
        }
        self.identify(node, Shadow { node: twin, depth: 0 });

        let mut is_settled = vec![false; self.facts().table.inputs];
        while !unsettled.is_empty() {
            let count = unsettled.len();
            unsettled.retain(|&(input, child)| {
                let differs = self.differs_from_extra_state(child, node, &is_settled);
                if differs && input != NONE {
                    is_settled[input as usize] = true;
                }
                !differs
            });
            if unsettled.len() == count {
                // The node's own children come first, since settling them can settle others.
                let own = unsettled.iter().position(|entry| entry.0 != NONE);
                let (input, child) = unsettled.swap_remove(own.unwrap_or(0));
                self.identifier.separate(child, [node]);
                if input != NONE {
                    is_settled[input as usize] = true;
                }
            }
        }
    }

    /// Whether `other` is apart from `node`, supposing that `node` is the one extra state. Its settled
    /// children are then basis nodes, and after a loop it is either its twin or itself again.
    fn differs_from_extra_state(&self, other: Node, node: Node, is_settled: &[bool]) -> bool {
        let facts = self.facts();
        let twin = facts.state(node);
        let mut after_loops = vec![other];
        while let Some(other) = after_loops.pop() {
            if facts.are_apart(other, node) {
                return true;
            }
            for &(input, child) in facts.pending_children(other) {
                let target = facts.table.cell(twin, input).target;
                let is_known = target == twin || is_settled[input as usize];
                if is_known && facts.state(child) != target && facts.are_apart(child, target) {
                    if target != twin {
                        return true;
                    }
                    after_loops.push(child);
                }
            }
        }
        false
    }
}
