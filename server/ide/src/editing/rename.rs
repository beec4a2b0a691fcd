//! Rename. It gives edits that keep the machine as it is, or refuses in words.

use homing_syntax::fsm::{self, TokenKind, show};
use homing_syntax::{Kind, Model, Span, Symbol, TextEdit, apply_edits, lines, read};

use super::category::Category;
use super::navigation::mentions_of;

/// The name at `offset` and the text to start from, or why it cannot be renamed.
pub fn prepare_rename(
    text: &str,
    model: &Model,
    offset: usize,
) -> Result<Option<(Span, String)>, String> {
    let Some(mention) = model.mention_at(text, offset) else { return Ok(None) };
    places(text, model, mention.symbol)?;
    let placeholder = match model.format.has_token_support() {
        true => &text[mention.span.range()],
        false => model.name(mention.symbol),
    };
    Ok(Some((mention.span, placeholder.to_owned())))
}

/// Renames the thing at `offset`. `new_name` may be in quotes, and gets them if it needs them.
pub fn rename(
    text: &str,
    model: &Model,
    offset: usize,
    new_name: &str,
) -> Result<Vec<TextEdit>, String> {
    let symbol = model.mention_at(text, offset).ok_or("There is no name here to rename.")?.symbol;
    let new_name = new_name.trim();
    if new_name.is_empty() {
        return Err("The new name is empty.".into());
    }
    let is_one_name = matches!(fsm::tokens(new_name)[..], [only] if only.kind == TokenKind::Name);
    let new_name = if is_one_name { fsm::unquote(new_name) } else { new_name.into() };
    if new_name != model.name(symbol) && is_taken(model, symbol, &new_name) {
        let noun = Category::of(symbol).noun();
        return Err(format!("Another {noun} is already named {}.", show(&new_name)));
    }
    let places = places(text, model, symbol)?;
    if !model.format.has_token_support() {
        return rename_foreign(text, model, symbol, &places, &new_name);
    }
    let written = fsm::quote(&new_name);
    Ok(places.into_iter().map(|span| TextEdit::new(span, written.clone())).collect())
}

fn is_taken(model: &Model, symbol: Symbol, name: &str) -> bool {
    match (symbol, symbol.in_machine()) {
        (_, Some((kind, _))) => model.names(kind).find(name).is_some(),
        (Symbol::Step { test, .. }, _) => model.tests[test].steps.iter().any(|it| it.name == name),
        _ => model.tests.iter().any(|test| test.name == name),
    }
}

/// Every place to change, if all of them are sure to be known.
fn places(text: &str, model: &Model, symbol: Symbol) -> Result<Vec<Span>, String> {
    let name = model.name(symbol);
    let places: Vec<Span> = mentions_of(text, model, symbol).iter().map(|it| it.span).collect();
    if model.format.has_token_support() {
        return match unread_line(text, model, name) {
            Some(line) => Err(format!("Mend line {line} first: it may use {}.", show(name))),
            None => Ok(places),
        };
    }
    if !model.is_readable() {
        return Err("Mend the file's errors first: they may hide a use of this name.".into());
    }
    // Only a name that stands as it is, or in plain quotes, can be replaced in any format.
    let inside = |span: Span| {
        let inner = Span::new(span.start() + 1, span.end() - 1);
        match &text[span.range()] {
            written if written == name => Some(span),
            written => (written == format!("\"{name}\"")).then_some(inner),
        }
    };
    places.into_iter().map(inside).collect::<Option<_>>().ok_or_else(|| {
        format!("This file does not spell out {}. Convert it to .fsm to rename it.", show(name))
    })
}

/// The number of a line that has `name` where the parser could not tell what it names.
fn unread_line(text: &str, model: &Model, name: &str) -> Option<usize> {
    if model.is_readable() {
        return None;
    }
    let mentions = model.mentions_in(text, Span::new(0, text.len()));
    let hides_it = |line: Span| {
        fsm::tokens(&text[line.range()]).iter().any(|token| {
            let span = token.span.shifted(line.start());
            token.kind == TokenKind::Name
                && fsm::unquote(&text[span.range()]) == name
                && mentions.binary_search_by_key(&span, |mention| mention.span).is_err()
        })
    };
    lines(text).position(hides_it).map(|index| index + 1)
}

/// Each format has its own rules for names, so the edited text is read again to be sure.
fn rename_foreign(
    text: &str,
    model: &Model,
    symbol: Symbol,
    places: &[Span],
    new_name: &str,
) -> Result<Vec<TextEdit>, String> {
    let is_same_but_for_the_name = |after: Model| {
        let has_the_names = |kind: Kind| {
            let names = model.names(kind).iter().enumerate();
            let renamed =
                names.map(|(at, old)| if kind.symbol(at) == symbol { new_name } else { old });
            renamed.eq(after.names(kind).iter())
        };
        (&after.machine, after.starts()) == (&model.machine, model.starts())
            && after.problems.len() <= model.problems.len()
            && Kind::ALL.into_iter().all(has_the_names)
    };
    let edits = |needs_quotes: bool| -> Vec<TextEdit> {
        let edit = |&span: &Span| match needs_quotes && !text[..span.start()].ends_with('"') {
            true => TextEdit::new(span, format!("\"{new_name}\"")),
            false => TextEdit::new(span, new_name),
        };
        places.iter().map(edit).collect()
    };
    let is_right = |edits: &Vec<TextEdit>| {
        read(&apply_edits(text, edits), model.format, &model.options)
            .is_ok_and(is_same_but_for_the_name)
    };
    [false, true].into_iter().map(edits).find(is_right).ok_or_else(|| {
        let name = show(new_name);
        format!(
            "In this format the name {name} would change the machine. Convert it to .fsm first."
        )
    })
}

#[cfg(test)]
mod tests {
    use homing_syntax::Format;

    use super::*;
    use crate::editing::fixture::Fixture;

    #[track_caller]
    fn check_in(format: Format, marked: &str, new_name: &str, expected: &str) {
        let Fixture { text, model, cursor } = Fixture::in_format(marked, format);
        let renamed =
            rename(&text, &model, cursor, new_name).map(|edits| apply_edits(&text, &edits));
        assert_eq!(renamed.unwrap_or_else(|refusal| refusal), expected);
    }

    #[track_caller]
    fn check(marked: &str, new_name: &str, expected: &str) {
        check_in(Format::Fsm, marked, new_name, expected);
    }

    #[test]
    fn a_state_is_renamed_through_headers_and_tests() {
        check(
            "states a\ninitial a\na$0 -- a / a -> \"a\" # a\ntest a for a goto a {\n a -- a / a => a\n}",
            "b",
            "states b\ninitial b\nb -- a / a -> b # a\ntest a for b goto b {\n a -- a / a => b\n}",
        );
    }

    #[test]
    fn an_output_is_renamed_in_otherwise() {
        check("otherwise o\na -- x / $0o -> a", "p", "otherwise p\na -- x / p -> a");
    }

    #[test]
    fn quotes_come_and_go_as_needed() {
        check("$0a -- x / o -> b", "half open", "\"half open\" -- x / o -> b");
        check("$0a -- x / o -> b", "\"half open\"", "\"half open\" -- x / o -> b");
        check("$0a -- x / o -> b", "say \"a\"\n#", "\"say \\\"a\\\"\\n#\" -- x / o -> b");
        check("\"a $0b\" -- x / o -> b", "\"c\"", "c -- x / o -> b");
    }

    #[test]
    fn a_clash_in_the_same_namespace_is_refused() {
        check("$0a -- x / o -> b", "\"b\"", "Another state is already named `b`.");
        check("$0a -- x / o -> b", "x", "x -- x / o -> b");
        check("test $0p {}\ntest q {}", "q", "Another test is already named `q`.");
        let steps = "test p {\n $0t -- x / o -> u\n u -- x / o => a\n}";
        check(steps, "u", "Another step is already named `u`.");
        check(steps, " ", "The new name is empty.");
    }

    #[test]
    fn a_broken_line_stops_a_rename_only_if_it_may_hide_the_name() {
        check("$0a -- x / o -> b\nb -- x o -> a", "c", "Mend line 2 first: it may use `a`.");
        check("$0a -- x / o -> b\na -- x o -> b", "c", "c -- x / o -> b\nc -- x o -> b");
    }

    #[test]
    fn a_foreign_name_is_renamed_only_where_the_machine_stays_the_same() {
        let dot = "digraph { a$0 -> b [label=\"x/o\"]; b -> \"a\" [label=\"x/p\"] }";
        let renamed = "digraph { \"c d\" -> b [label=\"x/o\"]; b -> \"c d\" [label=\"x/p\"] }";
        check_in(Format::Dot, dot, "c d", renamed);
        let dot = "digraph { a -> a [label=\"x$0/o\"] }";
        check_in(Format::Dot, dot, "y", "digraph { a -> a [label=\"y/o\"] }");
        let refusal =
            "In this format the name `\"y/z\"` would change the machine. Convert it to .fsm first.";
        check_in(Format::Dot, dot, "y/z", refusal);
    }

    #[test]
    fn preparing_gives_the_name_as_written() {
        let Fixture { text, model, cursor } = Fixture::new("a -- \"x $0y\" / o -> b");
        let prepared = Some((Span::new(5, 10), "\"x y\"".to_owned()));
        assert_eq!(prepare_rename(&text, &model, cursor), Ok(prepared));
        assert_eq!(prepare_rename(&text, &model, 3), Ok(None));
    }
}
