//! The steps of a test block, joined into a [`Test`]. Whether it is right is for the checker.

use homing_core::identification::SharedEnds;
use homing_core::{InputId, Next, OutputId, StateId, Step, Test};

use super::block::Block;
use super::resolve::{Resolver, with_replacement};
use super::statement::{Form, Statement};
use crate::message::Message;
use crate::model::{Clause, Kind, Model, WrittenStep};
use crate::names::Names;
use crate::problem::{Problem, ProblemCode, Problems};
use crate::span::Span;
use crate::text::{show, unquote};

/// Its methods report each problem and go on, so that one slip does not hide the next.
pub(super) struct Steps<'a, 'text> {
    model: &'a Model,
    resolver: &'a mut Resolver<'text>,
    problems: &'a mut Problems,
    names: Names,
    pub(super) written: Vec<WrittenStep>,
    pub(super) shared_ends: SharedEnds,
    /// The states that each line's `=>` names, where those are several.
    end_lists: Vec<Vec<StateId>>,
    may_share_ends: bool,
    has_syntax_error: bool,
    is_sound: bool,
}

/// What the lines so far say of one step. They may stand anywhere in the block.
#[derive(Clone, Default)]
struct PartialStep {
    input: Option<(InputId, Span)>,
    branches: Vec<Branch>,
}

#[derive(Clone)]
struct Branch {
    output: OutputId,
    output_span: Span,
    next: Next,
    /// Its place in `end_lists`, if it has one.
    end_list: Option<usize>,
    statement: Span,
}

impl<'a, 'text> Steps<'a, 'text> {
    /// Finds the steps' names, and reports the block's broken lines.
    pub(super) fn new(
        block: &Block,
        model: &'a Model,
        resolver: &'a mut Resolver<'text>,
        problems: &'a mut Problems,
    ) -> Self {
        let (mut names, mut written, mut has_syntax_error) = (Names::default(), Vec::new(), false);
        for (start, branch) in block.branches() {
            let line = &resolver.text[start..];
            let star = branch.lists.iter().flatten().find(|word| word.is_star(line)).map(|star| {
                Problem::syntax(star.span, "expected a name; `*` has no meaning in a test")
            });
            if let Some(error) = branch.error.as_deref().or(star.as_ref()) {
                problems.push(error.shifted(start));
                has_syntax_error = true;
            }
            for word in branch.lists[0].iter().filter(|word| !word.is_star(line)) {
                let (name, name_span) = (word.name(line), word.span.shifted(start));
                if names.intern(&name) == written.len() {
                    let name = name.into_owned();
                    written.push(WrittenStep { name, name_span, branches: Vec::new() });
                }
            }
        }
        Steps {
            model,
            resolver,
            problems,
            names,
            written,
            shared_ends: SharedEnds::default(),
            end_lists: Vec::new(),
            may_share_ends: block.header.clauses().any(|(clause, _)| clause == Clause::Identify),
            has_syntax_error,
            is_sound: true,
        }
    }

    /// The test, unless the block has a problem.
    pub(super) fn connect(&mut self, block: &Block) -> Option<Test> {
        if self.has_syntax_error {
            return None;
        }
        let mut partials = vec![PartialStep::default(); self.written.len()];
        for (start, branch) in block.branches() {
            self.is_sound &= self.add_branch(start, &branch, &mut partials).is_some();
        }
        let finish = |(index, partial)| self.finish_step(index, partial);
        let steps: Vec<Step> = partials.into_iter().enumerate().filter_map(finish).collect();
        self.is_sound.then_some(Test { steps })
    }

    /// Takes a line `step -- input / outputs -> next`. `None` if a part of it is unknown.
    fn add_branch(
        &mut self,
        start: usize,
        branch: &Statement,
        partials: &mut [PartialStep],
    ) -> Option<()> {
        let line = &self.resolver.text[start..];
        let place = |list: usize| branch.lists[list].iter().map(|word| word.span.shifted(start));
        if let Some(second) = place(1).nth(1) {
            self.report(fault(second, "a step applies one input, and this is a second"));
        }
        let ends_test = branch.form == Form::Transition { ends_test: true };
        if let Some(second) = place(3).nth(1).filter(|_| !(ends_test && self.may_share_ends)) {
            let problem = fault(second, "a branch leads to one place, and this is a second");
            self.report(match ends_test {
                true => problem.with_note("only an `identify` test may name several states"),
                false => problem,
            });
        }
        let input_span = place(1).next()?;
        let input = self.find(Kind::Input, input_span).map(InputId::new);
        let outputs: Vec<(OutputId, Span)> = place(2)
            .filter_map(|span| Some((OutputId::new(self.find(Kind::Output, span)?), span)))
            .collect();
        let next = self.next(place(3).next()?, branch.arrow(line).shifted(start), ends_test);
        // An `identify` test may end in several starts, as in `=> a, b`.
        let others = place(3).skip(1).filter(|_| ends_test);
        let mut named: Vec<StateId> =
            others.filter_map(|span| self.find(Kind::State, span)).map(StateId::new).collect();
        let mut end_list = None;
        if let Some(Next::End(first)) = next.filter(|_| !named.is_empty()) {
            named.push(first);
            end_list = Some(self.end_lists.len());
            self.end_lists.push(named);
        }
        let (input, next, statement) = (input?, next?, branch.span.shifted(start));
        for word in &branch.lists[0] {
            let step = self.names.find(&word.name(line))?;
            let (first, first_span) = *partials[step].input.get_or_insert((input, input_span));
            if first != input {
                let message = format!(
                    "a step applies one input, and step {} already applies {}",
                    show(self.names.get(step)),
                    show(self.model.input_name(first)),
                );
                self.report(fault(input_span, message).with_related(first_span, "applied here"));
                continue;
            }
            let branch =
                |&(output, output_span)| Branch { output, output_span, next, end_list, statement };
            partials[step].branches.extend(outputs.iter().map(branch));
        }
        Some(())
    }

    /// Where a branch leads: to a step after `->`, or to a state after `=>`.
    fn next(&mut self, span: Span, arrow: Span, ends_test: bool) -> Option<Next> {
        let name = unquote(&self.resolver.text[span.range()]);
        let (step, state, shown) =
            (self.names.find(&name), self.model.find_state(&name), || show(&name));
        let other_arrow = |message: String, with: &str| {
            fault(span, message)
                .with_fix(format!("Replace the arrow with `{with}`"), [(arrow, with)])
        };
        let problem = match (ends_test, step, state) {
            (false, Some(step), _) => return Some(Next::Step(step)),
            (true, Some(_), None) => other_arrow(
                format!("{} is a step, not a state; `->` leads to a step", shown()),
                "->",
            ),
            (true, ..) => return self.find(Kind::State, span).map(StateId::new).map(Next::End),
            (false, None, Some(_)) => {
                other_arrow(format!("{} is a state, not a step; `=>` ends the test", shown()), "=>")
            }
            (false, None, None) => {
                let message = format!("this test has no step {}", shown());
                match self.resolver.suggest(&name, self.names.iter()) {
                    None => fault(span, message),
                    Some(near) => {
                        let message = format!("{message}; did you mean {}?", show(near));
                        with_replacement(fault(span, message), near)
                    }
                }
            }
        };
        self.report(problem);
        None
    }

    fn finish_step(
        &mut self,
        index: usize,
        PartialStep { input, mut branches }: PartialStep,
    ) -> Option<Step> {
        branches.sort_by_key(|branch| branch.output);
        for repeats in branches.chunk_by(|a, b| a.output == b.output) {
            for repeat in &repeats[1..] {
                self.is_sound = false;
                self.problems.error_with(ProblemCode::InvalidTest, repeat.output_span, || {
                    let message = format!(
                        "step {} already has a branch for output {}",
                        show(self.names.get(index)),
                        show(self.model.output_name(repeat.output)),
                    );
                    let problem = fault(repeat.output_span, message);
                    problem.with_related(repeats[0].output_span, "the first is here")
                });
            }
        }
        self.written[index].branches = branches.iter().map(|branch| branch.statement).collect();
        let mut next = |branch: &Branch| match branch.end_list {
            Some(list) => self.shared_ends.end(index, branch.output, &self.end_lists[list]),
            None => branch.next,
        };
        let branches = branches.iter().map(|branch| (branch.output, next(branch))).collect();
        Some(Step { input: input?.0, branches })
    }

    fn find(&mut self, kind: Kind, span: Span) -> Option<usize> {
        let found =
            self.resolver.find(self.model, kind, span, ProblemCode::InvalidTest, self.problems);
        self.is_sound &= found.is_some();
        found
    }

    fn report(&mut self, problem: Problem) {
        self.problems.push(problem);
        self.is_sound = false;
    }
}

fn fault(span: Span, message: impl Into<Message>) -> Problem {
    Problem::error(ProblemCode::InvalidTest, span, message)
}
