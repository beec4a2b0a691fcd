//! What can be written at a place: a name in a diagram or a graph, or an option in a comment.

use rustc_hash::FxHashSet;

use crate::foreign::gap::{Cursor, Gap};
use crate::foreign::{diagram, dot, scxml};
use crate::format::Format;
use crate::model::Kind;
use crate::options::{OPTION_FORMS, OPTION_MARK, Observed};
use crate::read::machine_blocks;
use crate::span::Span;

/// The words that fit a place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expected {
    /// What is typed there so far.
    pub span: Span,
    /// The kind of name that the words are. Those of an option have none.
    pub kind: Option<Kind>,
    /// Each as it must be written, with what it is or what follows it.
    pub words: Vec<(String, &'static str)>,
}

/// The words for a cursor at `offset`. Of `.fsm` it knows only the options.
pub fn expected_at(text: &str, format: Format, offset: usize) -> Option<Expected> {
    if format.embeds_machines() {
        let block = machine_blocks(text).find(|block| block.span.touches(offset))?;
        let alone = Some(block.in_place(text)).filter(|alone| offset < alone.len())?;
        return expected_at(&alone, block.format, offset);
    }
    option(Cursor::new(text, offset), format).or_else(|| name(text, format, offset))
}

fn name(text: &str, format: Format, offset: usize) -> Option<Expected> {
    let Gap { kind, word, names } = match format {
        Format::Mermaid | Format::Plantuml => diagram::gap(text, format, offset)?,
        Format::Dot => dot::gap(text, offset)?,
        Format::Scxml => scxml::gap(text, offset)?,
        _ => return None,
    };
    // The word that is being typed is a name of the text too, but no use as a suggestion.
    let elsewhere = names.into_iter().filter(|name| !name.touches(word.start()));
    let mut seen = FxHashSet::default();
    let different = elsewhere
        .map(|name| &text[name.range()])
        .filter(|name| !name.is_empty() && !name.contains(['\r', '\n']) && seen.insert(*name));
    let noun = if kind == Kind::State { "state" } else { "event" };
    let words = different.map(|name| (name.to_owned(), noun)).collect();
    Some(Expected { span: word, kind: Some(kind), words })
}

fn option(cursor: Cursor<'_>, format: Format) -> Option<Expected> {
    let (open, _) = format.comment_marks()?;
    let comment = cursor.before.split_once(open)?.1.trim_start();
    // Our own language has no guards and no assignments.
    let applies = |keyword| format != Format::Fsm || !matches!(keyword, "control" | "variable");
    let keywords = |lead: &str| {
        let forms = OPTION_FORMS.into_iter().filter(|&(keyword, _)| applies(keyword));
        forms.map(|(keyword, form)| (format!("{lead}{keyword}"), form)).collect()
    };
    let (typed, words) = match comment.strip_prefix(OPTION_MARK).map(str::trim_start) {
        None if !comment.is_empty() && OPTION_MARK.starts_with(comment) => {
            (comment, keywords(&format!("{OPTION_MARK} ")))
        }
        None => return None,
        Some(option) => match option.split_once(' ') {
            None => (option, keywords("")),
            Some(("observe", typed)) if !typed.trim_start().contains(' ') => {
                let all = Observed::ALL.into_iter();
                let seen = all.filter(|&it| it == Observed::States || format == Format::Scxml);
                (typed.trim_start(), seen.map(|it| (it.name().to_owned(), "option")).collect())
            }
            Some(_) => return None,
        },
    };
    Some(Expected { span: cursor.word(typed), kind: None, words })
}
