//! Finds which state each name of a diagram means, and what holds that state.
//!
//! Neither notation makes its users declare a state, and a name may be written inside several
//! blocks. So all mentions of a name are weighed together, in four passes:
//!
//! 1. `mentions` reads the blocks, and lists each name with the region that it is written in.
//! 2. `placing` decides from a name's mentions how many states it stands for, and where they lie.
//! 3. Each mention is given the nearest of those states, here.
//! 4. `regions` drops the regions that turn out not to be needed.
//!
//! The examples in these modules leave out `state` before a block, and write `;` for a line end.

mod mentions;
mod placing;
mod regions;

use rustc_hash::FxHashMap;

use self::mentions::{Mention, Mentions};
use self::placing::Placing;
use self::regions::Regions;
use super::outline::Element;
use crate::format::Format;
use crate::model::ModelBuilder;
use crate::problem::{Problem, Result};
use crate::statechart::{Draft, NodeId};
use crate::text::show_text;

/// Where a statement stands, and the states that it names.
#[derive(Clone, Copy)]
pub(super) struct Resolved {
    /// The state or region whose block holds it.
    pub(super) scope: NodeId,
    /// An arrow's source and target, or just one state.
    pub(super) states: [Option<NodeId>; 2],
}

/// Adds the named states and the regions to `draft`, and resolves each element. It warns `model`
/// where a state's place is a guess.
pub(super) fn nest(
    elements: &[Element],
    format: Format,
    draft: &mut Draft,
    model: &mut ModelBuilder,
) -> Result<Vec<Resolved>> {
    let mut regions = Regions::default();
    let (mentions, scopes) = Mentions::read(elements, &mut regions, draft)?;
    let unresolved = |scope| Resolved { scope, states: [None; 2] };
    let mut resolved: Vec<Resolved> = scopes.into_iter().map(unresolved).collect();
    // Blocks come first, since moving one changes what holds everything in it.
    Placing::new(draft, format).move_blocks(&mentions)?;
    for of_one_name in mentions.by_name() {
        let states = Placing::new(draft, format).states_named(of_one_name);
        resolve(of_one_name, &states, draft, &mut resolved)?;
        let warnings = Placing::new(draft, format).warnings(of_one_name, &states);
        warnings.into_iter().for_each(|warning| model.problem(warning));
    }
    regions.simplify(draft, resolved.iter_mut().map(|it| &mut it.scope));
    Ok(resolved)
}

/// Gives each mention of a name one of the `states` that have that name.
fn resolve(
    mentions: &[Mention],
    states: &[NodeId],
    draft: &mut Draft,
    resolved: &mut [Resolved],
) -> Result<()> {
    let meanings = if states.len() > 1 { meanings(states, draft) } else { FxHashMap::default() };
    // A state gets its place from the first mention that means it, so declarations go first.
    let declarations = mentions.iter().filter(|mention| mention.is_declaration());
    for mention in declarations.chain(mentions.iter().filter(|it| !it.is_declaration())) {
        let state = match *states {
            [only] => Some(only),
            _ => draft.ancestry(mention.scope).find_map(|it| meanings.get(&it).copied()).flatten(),
        };
        let state = state.ok_or_else(|| ambiguity(mention, states, draft))?;
        resolved[mention.element].states[mention.end] = Some(state);
        draft.mentions.push((mention.span, state));
        if draft.nodes[state].span.is_empty() {
            draft.nodes[state].span = mention.span;
        }
    }
    Ok(())
}

/// What the name of several states means in each node around one of them. `None` is ambiguous.
///
/// In `On { state Idle }; Off { state Idle }`, the name `Idle` means its own state in each block,
/// and is ambiguous at the top. With `state Idle` at the top too, it would mean that one there.
fn meanings(states: &[NodeId], draft: &Draft) -> FxHashMap<NodeId, Option<NodeId>> {
    let mut meanings = FxHashMap::default();
    for &state in states {
        for around in draft.ancestry(state).skip(1) {
            meanings.entry(around).and_modify(|meaning| *meaning = None).or_insert(Some(state));
        }
    }
    meanings.extend(states.iter().map(|&state| (draft.parent(state), Some(state))));
    meanings
}

fn ambiguity(mention: &Mention, states: &[NodeId], draft: &Draft) -> Problem {
    let mut around = draft.ancestry(states[0]).skip(1).map(|it| draft.nodes[it].name.as_str());
    let block = around.find(|name| !name.is_empty()).unwrap_or("");
    let path = show_text(&format!("{block}.{}", mention.name));
    let message = format!("{} states are named {}", states.len(), show_text(mention.name));
    Problem::syntax(mention.span, message).with_help(format!("say which is meant, as in {path}"))
}
