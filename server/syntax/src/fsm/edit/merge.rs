//! Merging one state into another.

use homing_core::StateId;

use super::names::{is_editable, keeping_names};
use super::rewrite::Rewrite;
use crate::fsm::statement::{Form, Word};
use crate::model::{Kind, Mention, Model, Role, Symbol};
use crate::span::{Span, TextEdit};
use crate::text::{line_ending, quote};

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
        let (line, start) = (rewrite.line, rewrite.start());
        // The names that a list is left with, if it mentions the state.
        let merged = |list: &[Word]| {
            let mention = |(at, word): (usize, &Word)| {
                let span = word.span.shifted(start);
                Some((at, mentions[mentions.binary_search_by_key(&span, |it| it.span).ok()?]))
            };
            let (first, mention) = list.iter().enumerate().find_map(mention)?;
            let is_covered = list.iter().any(|word| word.is_star(line) || word.name(line) == new);
            let kept = list.iter().filter(|word| word.is_star(line) || word.name(line) != old);
            let mut names: Vec<_> = kept.map(|word| line[word.span.range()].into()).collect();
            if mention.role == Role::Use && !is_covered {
                names.insert(first, quote(new));
            }
            Some(names.join(", "))
        };
        if let Form::TestHeader { .. } = rewrite.statement.form {
            edits.extend(rewrite.statement.clauses().filter_map(|(_, list)| {
                let span = list.first()?.span.cover(list.last()?.span);
                Some(TextEdit::new(span.shifted(start), merged(list)?))
            }));
            continue;
        }
        let lists = rewrite.statement.lists.each_ref().map(|list| merged(list));
        if lists.iter().flatten().any(String::is_empty) {
            rewrite.replacements.clear();
        } else {
            rewrite.replacements[0] = lists;
        }
        rewrite.finish(line_end, &mut edits);
    }
    let states = model.names(Kind::State).iter().filter(|&name| name != old).collect();
    Some(keeping_names(text, model, edits, [states, model.names(Kind::Input).iter().collect()]))
}
