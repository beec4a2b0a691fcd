//! Lowers test blocks: their names, their headers and their limit.

use rustc_hash::FxHashMap;

use super::block::Block;
use super::resolve::Resolver;
use super::steps::Steps;
use crate::model::{Model, NamedGoal, TestBlock};
use crate::problem::{Problem, ProblemCode, Problems};
use crate::span::Span;
use crate::text::{line_at, line_ending, show};

/// The most branches that a file's tests may have together, after lists are multiplied out.
pub(super) const MAX_BRANCHES: u64 = 10_000_000;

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
            problems.push(unclosed(block, text, line_end));
        }
        let goal = goal_of(block, model, resolver, problems);
        let mut steps = Steps::new(block, model, resolver, problems);
        let test = if fits && block.close.is_some() { steps.connect(block) } else { None };
        let test = test.filter(|_| goal.is_some());
        let Steps { written: steps, shared_ends, .. } = steps;
        TestBlock { name, name_span, header, span: block.span(), goal, steps, test, shared_ends }
    };
    blocks.iter().map(lower).collect()
}

/// `None` if the header is broken, or has a name that the machine lacks.
fn goal_of(
    block: &Block,
    model: &Model,
    resolver: &mut Resolver,
    problems: &mut Problems,
) -> Option<NamedGoal> {
    let (mut goal, mut is_whole) = (NamedGoal::default(), block.header.error.is_none());
    for (clause, words) in block.header.clauses() {
        let names = words.iter().filter_map(|word| {
            let (kind, span) = (clause.kind()?, word.span.shifted(block.start));
            let found = resolver.find(model, kind, span, ProblemCode::InvalidTest, problems);
            is_whole &= found.is_some();
            Some(model.names(kind).get(found?))
        });
        goal = goal.with(clause, names);
    }
    is_whole.then_some(goal)
}

fn unclosed(block: &Block, text: &str, line_end: &str) -> Problem {
    let end = Span::at(line_at(text, block.span().end()).end());
    Problem::syntax(block.header_span(), "expected `}` to close this test")
        .with_fix("Add `}`", [(end, format!("{line_end}}}"))])
}

fn fit_the_limit(blocks: &[Block], problems: &mut Problems) -> bool {
    let mut total: u64 = 0;
    for block in blocks {
        total = total.saturating_add(block.branch_count());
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
