//! The data behind the diagram: a function for each protocol extension, by name and as JSON.
//!
//! Each gives `None` for a text with no readable machine. `locate` turns a span into a range.

mod convert;
mod machine;
mod pairs;
mod play;
mod state_at;
mod test;
#[cfg(test)]
mod tests;
mod witness;

use homing_report::Failure;
pub use homing_report::derivation::GoalRequest;
use homing_syntax::Span;
use serde_json::Value;

pub use self::convert::{ConvertRequest, convert};
pub use self::machine::{MachineRequest, machine};
pub use self::pairs::{PairsRequest, pairs};
pub use self::play::{PlayRequest, play};
pub use self::state_at::state_at;
pub use self::test::{TestRequest, test};
pub use self::witness::{WitnessRequest, witness};

/// Turns a span into the client's kind of range.
pub type Locate<'a> = &'a dyn Fn(Span) -> Value;

/// A JSON object, or nothing if the text has no readable machine.
pub type View = Result<Option<Value>, Failure>;
