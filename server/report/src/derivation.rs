//! Solving a goal of any kind, and what comes back as words, JSON, a test block or a program.

mod block;
mod canonical;
mod json;
mod partial;
mod program;
mod remarks;
mod request;
mod solution;
mod wording;

pub use self::block::{as_fsm, test_block};
pub use self::canonical::canonical_json;
pub use self::json::solution_json;
pub use self::program::{strategy_program, why_no_program};
pub use self::remarks::{
    dead_end_warning, inputs_needed, partial_summary, remark_on_hiding, test_length,
};
pub use self::request::{find_states, find_test};
pub use self::solution::{DerivedTest, Detour, Existence, Solution};
pub use self::wording::what_is_avoided;
pub use crate::test_checks::check_block;
