//! `invalid-test`: a test in the file that does not do what it says, with the run that breaks it.

use homing_core::{FaultKind, OutputId, TestFault};
use homing_syntax::{ProblemCode, Severity, Span, Symbol, TestBlock};

use super::{Code, Context, Diagnostic, Subject, capped};
use crate::snapshot::Snapshot;
use crate::words::Words;

const CODE: Code = Code::new(ProblemCode::InvalidTest.as_str(), Severity::Error);

/// Of a longer run, only the end is pointed at.
const MOST_RELATED: usize = 20;

pub(super) fn check(context: Context<'_>, snapshot: &Snapshot) -> Vec<Diagnostic> {
    let tests = 0..context.model.tests.len();
    let faults = tests.filter_map(|test| Some((test, snapshot.check(test)?.fault.as_ref()?)));
    capped(faults, "wrong tests", |(test, fault)| report(context, test, fault))
}

/// What goes wrong in a test: the start state, the run and its end.
pub(crate) fn why_invalid(words: Words<'_>, test: usize, fault: &TestFault) -> String {
    let block = &words.model.tests[test];
    let Some(written) = block.test.as_ref().and_then(|test| test.steps.get(fault.step)) else {
        return "it has no steps, but there is something left to do".to_owned();
    };
    let step = words.name(Symbol::Step { test, step: fault.step });
    let start = fault.start.map(|state| words.state(state)).unwrap_or_default();
    let story = match fault.run.last() {
        Some(last) => format!(
            "started in {start}, the machine can answer {} and is then in {}",
            words.run(&fault.run),
            words.state(last.target)
        ),
        None => format!("the machine may start in {start}"),
    };
    let input = words.input(written.input);
    match fault.kind {
        FaultKind::Empty | FaultKind::Cycle => {
            format!("step {step} can lead back to itself, so the test might never end")
        }
        FaultKind::RepeatedBranch { output } => {
            format!("step {step} has two branches for {}", words.output(output))
        }
        FaultKind::UndefinedInput { state } => {
            format!(
                "{story}, but step {step} applies {input}, which {} does not define",
                words.state(state)
            )
        }
        FaultKind::MissingBranch { output } => {
            format!("{story}, but step {step} has no branch for {}", words.output(output))
        }
        FaultKind::WrongEnd { claimed, .. } => {
            format!("{story}, but the test says {}", words.state(claimed))
        }
        FaultKind::WrongGoal { .. } => {
            let goal = block.aim.as_ref().and_then(|aim| aim.goto).map(|it| words.state(it));
            format!("{story}, but the test is to end in {}", goal.unwrap_or_default())
        }
        FaultKind::NotPreset { other } => format!(
            "{story}; what follows differs from another run, which {} there. \
             In a preset test every run applies the same inputs",
            other.map_or("ends sooner or later".to_owned(), |it| format!(
                "applies {}",
                words.input(it)
            ))
        ),
    }
}

fn report(context: Context<'_>, test: usize, fault: &TestFault) -> Diagnostic {
    let Context { model, words, parsed } = context;
    let name = words.name(Symbol::Test(test));
    let message = format!("test {name} is wrong: {}", why_invalid(words, test, fault));
    let span = fault_span(&model.tests[test], fault);
    let mut diagnostic = Diagnostic::new(CODE, span, message, Subject::Test(test));
    if let Some(start) = fault.start {
        let message = format!("the run starts in {}", words.state(start));
        diagnostic = diagnostic.with_related(context.home(start), message);
    }
    let moves = fault.run.iter().enumerate().skip(fault.run.len().saturating_sub(MOST_RELATED));
    for (index, &transition) in moves {
        if let Some(span) = parsed.places().span(transition) {
            let message = format!("move {}: {}", index + 1, words.transition(transition));
            diagnostic = diagnostic.with_related(span, message);
        }
    }
    diagnostic
}

/// The branch that is to blame, else the step, else the test.
fn fault_span(block: &TestBlock, fault: &TestFault) -> Span {
    let (Some(test), Some(written)) = (&block.test, block.steps.get(fault.step)) else {
        return block.name_span;
    };
    let branch = |output: OutputId| {
        let index = test.steps[fault.step].branches.iter().rposition(|it| it.0 == output)?;
        written.branches.get(index).copied()
    };
    let blamed = match fault.kind {
        FaultKind::RepeatedBranch { output }
        | FaultKind::WrongEnd { output, .. }
        | FaultKind::WrongGoal { output, .. } => branch(output),
        FaultKind::NotPreset { .. } => fault.run.last().and_then(|last| branch(last.output)),
        FaultKind::UndefinedInput { .. } => written.branches.first().copied(),
        _ => None,
    };
    blamed.unwrap_or(written.name_span)
}
