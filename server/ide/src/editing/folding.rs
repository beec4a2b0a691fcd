//! Folding: a state's transitions, a test, a long comment.

use homing_syntax::{Model, Span, line_at, lines};

use super::outline::state_runs;

/// Lines that can be folded into their first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fold {
    /// From within the line that stays to within the last line to hide.
    pub span: Span,
    /// Whether the lines are comments.
    pub is_comment: bool,
}

/// The folds in order. Foreign formats keep those of their own languages.
pub fn folds(text: &str, model: &Model) -> Vec<Fold> {
    if !model.format.has_token_support() {
        return Vec::new();
    }
    // The closing brace stays in sight.
    let tests = model.tests.iter().map(|test| {
        let last = line_at(text, test.span.end());
        let is_closed = last.start() > test.span.start() && text[..test.span.end()].ends_with('}');
        let end = if is_closed { line_at(text, last.start() - 1) } else { last }.end();
        Span::new(test.span.start(), end)
    });
    let code = state_runs(model).into_iter().map(|(_, run)| run).chain(tests);
    let mut folds: Vec<Fold> = code.map(|span| Fold { span, is_comment: false }).collect();
    let mut follows_comment = false;
    for line in lines(text) {
        let is_comment = text[line.range()].trim_start_matches('\u{feff}').trim().starts_with('#');
        match folds.last_mut() {
            _ if !is_comment => {}
            Some(fold) if follows_comment => fold.span = fold.span.cover(line),
            _ => folds.push(Fold { span: line, is_comment }),
        }
        follows_comment = is_comment;
    }
    folds.retain(|fold| text[fold.span.range()].contains(['\n', '\r']));
    folds.sort_by_key(|fold| fold.span);
    folds
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editing::fixture::Fixture;

    #[track_caller]
    fn check(expected: &str) {
        let fixture = Fixture::new(&expected.replace("]c", "").replace(['[', ']'], ""));
        let note = |fold: Fold| (fold.span, if fold.is_comment { "c" } else { "" }.to_owned());
        let found = folds(&fixture.text, &fixture.model);
        assert_eq!(fixture.draw(found.into_iter().map(note)), expected);
    }

    #[test]
    fn runs_of_two_lines_or_more_fold() {
        check("[# one\n# two]c\n[a -- x / o -> b\na -- y / o -> b]\n# three\nb -- x / o -> a\n");
    }

    #[test]
    fn a_test_folds_up_to_its_brace() {
        check("[test p {\r\n t -- x / o => a]\r\n}\r\ntest q {\r\n}\r\ntest r {}");
        check("[test p {\n t -- x / o => a]\n\na -- x / o -> a");
    }
}
