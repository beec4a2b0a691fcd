//! Asking for a test by names, and what comes back as words, JSON or a test block.

mod block;
mod json;
mod request;
mod wording;

pub use self::block::{as_fsm, test_block};
pub use self::json::{to_json, verdict_of};
pub use self::request::{GoalRequest, find_name, find_states};
pub use self::wording::{inputs_needed, test_length, why_no_test};
