//! Complete test suites and checking sequences for deterministic machines.
//!
//! A suite is *complete* for `k` extra states if every deterministic system with at most `n + k`
//! states that passes it answers every input sequence that the machine defines as the machine
//! does. Here `n` counts the machine's states once unreachable ones are dropped and equivalent ones
//! merged. The proof is built along with the suite; `docs/suites.md` gives the argument.
//!
//! ```
//! use homing_core::suite::SuiteBuilder;
//! use homing_core::*;
//!
//! // A lamp: `press` toggles it silently, and `look` tells whether it is on.
//! let [off, on] = [0, 1].map(StateId::new);
//! let [press, look] = [0, 1].map(InputId::new);
//! let [click, dark, light] = [0, 1, 2].map(OutputId::new);
//! let transitions = [(off, press, click, on), (on, press, click, off), (off, look, dark, off), (on, look, light, on)]
//!     .map(|(source, input, output, target)| Transition { source, input, output, target });
//! let machine = Machine::new(2, 2, 3, transitions)?;
//!
//! let suite = SuiteBuilder::new(&machine, off).extra_states(1).build(&Cancel::default())?;
//! assert!(suite.is_complete());
//! assert!(suite.sequences().any(|inputs| inputs.windows(3).any(|three| three == [press, press, look])));
//! # Ok::<(), suite::SuiteError>(())
//! ```

mod apartness;
mod attempts;
mod builder;
mod checking;
mod distances;
mod draft;
mod facts;
mod harmonize;
mod identify;
mod order;
mod outcome;
mod plan;
mod routes;
mod search;
mod state_counting;
mod table;
mod tour;
mod verify;
mod weights;

pub use builder::SuiteBuilder;
pub use outcome::{
    Gap, MAX_EXTRA_STATES, MAX_PENDING_INPUTS, MAX_SUITE_INPUTS, MAX_SUITE_PATHS, MAX_SUITE_STATES,
    Progress, Suite, SuiteError,
};
