//! What the statecharts' tests share.

use crate::testing::{model, transitions};
use crate::{Format, Model, ProblemCode, Severity};

/// Reads PlantUML statements, with `|` for a line end.
pub(crate) fn plantuml(statements: &str) -> Model {
    model(Format::Plantuml, &format!("@startuml\n{}\n@enduml\n", statements.replace(" | ", "\n")))
}

pub(crate) fn mermaid(statements: &str) -> Model {
    model(Format::Mermaid, &format!("stateDiagram-v2\n{}\n", statements.replace(" | ", "\n")))
}

pub(crate) fn scxml(content: &str) -> Model {
    model(
        Format::Scxml,
        &format!("<scxml xmlns='http://www.w3.org/2005/07/scxml'>{content}</scxml>"),
    )
}

/// Checks the transitions, without those of events that nothing handles.
#[track_caller]
pub(crate) fn check(model: &Model, expected: &[&str]) {
    assert!(model.is_readable(), "{:?}", model.problems);
    let is_written = |line: &String| {
        model.written.iter().any(|it| {
            let it = it.transition;
            let (source, target) = (model.state_name(it.source), model.state_name(it.target));
            *line
                == format!(
                    "{source} {}/{} {target}",
                    model.input_name(it.input),
                    model.output_name(it.output)
                )
        })
    };
    assert_eq!(transitions(model).into_iter().filter(is_written).collect::<Vec<_>>(), expected);
}

/// Checks that one problem or arrow that is never taken has this severity, and that its message has `part`.
#[track_caller]
pub(crate) fn check_only(model: &Model, severity: Severity, part: &str) {
    let mistakes = model.mistakes.iter().map(|it| &it.problem);
    let all = model.problems.iter().chain(mistakes.filter(|it| it.code == ProblemCode::NeverTaken));
    let problems: Vec<_> = all.filter(|it| it.severity == severity).collect();
    let [problem] = problems[..] else { panic!("{:?}", model.problems) };
    assert!(problem.message.text(|_| None).contains(part), "{problem:?}");
}

#[track_caller]
pub(crate) fn check_error(model: &Model, part: &str) {
    check_only(model, Severity::Error, part);
}
