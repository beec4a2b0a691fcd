//! The places where SCXML changes a declared variable: `assign`, `script` and `data`.

use roxmltree::Node;

use super::expression::words;
use super::xml::{elements, name_span, tag_span, value};
use crate::model::ModelBuilder;
use crate::problem::Problem;
use crate::span::{Excerpt, Span};
use crate::statechart::{Action, Phrase};
use crate::text::{pieces, show_text};
use crate::variables::{Assignment, Remainder, Variables, statements};

/// With one of these, a statement of a script may be carried out less or more than once.
const CONTROL_WORDS: [&str; 9] =
    ["if", "else", "for", "while", "do", "switch", "return", "throw", "function"];

/// What an `assign` or a `script` does. All that changes no declared variable is unseen.
pub(super) fn actions(element: Node, builder: &mut ModelBuilder) -> Vec<Action> {
    let variables = &builder.chart_options().variables;
    let phrase = |text: &str| Phrase { text: text.to_owned(), span: tag_span(element) };
    let assignment = |text: &str| Action::Assign(phrase(&Excerpt::whole(text).trim().one_line()));
    if element.tag_name().name() == "assign" {
        let expression = value(element, "expr").map(Excerpt::as_str).or(element.text());
        let location = value(element, "location").map_or("", Excerpt::as_str);
        let statement = format!("{location} = {}", expression.unwrap_or_default());
        let is_declared = variables.are_changed_by(&statement);
        return vec![if is_declared {
            assignment(&statement)
        } else {
            Action::Unseen(Some(phrase(&statement)))
        }];
    }
    let script = code(element);
    if !variables.are_changed_by(&script) {
        return vec![Action::Unseen(Some(phrase(&script)))];
    }
    let all: Vec<&str> =
        statements(Excerpt::whole(&script)).iter().map(|it| it.0.as_str().trim()).collect();
    // JavaScript lets an expression go on in the next line, before or after an operator.
    let goes_on = |it: &&str| {
        let signs = ['+', '-', '*', '/', '%', '&', '|', '?', ':', '<', '>', '='];
        let without_steps = it.replace("++", "").replace("--", "");
        without_steps.starts_with(signs) || without_steps.ends_with(signs)
    };
    if words(&script).any(|word| CONTROL_WORDS.contains(&word))
        || script.contains("/*")
        || all.iter().any(goes_on)
    {
        builder.problem(too_involved(element));
        return Vec::new();
    }
    all.into_iter().filter(|it| variables.are_changed_by(it)).map(assignment).collect()
}

/// What the chart does to a declared variable other than by an action's `assign` or `script`.
pub(super) fn problems(root: Node, variables: &Variables) -> Vec<Problem> {
    let problem = |element: Node| match element.tag_name().name() {
        "script" if element.parent() == Some(root) => problem_of_top_script(element, variables),
        "data" => {
            let written = value(element, "expr");
            let span = written.map_or(name_span(element), Excerpt::span);
            let expression = written.map(Excerpt::as_str).or(element.text())?;
            let statement = format!("{} = {expression}", value(element, "id")?.as_str());
            other_first_value(&Assignment::parse(&statement, variables).ok()?, span, variables)
        }
        "assign" => None,
        _ => change_by_attribute(element, variables),
    };
    if variables.all().is_empty() {
        Vec::new()
    } else {
        elements(root).filter_map(problem).collect()
    }
}

/// The chart's own script runs once, before the start.
fn problem_of_top_script(element: Node, variables: &Variables) -> Option<Problem> {
    statements(Excerpt::whole(&code(element))).into_iter().find_map(|(statement, _)| {
        // It may define a function that any expression calls.
        let mut blocks = pieces(&statement).map(|it| it.1).filter(|it| it.starts_with('{'));
        let arrow_body = statement.as_str().split_once("=>").map(|it| it.1);
        if blocks.any(|it| variables.are_changed_by(it))
            || arrow_body.is_some_and(|it| variables.are_changed_by(it))
        {
            return Some(too_involved(element));
        }
        let text = statement.as_str().trim();
        let bare = ["var ", "let ", "const "].iter().find_map(|it| text.strip_prefix(it));
        let assignment = Assignment::parse(bare.unwrap_or(text), variables).ok()?;
        other_first_value(&assignment, name_span(element), variables)
    })
}

/// Warns if the chart gives a variable another first value than its declaration does.
fn other_first_value(
    assignment: &Assignment,
    span: Span,
    variables: &Variables,
) -> Option<Problem> {
    let first_values: Vec<i64> = variables.all().iter().map(|it| it.initial).collect();
    let own = assignment.value.value(&first_values, Remainder::SignOfDividend).ok()?;
    let declared = &variables.all()[assignment.variable];
    let declared_as = show_text(&declared.show(declared.initial));
    let message = format!("this is not read, since the variable is declared as {declared_as}");
    (own != declared.initial).then(|| Problem::doubt(span, message))
}

/// Refuses a variable as a place that an interpreter fills, and the `n++` of `<log expr="n++"/>`.
fn change_by_attribute(element: Node, variables: &Variables) -> Option<Problem> {
    let mut places =
        ["item", "index", "idlocation"].into_iter().filter_map(|it| value(element, it));
    let place = places.find(|it| variables.are_changed_by(&format!("{} = 0", it.as_str())));
    // The `n = ` in a template between backticks is only text.
    let expression = value(element, "expr").filter(|it| !it.contains('`'));
    let change = place.or(expression.filter(|it| variables.are_changed_by(it)))?;
    let message = "this changes a variable in a way that cannot be computed";
    Some(
        Problem::syntax(change.span(), message)
            .with_help("change it by `assign`, or do not declare it"),
    )
}

/// The text of a script, without its `//` comments.
fn code(script: Node) -> String {
    let without_comment = |line: &'_ str| -> String {
        let comment = pieces(line).find(|&(at, _)| line[at..].starts_with("//"));
        format!("{}\n", &line[..comment.map_or(line.len(), |(at, _)| at)])
    };
    script
        .children()
        .filter_map(|it| it.text().filter(|_| it.is_text()))
        .flat_map(str::lines)
        .map(without_comment)
        .collect()
}

fn too_involved(script: Node) -> Problem {
    Problem::syntax(
        name_span(script),
        "this script changes a variable in a way that cannot be computed",
    )
    .with_note("only a plain list of statements is carried out, each on one line")
    .with_help("change it by `assign` inside `if`, or do not declare it")
}
