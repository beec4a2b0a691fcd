//! Takes code that asks yes-or-no questions down each of its paths, by running it again and again.
//!
//! The code is written as if it had one path. If it asks a second question only after a "no", its
//! runs get the answers `yes`, then `no, yes`, then `no, no`. It must ask the same questions
//! whenever it has had the same answers.

/// The answers of the current run.
#[derive(Default)]
pub(super) struct Decisions {
    /// Those past `asked` are what the run before leaves to be repeated.
    answers: Vec<bool>,
    asked: usize,
    has_begun: bool,
}

impl Decisions {
    /// Begins a run on the next path. Returns whether there is one.
    pub(super) fn next_run(&mut self) -> bool {
        if !std::mem::replace(&mut self.has_begun, true) {
            return true;
        }
        // The last "yes" becomes a "no". The questions after it have had both answers.
        while self.answers.last() == Some(&false) {
            self.answers.pop();
        }
        let Some(last_yes) = self.answers.last_mut() else { return false };
        *last_yes = false;
        self.asked = 0;
        true
    }

    /// The answer to the run's next question. A new question gets "yes" first.
    pub(super) fn ask(&mut self) -> bool {
        if self.asked == self.answers.len() {
            self.answers.push(true);
        }
        self.asked += 1;
        self.answers[self.asked - 1]
    }
}
