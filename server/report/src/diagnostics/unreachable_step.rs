//! `unreachable-step`: no branch leads to this step from the start of its test.

use homing_core::{Next, Test};
use homing_syntax::{Severity, Symbol};

use super::context::Context;
use super::diagnostic::{Code, Diagnostic, Subject, capped};
use super::fix::Fix;
use super::removal;

pub(super) const CODE: Code = Code::new("unreachable-step", Severity::Warning).faded();

pub(super) fn check(context: Context<'_>) -> Vec<Diagnostic> {
    let blocks = context.model.tests.iter().enumerate();
    let tests = blocks.filter_map(|(index, block)| Some((index, block.test.as_ref()?)));
    let steps = tests.flat_map(|(index, test)| unreached(test).map(move |step| (index, step)));
    capped(steps, "unreachable steps", |(test, step)| {
        let [this, first] = [step, 0].map(|step| Symbol::Step { test, step });
        let message = format!(
            "no run gets to step {}: nothing leads to it from {}, where the test starts",
            context.words.name(this),
            context.words.name(first)
        );
        Diagnostic::new(CODE, context.model.home(this), message)
            .about(Subject::Test(test))
            .with_fixes(move |it| fixes(it, test, step))
    })
}

/// A step that another unreachable one leads to can go only after that one.
fn fixes(context: Context<'_>, test: usize, step: usize) -> Vec<Fix<'_>> {
    let block = &context.model.tests[test];
    let steps = block.test.iter().flat_map(|test| &test.steps);
    if steps.flat_map(|step| &step.branches).any(|branch| branch.1 == Next::Step(step)) {
        return Vec::new();
    }
    let title = format!("Remove step {}", context.words.name(Symbol::Step { test, step }));
    let edits = move || Some(removal::statements(context.text(), &block.steps[step].branches));
    vec![Fix::new(title, edits).preferred(true)]
}

fn unreached(test: &Test) -> impl Iterator<Item = usize> {
    let mut reached = vec![false; test.steps.len()];
    let mut waiting = vec![Next::Step(0)];
    while let Some(next) = waiting.pop() {
        if let Next::Step(step) = next
            && reached.get(step) == Some(&false)
        {
            reached[step] = true;
            waiting.extend(test.steps[step].branches.iter().map(|branch| branch.1));
        }
    }
    (0..test.steps.len()).filter(move |&step| !reached[step])
}

#[cfg(test)]
mod tests {
    use insta::assert_snapshot;

    use crate::testing::{after, diagnostics};

    const TEXT: &str = "a -- x / 0 -> a\ntest t {\n  t0 -- x / 0 => a\n  $0t1 -- x / 0 => a\n}\n";

    #[test]
    fn is_found_and_removed() {
        assert_snapshot!(diagnostics("unreachable-step", &TEXT.replace("$0", "")), @"
        4  |   t1 -- x / 0 => a
           |   ^^ no run gets to step `t1`: nothing leads to it from `t0`, where the test starts
        ");
        assert_eq!(
            after("Remove step", TEXT),
            "a -- x / 0 -> a\ntest t {\n  t0 -- x / 0 => a\n}\n"
        );
    }
}
