//! The places where SCXML changes a declared variable: `assign`, `script` and `data`.

use roxmltree::Node;

use super::expression::words;
use super::xml::{elements, name_span, tag_span, value};
use crate::model::ModelBuilder;
use crate::problem::Problem;
use crate::span::Excerpt;
use crate::statechart::{Action, Phrase};
use crate::text::{pieces, show_text};
use crate::variables::{Variable, Variables, statements};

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
    // JavaScript lets an expression go on in the next line.
    let goes_on = |it: &&str| {
        !["++", "--"].iter().any(|sign| it.starts_with(sign))
            && it.starts_with(['+', '-', '*', '/', '%', '&', '|', '?', '<', '>', '='])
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

/// What the chart does to a declared variable outside all actions.
pub(super) fn problems(root: Node, variables: &Variables) -> Vec<Problem> {
    let problem = |element: Node| match element.tag_name().name() {
        // The chart's own script may define a function that any expression calls.
        "script" if element.parent() == Some(root) => {
            let script = code(element);
            let mut blocks = pieces(&script).filter(|(_, piece)| piece.starts_with('{'));
            blocks.any(|(_, block)| variables.are_changed_by(block)).then(|| too_involved(element))
        }
        "data" => {
            let declared = &variables.all()[variables.find(&value(element, "id")?)?];
            let written = value(element, "expr")?;
            let own = Variable::parse(&format!("it = {}", written.as_str())).ok()?;
            let declared_as = show_text(&declared.show(declared.initial));
            let message =
                format!("this is not read, since the variable is declared as {declared_as}");
            (own.initial != declared.initial).then(|| Problem::doubt(written.span(), message))
        }
        _ => None,
    };
    if variables.all().is_empty() {
        Vec::new()
    } else {
        elements(root).filter_map(problem).collect()
    }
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
