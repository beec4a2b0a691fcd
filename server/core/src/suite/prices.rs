//! Estimates what a word would add to a draft's size, and what it would save later.
//!
//! A word costs the inputs that the facts lack, and the way from an end to where those begin. It
//! pays some of that back in two ways:
//!
//! - It leaves an end, which spares the next test of that state a reset.
//! - It may *overlap* with a test that is still to come. Say that `b c` identifies the node after
//!   `S --a--> T`. Once that is merged, `b c` lies below `T`. If `b` is not verified at `T`, its
//!   test has thus been begun at no cost.
//!
//! All is counted in inputs. These are guesses. The proof relies on only one thing here: a word is
//! quoted at 0 exactly if the facts have it already.

use super::draft::{Setting, SuiteDraft};
use super::facts::Node;
use super::table::{NONE, State, Word};
use crate::ids::InputId;

/// Where a word will have led once its node is merged. It shows whether the word overlaps.
#[derive(Clone, Copy)]
pub(super) struct Shadow {
    /// [`NONE`] once the word has left the facts.
    node: Node,
    /// The distance below the basis.
    depth: u32,
}

impl Shadow {
    /// For a word whose overlaps are not counted.
    pub(super) const NOWHERE: Shadow = Shadow { node: NONE, depth: 0 };
}

/// What it would take to add something to the draft.
#[derive(Default)]
pub(super) struct Quote {
    pub(super) cost: f32,
    /// The node whose end it would use, if there is one on its own way.
    pub(super) end: Option<Node>,
}

impl SuiteDraft<'_> {
    /// The shadow of the empty word, at a node that a merge will lay over this one.
    pub(super) fn shadow_at(&self, node: Node) -> Shadow {
        let (_, depth) = self.facts().climb(node, |_| false);
        Shadow { node, depth }
    }

    /// The shadow after one more input, and the bonus if that input overlaps.
    #[inline]
    pub(super) fn advance_shadow(&self, shadow: Shadow, input: InputId) -> (Shadow, f32) {
        let (facts, Setting { extra, weights, .. }) = (self.facts(), self.setting());
        let node = facts.child(shadow.node, input);
        let depth = if facts.is_basis(node) { 0 } else { shadow.depth + 1 };
        // Every path of up to `extra + 1` inputs from the basis is needed sooner or later.
        let overlaps = shadow.node != NONE && node == NONE && shadow.depth as usize <= *extra;
        (Shadow { node, depth }, if overlaps { weights.overlap } else { 0.0 })
    }

    /// What it would take to bring an end to the node. Those at `taken` are meant for other words.
    #[inline]
    pub(super) fn quote_end(&self, node: Node, taken: &[Node]) -> Quote {
        let facts = self.facts();
        let has_free_end = |node| facts.has_end(node) && taken.iter().all(|&it| it != node);
        let (top, steps) = facts.climb(node, has_free_end);
        let end = has_free_end(top).then_some(top);
        // A basis node often has many ends, and `taken` does not say how many of them are gone.
        let is_at_hand = end.is_some() || facts.end_count(top) as usize > taken.len();
        Quote { cost: steps as f32 + if is_at_hand { 0.0 } else { self.approach_cost(top) }, end }
    }

    /// What it would take to make the word a path from the node. That is nothing only if it is one.
    pub(super) fn quote_word(&self, node: Node, word: &[InputId], taken: &[Node]) -> Quote {
        let (last, lacking) = self.facts().follow(node, word);
        let quote = if lacking.is_empty() { Quote::default() } else { self.quote_end(last, taken) };
        Quote { cost: quote.cost + lacking.len() as f32, ..quote }
    }

    /// What an end at the state will save. That is nothing if enough ends wait there already.
    pub(super) fn end_worth(&self, state: State) -> f32 {
        let (facts, Setting { table, extra, weights, .. }) = (self.facts(), self.setting());
        // With extra states, each transition takes an end for every input.
        let ends_each = if *extra == 0 { 1 } else { table.input_count() as u32 };
        let is_wanted = facts.unverified_count(state) > facts.end_count(state) / ends_each;
        if is_wanted { weights.end * self.approach_cost(state) } else { 0.0 }
    }

    /// What it would cost to add the words at the node, less what they would save.
    pub(super) fn price(&self, node: Node, shadow: Shadow, words: &[Word]) -> f32 {
        let (facts, table) = (self.facts(), self.setting().table);
        let (mut price, mut taken) = (0.0, Vec::new());
        for word in words {
            let Quote { cost, end } = self.quote_word(node, word, &taken);
            if cost == 0.0 {
                continue;
            }
            // Most identifiers are one word, and then the list is not worth its allocation.
            taken.extend(end.filter(|_| words.len() > 1));
            let (mut state, mut shadow) = (facts.state(node), shadow);
            for &input in word {
                let (next, bonus) = self.advance_shadow(shadow, input);
                (state, shadow) = (table.cell(state, input).target, next);
                price -= bonus;
            }
            price += cost - self.end_worth(state);
        }
        price
    }
}
