//! Builds a suite with resets, by verifying one transition after another.
//!
//! This is the frame of the SPY- and S-methods. First the basis nodes are made apart, so that they
//! are `n` different states of the system. A transition is then verified by showing that the node
//! after it behaves like its twin, and merging the two. How much that takes depends on the number
//! of extra states, and each function below says why what it adds is enough. The number of paths to
//! test grows as inputs to the power of the extra states.

use fastrand::Rng;

use super::attempts::Attempt;
use super::draft::{Setting, SuiteDraft};
use super::facts::Node;
use super::harmonize;
use super::identify::Identifiers;
use super::order::Order;
use super::outcome::SuiteError;
use super::separation::separate;
use super::table::{Table, Word};
use crate::ids::InputId;

/// `None` if the suite grows to the size that the attempt has to beat.
pub(super) fn build(
    setting: Setting<'_>,
    attempt: &mut Attempt<'_>,
) -> Result<Option<Vec<Word>>, SuiteError> {
    let (table, mut random) = (setting.table, attempt.random().fork());
    let mut draft = SuiteDraft::with_spanning_tree(setting, &mut random);
    let mut identifiers = vec![Identifiers::default(); table.state_count()];
    if table.machine().is_complete() && setting.weights.harmonizes {
        let harmonized = harmonize::identifiers(&draft, attempt.random())?;
        for (state, words) in table.states().zip(harmonized) {
            for word in &words {
                draft.add(state, word);
            }
            identifiers[state as usize].keep(words);
        }
    } else {
        let mut states: Vec<_> = table.states().collect();
        attempt.random().shuffle(&mut states);
        for state in states {
            separate(&mut draft, state, table.states(), &mut random);
            identifiers[state as usize].learn_from(&draft, state, Vec::new());
            if !attempt.goes_on(&draft, 0.0)? {
                return Ok(None);
            }
        }
    }
    draft.set_basis_apart();
    attempt.begin_searches(&draft);
    Verifier { table, draft, identifiers, random, attempt, share_done: 0.0 }.verify_all()
}

struct Verifier<'v, 'a> {
    table: &'v Table,
    draft: SuiteDraft<'v>,
    /// For each state.
    identifiers: Vec<Identifiers>,
    random: Rng,
    attempt: &'v mut Attempt<'a>,
    share_done: f64,
}

/// A child of the node or of its twin that may be the one extra state.
#[derive(Clone, Copy)]
struct Unsettled {
    child: Node,
    /// The input to it, if it is the node's own child.
    own_input: Option<InputId>,
}

impl Verifier<'_, '_> {
    fn verify_all(mut self) -> Result<Option<Vec<Word>>, SuiteError> {
        let Setting { table, extra, weights, .. } = *self.draft.setting();
        let total = table.machine().transition_count() - self.draft.facts().verified_count();
        let mut order = Order::new(table, weights.puts_off_dead_ends, self.attempt.random());
        while let Some((state, input)) = order.next(&mut self.draft, &mut self.random) {
            self.share_done += 1.0 / total as f64;
            let (node, twin) = (self.draft.add(state, &[input]), table.cell(state, input).target);
            match extra {
                // The basis is all that the system has, so a node that is no other is its twin.
                0 => self.identify(node, twin),
                1 => self.rule_out_one_extra_state(node, twin),
                _ => self.rule_out_extra_states(&mut vec![[node, twin]])?,
            }
            self.draft.merge(node);
            if !self.attempt.goes_on(&self.draft, self.share_done)? {
                return Ok(None);
            }
        }
        let verified = self.draft.facts().verified_count();
        assert_eq!(verified, table.machine().transition_count(), "the order leaves none out");
        Ok(Some(self.draft.into_sequences()))
    }

    /// Identifies a node, which a merge will lay over its `counterpart`.
    fn identify(&mut self, node: Node, counterpart: Node) {
        let may_search = self.attempt.may_search(&self.draft, self.share_done);
        let shadow = self.draft.shadow_at(counterpart);
        let identifiers = &mut self.identifiers[self.draft.facts().state(node) as usize];
        identifiers.identify(&mut self.draft, node, shadow, may_search, &mut self.random);
    }

    /// Identifies a node and its counterpart, which the same word leads to from the twin.
    fn identify_both(&mut self, node: Node, counterpart: Node) {
        self.identify(counterpart, self.draft.facts().state(counterpart));
        self.identify(node, counterpart);
    }

    /// Applies every word of up to `k` inputs at both the node and its twin, identifies each node
    /// that it leads to, and makes those along one word apart where the machine's states differ.
    ///
    /// Suppose that the node and its twin still differ, and take a shortest word that shows it. It
    /// is longer than `k`, so its first `k + 1` prefixes lead to pairs of different states of the
    /// system. Each pair is told apart by a shorter word than the one before, so the pairs form no
    /// cycle, and each adds a state to those that the system has for one state of the machine. No
    /// state is counted for two of the machine's, since such nodes are apart. That makes
    /// `n + k + 1` states, which is too many.
    ///
    /// `path` holds the pair for each prefix of the word so far, from the empty one.
    fn rule_out_extra_states(&mut self, path: &mut Vec<[Node; 2]>) -> Result<(), SuiteError> {
        let length = path.len() - 1;
        let pair @ [node, counterpart] = path[length];
        // The longer words come first, since their paths may identify this pair at no cost.
        if length < self.draft.setting().extra {
            for (input, _) in self.table.edges(self.draft.facts().state(node)) {
                path.push(pair.map(|parent| self.draft.add(parent, &[input])));
                self.rule_out_extra_states(path)?;
                path.pop();
            }
        }
        self.identify_both(node, counterpart);
        for latest in pair {
            let earlier = path[..length].iter().flatten().copied();
            separate(&mut self.draft, latest, earlier, &mut self.random);
        }
        // One transition can take long, so the limits are checked here too. Whether the draft is
        // beaten can wait until the transition is done.
        self.attempt.goes_on(&self.draft, self.share_done).map(drop)
    }

    /// The same for one extra state, with fewer words.
    ///
    /// If the identified node is not its twin, it is the one extra state. So each identified child,
    /// of the node or of the twin, is either its own twin or the node. A child for another state of
    /// the machine is *settled* once it cannot be the node. When all are, each input takes the node
    /// and its twin to one state, or to the same two again. Then no word tells them apart.
    fn rule_out_one_extra_state(&mut self, node: Node, twin: Node) {
        let mut edges: Vec<_> = self.table.edges(twin).collect();
        self.random.shuffle(&mut edges);
        let mut unsettled = Vec::new();
        for (input, target) in edges {
            let counterpart = self.draft.add(twin, &[input]);
            let child = self.draft.add(node, &[input]);
            self.identify_both(child, counterpart);
            if target != twin {
                unsettled.push(Unsettled { child, own_input: Some(input) });
                if !self.draft.facts().is_basis(counterpart) {
                    unsettled.push(Unsettled { child: counterpart, own_input: None });
                }
            }
        }
        self.identify(node, twin);

        // Settling one of the node's own children tells more of the node, which may settle others
        // at no cost. So words are added only after a round that settles none, and for those first.
        let mut is_settled = vec![false; self.table.input_count()];
        while !unsettled.is_empty() {
            let count = unsettled.len();
            unsettled.retain(|it| {
                let differs = self.differs_from_extra_state(it.child, node, &is_settled);
                if differs && let Some(input) = it.own_input {
                    is_settled[input.index()] = true;
                }
                !differs
            });
            if unsettled.len() == count {
                let own = unsettled.iter().position(|it| it.own_input.is_some());
                let Unsettled { child, own_input } = unsettled.swap_remove(own.unwrap_or(0));
                separate(&mut self.draft, child, std::iter::once(node), &mut self.random);
                if let Some(input) = own_input {
                    is_settled[input.index()] = true;
                }
            }
        }
    }

    /// Whether `other` is apart from `node`, supposing that `node` is the one extra state.
    ///
    /// `is_settled` says for each input whether the node's child on it is settled.
    fn differs_from_extra_state(&self, other: Node, node: Node, is_settled: &[bool]) -> bool {
        let facts = self.draft.facts();
        let twin = facts.state(node);
        let mut after_loops = vec![other];
        while let Some(other) = after_loops.pop() {
            if facts.are_apart(other, node) {
                return true;
            }
            for &(input, child) in facts.pending_children(other) {
                let target = self.table.cell(twin, input).target;
                let is_not_target =
                    || facts.state(child) != target && facts.are_apart(child, target);
                if target == twin && is_not_target() {
                    // A loop leads from the node to its twin or to itself. This child is not the
                    // twin, so it remains to show that it is not the node either.
                    after_loops.push(child);
                } else if is_settled[input.index()] && is_not_target() {
                    // A settled input leads from the node to `target`, and from `other` it does not.
                    return true;
                }
            }
        }
        false
    }
}
