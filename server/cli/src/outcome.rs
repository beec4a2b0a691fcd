//! How a command ends, which is its exit status.

use homing_report::{FileVerdict, Snapshot, TestsVerdict};

/// How a command ended. Of several files, the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Outcome {
    /// Homing, and every test is valid.
    Passed,
    /// Nothing is known to be wrong, but something is not proved.
    Undecided,
    /// Not homing, or a test is wrong.
    Failed,
    /// The text cannot be read.
    Unreadable,
}

impl Outcome {
    /// The verdict and the tests together.
    pub(crate) fn of(snapshot: &Snapshot) -> Self {
        let machine = snapshot.summary().map_or(Outcome::Unreadable, |it| it.verdict.into());
        machine.max(match snapshot.tests_verdict() {
            TestsVerdict::Valid => Outcome::Passed,
            TestsVerdict::Unchecked => Outcome::Undecided,
            TestsVerdict::Wrong => Outcome::Failed,
        })
    }

    pub(crate) fn exit_code(self) -> u8 {
        match self {
            Outcome::Passed => 0,
            Outcome::Failed => 1,
            Outcome::Unreadable => 2,
            Outcome::Undecided => 3,
        }
    }
}

impl From<FileVerdict> for Outcome {
    fn from(verdict: FileVerdict) -> Self {
        match verdict {
            FileVerdict::Homing => Outcome::Passed,
            FileVerdict::NotHoming => Outcome::Failed,
            FileVerdict::Undecided => Outcome::Undecided,
            FileVerdict::Invalid => Outcome::Unreadable,
        }
    }
}

#[cfg(test)]
mod tests {
    use homing_report::testing::{BLIND_LAMP, LAMP, PARTIAL_TRAP, snapshot_with};
    use serde_json::{Value, json};

    use super::Outcome;

    fn check(text: &str, budget: Option<u64>) -> (Value, u8) {
        let snapshot = snapshot_with("a.fsm", text, json!({"budget": budget}));
        (json!(snapshot.summary().unwrap().verdict), Outcome::of(&snapshot).exit_code())
    }

    #[test]
    fn each_class_has_its_status() {
        assert_eq!(check(LAMP, None), (json!("homing"), 0));
        assert_eq!(check(BLIND_LAMP, None), (json!("not-homing"), 1));
        assert_eq!(check("a -- x", None), (json!("invalid"), 2));
        assert_eq!(check("states a\na -- x / 0 -> b", None), (json!("invalid"), 2));
        assert_eq!(check(PARTIAL_TRAP, Some(1)), (json!("undecided"), 3));
    }

    #[test]
    fn a_wrong_test_fails_the_file_but_leaves_the_verdict() {
        for step in ["t0 -- look / dark => off", "t0 -- look / dark -> nowhere"] {
            assert_eq!(check(&format!("{LAMP}test t {{\n{step}\n}}"), None), (json!("homing"), 1));
        }
        assert_eq!(
            check(&format!("{PARTIAL_TRAP}test t {{\n}}"), Some(1)),
            (json!("undecided"), 1)
        );
    }
}
