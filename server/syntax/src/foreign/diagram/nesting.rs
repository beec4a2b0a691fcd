//! Finds which state each name of a diagram means, and what holds that state.
//!
//! A state lies where `state` declares it. One that is never declared lies where PlantUML first
//! meets it, and in Mermaid in the last block that names it, unless a block starts in it. A name
//! that several blocks declare or start in is a state in each, and means the nearest of them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::lines::unclosed;
use super::outline::Entry;
use super::statement::{End, State, Statement};
use crate::format::Format;
use crate::problem::{Problem, Result};
use crate::span::{Excerpt, Span};
use crate::statechart::{Chart, Draft, NodeId, NodeKind, too_deep};
use crate::text::show::show_text;

/// Until the end, each block holds at least one region, which doubles the depth.
const MAX_DRAFT_DEPTH: usize = 2 * Chart::MAX_DEPTH + 1;

/// Where a statement stands, and the states that it names.
#[derive(Clone, Copy)]
pub(super) struct Place {
    /// The state or region whose block holds it.
    pub(super) scope: NodeId,
    pub(super) named: [Option<NodeId>; 2],
}

/// What a mention says about where its state lies.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Claim {
    /// It opens the block of this node.
    Block(NodeId),
    Declaration,
    /// An initial arrow or a default of history leads to it.
    Start,
    Use,
}

#[derive(Clone, Copy)]
struct Mention<'a> {
    name: &'a str,
    span: Span,
    /// The region that it is written in.
    scope: NodeId,
    claim: Claim,
    /// The index of its statement, and of its end of an arrow.
    at: (usize, usize),
}

struct Nesting<'a, 'b> {
    draft: &'b mut Draft,
    format: Format,
    places: Vec<Place>,
    mentions: Vec<Mention<'a>>,
    /// The regions of each block, the root's included.
    regions: FxHashMap<NodeId, Vec<NodeId>>,
    /// The node of each block, by the region that it is written in and its name.
    blocks: FxHashMap<(NodeId, &'a str), NodeId>,
}

/// Adds the named states and the regions to `draft`. Gives the place of each entry.
pub(super) fn nest(entries: &[Entry], format: Format, draft: &mut Draft) -> Result<Vec<Place>> {
    let (places, mentions, regions, blocks) = Default::default();
    let mut nesting = Nesting { draft, format, places, mentions, regions, blocks };
    nesting.read_blocks(entries)?;
    nesting.follow_paths();
    let mut mentions = std::mem::take(&mut nesting.mentions);
    mentions.sort_by_key(|mention| mention.name);
    let names = mentions.chunk_by(|a, b| a.name == b.name);
    // Blocks come first, since moving one changes what holds everything in it.
    for same in names.clone() {
        if let [block] = blocks_of(same)[..] {
            nesting.place_block(block, same)?;
        }
    }
    let draft = &*nesting.draft;
    if let Some(deep) =
        (0..draft.nodes.len()).find(|&it| draft.ancestry(it).nth(MAX_DRAFT_DEPTH + 1).is_some())
    {
        return Err(too_deep(draft.nodes[deep].span).into());
    }
    for same in names {
        let homes = nesting.homes(same);
        nesting.resolve(same, &homes)?;
    }
    Ok(nesting.without_needless_regions())
}

impl<'a> Nesting<'a, '_> {
    fn read_blocks(&mut self, entries: &[Entry<'a>]) -> Result<()> {
        // The open blocks, each with the number of its current region.
        let mut open = vec![(Chart::ROOT, 0)];
        for (index, entry) in entries.iter().enumerate() {
            let depth = open.len() - 1;
            let scope = self.region(open[depth], entry.span);
            self.places.push(Place { scope, named: [None; 2] });
            let claims = match entry.statement {
                Statement::Close if depth == 0 => {
                    return Err(Problem::syntax(entry.span, "this closes no state").into());
                }
                Statement::Close => {
                    open.pop();
                    continue;
                }
                Statement::Divider => {
                    open[depth].1 += 1;
                    continue;
                }
                Statement::State(State { opens_block: true, name, .. }) => {
                    if depth == Chart::MAX_DEPTH {
                        return Err(too_deep(name.span()).into());
                    }
                    open.push((self.block(scope, name), 0));
                    [Claim::Block(open[depth + 1].0); 2]
                }
                Statement::State(state) if state.has_keyword || state.description.is_none() => {
                    [Claim::Declaration; 2]
                }
                Statement::Arrow {
                    ends: [End::Terminal(_) | End::History { owner: None, .. }, _],
                    ..
                } => [Claim::Start; 2],
                _ => [Claim::Use; 2],
            };
            for (end, name) in entry.statement.names().into_iter().enumerate() {
                let Some(name) = name else { continue };
                let (name, span, claim) = (name.as_str(), name.span(), claims[end]);
                self.mentions.push(Mention { name, span, scope, claim, at: (index, end) });
            }
        }
        match open[1..].last() {
            Some(&(block, _)) => Err(unclosed(self.draft.nodes[block].span, "}").into()),
            None => Ok(()),
        }
    }

    fn block(&mut self, scope: NodeId, name: Excerpt<'a>) -> NodeId {
        let add = || self.draft.add(&name, NodeKind::State, scope, name.span());
        *self.blocks.entry((scope, name.as_str())).or_insert_with(add)
    }

    fn region(&mut self, (block, number): (NodeId, usize), span: Span) -> NodeId {
        let regions = self.regions.entry(block).or_default();
        if number == regions.len() {
            regions.push(self.draft.add("", NodeKind::Region, block, span));
        }
        regions[number]
    }

    /// Makes `On.Idle` a mention of `Idle` in `On`, if that block names one.
    fn follow_paths(&mut self) {
        let mut named_inside: FxHashMap<(&str, &str), NodeId> = FxHashMap::default();
        let block_name =
            |region: NodeId| self.draft.nodes[region].parent.map(|it| &self.draft.nodes[it].name);
        for mention in &self.mentions {
            let Some(block) = block_name(mention.scope).filter(|name| !name.is_empty()) else {
                continue;
            };
            named_inside.entry((block, mention.name)).or_insert(mention.scope);
        }
        // A name that is declared with its dots is no path.
        let is_use = |mention: &Mention| matches!(mention.claim, Claim::Use | Claim::Start);
        let declared = self.mentions.iter().filter(|it| !is_use(it) && it.name.contains('.'));
        let declared: FxHashSet<&str> = declared.map(|it| it.name).collect();
        for mention in
            self.mentions.iter_mut().filter(|it| is_use(it) && !declared.contains(it.name))
        {
            let Some((path, name)) = mention.name.rsplit_once('.') else { continue };
            let block = path.rsplit('.').next().unwrap_or(path);
            if let Some(&scope) = named_inside.get(&(block, name)) {
                let start = mention.span.end().saturating_sub(name.len()).max(mention.span.start());
                let span = Span::new(start, mention.span.end());
                *mention = Mention { name, span, scope, claim: Claim::Declaration, at: mention.at };
            }
        }
    }

    /// A block at the top may only fill in a state that another block holds.
    fn place_block(&mut self, block: NodeId, mentions: &[Mention]) -> Result<()> {
        if !self.draft.nodes[block].parent.is_some_and(|scope| self.is_top(scope)) {
            return Ok(());
        }
        let is_claim = |it: &&Mention| matches!(it.claim, Claim::Declaration | Claim::Start);
        let claims = mentions.iter().filter(is_claim);
        let uses = mentions.iter().rev().filter(|_| self.format == Format::Mermaid);
        for mention in claims.chain(uses).filter(|it| !self.is_top(it.scope)) {
            if self.draft.ancestry(mention.scope).nth(MAX_DRAFT_DEPTH).is_some() {
                return Err(too_deep(mention.span).into());
            } else if !self.holds(block, mention.scope) {
                self.draft.nodes[block].parent = Some(mention.scope);
                break;
            }
        }
        Ok(())
    }

    /// The states that have this name. They are added where they are not yet there.
    fn homes(&mut self, mentions: &[Mention]) -> Vec<NodeId> {
        let mut homes = blocks_of(mentions);
        if homes.len() == 1 {
            return homes;
        }
        let scopes_of = |claim: Claim| {
            let mut scopes: Vec<NodeId> =
                mentions.iter().filter(|it| it.claim == claim).map(|it| it.scope).collect();
            scopes.sort_unstable();
            scopes.dedup();
            scopes
        };
        let (mut declared, started) = (scopes_of(Claim::Declaration), scopes_of(Claim::Start));
        let inner = mentions.iter().rev().find(|it| !self.is_top(it.scope));
        let drawn_in = inner.filter(|_| self.format == Format::Mermaid).map(|it| it.scope);
        // In Mermaid, a line at the top does not keep a state out of a block that names it.
        declared.retain(|&scope| drawn_in.is_none() || !self.is_top(scope));
        declared.retain(|&scope| !self.blocks.contains_key(&(scope, mentions[0].name)));
        if homes.is_empty() && declared.is_empty() && started.len() <= 1 {
            declared.push(drawn_in.unwrap_or(mentions[0].scope));
            declared.retain(|&scope| started.iter().all(|&start| self.holds(start, scope)));
        }
        if let ([], &[outer], &[start]) = (&homes[..], &declared[..], &started[..])
            && self.holds(outer, start)
        {
            declared.clear();
        }
        let placed = homes.iter().chain(&declared).filter(|_| !started.is_empty());
        let served: FxHashSet<NodeId> = placed.flat_map(|&it| self.draft.ancestry(it)).collect();
        for scope in
            declared.into_iter().chain(started.into_iter().filter(|it| !served.contains(it)))
        {
            homes.push(self.draft.add(mentions[0].name, NodeKind::State, scope, Span::default()));
        }
        homes
    }

    fn resolve(&mut self, mentions: &[Mention], homes: &[NodeId]) -> Result<()> {
        // The state that the name means in each region. `None` if it has several further in.
        let mut meanings: FxHashMap<NodeId, Option<NodeId>> = FxHashMap::default();
        if homes.len() > 1 {
            for &home in homes {
                for around in self.draft.ancestry(home).skip(1) {
                    meanings.entry(around).and_modify(|it| *it = None).or_insert(Some(home));
                }
            }
            meanings.extend(
                homes.iter().filter_map(|&it| Some((self.draft.nodes[it].parent?, Some(it)))),
            );
        }
        let is_declaration =
            |it: &&Mention| matches!(it.claim, Claim::Declaration | Claim::Block(_));
        let others = mentions.iter().filter(|it| !is_declaration(it));
        for mention in mentions.iter().filter(is_declaration).chain(others) {
            let nearest =
                || self.draft.ancestry(mention.scope).find_map(|it| meanings.get(&it).copied());
            let meant = if let [only] = *homes { Some(only) } else { nearest().flatten() };
            let node = meant.ok_or_else(|| self.ambiguity(mention, homes))?;
            self.places[mention.at.0].named[mention.at.1] = Some(node);
            self.draft.mentions.push((mention.span, node));
            if self.draft.nodes[node].span.is_empty() {
                self.draft.nodes[node].span = mention.span;
            }
        }
        Ok(())
    }

    fn ambiguity(&self, mention: &Mention, homes: &[NodeId]) -> Problem {
        let mut around = self.draft.ancestry(homes[0]).skip(1).map(|it| &self.draft.nodes[it].name);
        let path =
            format!("{}.{}", around.find(|it| !it.is_empty()).map_or("", |it| it), mention.name);
        Problem::syntax(
            mention.span,
            format!("{} states are named {}", homes.len(), show_text(mention.name)),
        )
        .with_help(format!("say which is meant, as in {}", show_text(&path)))
    }

    /// Drops empty regions, dissolves lone ones, and makes parallel the states that have several.
    fn without_needless_regions(mut self) -> Vec<Place> {
        let mut parents: Vec<NodeId> = (0..self.draft.nodes.len()).collect();
        let filled: FxHashSet<NodeId> =
            self.draft.nodes.iter().filter_map(|node| node.parent).collect();
        for (block, regions) in self.regions {
            let count = regions.iter().filter(|region| filled.contains(region)).count();
            let mut parallel = block;
            if count > 1 && block == Chart::ROOT {
                parallel =
                    self.draft.add("", NodeKind::Parallel, block, self.draft.nodes[block].span);
            } else if count > 1 {
                self.draft.nodes[block].kind = NodeKind::Parallel;
            }
            for region in regions {
                let is_kept = count > 1 && filled.contains(&region);
                self.draft.nodes[region].parent = is_kept.then_some(parallel);
                parents[region] = if is_kept { region } else { block };
            }
        }
        let scopes = self.places.iter_mut().map(|place| &mut place.scope);
        for scope in scopes.chain(self.draft.nodes.iter_mut().flat_map(|node| &mut node.parent)) {
            *scope = parents.get(*scope).copied().unwrap_or(*scope);
        }
        self.places
    }

    fn is_top(&self, scope: NodeId) -> bool {
        self.draft.nodes[scope].parent == Some(Chart::ROOT)
    }

    fn holds(&self, outer: NodeId, inner: NodeId) -> bool {
        self.draft.ancestry(inner).any(|it| it == outer)
    }
}

fn blocks_of(mentions: &[Mention]) -> Vec<NodeId> {
    let block =
        |mention: &Mention| if let Claim::Block(node) = mention.claim { Some(node) } else { None };
    let mut blocks: Vec<NodeId> = mentions.iter().filter_map(block).collect();
    blocks.sort_unstable();
    blocks.dedup();
    blocks
}
