//! What `derive` and `run` share: the goal that is asked for, a test of the file, and why there is none.

mod arguments;
mod no_test;
mod written;

pub(crate) use self::arguments::{AvoidArguments, GoalArguments};
pub(crate) use self::no_test::{
    no_test_sentence, outcome_of, refusal, write_no_test, write_why_not,
};
pub(crate) use self::written::WrittenTest;
