//! The log on standard error, which is off unless `HOMING_LOG` names a level.
//!
//! Requests and analyses are spans at `info`, and notifications at `debug`. Each writes one line
//! with its times when it ends. The log never holds a document's text.

use tracing::level_filters::LevelFilter;
use tracing_subscriber::fmt::format::FmtSpan;

pub(crate) fn start() {
    let Some(level) = std::env::var("HOMING_LOG").ok().filter(|it| !it.is_empty()) else { return };
    let Ok(level) = level.parse::<LevelFilter>() else {
        return eprintln!("warning: HOMING_LOG is {level:?}, but must be off, info or debug");
    };
    // Editors put the time of day before each line themselves. `without_time` would drop durations too.
    let format = tracing_subscriber::fmt().with_timer(()).with_target(false);
    format
        .with_max_level(level)
        .with_span_events(FmtSpan::CLOSE)
        .with_writer(std::io::stderr)
        .init();
}
