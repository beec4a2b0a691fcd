//! A list that fits in a hover.

/// About as many lines as a hover shows without scrolling.
const MAX_LINES: usize = 8;

/// The first of the lines, and how many more there are.
pub(super) fn bullets(all: impl ExactSizeIterator<Item = String>) -> String {
    let more = (all.len() > MAX_LINES).then(|| format!("and {} more", all.len() - MAX_LINES));
    all.take(MAX_LINES).chain(more).map(|line| format!("- {line}")).collect::<Vec<_>>().join("\n")
}
