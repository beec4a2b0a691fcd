//! The three answers to "can these states be homed?".

/// Whether some test homes a set of states. The first two are proved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// Some test does.
    Homing,
    /// No test does.
    NotHoming,
    /// The budget ran out first.
    Undecided,
}
