//! Decides how many states a name stands for, and which region each lies in.
//!
//! A block is the strongest evidence, then a declaration or a start. A name that is only used lies
//! where its notation draws it. `tests/nesting.rs` runs each example here.

use rustc_hash::{FxHashMap, FxHashSet};

use super::mentions::{Evidence, Mention, Mentions};
use crate::format::Format;
use crate::problem::{Problem, Result};
use crate::span::Span;
use crate::statechart::{Chart, Draft, NodeId, NodeKind, too_deep};
use crate::text::show_text;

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

    /// What is a guess about the `states` that these mentions have been given.
    pub(super) fn warnings(&self, mentions: &[Mention], states: &[NodeId]) -> Vec<Problem> {
        let (draft, name) = (&*self.draft, || show_text(mentions[0].name));
        let tool = if self.is_mermaid { "Mermaid" } else { "PlantUML" };
        let &[state] = states else {
            let mut places: Vec<Span> = states.iter().map(|&it| draft.nodes[it].span).collect();
            places.sort_unstable();
            let message =
                format!("this {} is read as a state of its own, but {tool} draws one", name());
            let warning = |&place: &Span| {
                Problem::doubt(place, message.clone())
                    .with_help("give each a name of its own")
                    .with_related(places[0], "this one has the same name")
            };
            return places[1..].iter().map(warning).collect();
        };
        let Some(way_out) = self.likely_way_out(state, mentions) else { return Vec::new() };
        let block_of = |scope: NodeId| show_text(&draft.nodes[draft.parent(scope)].name);
        let message = match draft.parent(state) {
            scope if !self.is_top(scope) => {
                format!("{} is read as lying in {}, where {tool} draws it", name(), block_of(scope))
            }
            _ if self.is_mermaid => {
                let block = block_of(way_out.scope);
                format!("{} is read as lying at the top, but {tool} draws it in {block}", name())
            }
            _ => return Vec::new(),
        };
        let help =
            "write this arrow outside the block if it leaves that, or else declare its target here";
        vec![Problem::doubt(way_out.span, message).with_help(help)]
    }

    /// In `A --> B; P { C --> B }`, the second `B`: arrows at the top lead to the state, and blocks
    /// do no more than that either. So the inner arrow is more likely meant to leave its block.
    fn likely_way_out<'m, 'a>(
        &self,
        state: NodeId,
        mentions: &'m [Mention<'a>],
    ) -> Option<&'m Mention<'a>> {
        let is_inner =
            |it: &&Mention| !self.is_top(it.scope) && !self.draft.is_within(it.scope, state);
        let mut inner = mentions.iter().filter(is_inner);
        let is_entered = mentions.iter().any(|it| self.is_top(it.scope) && it.is_target());
        let is_only_entered =
            inner.clone().all(|it| it.is_target() && it.evidence == Evidence::Use);
        inner.next_back().filter(|_| is_entered && is_only_entered)
    }

    /// The first inner region that declares the block's state or starts in it. In Mermaid, failing
    /// that, the last that names it at all, unless that is a likely way out.
    fn claiming_scope(&self, block: NodeId, mentions: &[Mention]) -> Result<Option<NodeId>> {
        let claims = mentions.iter().filter(|mention| mention.evidence != Evidence::Use);
        let follows_uses = self.is_mermaid && self.likely_way_out(block, mentions).is_none();
        let uses = mentions.iter().rev().filter(|_| follows_uses);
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
        let started = self.without_passing_starts(scopes_with(Evidence::Start, mentions));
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

    /// In `[*] --> B; P { [*] --> B }` the outer start only leads further in, so there is one `B`.
    /// With `Q { [*] --> B }` as well it could mean either, and so has a state of its own.
    fn without_passing_starts(&self, mut started: Vec<NodeId>) -> Vec<NodeId> {
        if started.len() < 2 {
            return started;
        }
        let around = |&scope: &NodeId| self.draft.ancestry(scope).skip(1);
        let outer: FxHashSet<NodeId> = started.iter().flat_map(around).collect();
        let mut innermost_starts: FxHashMap<NodeId, usize> = FxHashMap::default();
        for holder in started.iter().filter(|scope| !outer.contains(scope)).flat_map(around) {
            *innermost_starts.entry(holder).or_default() += 1;
        }
        started.retain(|scope| innermost_starts.get(scope) != Some(&1));
        started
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
