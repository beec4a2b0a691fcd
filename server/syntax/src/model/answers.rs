//! Which output a system gives by printing some text, and whether that shows anything.

use homing_core::OutputId;

use super::cubes::{covers, is_vector};
use super::definition::Model;
use super::symbol::Kind;
use crate::options::SILENT_OUTPUT;
use crate::span::Excerpt;
use crate::text::split_outside;

impl Model {
    /// The output that a real system gives by printing `answer`.
    ///
    /// That is the output of this name. Failing that, it is the pattern of bits that holds the
    /// answer, or what is left of the answer without its hidden statements.
    pub fn classify_output(&self, answer: &str) -> Option<OutputId> {
        if self.observes_states {
            return self.find_output(answer).or_else(|| self.observed_output(answer));
        }
        self.find_output(answer)
            .or_else(|| self.narrowest_pattern(answer))
            .or_else(|| self.visible_output(answer))
    }

    /// Whether an output tells the tester nothing: it is `-`, or it leaves every bit open.
    pub fn is_silent(&self, output: OutputId) -> bool {
        let name = self.output_name(output);
        name == SILENT_OUTPUT || self.format.has_bit_patterns() && name.bytes().all(|it| it == b'-')
    }

    /// Whether a system's answer is an output of the machine, and not a silent one.
    pub fn shows_something(&self, answer: &str) -> bool {
        self.classify_output(answer).is_some_and(|output| !self.is_silent(output))
    }

    /// Given the outputs `1-` and `--`, the vector `10` is `1-`.
    fn narrowest_pattern(&self, vector: &str) -> Option<OutputId> {
        let patterns = self.names(Kind::Output).iter().chain(self.hidden_outputs.iter());
        self.find_output(self.narrowest(vector, patterns)?)
    }

    fn narrowest<'a>(
        &self,
        vector: &str,
        patterns: impl Iterator<Item = &'a str>,
    ) -> Option<&'a str> {
        if !(self.format.has_bit_patterns() && is_vector(vector)) {
            return None;
        }
        patterns.filter(|it| covers(it, vector)).min_by_key(|it| it.matches('-').count())
    }

    /// With `log*` hidden, `start; logB` is `start`, and `logB` is the silent output.
    fn visible_output(&self, answer: &str) -> Option<OutputId> {
        if self.hidden.is_empty() || answer.trim().is_empty() {
            return None;
        }
        self.find_by_statements(&self.hidden.as_seen(answer))
    }

    /// The same for an answer that ends with a state, which is neither hidden nor a vector.
    fn observed_output(&self, answer: &str) -> Option<OutputId> {
        let (actions, state) = answer.rsplit_once(';')?;
        let (actions, state) = (actions.trim(), state.trim());
        let visible = self.hidden.as_seen(actions);
        self.find_by_statements(&with_state(&visible, state)).or_else(|| {
            let outputs = self.names(Kind::Output).iter().filter_map(|it| it.rsplit_once("; "));
            let patterns = outputs.filter(|it| it.1 == state).map(|(pattern, _)| pattern);
            let silent = [SILENT_OUTPUT].into_iter().filter(|_| actions.len() == 1);
            let pattern = self.narrowest(actions, patterns.chain(silent))?;
            self.find_output(&with_state(pattern, state))
        })
    }

    /// An output is named as the text writes it, which may be `a;b` where `a; b` is asked for.
    fn find_by_statements(&self, output: &str) -> Option<OutputId> {
        self.find_output(output).or_else(|| {
            let wanted = statements(output);
            let mut names = self.names(Kind::Output).iter();
            names.position(|name| statements(name) == wanted).map(OutputId::new)
        })
    }
}

/// The output of a step with these actions, for a tester who sees the state that it ends in.
pub(super) fn with_state(actions: &str, state: &str) -> String {
    if actions == SILENT_OUTPUT { state.to_owned() } else { format!("{actions}; {state}") }
}

fn statements(output: &str) -> Vec<&str> {
    split_outside(Excerpt::whole(output), b';').iter().map(|it| it.as_str()).collect()
}
