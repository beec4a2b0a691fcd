//! Takes in the options, from outside and from the text's comments.

use super::ModelBuilder;
use crate::options::{Directive, Observed, Pattern, ReadOptions};
use crate::problem::Problem;
use crate::span::{Excerpt, Span};
use crate::statechart::ChartOptions;
use crate::variables::Variable;

/// The most patterns that a text's comments may have. Each is compiled, and tried on every output
/// or condition.
const MAX_PATTERN_COMMENTS: usize = 100;

impl ModelBuilder {
    pub(super) fn take_options(&mut self, options: &ReadOptions) {
        options.hide.iter().for_each(|pattern| self.hide(pattern, Span::at(0)));
        options.observe.iter().for_each(|&observed| self.observe(observed));
        options.control.iter().for_each(|pattern| self.control(pattern, None));
        options.variables.iter().for_each(|variable| self.declare(variable.clone()));
    }

    /// Takes a comment's text, without its marks. It may hold an option after `homing:`.
    pub(crate) fn comment(&mut self, comment: Excerpt) {
        let span = comment.trim().span();
        let Some(parsed) = Directive::parse(comment) else { return };
        self.has_option_comment = true;
        let directive = match parsed {
            Err(problem) => return self.problem(*problem),
            Ok(directive) => directive,
        };
        if matches!(directive, Directive::Hide(_) | Directive::Control(_)) {
            if self.pattern_comments == MAX_PATTERN_COMMENTS {
                return self.problem(Problem::over_limit(span, MAX_PATTERN_COMMENTS, "patterns"));
            }
            self.pattern_comments += 1;
        }
        match directive {
            Directive::Hide(pattern) => self.hide(&pattern, span),
            Directive::Control(pattern) => self.control(&pattern, Some(span)),
            Directive::Observe(observed) => self.observe(observed),
            Directive::Variable(it) => self.declare(Variable { comment: Some(span), ..it }),
            Directive::Otherwise(name) => match &self.default_otherwise {
                Some((other, Some(first))) if *other != name => {
                    let problem = Problem::syntax(span, "a machine has only one `otherwise`");
                    self.problem(problem.with_related(*first, "the first is here"));
                }
                _ => self.default_otherwise = Some((name, Some(span))),
            },
        }
    }

    /// Whether the text or the options have given an answer to undefined inputs so far.
    pub(crate) fn has_otherwise(&self) -> bool {
        self.otherwise.is_some() || self.default_otherwise.is_some()
    }

    /// Those of `observe`, `control` and `variable` so far.
    pub(crate) fn chart_options(&self) -> &ChartOptions {
        &self.chart_options
    }

    /// Whether a chart with no action is no machine. Once the user has said how to test it, it is.
    pub(crate) fn skips_documentation(&self) -> bool {
        self.options.skip_documentation && self.chart_options == ChartOptions::default()
    }

    /// Whether a graph or a table is no machine if little in it shows that it is a statechart.
    pub(crate) fn skips_doubtful_charts(&self) -> bool {
        self.skips_documentation() || self.is_uninvited()
    }

    /// Makes the chart a guest, unless something invites more than its mistakes. An action does,
    /// but not one that is only a guess, so call this after the reader has warned of those.
    pub(crate) fn be_guest_without(&mut self, actions: impl IntoIterator<Item = Span>) {
        self.is_guest =
            self.is_uninvited() && actions.into_iter().all(|it| self.problems.doubt(it));
    }

    fn is_uninvited(&self) -> bool {
        self.options.is_uninvited
            && !self.has_option_comment
            && self.chart_options == ChartOptions::default()
    }

    /// Warns of each comment that only a statechart can follow. Call it if the text is none.
    pub(super) fn warn_of_idle_chart_options(&mut self) {
        let ChartOptions { controls, variables, .. } = &self.chart_options;
        let comments = controls.iter().map(|(_, comment)| *comment);
        for span in comments.chain(variables.all().iter().map(|it| it.comment)).flatten() {
            let message = "this option has no effect, since the machine is no statechart";
            let note = "only a statechart has guards and assignments";
            self.problems.push(Problem::doubt(span, message).with_note(note));
        }
    }

    fn hide(&mut self, pattern: &str, span: Span) {
        if let Err(cause) = self.hidden.add(pattern) {
            self.problem(Problem::syntax(span, format!("a pattern to hide is no glob: {cause}")));
        }
    }

    fn control(&mut self, pattern: &str, comment: Option<Span>) {
        match Pattern::new(pattern) {
            Ok(pattern) => self.chart_options.controls.push((pattern, comment)),
            Err(cause) => {
                let message = format!("a pattern to control is no glob: {cause}");
                self.problem(Problem::syntax(comment.unwrap_or_default(), message));
            }
        }
    }

    fn observe(&mut self, observed: Observed) {
        match observed {
            Observed::States => self.chart_options.observes_states = true,
            Observed::Sends => self.chart_options.observes_sends = true,
        }
    }

    fn declare(&mut self, variable: Variable) {
        let span = variable.comment.unwrap_or_default();
        if let Err(cause) = self.chart_options.variables.declare(variable) {
            self.problem(Problem::syntax(span, cause));
        }
    }
}
