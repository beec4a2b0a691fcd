//! The places that name a state, an input or an output, kept small since a file has millions.

use super::symbol::{Kind, Mention, Role};
use crate::span::Span;

/// A [`Mention`] of one of the machine's names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct StoredMention {
    pub(super) span: Span,
    pub(super) index: u32,
    pub(super) kind: Kind,
    pub(super) role: Role,
}

impl From<&StoredMention> for Mention {
    fn from(&StoredMention { span, index, kind, role }: &StoredMention) -> Mention {
        Mention { span, symbol: kind.symbol(index as usize), role }
    }
}

/// Puts mentions in the order of the text. One that many transitions share is kept once.
pub(super) fn sort_mentions(mentions: &mut Vec<StoredMention>) {
    mentions.sort_by_key(|mention| mention.span);
    mentions.dedup_by_key(|mention| (mention.span, mention.kind, mention.index));
}
