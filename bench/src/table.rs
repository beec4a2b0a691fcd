//! The Markdown tables that every section prints.

/// The two sides of a ratio take turns, so that a change in the computer's speed touches both.
pub(crate) const TURNS: usize = 5;

/// Starts a table. Its header is written as its rows are: `| Family | Time |`.
pub(crate) fn table(header: &str) {
    println!("\n{header}\n|{}", "---|".repeat(header.matches('|').count() - 1));
}
