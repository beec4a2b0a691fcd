//! The words of a syntax error: what was expected, what was found, and a fix where one is plain.

use super::lexer::{Token, TokenKind, is_any_quote};
use super::statement::KEYWORDS;
use crate::problem::Problem;
use crate::span::Span;
use crate::text::{is_invisible, lookalike, nearest, quote, show_text};

#[derive(Clone, Copy)]
pub(super) enum Expected {
    Name(&'static str),
    Keyword(&'static str),
    Punctuation { text: &'static str, what: &'static str },
    End { or: &'static str },
}

/// The error for `tokens[at]`, or for a line that ends too soon.
pub(super) fn unexpected(line: &str, tokens: &[Token], at: usize, expected: Expected) -> Problem {
    let error = Error { line, tokens, at, expected };
    if at == tokens.len() {
        return error.early_end();
    }
    let special = error.typography().or_else(|| error.bad_token());
    let special = special.or_else(|| error.misspelt_keyword()).or_else(|| error.unquoted_name());
    special.unwrap_or_else(|| error.plain())
}

pub(super) fn bad_escape(line: &str, span: Span) -> Problem {
    let escape = &line[span.range()];
    let cause = match escape.len() {
        6 => "is half of a surrogate pair",
        _ if escape == "\\u" => "needs four hexadecimal digits",
        _ => r#"is not an escape; expected one of \" \\ \/ \b \f \n \r \t \uXXXX"#,
    };
    Problem::syntax(span, format!("{} {cause}", show_text(escape)))
        .with_fix("Escape the backslash", [(Span::at(span.start()), "\\")])
}

struct Error<'a> {
    line: &'a str,
    tokens: &'a [Token],
    at: usize,
    expected: Expected,
}

impl Error<'_> {
    fn text(&self, index: usize) -> &str {
        &self.line[self.tokens[index].span.range()]
    }

    fn expectation(&self) -> String {
        match self.expected {
            _ if self.at == 0 => {
                "expected a transition such as `a -- input / output -> b`, a header or a test"
                    .into()
            }
            Expected::Name(what) | Expected::Keyword(what) | Expected::Punctuation { what, .. } => {
                format!("expected {what}")
            }
            Expected::End { or } => format!("expected {or}the end of the line"),
        }
    }

    fn early_end(&self) -> Problem {
        let last = self.tokens[self.at - 1].span;
        let message = format!("{} after {}", self.expectation(), show_text(self.text(self.at - 1)));
        let problem = Problem::syntax(last, message);
        match self.expected {
            Expected::Punctuation { text: "{", .. } => {
                problem.with_fix("Add `{`", [(Span::at(last.end()), " {")])
            }
            _ if self.text(self.at - 1) == "," => {
                problem.with_fix("Remove the comma", [(last, "")])
            }
            _ => problem,
        }
    }

    fn plain(&self) -> Problem {
        let (Token { kind, span }, found) = (self.tokens[self.at], self.text(self.at));
        let note = match (kind, self.expected) {
            (TokenKind::Star, Expected::Name("an input")) => {
                "; `otherwise OUTPUT` answers the inputs that a state leaves undefined"
            }
            (TokenKind::Star, Expected::Name(_)) => "; `*` stands only for a transition's states",
            (TokenKind::Comma, Expected::End { .. }) => "; only one name may stand here",
            _ => "",
        };
        let message = format!("{}, found {}{note}", self.expectation(), show_text(found));
        let problem = Problem::syntax(span, message);
        let is_last = self.at + 1 == self.tokens.len();
        match self.expected {
            Expected::Punctuation { text: text @ ("--" | "->"), .. }
                if kind == TokenKind::Unknown && found.starts_with(['-', '=', '>']) =>
            {
                problem.with_fix(format!("Replace with `{text}`"), [(span, text)])
            }
            _ if kind == TokenKind::Unknown && is_last && self.at > 0 => {
                problem.with_fix("Remove it", [(span, "")])
            }
            _ => problem,
        }
    }

    /// One fix mends all the typographic characters on the line.
    fn typography(&self) -> Option<Problem> {
        let is_lookalike = |token: &&Token| token.kind == TokenKind::Lookalike;
        let mut pasted = self.tokens[self.at..].iter().filter(is_lookalike).peekable();
        let span = pasted.peek()?.span;
        let name = |character| Some((character, lookalike(character)?));
        let (character, (called, ascii)) = self.line[span.range()].chars().find_map(name)?;
        let plain = |token: &Token| (token.span, plain(&self.line[token.span.range()]));
        let edits: Vec<(Span, String)> = pasted.map(plain).collect();
        let (_, first_plain) = &edits[0];
        let ascii = if is_any_quote(character) { ascii } else { first_plain };
        let message = format!("found the {called} {}; write `{ascii}`", describe(character));
        Some(Problem::syntax(span, message).with_fix("Use plain punctuation on this line", edits))
    }

    fn bad_token(&self) -> Option<Problem> {
        let (Token { kind, span }, text) = (self.tokens[self.at], self.text(self.at));
        if kind == TokenKind::UnclosedName {
            let mut inner = text.char_indices().skip(1);
            let Some((offset, closing)) =
                inner.find(|&(_, next)| next != '"' && is_any_quote(next))
            else {
                return Some(Problem::syntax(span, "expected `\"` to close this name"));
            };
            let span = Span::new(offset, offset + closing.len_utf8()).shifted(span.start());
            let message = format!("found the typographic quote {}; write `\"`", describe(closing));
            return Some(Problem::syntax(span, message).with_fix("Use `\"`", [(span, "\"")]));
        }
        if text == "//" {
            let problem = Problem::syntax(span, "found `//`; a comment starts with `#`");
            return Some(problem.with_fix("Replace with `#`", [(span, "#")]));
        }
        let character = text.chars().next().filter(|&first| is_invisible(first))?;
        let message = format!("found the invisible character U+{:04X}", u32::from(character));
        Some(Problem::syntax(span, message).with_fix("Remove it", [(span, "")]))
    }

    fn misspelt_keyword(&self) -> Option<Problem> {
        let has_dashes = self.tokens.iter().any(|token| token.kind == TokenKind::Dashes);
        if self.at != 1 || self.tokens[0].kind != TokenKind::Name || has_dashes {
            return None;
        }
        let keyword =
            nearest(self.text(0), KEYWORDS).filter(|_| self.tokens[1].kind == TokenKind::Name)?;
        let span = self.tokens[0].span;
        let message =
            format!("{} is no keyword; did you mean `{keyword}`?", show_text(self.text(0)));
        let title = format!("Change to `{keyword}`");
        Some(Problem::syntax(span, message).with_fix(title, [(span, keyword)]))
    }

    /// A name with spaces or signs in it, such as `half open`, `ACK+RST` or `'a'`.
    fn unquoted_name(&self) -> Option<Problem> {
        let is_part = |index: &usize| match self.tokens[*index].kind {
            TokenKind::Name => !self.text(*index).starts_with('"'),
            TokenKind::Unknown => !self.text(*index).ends_with(['>', ';']),
            _ => false,
        };
        // The error is at the second part of such a name, as the first was taken for all of it.
        let start = self.at.checked_sub(1).filter(is_part).unwrap_or(self.at);
        let end = (self.at..self.tokens.len()).take_while(is_part).last()?;
        let span = self.tokens[start].span.cover(self.tokens[end].span);
        let parts = &self.tokens[start..=end];
        let is_name = |token: &Token| token.kind == TokenKind::Name;
        let is_spaced = parts.windows(2).any(|pair| pair[0].span.end() < pair[1].span.start());
        let is_words = parts.iter().all(is_name);
        let has_signs = !is_spaced && parts.iter().any(is_name);
        let in_header =
            matches!(self.expected, Expected::Keyword(_) | Expected::Punctuation { text: "{", .. });
        // A line of prose is not helped by quotes around it.
        let stops_short = end + 1 == self.tokens.len() && self.tokens[0].kind != TokenKind::Keyword;
        let is_no_statement = start == 0 && stops_short;
        if parts.len() == 1 || !(is_words || has_signs) || is_no_statement || in_header {
            return None;
        }
        let written = &self.line[span.range()];
        let in_apostrophes = written.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\''));
        let quoted = quote(in_apostrophes.unwrap_or(written));
        let mut problem = self.plain();
        problem.fixes.clear();
        if is_words {
            problem.message.headline +=
                "; a list needs commas, and a name with spaces needs double quotes";
            let commas = parts[..parts.len() - 1].iter().map(|it| (Span::at(it.span.end()), ","));
            problem = problem.with_fix("Separate the names with commas", commas);
        } else {
            problem.message.headline += "; a name with such a character needs double quotes";
        }
        Some(problem.with_fix("Put the name in double quotes", [(span, quoted)]))
    }
}

fn describe(character: char) -> String {
    format!("`{character}` (U+{:04X})", u32::from(character))
}

/// The ASCII for a lookalike token.
fn plain(token: &str) -> String {
    let mut characters = token.chars();
    match (characters.next(), characters.next_back()) {
        (Some(first), Some(_)) if is_any_quote(first) => {
            let name = characters.as_str();
            let quoted = quote(name);
            if quoted == name { format!("\"{name}\"") } else { quoted.into_owned() }
        }
        (_, Some('>')) => "->".into(),
        (first, _) => first.and_then(lookalike).map_or("--", |(_, ascii)| ascii).into(),
    }
}
