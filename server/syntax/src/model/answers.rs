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
        if !(self.format.has_bit_patterns() && is_vector(vector)) {
            return None;
        }
        let patterns = self.names(Kind::Output).iter().chain(self.hidden_outputs.iter());
        let matching = patterns.filter(|pattern| covers(pattern, vector));
        self.find_output(matching.min_by_key(|pattern| pattern.matches('-').count())?)
    }

    /// With `log*` hidden, `start; logB` is `start`, and `logB` is the silent output.
    fn visible_output(&self, answer: &str) -> Option<OutputId> {
        if self.hidden.is_empty() || answer.trim().is_empty() {
            return None;
        }
        let Some(visible) = self.hidden.visible_part(answer) else {
            return self.find_output(SILENT_OUTPUT);
        };
        // An output is named as the text writes it, which may be `a;b` where `a; b` is left here.
        self.find_output(&visible).or_else(|| {
            let wanted = statements(&visible);
            let mut names = self.names(Kind::Output).iter();
            names.position(|name| statements(name) == wanted).map(OutputId::new)
        })
    }
}

fn statements(output: &str) -> Vec<&str> {
    split_outside(Excerpt::whole(output), b';').iter().map(|it| it.as_str()).collect()
}
