//! Takes statements and list items out of `.fsm` text. Comments stay.

use homing_syntax::{Mention, Model, Span, Symbol, TextEdit, line_at, lines_from};

/// Removes a repeated transition: its whole statement, or the one list item that gives it.
pub(super) fn repeat(
    text: &str,
    model: &Model,
    written: usize,
    whole: bool,
) -> Option<Vec<TextEdit>> {
    let repeat = model.written[written];
    if whole {
        return Some(statements(text, &[repeat.span]));
    }
    let mentions = model.mentions_in(text, repeat.span);
    let places: Vec<&[Mention]> =
        mentions.chunk_by(|a, b| are_listed_together(text, a, b)).collect();
    // With `*`, or with lists in two places, an item stands for other transitions too.
    let (place, list) = places.iter().enumerate().find(|(_, items)| items.len() > 1)?;
    if places.len() != 4 || mentions.len() != 3 + list.len() {
        return None;
    }
    let it = repeat.transition;
    let symbol = [
        Symbol::State(it.source),
        Symbol::Input(it.input),
        Symbol::Output(it.output),
        Symbol::State(it.target),
    ][place];
    let index = list.iter().rposition(|item| item.symbol == symbol)?;
    Some(items(list, |at| at == index))
}

/// Removes every mention of a name, and each statement that cannot do without it.
pub(super) fn name(text: &str, model: &Model, symbol: Symbol) -> Vec<TextEdit> {
    let mentions = model.mentions_in(text, Span::new(0, text.len()));
    let same_line = |a: &Mention, b: &Mention| !between(text, a, b).contains(['\n', '\r']);
    let mut edits = Vec::new();
    for line in
        mentions.chunk_by(same_line).filter(|line| line.iter().any(|it| it.symbol == symbol))
    {
        let lists = line.chunk_by(|a, b| are_listed_together(text, a, b));
        if lists.clone().any(|list| list.iter().all(|item| item.symbol == symbol)) {
            edits.push(statement(text, statement_of(text, line)));
        } else {
            edits.extend(lists.flat_map(|list| items(list, |at| list[at].symbol == symbol)));
        }
    }
    edits
}

/// Removes statements, each of which has a line to itself.
pub(super) fn statements(text: &str, spans: &[Span]) -> Vec<TextEdit> {
    let mut spans = spans.to_vec();
    spans.sort_unstable();
    spans.dedup();
    spans.into_iter().map(|span| statement(text, span)).collect()
}

fn statement(text: &str, span: Span) -> TextEdit {
    let line = line_at(text, span.start());
    let rest = text[span.end()..line.end()].trim_start();
    // A comment after the statement takes its place, and a byte-order mark stays.
    if !rest.is_empty() {
        return TextEdit::new(Span::new(span.start(), line.end() - rest.len()), "");
    }
    let mark = if text[line.range()].starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 };
    let next = lines_from(text, line.start()).nth(1).map_or(text.len(), Span::start);
    TextEdit::new(Span::new(line.start() + mark, next), "")
}

/// The statement that holds a line's mentions. It can begin with a keyword or `*`, and end in `*`.
fn statement_of(text: &str, mentions: &[Mention]) -> Span {
    let (line, last) = (line_at(text, mentions[0].span.start()), mentions[mentions.len() - 1]);
    let code =
        text[line.range()].trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
    let tail = text[last.span.end()..line.end()].split('#').next().unwrap_or_default();
    Span::new(line.end() - code.len(), last.span.end() + tail.trim_end().len())
}

/// Removes some of a list's items, not all, each with one comma.
fn items(list: &[Mention], goes: impl Fn(usize) -> bool) -> Vec<TextEdit> {
    let first_kept = (0..list.len()).find(|&at| !goes(at)).unwrap_or(0);
    // An item goes with the comma before it. Those in front of all that stay have none to spare.
    let with_comma = |at: usize| match at < first_kept {
        true => Span::new(list[at].span.start(), list[at + 1].span.start()),
        false => Span::new(list[at - 1].span.end(), list[at].span.end()),
    };
    (0..list.len()).filter(|&at| goes(at)).map(|at| TextEdit::new(with_comma(at), "")).collect()
}

fn are_listed_together(text: &str, a: &Mention, b: &Mention) -> bool {
    between(text, a, b).trim() == ","
}

fn between<'a>(text: &'a str, a: &Mention, b: &Mention) -> &'a str {
    &text[a.span.end()..b.span.start()]
}
