//! Merging one state into another.

use homing_core::StateId;

use super::rewrite::Rewrite;
use super::{is_editable, keeping_names};
use crate::fsm::name::quote;
use crate::fsm::statement::Word;
use crate::lines::line_ending;
use crate::model::{Kind, Mention, Model, Role, Symbol};
use crate::span::{Span, TextEdit};

/// Removes `from` and its transitions. What led to it, or named it, then has `into`.
///
/// `None` unless the text is a readable `.fsm` and the states differ.
pub fn merge_states(
    text: &str,
    model: &Model,
    from: StateId,
    into: StateId,
) -> Option<Vec<TextEdit>> {
    if !is_editable(model) || from == into {
        return None;
    }
    let (old, new) = (model.state_name(from), model.state_name(into));
    let mut mentions = model.mentions_in(text, Span::new(0, text.len()));
    mentions.retain(|mention| mention.symbol == Symbol::State(from));
    let on_one_line =
        |a: &Mention, b: &Mention| !text[a.span.end()..b.span.start()].contains(['\n', '\r']);
    let (mut edits, line_end) = (Vec::new(), line_ending(text));
    for mentions in mentions.chunk_by(on_one_line) {
        let mut rewrite = Rewrite::at(text, mentions[0].span.start())?;
        let line = rewrite.line;
        for (place, list) in rewrite.statement.lists.iter().enumerate() {
            let mention = |word: &Word| {
                let span = word.span.shifted(rewrite.start());
                let index = mentions.binary_search_by_key(&span, |mention| mention.span).ok()?;
                Some(mentions[index])
            };
            let Some(first) = list.iter().position(|word| mention(word).is_some()) else {
                continue;
            };
            let is_covered = list.iter().any(|word| word.is_star(line) || word.name(line) == new);
            let kept = list.iter().filter(|word| word.is_star(line) || word.name(line) != old);
            let mut names: Vec<_> = kept.map(|word| line[word.span.range()].into()).collect();
            if mention(&list[first])?.role == Role::Use && !is_covered {
                names.insert(first, quote(new));
            }
            if names.is_empty() {
                rewrite.replacements.clear();
                break;
            }
            rewrite.replacements[0][place] = Some(names.join(", "));
        }
        rewrite.finish(line_end, &mut edits);
    }
    let states = model.names(Kind::State).iter().filter(|&name| name != old).collect();
    Some(keeping_names(text, model, edits, [states, model.names(Kind::Input).iter().collect()]))
}
