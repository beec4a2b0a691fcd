//! The formatter. It changes only white space within lines, and no broken line.

use std::borrow::Cow;

use unicode_width::UnicodeWidthStr;

use super::layout::{Columns, INDENT, Row, push_padded};
use super::lexer::{Token, TokenKind};
use super::parser::parse_tokens;
use super::statement::Form;
use crate::model::Model;
use crate::span::{Span, TextEdit};
use crate::text::{line_ending, lines, without_byte_order_mark};

/// A longer statement does not push the comments of its block to the right.
const MAX_WIDTH_BEFORE_COMMENT: usize = 80;

/// The edits that format a `.fsm` text: in order, and at most one a line.
///
/// A block is a run of transitions, or of headers, with no empty line. Its columns are aligned.
pub fn format(text: &str, model: &Model) -> Vec<TextEdit> {
    let mut formatter = Formatter { text, block: Vec::new(), edits: Vec::new() };
    let mut block_kind = None;
    for line in lines(text) {
        let span = without_byte_order_mark(text, line);
        let Some(item) = Item::of(text, span, model) else { continue };
        let kind = std::mem::discriminant(&item.content);
        let is_comment = matches!(item.content, Content::Nothing) && item.comment.is_some();
        if !is_comment && block_kind.replace(kind) != Some(kind) {
            formatter.finish_block();
        }
        formatter.block.push(item);
    }
    formatter.finish_block();
    formatter.edits
}

struct Formatter<'a> {
    text: &'a str,
    block: Vec<Item<'a>>,
    edits: Vec<TextEdit>,
}

/// A line that is not broken.
struct Item<'a> {
    span: Span,
    in_test: bool,
    content: Content<'a>,
    comment: Option<&'a str>,
}

enum Content<'a> {
    Nothing,
    Transition(Row<'a>),
    Header { keyword: &'a str, names: Cow<'a, str> },
    TestHeader(Cow<'a, str>),
    Close,
}

impl<'a> Item<'a> {
    fn of(text: &'a str, span: Span, model: &Model) -> Option<Self> {
        let line = &text[span.range()];
        let (parsed, mut tokens) = parse_tokens(line);
        let first = tokens.first().map(|token| token.span.start() + span.start());
        let mut in_test = first.and_then(|offset| model.test_at(offset)).is_some();
        let comment = tokens.pop_if(|token| token.kind == TokenKind::Comment);
        let comment = comment.map(|token| &line[token.span.range()]);
        let Some(statement) = parsed.statement() else {
            return Some(Item { span, in_test, content: Content::Nothing, comment });
        };
        let content = match statement.form {
            _ if statement.error.is_some() => return None,
            Form::Transition { ends_test: true } | Form::Close if !in_test => return None,
            Form::Transition { ends_test } => {
                use TokenKind::{Comma, Name, Star};
                let mut lists = tokens.split(|token| !matches!(token.kind, Name | Star | Comma));
                let cells = [(); 4].map(|()| spaced(line, lists.next().unwrap_or_default()));
                Content::Transition(Row { cells, ends_test })
            }
            Form::TestHeader { .. } => Content::TestHeader(spaced(line, &tokens)),
            Form::Close => Content::Close,
            Form::Declaration(_) | Form::Initial | Form::Otherwise => {
                let keyword = &line[tokens[0].span.range()];
                Content::Header { keyword, names: spaced(line, &tokens[1..]) }
            }
        };
        in_test &= !matches!(content, Content::TestHeader(_) | Content::Close);
        Some(Item { span, in_test, content, comment })
    }

    /// The line without its comment.
    fn statement(&self, columns: Columns, keyword_width: usize) -> String {
        let mut line = String::from(if self.in_test { INDENT } else { "" });
        match &self.content {
            Content::Nothing => {}
            Content::Transition(row) => columns.write(row, &mut line),
            Content::Header { keyword, names } => {
                push_padded(&mut line, keyword, keyword_width);
                line.extend([" ", names]);
            }
            Content::TestHeader(header) => line.push_str(header),
            Content::Close => line.push('}'),
        }
        line
    }

    fn trailing_comment(&self) -> Option<&'a str> {
        self.comment.filter(|_| !matches!(self.content, Content::Nothing))
    }
}

impl Formatter<'_> {
    fn finish_block(&mut self) {
        let block = std::mem::take(&mut self.block);
        let columns = Columns::fitting(block.iter().filter_map(|item| match &item.content {
            Content::Transition(row) => Some(row),
            _ => None,
        }));
        let keyword_widths = block.iter().map(|item| match item.content {
            Content::Header { keyword, .. } if keyword != "otherwise" => keyword.len(),
            _ => 0,
        });
        let keyword_width = keyword_widths.max().unwrap_or(0);
        let statement = |item: &Item| item.statement(columns, keyword_width);
        let commented = block.iter().filter(|item| item.trailing_comment().is_some());
        let widths = commented.map(|item| statement(item).width());
        let comment_column = widths.filter(|&width| width <= MAX_WIDTH_BEFORE_COMMENT).max();
        for item in &block {
            let mut line = String::new();
            let padded = item.trailing_comment().and(comment_column);
            push_padded(&mut line, &statement(item), padded.unwrap_or(0));
            line.extend(item.trailing_comment().map(|_| "  ").into_iter().chain(item.comment));
            self.replace(item.span, line);
        }
    }

    fn replace(&mut self, span: Span, mut line: String) {
        let (before, after) = (&self.text[..span.start()], &self.text[span.end()..]);
        // Emptying this line would join two line ends into one.
        if line.is_empty() && before.ends_with('\r') && after.starts_with('\n') {
            return;
        }
        if after.is_empty() && !line.is_empty() {
            line.push_str(line_ending(self.text));
        }
        if self.text[span.range()] != line {
            self.edits.push(TextEdit::new(span, line));
        }
    }
}

/// The tokens with a space between them, but for none before a comma or between braces.
fn spaced<'a>(line: &'a str, tokens: &[Token]) -> Cow<'a, str> {
    let mut text = Cow::Borrowed("");
    for token in tokens {
        if !text.is_empty() && !matches!(token.kind, TokenKind::Comma | TokenKind::Close) {
            text += " ";
        }
        text += &line[token.span.range()];
    }
    text
}
