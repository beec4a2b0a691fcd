//! Several machines taken together by the names of their inputs and outputs.

mod alphabet;
mod difference;
mod evidence;
mod minimized;
mod relation;

pub use self::alphabet::Alphabet;
pub use self::difference::{Difference, Side, Step};
pub use self::evidence::Undecided;
pub use self::minimized::minimized;
pub use self::relation::{Comparison, ComparisonResult};
