//! The regions that `--` parts a block into.
//!
//! Whether a block is parallel is known only once all states are placed. Until then every block has
//! regions, the root too, and every statement stands in one.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::span::Span;
use crate::statechart::{Chart, Draft, NodeId, NodeKind};

#[derive(Default)]
pub(super) struct Regions {
    of_block: FxHashMap<NodeId, Vec<NodeId>>,
}

impl Regions {
    /// A block's region with this number, from 0. A new one is placed at its first statement.
    pub(super) fn find_or_add(
        &mut self,
        block: NodeId,
        number: usize,
        statement: Span,
        draft: &mut Draft,
    ) -> NodeId {
        let regions = self.of_block.entry(block).or_default();
        if number == regions.len() {
            regions.push(draft.add("", NodeKind::Region, block, statement));
        }
        regions[number]
    }

    /// Makes a block parallel if several of its regions hold a state, and dissolves all other
    /// regions.
    ///
    /// What was in a dissolved region, be it a node or one of `scopes`, is then in its block.
    pub(super) fn simplify<'s>(
        self,
        draft: &mut Draft,
        scopes: impl Iterator<Item = &'s mut NodeId>,
    ) {
        let filled: FxHashSet<NodeId> = draft.nodes.iter().filter_map(|node| node.parent).collect();
        let mut block_of_dissolved: FxHashMap<NodeId, NodeId> = FxHashMap::default();
        for (block, regions) in self.of_block {
            let is_parallel = regions.iter().filter(|region| filled.contains(region)).count() > 1;
            let parallel = is_parallel.then(|| make_parallel(block, draft));
            for region in regions {
                // A node with no parent is left out of the chart.
                draft.nodes[region].parent = parallel.filter(|_| filled.contains(&region));
                if draft.nodes[region].parent.is_none() {
                    block_of_dissolved.insert(region, block);
                }
            }
        }
        let lift = |scope: &mut NodeId| *scope = *block_of_dissolved.get(scope).unwrap_or(scope);
        scopes.for_each(lift);
        draft.nodes.iter_mut().flat_map(|node| &mut node.parent).for_each(lift);
    }
}

/// The root is never parallel, so there a nameless state is put in between.
fn make_parallel(block: NodeId, draft: &mut Draft) -> NodeId {
    if block == Chart::ROOT {
        return draft.add("", NodeKind::Parallel, block, draft.nodes[block].span);
    }
    draft.nodes[block].kind = NodeKind::Parallel;
    block
}
