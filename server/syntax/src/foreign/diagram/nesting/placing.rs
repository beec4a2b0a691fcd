//! Decides how many states a name stands for, and which region each lies in.
//!
//! A block is the strongest evidence, then a declaration or a start. A name that is only used lies
//! where its notation draws it. `tests/nesting.rs` runs each example here.

use rustc_hash::FxHashSet;

use super::mentions::{Evidence, Mention, Mentions};
use crate::format::Format;
use crate::problem::Result;
use crate::span::Span;
use crate::statechart::{Chart, Draft, NodeId, NodeKind, too_deep};

/// Until the end, each block holds at least one region, which doubles the depth.
const MAX_DRAFT_DEPTH: usize = 2 * Chart::MAX_DEPTH + 1;

pub(super) struct Placing<'d> {
    draft: &'d mut Draft,
    is_mermaid: bool,
}

impl<'d> Placing<'d> {
    pub(super) fn new(draft: &'d mut Draft, format: Format) -> Self {
        Placing { draft, is_mermaid: format == Format::Mermaid }
    }

    /// A block at the top may only fill in a state of another block, and then moves there.
    ///
    /// In `P { [*] --> Q }; Q { [*] --> R }`, the state `Q` lies in `P`.
    pub(super) fn move_blocks(&mut self, mentions: &Mentions) -> Result<()> {
        for of_one_name in mentions.by_name() {
            if let [block] = blocks_among(of_one_name)[..]
                && self.is_top(self.draft.parent(block))
                && let Some(scope) = self.claiming_scope(block, of_one_name)?
            {
                self.draft.nodes[block].parent = Some(scope);
            }
        }
        // Blocks that are written side by side may now be nested to any depth.
        let is_too_deep = |&node: &NodeId| self.draft.is_deeper_than(node, MAX_DRAFT_DEPTH);
        match (0..self.draft.nodes.len()).find(is_too_deep) {
            Some(node) => Err(too_deep(self.draft.nodes[node].span).into()),
            None => Ok(()),
        }
    }

    /// The states that have the name of these mentions. Those that are no blocks are added now.
    pub(super) fn states_named(&mut self, mentions: &[Mention]) -> Vec<NodeId> {
        let mut states = blocks_among(mentions);
        for scope in self.scopes_of_leaves(mentions, &states) {
            states.push(self.draft.add(mentions[0].name, NodeKind::State, scope, Span::default()));
        }
        states
    }

    /// The first inner region that declares the block's state or starts in it. In Mermaid, failing
    /// that, the last that names it at all.
    fn claiming_scope(&self, block: NodeId, mentions: &[Mention]) -> Result<Option<NodeId>> {
        let claims = mentions.iter().filter(|mention| mention.evidence != Evidence::Use);
        let uses = mentions.iter().rev().filter(|_| self.is_mermaid);
        for mention in claims.chain(uses).filter(|mention| !self.is_top(mention.scope)) {
            // The depth is checked on the way, since the next test takes a step for each level.
            if self.draft.is_deeper_than(mention.scope, MAX_DRAFT_DEPTH - 1) {
                return Err(too_deep(mention.span).into());
            }
            // No state can lie in itself, as `A { [*] --> A }` would have it.
            if !self.draft.is_within(mention.scope, block) {
                return Ok(Some(mention.scope));
            }
        }
        Ok(None)
    }

    /// The regions that have a state of this name, besides its `blocks`.
    fn scopes_of_leaves(&self, mentions: &[Mention], blocks: &[NodeId]) -> Vec<NodeId> {
        let draft = &*self.draft;
        let inner = self.mermaid_scope(mentions);
        // `A --> B; P { C --> B }`: PlantUML draws `B` where it first meets it, and Mermaid in `P`.
        let drawn = inner.unwrap_or(mentions[0].scope);
        let started = scopes_with(Evidence::Start, mentions);
        let mut declared = scopes_with(Evidence::Declaration, mentions);
        // `state B; P { C --> B }`: in Mermaid, a line at the top does not keep `B` out of `P`.
        declared.retain(|&scope| inner.is_none() || !self.is_top(scope));
        // `state B; B { }`: a declaration beside a block is about that block.
        let with_block: FxHashSet<NodeId> = blocks.iter().map(|&it| draft.parent(it)).collect();
        declared.retain(|scope| !with_block.contains(scope));

        match (blocks, &declared[..], &started[..]) {
            // `P { B { } }; Q { state B }`: all mentions mean the only block.
            ([_], _, _) => Vec::new(),
            ([], [], []) => vec![drawn],
            // `[*] --> B; P { C --> B }`: a start may lead further in, to where Mermaid draws `B`.
            ([], [], &[start]) if draft.is_within(drawn, start) => vec![drawn],
            // `A --> B; P { [*] --> B }`: but it cannot lead out of its block.
            ([], [], &[start]) => vec![start],
            // `state B; P { [*] --> B }`: the declaration only introduces the state that `P` starts
            // in.
            ([], &[outer], &[start]) if draft.is_within(start, outer) => vec![start],
            // `P { state B }; Q { [*] --> B }`: each declaration is a state, and so is each start
            // that has none of those inside its region.
            _ => {
                let placed = blocks.iter().chain(&declared);
                let has_one: FxHashSet<NodeId> =
                    placed.flat_map(|&it| draft.ancestry(it)).collect();
                declared.extend(started.iter().filter(|scope| !has_one.contains(scope)));
                declared
            }
        }
    }

    /// Mermaid draws a state in the last block that names it.
    fn mermaid_scope(&self, mentions: &[Mention]) -> Option<NodeId> {
        let mut scopes = mentions.iter().map(|mention| mention.scope);
        scopes.rfind(|&scope| self.is_mermaid && !self.is_top(scope))
    }

    fn is_top(&self, scope: NodeId) -> bool {
        self.draft.parent(scope) == Chart::ROOT
    }
}

fn blocks_among(mentions: &[Mention]) -> Vec<NodeId> {
    distinct(mentions.iter().filter_map(|mention| match mention.evidence {
        Evidence::Block(node) => Some(node),
        _ => None,
    }))
}

fn scopes_with(evidence: Evidence, mentions: &[Mention]) -> Vec<NodeId> {
    distinct(mentions.iter().filter(|it| it.evidence == evidence).map(|it| it.scope))
}

fn distinct(nodes: impl Iterator<Item = NodeId>) -> Vec<NodeId> {
    let mut nodes: Vec<NodeId> = nodes.collect();
    nodes.sort_unstable();
    nodes.dedup();
    nodes
}
