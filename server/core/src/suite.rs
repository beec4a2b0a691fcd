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
//!
//! # How it is built
//!
//! A *word* is a sequence of inputs, and a suite's *size* is its inputs plus its resets. The suite
//! grows together with its proof: words are added until the *facts*, what is known of any system
//! that passes so far, are a copy of the machine. The private modules are best read in this order.
//!
//! | Module | Job |
//! |---|---|
//! | `table`, `distances` | The minimized machine, and how soon any two of its states can be told apart |
//! | `facts` | What is proved. It defines *basis*, *pending*, *verified*, *apart* and *end* |
//! | `draft` | The sequences so far, and the cheapest way to add a word to them |
//! | `separation`, `identify`, `harmonize` | The words that tell a node from others, and those kept for each state |
//! | `verify` | The method for a system with a reset |
//! | `checking` | The method for a system without one |
//! | `state_counting`, `tour` | What is done where those two do not apply |
//! | `attempts`, `builder` | Which method is run, and how often |
//! | `likely` | Runs beside the proof, for the faults that the caller thinks likely |
//!
//! The rest are heuristics, which decide how small the suite is. `search` and `prices` choose
//! words, `order` and `agenda` choose the next transition, and `weights` tunes them. The proof
//! needs only that a word which the facts lack is never free, and that no transition is left out.
//! Words that are wanted for another reason can be added to the draft at any time.
//!
//! All work is counted and all chance is seeded. So a change in what is counted, or in the order
//! of random draws, gives other suites, though just as complete.

mod agenda;
mod attempts;
mod builder;
mod checking;
mod distances;
mod draft;
mod facts;
mod harmonize;
mod identify;
mod likely;
mod order;
mod outcome;
mod prices;
mod search;
mod separation;
mod state_counting;
mod table;
mod tour;
mod verify;
mod weights;

pub use builder::SuiteBuilder;
pub(crate) use likely::Hunt;
pub use likely::LikelyFaults;
pub use outcome::{
    Gap, MAX_EXTRA_STATES, MAX_PENDING_INPUTS, MAX_SUITE_INPUTS, MAX_SUITE_PATHS, MAX_SUITE_STATES,
    Progress, Suite, SuiteError,
};
pub(crate) use tour::tour_sizes;
