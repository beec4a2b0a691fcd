//! Several machines taken together by the names of their inputs and outputs.

mod alphabet;
mod difference;
mod minimized;

pub use self::alphabet::Alphabet;
pub use self::difference::{Comparison, ComparisonResult, Difference, Side, Step};
pub use self::minimized::minimized;
