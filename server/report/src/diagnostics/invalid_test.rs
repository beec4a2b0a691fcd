//! `invalid-test`: a test in the file that does not do what it says, with the run that breaks it.

use homing_core::{Avoided, FaultKind, OutputId, StateId, TestFault};
use homing_syntax::{Message, ProblemCode, Severity, Span, Symbol, TestBlock};

use super::context::Context;
use super::diagnostic::{Code, Diagnostic, Subject, capped};
use crate::words::Words;

const CODE: Code = Code::new(ProblemCode::InvalidTest.as_str(), Severity::Error);

/// Of a longer run, only the end is pointed at.
const MAX_RELATED: usize = 20;

pub(super) fn check(context: Context<'_>) -> Vec<Diagnostic> {
    let checks = context.checks.iter().enumerate();
    let faults = checks
        .filter_map(|(test, check)| Some((test, check.as_ref()?.as_ref().ok()?.fault.as_ref()?)));
    capped(faults, "wrong tests", |(test, fault)| report(context, test, fault))
}

/// What goes wrong in a test, with a note on the start state and the run that show it.
pub fn why_invalid(words: Words<'_>, test: usize, fault: &TestFault) -> Message {
    let block = &words.model.tests[test];
    let goal = block.goal.as_ref().and_then(|goal| words.model.find_state(goal.goto.as_ref()?));
    let goal = goal.map(|state| words.state(state));
    let Some(written) = block.test.as_ref().and_then(|test| test.steps.get(fault.step)) else {
        let doubt =
            goal.map_or("more than one state".to_owned(), |it| format!("another state than {it}"));
        return format!("it has no steps, but the machine may start in {doubt}").into();
    };
    let step = words.name(Symbol::Step { test, step: fault.step });
    let headline = match fault.kind {
        FaultKind::Empty | FaultKind::Cycle => {
            return format!("step {step} can lead back to itself, so the test might never end")
                .into();
        }
        FaultKind::RepeatedBranch { output } => {
            return format!("step {step} has two branches for {}", words.output(output)).into();
        }
        FaultKind::UndefinedInput { state } => {
            let input = words.input(written.input);
            match fault.avoided {
                None => format!(
                    "step {step} applies {input}, which {} does not define",
                    words.state(state)
                ),
                Some(Avoided::State(entering)) => format!(
                    "step {step} can take {}, into a state that the test is to avoid",
                    words.transition(entering)
                ),
                Some(_) => {
                    return format!("step {step} applies {input}, which the test is to avoid")
                        .into();
                }
            }
        }
        FaultKind::MissingBranch { output } => {
            format!("step {step} has no branch for {}", words.output(output))
        }
        FaultKind::WrongEnd { output, claimed, actual }
            if block.goal.as_ref().is_some_and(|goal| goal.identify) =>
        {
            let branch = written.branches.iter().find(|branch| branch.0 == output);
            let named: &[StateId] =
                branch.map_or(&[], |branch| block.shared_ends.named_by(fault.step, branch));
            match named.contains(&actual) {
                true => format!(
                    "step {step} names {}, but no run from there ends here",
                    words.state(claimed)
                ),
                false => format!(
                    "step {step} says {}, but the start can be {}",
                    words.any_of(named),
                    words.state(actual)
                ),
            }
        }
        FaultKind::WrongEnd { claimed, .. } => {
            format!("step {step} says {}, but the machine can be elsewhere", words.state(claimed))
        }
        FaultKind::WrongGoal { .. } => {
            format!("step {step} ends it in another state than {}", goal.unwrap_or_default())
        }
        FaultKind::NotPreset { other: None } => {
            "it is to be preset, but its runs differ in length".to_owned()
        }
        FaultKind::NotPreset { other: Some(input) } => {
            format!("it is to be preset, but another run goes on with {} here", words.input(input))
        }
    };
    let start = fault.start.map(|state| words.state(state)).unwrap_or_default();
    Message::from(headline).with_note(match fault.run.last() {
        Some(last) => format!(
            "started in {start}, the machine can answer {} and is then in {}",
            words.run(&fault.run),
            words.state(last.target)
        ),
        None => format!("the machine may start in {start}"),
    })
}

fn report(context: Context<'_>, test: usize, fault: &TestFault) -> Diagnostic {
    let Context { model, words, parsed, .. } = context;
    let name = words.name(Symbol::Test(test));
    let mut message = why_invalid(words, test, fault);
    message.headline.insert_str(0, &format!("test {name} is wrong: "));
    let span = fault_span(&model.tests[test], fault);
    let mut diagnostic = Diagnostic::new(CODE, span, message).about(Subject::Test(test));
    if let Some(start) = fault.start {
        let message = format!("the run starts in {}", words.state(start));
        diagnostic = diagnostic.with_related(context.home(start), message);
    }
    let moves = fault.run.iter().enumerate().skip(fault.run.len().saturating_sub(MAX_RELATED));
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
    // The last, so that of two branches for one output the repeat is blamed.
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

#[cfg(test)]
mod tests {
    use insta::assert_snapshot;

    use crate::testing::{LAMP, diagnostics};

    fn check(test: &str) -> String {
        diagnostics("invalid-test", &format!("{LAMP}{test}"))
    }

    #[test]
    fn the_slip_in_the_paper_is_found() {
        let text = include_str!("../../../../fixtures/theory/paper-table3.fsm");
        assert_snapshot!(diagnostics("invalid-test", text), @"
        21 |   t23 -- i2 / o1 => 3
           |   ^^^^^^^^^^^^^^^^^^^ test `table3` is wrong: step `t23` says `3`, but the machine can be elsewhere
           = note: started in `1`, the machine can answer `i1 / o2`, `i2 / o1` and is then in `1`
           = line 2: the run starts in `1`
           = line 3: move 1: `1 -- i1 / o2 -> 3`
           = line 13: move 2: `3 -- i2 / o1 -> 1`
        ");
    }

    #[test]
    fn a_valid_test_gets_nothing() {
        assert_eq!(check("test t {\nt0 -- look / dark => off\nt0 -- look / light => on\n}"), "");
    }

    #[test]
    fn a_missing_branch() {
        assert_snapshot!(check("test t {\nt0 -- press / click -> t1\nt1 -- look / dark => off\n}"), @"
        7  | t1 -- look / dark => off
           | ^^ test `t` is wrong: step `t1` has no branch for `light`
           = note: started in `off`, the machine can answer `press / click`, `look / light` and is then in `on`
           = line 1: the run starts in `off`
           = line 1: move 1: `off -- press / click -> on`
           = line 4: move 2: `on -- look / light -> on`
        ");
    }

    #[test]
    fn an_undefined_input() {
        assert_snapshot!(check("on -- kick / ow -> off\ntest t {\nt0 -- kick / ow => off\n}"), @"
        7  | t0 -- kick / ow => off
           | ^^^^^^^^^^^^^^^^^^^^^^ test `t` is wrong: step `t0` applies `kick`, which `off` does not define
           = note: the machine may start in `off`
           = line 1: the run starts in `off`
        ");
    }

    #[test]
    fn a_cycle() {
        assert_snapshot!(check("test t {\nt0 -- press / click -> t0\n}"), @"
        6  | t0 -- press / click -> t0
           | ^^ test `t` is wrong: step `t0` can lead back to itself, so the test might never end
        ");
    }

    #[test]
    fn no_steps() {
        assert_snapshot!(check("test t {\n}"), @"
        5  | test t {
           |      ^ test `t` is wrong: it has no steps, but the machine may start in more than one state
        ");
    }

    #[test]
    fn the_wrong_goal() {
        assert_snapshot!(check("test t goto off {\nt0 -- look / dark => off\nt0 -- look / light => on\n}"), @"
        7  | t0 -- look / light => on
           | ^^^^^^^^^^^^^^^^^^^^^^^^ test `t` is wrong: step `t0` ends it in another state than `off`
           = note: started in `on`, the machine can answer `look / light` and is then in `on`
           = line 2: the run starts in `on`
           = line 4: move 1: `on -- look / light -> on`
        ");
    }

    #[test]
    fn a_preset_test_that_branches() {
        let steps =
            "t0 -- look / dark => off\nt0 -- look / light -> t1\nt1 -- press / click => off";
        assert_snapshot!(check(&format!("test t preset {{\n{steps}\n}}")), @"
        7  | t0 -- look / light -> t1
           | ^^^^^^^^^^^^^^^^^^^^^^^^ test `t` is wrong: it is to be preset, but its runs differ in length
           = note: started in `on`, the machine can answer `look / light` and is then in `on`
           = line 2: the run starts in `on`
           = line 4: move 1: `on -- look / light -> on`
        ");
    }

    #[test]
    fn an_identifying_test_names_exactly_the_starts() {
        let press = "t0 -- press / click -> t1";
        let test = |ends| check(&format!("test t identify {{\n{press}\n{ends}\n}}"));
        assert_eq!(test("t1 -- look / dark => on\nt1 -- look / light => off"), "");
        assert_eq!(check("test t identify {\nt0 -- press / click => on, off\n}"), "");
        assert_snapshot!(test("t1 -- look / dark => off\nt1 -- look / light => on"), @"
        8  | t1 -- look / light => on
           | ^^^^^^^^^^^^^^^^^^^^^^^^ test `t` is wrong: step `t1` says `on`, but the start can be `off`
           = note: started in `off`, the machine can answer `press / click`, `look / light` and is then in `on`
           = line 1: the run starts in `off`
           = line 1: move 1: `off -- press / click -> on`
           = line 4: move 2: `on -- look / light -> on`
        ");
        assert_snapshot!(test("t1 -- look / dark => on\nt1 -- look / light => on, off"), @"
        8  | t1 -- look / light => on, off
           | ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ test `t` is wrong: step `t1` names `on`, but no run from there ends here
           = note: started in `off`, the machine can answer `press / click`, `look / light` and is then in `on`
           = line 1: the run starts in `off`
           = line 1: move 1: `off -- press / click -> on`
           = line 4: move 2: `on -- look / light -> on`
        ");
    }

    #[test]
    fn what_is_to_be_avoided() {
        let steps =
            "t0 -- look / dark => off\nt0 -- look / light -> t1\nt1 -- press / click => off";
        assert_eq!(check(&format!("test t avoid state on {{\n{steps}\n}}")), "");
        assert_snapshot!(check(&format!("test t avoid input press {{\n{steps}\n}}")), @"
        8  | t1 -- press / click => off
           | ^^^^^^^^^^^^^^^^^^^^^^^^^^ test `t` is wrong: step `t1` applies `press`, which the test is to avoid
           = line 2: the run starts in `on`
           = line 4: move 1: `on -- look / light -> on`
        ");
        assert_snapshot!(check(&format!("test t avoid state off {{\n{steps}\n}}")), @"
        8  | t1 -- press / click => off
           | ^^^^^^^^^^^^^^^^^^^^^^^^^^ test `t` is wrong: step `t1` can take `on -- press / click -> off`, into a state that the test is to avoid
           = note: started in `on`, the machine can answer `look / light` and is then in `on`
           = line 2: the run starts in `on`
           = line 4: move 1: `on -- look / light -> on`
        ");
    }

    #[test]
    fn a_long_run_is_told_in_short() {
        let step = |it| format!("t{it} -- press / click -> t{}\n", it + 1);
        let steps: String = (0..5000).map(step).collect();
        let drawing = check(&format!("test t {{\n{steps}t5000 -- look / dark => off\n}}"));
        assert!(drawing.contains("4989 more") && drawing.len() < 2000, "{drawing}");
    }
}
