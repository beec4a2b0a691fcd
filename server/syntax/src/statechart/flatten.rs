//! Turns a statechart into a flat machine, by running it on every event from every configuration.
//!
//! A run follows the algorithm of the W3C's SCXML Recommendation, appendix D. Wherever a guard could
//! go either way, both answers are followed. The cost is that of the reachable configurations times
//! their events, and so exponential in the number of regions and of variables.
//!
//! | From the inside out | What it does |
//! |---|---|
//! | `rules` | Compiles the chart, once |
//! | `configuration`, `trace` | Hold where a run is, and what it has done |
//! | `microstep` | Takes the arrows that one event sets off together |
//! | `macrostep`, `cycles` | Repeat that until the chart waits for input, under all answers of the guards |
//! | `explore` | Does so for each input, in each configuration that it finds |
//! | `control` | Makes an event several inputs, if the tester decides its conditions |
//! | `twins`, `names`, `flat` | Merge the configurations, name them, and give the machine |
//!
//! Each of them charges its work and memory to one `budget`, whose `growth` watches the variables.
//! For a test, `wrong_systems` runs the same rules with one slip in them.

mod budget;
mod configuration;
mod control;
mod cycles;
mod explore;
mod flat;
mod growth;
mod macrostep;
mod microstep;
mod names;
mod rules;
mod trace;
mod twins;
mod wrong_systems;

pub(crate) use self::flat::{Flat, flatten};
pub(crate) use self::wrong_systems::wrong_systems;
