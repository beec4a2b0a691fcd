//! Who decides each condition of a chart: its variables, the tester, or nobody that we know of.

use rustc_hash::FxHashSet;

use super::chart::{Action, Chart};
use super::formula::{ConditionId, Conditions, Spelling, without_blanks};
use super::options::ChartOptions;
use crate::options::Pattern;
use crate::problem::Problem;
use crate::span::Span;
use crate::text::{pieces, show_text};
use crate::variables::{Expression, Variable, Variables};

/// How many conditions a message lists.
const MAX_LISTED: usize = 40;

pub(super) struct Condition {
    /// As it is first written. Its value, here and in the name of an input, is that of this text.
    pub(super) text: String,
    /// The guard in which it is first written.
    pub(super) span: Span,
    /// Its position among the conditions, in the order first written.
    pub(super) rank: usize,
    /// Whether the formulas count it as true where its text is. They turn `a >= b` into `!(a < b)`.
    pub(super) agrees_with_text: bool,
    pub(super) decider: Decider,
}

pub(super) enum Decider {
    /// It may hold or not.
    Nobody,
    Variables(Expression),
    Tester,
}

impl Condition {
    /// As the name of an input has it: `funds`, `!funds`, `sum > 5` or `!(sum > 5)`.
    pub(super) fn show(&self, holds: bool) -> String {
        let text = &self.text;
        let outside_brackets = || pieces(text).map(|(_, piece)| piece);
        let is_in_name = |piece: &str| {
            piece.starts_with(|char: char| char.is_alphanumeric() || "_.$@([".contains(char))
        };
        match holds {
            // A comma parts the conditions of an input, and a `!` negates one.
            true if text.starts_with('!') || outside_brackets().any(|it| it == ",") => {
                format!("({text})")
            }
            true => text.clone(),
            false if outside_brackets().all(is_in_name) => format!("!{text}"),
            false => format!("!({text})"),
        }
    }
}

impl Chart {
    /// The places of the arrows' guards that have a condition which nobody decides.
    pub(crate) fn undecided_guards(&self, options: &ChartOptions) -> FxHashSet<Span> {
        let mut read = Conditions::of(self);
        self.arrows.iter().for_each(|arrow| _ = read.of_arrow(arrow));
        let spellings = read.into_spellings();
        let conditions = decide(&spellings, options);
        let is_free = |it: &&Spelling| matches!(conditions[it.condition].decider, Decider::Nobody);
        spellings.iter().filter(is_free).map(|spelling| spelling.span).collect()
    }
}

/// The conditions by number. The `spellings` must be in written order, and name every number.
pub(super) fn decide(spellings: &[Spelling], options: &ChartOptions) -> Vec<Condition> {
    let mut by_number: Vec<(usize, &Spelling)> = spellings.iter().enumerate().collect();
    by_number.sort_by_key(|(_, spelling)| spelling.condition);
    let condition = |all: &[(usize, &Spelling)]| {
        let (rank, first) = all[0];
        let is_controlled = || {
            let mut patterns = options.controls.iter().map(|(pattern, _)| pattern);
            patterns.any(|pattern| all.iter().any(|(_, it)| names(pattern, it)))
        };
        // Without these options even `true` is a name like any other, as it always was.
        let computed = options
            .decides_conditions()
            .then(|| Expression::parse(&first.text, &options.variables));
        let decider = match computed {
            Some(Ok(expression)) => Decider::Variables(expression),
            _ if is_controlled() && !options.variables.rule_out_control_of(&first.text) => {
                Decider::Tester
            }
            _ => Decider::Nobody,
        };
        let Spelling { span, agrees_with_text, .. } = *first;
        Condition { text: first.text.clone(), span, rank, agrees_with_text, decider }
    };
    by_number.chunk_by(|a, b| a.1.condition == b.1.condition).map(condition).collect()
}

fn names(pattern: &Pattern, spelling: &Spelling) -> bool {
    pattern.matches(&spelling.text)
        || without_blanks(pattern.as_str()) == without_blanks(&spelling.text)
}

/// Warns where an option does less than its author must have meant.
pub(super) fn warnings(
    spellings: &[Spelling],
    conditions: &[Condition],
    options: &ChartOptions,
    chart: &Chart,
) -> Vec<Problem> {
    let (variables, header) = (&options.variables, chart.header());
    let idle = (options.controls.iter())
        .filter(|(pattern, _)| !spellings.iter().any(|it| names(pattern, it)));
    let unmatched = idle.map(|(pattern, comment)| {
        let message = format!("no condition matches {}", show_text(pattern.as_str()));
        Problem::doubt(comment.unwrap_or(header), message).with_note(match conditions.len() {
            0 => "the chart has no guard".to_owned(),
            count => format!("the chart has {}", listed((0..count).collect(), conditions)),
        })
    });
    let free = conditions.iter().filter(|it| matches!(it.decider, Decider::Nobody));
    let about_variables = free.filter(|it| !variables.named_in(&it.text).is_empty());
    let uncomputed = about_variables.filter_map(|Condition { text, span, .. }| {
        let cause = Expression::parse(text, variables).err()?;
        let message = format!("{} cannot be computed, so it may hold or not", show_text(text));
        let help = match variables.rule_out_control_of(text) {
            true => "a condition may have `+`, `-`, `*`, `%` and comparisons, and changes nothing",
            false => "declare each name in it as a `variable`, or `control` it",
        };
        Some(Problem::doubt(*span, message).with_note(cause).with_help(help))
    });
    unmatched.chain(uncomputed).chain(unused_variables(spellings, variables, chart)).collect()
}

fn unused_variables(spellings: &[Spelling], variables: &Variables, chart: &Chart) -> Vec<Problem> {
    let assignments = chart.actions().filter_map(|action| match action {
        Action::Assign(statement) => Some(&statement.text),
        _ => None,
    });
    let mut unused = Vec::from_iter(variables.all().iter().map(Some));
    for text in spellings.iter().map(|it| &it.text).chain(assignments) {
        variables.named_in(text).into_iter().for_each(|variable| unused[variable] = None);
    }
    let warning = |Variable { name, comment, .. }: &Variable| {
        let message = format!("no guard and no assignment has the variable {}", show_text(name));
        Problem::doubt(comment.unwrap_or(chart.header()), message)
    };
    unused.into_iter().flatten().map(warning).collect()
}

/// The texts of some conditions, in the order first written.
pub(super) fn listed(mut numbers: Vec<ConditionId>, conditions: &[Condition]) -> String {
    numbers.sort_unstable_by_key(|&number| conditions[number].rank);
    let first = numbers.iter().take(MAX_LISTED).map(|&it| show_text(&conditions[it].text));
    let more = (numbers.len() > MAX_LISTED).then(|| "and more".to_owned());
    first.chain(more).collect::<Vec<_>>().join(", ")
}
