//! Test blocks: their extent, their headers and their names.

use std::borrow::Cow;

use homing_core::StateId;
use rustc_hash::FxHashMap;

use super::name::show;
use super::resolve::Resolver;
use super::statement::{Form, Line, Statement, Word};
use super::steps::Steps;
use crate::lines::{line_at, line_ending};
use crate::model::{Aim, Kind, Model, TestBlock};
use crate::problem::{Problem, ProblemCode, Problems};
use crate::span::{Span, TextEdit};

/// The most branches that a file's tests may have together, after lists are multiplied out.
pub(super) const MAX_BRANCHES: u64 = 10_000_000;

/// The lines of a test, kept until the machine's names are known.
pub(super) struct Block<'a> {
    start: usize,
    header: Statement,
    /// Branches and blank lines, each with its offset.
    pub(super) lines: Vec<(usize, Cow<'a, Line>)>,
    close: Option<Span>,
}

impl<'a> Block<'a> {
    pub(super) fn new(start: usize, header: Statement) -> Self {
        Block { start, header, lines: Vec::new(), close: None }
    }

    pub(super) fn closed_by(self, close: Span) -> Self {
        Block { close: Some(close), ..self }
    }

    /// Gives up the lines from the first blank one after the last `=>`.
    pub(super) fn cut_short(&mut self) -> Vec<(usize, Cow<'a, Line>)> {
        let last_end = self.lines.iter().rposition(|(_, line)| {
            matches!(&**line, Line::Other(other) if other.form == Form::Transition { ends_test: true })
        });
        let after = last_end.map_or(0, |index| index + 1);
        let branches = self.lines[after..].iter().take_while(|(_, line)| **line != Line::Blank);
        self.lines.split_off(after + branches.count())
    }

    /// Each branch with the offset of its line.
    pub(super) fn branches(&self) -> impl DoubleEndedIterator<Item = (usize, Cow<'_, Statement>)> {
        self.lines.iter().filter_map(|(start, line)| Some((*start, line.statement()?)))
    }

    fn header_span(&self) -> Span {
        self.header.span.shifted(self.start)
    }

    fn span(&self) -> Span {
        let last = || self.branches().next_back().map(|(start, last)| last.span.shifted(start));
        self.header_span().cover(self.close.or_else(last).unwrap_or(self.header_span()))
    }

    fn branch_count(&self) -> u64 {
        let count = |lists: &[Vec<Word>; 4]| lists[0].len() as u64 * lists[2].len() as u64;
        self.branches().map(|(_, branch)| count(&branch.lists)).sum()
    }

    fn aim(&self, model: &Model, resolver: &mut Resolver, problems: &mut Problems) -> Option<Aim> {
        let Form::TestHeader { preset, .. } = self.header.form else { return None };
        let mut is_whole = self.header.error.is_none();
        let [mut states, goto] = [1, 2].map(|place| {
            let found = self.header.lists[place].iter().filter_map(|word| {
                let span = word.span.shifted(self.start);
                resolver.find(model, Kind::State, span, ProblemCode::InvalidTest, problems)
            });
            let states: Vec<StateId> = found.map(StateId::new).collect();
            is_whole &= states.len() == self.header.lists[place].len();
            states
        });
        states.sort_unstable();
        states.dedup();
        let states = Some(states).filter(|states| !states.is_empty());
        is_whole.then(|| Aim { states, goto: goto.first().copied(), preset })
    }

    fn unclosed(&self, text: &str, line_end: &str) -> Problem {
        let end = Span::at(line_at(text, self.span().end()).end());
        let edits = vec![TextEdit::new(end, format!("{line_end}}}"))];
        Problem::syntax(self.header_span(), "expected `}` to close this test")
            .with_fix("Add `}`", edits)
    }
}

pub(super) fn lower_tests(
    blocks: &[Block],
    model: &Model,
    resolver: &mut Resolver,
    problems: &mut Problems,
) -> Vec<TestBlock> {
    let text = resolver.text;
    let line_end = line_ending(text);
    let fits = fit_the_limit(blocks, problems);
    let mut first_uses = FxHashMap::default();
    let lower = |block: &Block| {
        let header = block.header_span();
        let word = block.header.lists[0].first();
        let name = word.map_or_else(String::new, |word| word.name(&text[block.start..]).into());
        let name_span =
            word.map_or(Span::at(header.start()), |word| word.span.shifted(block.start));
        if word.is_some() {
            let first = *first_uses.entry(name.clone()).or_insert(name_span);
            if first != name_span {
                let message = format!("there is already a test named {}", show(&name));
                let problem = Problem::error(ProblemCode::InvalidTest, name_span, message);
                problems.push(problem.with_related(first, "the first is here"));
            }
        }
        if block.close.is_none() && block.header.error.is_none() {
            problems.push(block.unclosed(text, line_end));
        }
        let aim = block.aim(model, resolver, problems);
        let mut steps = Steps::new(block, model, resolver, problems);
        let test = if fits && block.close.is_some() { steps.connect(block) } else { None };
        let test = test.filter(|_| aim.is_some());
        TestBlock { name, name_span, header, span: block.span(), aim, steps: steps.written, test }
    };
    blocks.iter().map(lower).collect()
}

fn fit_the_limit(blocks: &[Block], problems: &mut Problems) -> bool {
    let mut total = 0;
    for block in blocks {
        total += block.branch_count();
        if total > MAX_BRANCHES {
            let message = format!(
                "this makes at least {total} branches of tests, over the limit of {MAX_BRANCHES}"
            );
            problems.push(Problem::error(ProblemCode::Limit, block.header_span(), message));
            return false;
        }
    }
    true
}
