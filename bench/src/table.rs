//! The Markdown tables that every section prints.

/// The two sides of a ratio take turns, so that a change in the computer's speed touches both.
pub(crate) const TURNS: usize = 5;

/// Starts a table.
pub(crate) fn table(columns: &[&str]) {
    println!("\n| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}
