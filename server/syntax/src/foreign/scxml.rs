//! SCXML, the W3C's notation for statecharts. Of the data model, only declared variables are run.
//!
//! `states` and `content` fill the chart. `send`, `failures` and `history` then say, each at its
//! place, what the reading had to take for granted.

mod assign;
mod content;
mod expression;
mod failures;
mod gap;
mod history;
mod send;
mod states;
#[cfg(test)]
mod tests;
mod xml;

use roxmltree::{Document, Node, ParsingOptions};

pub(crate) use self::gap::gap;
use self::send::{Dispatch, Receiver};
use self::xml::elements;
use crate::format::Format;
use crate::model::{Model, ModelBuilder};
use crate::options::{OPTION_MARK, ReadOptions};
use crate::problem::{NotAMachine, Problem, ProblemCode};
use crate::span::{Excerpt, Span};
use crate::statechart::NamedEvents;
use crate::text::visible;

/// Whether the first element of the text is `scxml`.
pub(crate) fn is_scxml(sample: &str) -> bool {
    let mut rest = Excerpt::whole(sample).trim();
    loop {
        let end = match rest.as_bytes() {
            [b'<', b'!', b'-', b'-', ..] => "-->",
            [b'<', b'?' | b'!', ..] => ">",
            _ => break,
        };
        let Some((_, after)) = rest.split_once(end) else { return false };
        rest = after.trim();
    }
    let tag = rest.as_str().strip_prefix('<');
    let name = tag.and_then(|tag| tag.split([' ', '\t', '\r', '\n', '>']).next());
    name.is_some_and(|name| name == "scxml" || name.ends_with(":scxml"))
}

pub(crate) fn read(text: &str, options: &ReadOptions) -> Result<Model, NotAMachine> {
    let mut builder = ModelBuilder::new(Format::Scxml, options);
    let document = match parse(text) {
        Ok(document) => document,
        Err(error) => {
            // Without elements, only the text can show whether the chart has actions or options.
            let signs = ["<log", "<send", OPTION_MARK].into_iter().filter_map(|it| text.find(it));
            builder.be_guest_without(signs.map(Span::at));
            return Ok(builder.finish_chart(Err(error)));
        }
    };
    for comment in document.descendants().filter(|node| node.is_comment()) {
        let range = comment.range();
        let inner = Excerpt::whole(text).slice(range.start + "<!--".len()..range.end - "-->".len());
        inner.lines().for_each(|line| builder.comment(line));
    }
    let root = document.root_element();
    let chart = states::chart(root, &mut builder);
    let events = chart.as_ref().ok().map(NamedEvents::of);
    let is_output = |element: &Node| is_meant_as_output(*element, events.as_ref());
    let output = elements(root).find(is_output).map(|element| Span::from(element.range()));
    builder.be_guest_without(output);
    if let (Ok(chart), Some(events)) = (&chart, events)
        && !builder.has_errors()
    {
        if builder.skips_documentation() && output.is_none() {
            return Err(NotAMachine::documentation(chart.header()));
        }
        let options = builder.chart_options();
        let notes = [
            send::notes(root, &events, options.observes_sends),
            assign::problems(root, &options.variables),
            failures::notes(root, &events),
            history::warnings(chart),
        ];
        notes.into_iter().flatten().for_each(|note| builder.problem(note));
    }
    Ok(builder.finish_chart(chart))
}

fn parse(text: &str) -> Result<Document<'_>, Box<Problem>> {
    let entity = text.find("<!ENTITY");
    // A document type is harmless, unless it declares entities.
    let options = ParsingOptions { allow_dtd: entity.is_none(), ..ParsingOptions::default() };
    Document::parse_with_options(text, options).map_err(|error| match (entity, &error) {
        (Some(at), roxmltree::Error::DtdDetected) => {
            let span = Span::new(at, at + "<!ENTITY".len());
            Problem::error(ProblemCode::Limit, span, "XML entities are not expanded")
                .with_note("a few lines of them can stand for gigabytes, or for other files")
                .with_help("`xmllint --noent --dropdtd FILE` writes them out")
                .into()
        }
        _ => {
            let cause = error.to_string().replace(&format!(" at {}", error.pos()), "");
            let cause = &cause[..cause.floor_char_boundary(200)];
            let problem =
                Problem::syntax(Span::at(offset(text, &error)), "this is not well-formed XML");
            problem.with_note(visible(cause)).into()
        }
    })
}

/// The library counts rows and characters from 1, and gives no place for a text that ends early.
fn offset(text: &str, error: &roxmltree::Error) -> usize {
    use roxmltree::Error::{UnclosedRootNode, UnexpectedEndOfStream};
    if matches!(error, UnclosedRootNode | UnexpectedEndOfStream) {
        return text.trim_end().len();
    }
    let position = error.pos();
    let start = text.split_inclusive('\n').take(position.row as usize - 1).map(str::len).sum();
    let mut offsets = text[start..].char_indices().map(|(at, _)| start + at);
    offsets.nth(position.col as usize - 1).unwrap_or(text.len())
}

/// It counts even where the reading loses it, since then the user must be told so.
fn is_meant_as_output(element: Node, events: Option<&NamedEvents>) -> bool {
    match element.tag_name().name() {
        "log" => true,
        "send" => {
            let send = Dispatch::of(element);
            send.receiver == Receiver::OtherParty || events.is_none_or(|it| send.is_unheard(it))
        }
        _ => false,
    }
}
