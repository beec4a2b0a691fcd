//! `homing derive`

mod canonical;
mod command;
mod goal;
mod no_test;
mod style;
mod written;

pub(crate) use self::command::{Arguments, run};
pub(crate) use self::goal::GoalArguments;
pub(crate) use self::no_test::{refusal, write_why_not};
pub(crate) use self::written::WrittenTest;
