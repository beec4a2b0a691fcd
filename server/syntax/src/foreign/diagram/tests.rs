mod guesses;
mod labels;
mod nesting;
mod plain;

use crate::{Model, Severity};

fn warnings(model: &Model) -> Vec<&str> {
    let warnings = model.problems.iter().filter(|problem| problem.severity == Severity::Warning);
    warnings.map(|problem| problem.message.headline.as_str()).collect()
}
