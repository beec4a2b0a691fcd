//! Reads a diagram's blocks, and lists each place that names a state.

use rustc_hash::{FxHashMap, FxHashSet};

use super::regions::Regions;
use crate::foreign::diagram::outline::Element;
use crate::foreign::diagram::scanning::unclosed;
use crate::foreign::diagram::statement::{End, State, Statement};
use crate::problem::{Problem, Result};
use crate::span::Span;
use crate::statechart::{Chart, Draft, NodeId, NodeKind, too_deep};

#[derive(Clone, Copy)]
pub(super) struct Mention<'a> {
    pub(super) name: &'a str,
    pub(super) span: Span,
    /// The region that it is written in.
    pub(super) scope: NodeId,
    pub(super) evidence: Evidence,
    /// The index of its element, and which end of an arrow it is.
    pub(super) element: usize,
    pub(super) end: usize,
}

/// What a mention says about where its state lies.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Evidence {
    /// `state A {`, which opens the block of this node.
    Block(NodeId),
    /// `state A`, or just `A`.
    Declaration,
    /// `[*] --> A` or `[H] --> A`. The state must lie in that block, since a start cannot lead out.
    Start,
    /// Any other arrow, or `A : text`. These may stand anywhere.
    Use,
}

impl Mention<'_> {
    pub(super) fn is_declaration(&self) -> bool {
        matches!(self.evidence, Evidence::Block(_) | Evidence::Declaration)
    }

    pub(super) fn is_target(&self) -> bool {
        self.end == 1
    }
}

/// All mentions: by name, and then in written order.
pub(super) struct Mentions<'a>(Vec<Mention<'a>>);

impl<'a> Mentions<'a> {
    /// Adds the blocks and their regions to `draft`. Also gives the region of each element.
    pub(super) fn read(
        elements: &[Element<'a>],
        regions: &mut Regions,
        draft: &mut Draft,
    ) -> Result<(Self, Vec<NodeId>)> {
        let (mut mentions, mut scopes) = (Vec::new(), Vec::new());
        // A block that is opened again in the same region is the same state.
        let mut blocks: FxHashMap<(NodeId, &str), NodeId> = FxHashMap::default();
        // The current block with the number of its current region, and the same for those around
        // it.
        let ((mut block, mut region), mut around) = ((Chart::ROOT, 0), Vec::new());
        for (element, &Element { statement, span, .. }) in elements.iter().enumerate() {
            let scope = regions.find_or_add(block, region, span, draft);
            scopes.push(scope);
            let mut evidence = evidence(&statement);
            match statement {
                Statement::Divider => region += 1,
                Statement::Close => {
                    let stray = || Problem::syntax(span, "this closes no state");
                    (block, region) = around.pop().ok_or_else(stray)?;
                }
                Statement::State(State { opens_block: true, name, .. }) => {
                    if around.len() == Chart::MAX_DEPTH {
                        return Err(too_deep(name.span()).into());
                    }
                    around.push((block, region));
                    let add = || draft.add(&name, NodeKind::State, scope, name.span());
                    (block, region) =
                        (*blocks.entry((scope, name.as_str())).or_insert_with(add), 0);
                    evidence = Evidence::Block(block);
                }
                _ => {}
            }
            for (end, name) in statement.names().into_iter().enumerate() {
                let Some(name) = name else { continue };
                let (name, span) = (name.as_str(), name.span());
                mentions.push(Mention { name, span, scope, evidence, element, end });
            }
        }
        if block != Chart::ROOT {
            return Err(unclosed(draft.nodes[block].span, "}").into());
        }
        follow_paths(&mut mentions, draft);
        mentions.sort_by_key(|mention| mention.name);
        Ok((Mentions(mentions), scopes))
    }

    /// The mentions of each name.
    pub(super) fn by_name(&self) -> impl Iterator<Item = &[Mention<'a>]> {
        self.0.chunk_by(|a, b| a.name == b.name)
    }
}

/// That of a statement which opens no block.
fn evidence(statement: &Statement) -> Evidence {
    match statement {
        Statement::State(state) if state.has_keyword || state.description.is_none() => {
            Evidence::Declaration
        }
        Statement::Arrow {
            ends: [End::Terminal(_) | End::History { owner: None, .. }, _], ..
        } => Evidence::Start,
        _ => Evidence::Use,
    }
}

/// Makes `On.Idle` a declaration of `Idle` in `On`, if that block names an `Idle`.
///
/// A name that is declared with its dots, as by `state v1.2`, is no path.
fn follow_paths(mentions: &mut [Mention], draft: &Draft) {
    // The region in which each block first names each name.
    let mut regions: FxHashMap<(&str, &str), NodeId> = FxHashMap::default();
    let mut dotted: FxHashSet<&str> = FxHashSet::default();
    for mention in mentions.iter() {
        let block = draft.parent(mention.scope);
        if block != Chart::ROOT {
            regions.entry((&draft.nodes[block].name, mention.name)).or_insert(mention.scope);
        }
        if mention.is_declaration() && mention.name.contains('.') {
            dotted.insert(mention.name);
        }
    }
    for mention in mentions.iter_mut().filter(|mention| !dotted.contains(mention.name)) {
        let mut path = mention.name.rsplit('.');
        let (Some(name), Some(block)) = (path.next(), path.next()) else { continue };
        let Some(&scope) = regions.get(&(block, name)) else { continue };
        // Only the last part names the state. A line that was joined from several has no finer
        // places.
        let start = mention.span.end().saturating_sub(name.len()).max(mention.span.start());
        let span = Span::new(start, mention.span.end());
        *mention = Mention { name, span, scope, evidence: Evidence::Declaration, ..*mention };
    }
}
