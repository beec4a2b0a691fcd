//! Completion: the names that fit the place, the likeliest first.

#[cfg(test)]
mod tests;

use std::borrow::Cow;

use homing_core::Transition;
use homing_syntax::fsm::{self, quote};
use homing_syntax::{Expected, Kind, Model, Span, Symbol, expected_at};
use rustc_hash::FxHashSet;

use super::category::Category;
use super::cursor_line::{CursorLine, Slot};

/// The characters after which a client should ask unprompted.
pub const COMPLETION_TRIGGERS: &[&str] = &[" "];

/// With more candidates than this, only those that match the typed word are sent.
const MAX_ITEMS: usize = 200;

/// What could be written at the cursor.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completions {
    /// What an item replaces. It is on one line, and holds the cursor.
    pub span: Span,
    /// The likeliest first.
    pub items: Vec<Completion>,
    /// Whether typing on may bring other items.
    pub is_incomplete: bool,
}

/// One thing that could be written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    /// The text, with any quotes that it needs.
    pub text: String,
    /// What it is.
    pub kind: Category,
    /// Why it is likely, or else what it is.
    pub detail: String,
}

/// What could be written at `offset`.
pub fn completions(text: &str, model: &Model, offset: usize) -> Completions {
    if let Some(Expected { span, kind, words }) = expected_at(text, model.format, offset) {
        let kind = kind.map_or(Category::Keyword, |kind| Category::of(kind.symbol(0)));
        let candidate = |(word, detail): (String, _)| Candidate {
            name: word.into(),
            kind,
            reason: Some(detail),
        };
        return the_likeliest(words.into_iter().map(candidate).collect(), text, span, offset);
    }
    if !model.format.has_token_support() {
        return the_likeliest(Vec::new(), text, Span::at(offset), offset);
    }
    let cursor = CursorLine::new(text, offset);
    let context = Context { text, model, lists: cursor.lists(), cursor: &cursor };
    let mut candidates = cursor.slot().map(|slot| context.candidates(slot)).unwrap_or_default();
    let listed: FxHashSet<&str> =
        context.lists.last().into_iter().flatten().map(|it| &**it).collect();
    candidates.retain(|it| it.kind == Category::Keyword || !listed.contains(&*it.name));
    candidates.sort_by_key(|candidate| candidate.reason.is_none());
    let mut found = the_likeliest(candidates, text, cursor.word, offset);
    for item in found.items.iter_mut().filter(|item| item.kind != Category::Keyword) {
        item.text = quote(&item.text).into();
    }
    found
}

/// As many of the candidates as are sent, to replace the word at `span`.
fn the_likeliest(
    mut candidates: Vec<Candidate<'_>>,
    text: &str,
    span: Span,
    offset: usize,
) -> Completions {
    let is_incomplete = candidates.len() > MAX_ITEMS;
    if is_incomplete {
        let typed = text[span.start()..offset.min(span.end())].trim_matches('"').to_lowercase();
        let position = |candidate: &Candidate| candidate.name.to_lowercase().find(&typed);
        candidates.retain(|candidate| position(candidate).is_some());
        candidates.sort_by_cached_key(|it| (it.name != typed, position(it) != Some(0)));
    }
    let item = |Candidate { name, kind, reason }| Completion {
        text: name.into(),
        kind,
        detail: reason.unwrap_or(kind.noun()).to_owned(),
    };
    let items = candidates.into_iter().take(MAX_ITEMS).map(item).collect();
    Completions { span, items, is_incomplete }
}

struct Candidate<'a> {
    name: Cow<'a, str>,
    kind: Category,
    /// Why it comes first, if it does.
    reason: Option<&'static str>,
}

struct Context<'a> {
    text: &'a str,
    model: &'a Model,
    cursor: &'a CursorLine<'a>,
    lists: Vec<Vec<Cow<'a, str>>>,
}

impl<'a> Context<'a> {
    fn candidates(&self, slot: Slot) -> Vec<Candidate<'a>> {
        let test = self.model.test_at(self.cursor.word.start()).or_else(|| {
            // A block with no `}` ends at its last word, and the cursor may be further on.
            let before = self.text[..self.cursor.word.start()].trim_end();
            self.model.test_at(before.len()).filter(|_| !before.ends_with('}'))
        });
        let test =
            test.filter(|&test| self.model.tests[test].header.end() < self.cursor.line.start());
        match (slot, test) {
            (Slot::Start | Slot::Source | Slot::Target, Some(test)) => self.steps(test, slot),
            (Slot::Start, None) => {
                let mut candidates = self.names(Kind::State, |_| None);
                let keywords = fsm::KEYWORDS.map(keyword);
                // Keywords stay within reach however many states there are.
                let at = candidates.len().min(MAX_ITEMS - keywords.len());
                candidates.splice(at..at, keywords);
                candidates
            }
            (Slot::Source | Slot::Target, _) => self.names(Kind::State, |_| None),
            (Slot::Name(kind), _) => self.names(kind, |_| None),
            (Slot::Input, None) => self.inputs(),
            (Slot::Input, Some(test)) => self.inputs_of_step(test),
            (Slot::Output, _) => self.outputs(test),
            (Slot::Declaration(kind), _) => {
                let undeclared = self.model.declared_count(kind)..self.model.names(kind).len();
                undeclared.map(|index| self.name(kind.symbol(index), None)).collect()
            }
            (Slot::TestOption, _) => self.cursor.test_options().map(keyword).collect(),
        }
    }

    fn inputs(&self) -> Vec<Candidate<'a>> {
        let sources = self.listed(0, Kind::State);
        let own = self.other_transitions().filter(|it| sources.contains(&it.source.index()));
        let defined: FxHashSet<usize> = own.map(|it| it.input.index()).collect();
        let is_new = |input| !sources.is_empty() && !defined.contains(&input);
        self.names(Kind::Input, |input| is_new(input).then_some("not yet defined in this state"))
    }

    fn inputs_of_step(&self, test: usize) -> Vec<Candidate<'a>> {
        let applied = self.in_this_step(test);
        let is_applied = |input| applied.contains(&Kind::Input.symbol(input));
        self.names(Kind::Input, |input| is_applied(input).then_some("this step's input"))
    }

    fn outputs(&self, test: Option<usize>) -> Vec<Candidate<'a>> {
        let inputs = self.listed(1, Kind::Input);
        let answers = self.other_transitions().filter(|it| inputs.contains(&it.input.index()));
        let mut likely: FxHashSet<usize> = answers.map(|it| it.output.index()).collect();
        if let Some(test) = test {
            likely.extend(self.model.otherwise.map(|output| output.index()));
            let branched = self.in_this_step(test);
            likely.retain(|&output| !branched.contains(&Kind::Output.symbol(output)));
        }
        let reason = if test.is_some() { "has no branch yet" } else { "answers this input" };
        self.names(Kind::Output, |output| likely.contains(&output).then_some(reason))
    }

    fn steps(&self, test: usize, slot: Slot) -> Vec<Candidate<'a>> {
        let steps = &self.model.tests[test].steps;
        let is_own = |name: &str| slot == Slot::Target && self.lists[0].iter().any(|it| it == name);
        let others =
            steps.iter().filter(|it| it.name_span != self.cursor.word && !is_own(&it.name));
        let step = |name, reason| Candidate { name, kind: Category::Step, reason };
        let mut candidates: Vec<_> = others.map(|it| step(Cow::from(&it.name), None)).collect();
        // A branch may lead to a step that has no line yet. The model lacks it, so the text is read.
        let mut known: FxHashSet<Cow<str>> = steps.iter().map(|it| Cow::from(&it.name)).collect();
        for line in self.other_lines(test) {
            let tokens = fsm::tokens(line);
            let target = tokens.windows(2).find(|pair| {
                (pair[0].kind, pair[1].kind) == (fsm::TokenKind::Arrow, fsm::TokenKind::Name)
            });
            let target = target.map(|pair| fsm::unquote(&line[pair[1].span.range()]));
            if let Some(name) = target.filter(|name| known.insert(name.clone())) {
                candidates.push(step(name, Some("has no line yet")));
            }
        }
        candidates
    }

    /// The names of a kind that may be used, but for one that exists only by being typed here.
    fn names(
        &self,
        kind: Kind,
        reason: impl Fn(usize) -> Option<&'static str>,
    ) -> Vec<Candidate<'a>> {
        let count = match self.model.declared_count(kind) {
            0 => self.model.names(kind).len(),
            declared => declared,
        };
        let is_only_here = |symbol| {
            self.model.home(symbol) == self.cursor.word
                && !self.other_transitions().any(|it| symbols(it).contains(&symbol))
        };
        let usable = (0..count).filter(|&index| !is_only_here(kind.symbol(index)));
        usable.map(|index| self.name(kind.symbol(index), reason(index))).collect()
    }

    fn name(&self, symbol: Symbol, reason: Option<&'static str>) -> Candidate<'a> {
        Candidate { name: self.model.name(symbol).into(), kind: Category::of(symbol), reason }
    }

    /// The numbers of the names in one of this line's lists.
    fn listed(&self, list: usize, kind: Kind) -> FxHashSet<usize> {
        let names = self.lists.get(list).into_iter().flatten();
        names.filter_map(|name| self.model.names(kind).find(name)).collect()
    }

    fn other_transitions(&self) -> impl Iterator<Item = Transition> {
        let elsewhere =
            self.model.written.iter().filter(|it| !self.cursor.line.touches(it.span.start()));
        elsewhere.map(|written| written.transition)
    }

    fn other_lines(&self, test: usize) -> impl Iterator<Item = &'a str> {
        let block = self.model.tests[test].span;
        let lines = homing_syntax::lines_from(self.text, block.start());
        let lines = lines.take_while(move |line| line.start() < block.end());
        lines.filter(|&line| line != self.cursor.line).map(|line| &self.text[line.range()])
    }

    /// What the other lines of this line's step name.
    fn in_this_step(&self, test: usize) -> FxHashSet<Symbol> {
        let mut named = FxHashSet::default();
        // A line begins with a list of steps. `in_step` says whether that list has this line's.
        let (mut in_step, mut in_sources) = (false, false);
        for mention in self.model.mentions_in(self.text, self.model.tests[test].span) {
            let is_source = mention.role == homing_syntax::Role::Source;
            if is_source {
                let name = self.model.name(mention.symbol);
                in_step =
                    in_step && in_sources || self.lists[0].first().is_some_and(|it| it == name);
            } else if in_step && !self.cursor.line.touches(mention.span.start()) {
                named.insert(mention.symbol);
            }
            in_sources = is_source;
        }
        named
    }
}

fn keyword<'a>(name: &'static str) -> Candidate<'a> {
    Candidate { name: name.into(), kind: Category::Keyword, reason: None }
}

fn symbols(Transition { source, input, output, target }: Transition) -> [Symbol; 4] {
    [Symbol::State(source), Symbol::Input(input), Symbol::Output(output), Symbol::State(target)]
}
