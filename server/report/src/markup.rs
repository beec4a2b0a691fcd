//! Text for hovers, as Markdown or plain. Users' names stay text in both.

/// What a client can draw.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Markup {
    /// CommonMark.
    Markdown,
    /// Text as it stands.
    Plain,
}

impl Markup {
    /// `text`, which is one line, shown literally.
    pub fn code(self, text: &str) -> String {
        // A fence longer than any run of backticks inside it cannot be closed early.
        let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
        let fence = "`".repeat(longest_run + 1);
        match self {
            Markup::Markdown if longest_run > 0 => format!("{fence} {text} {fence}"),
            _ => format!("`{text}`"),
        }
    }

    /// Our own words, emphasised.
    pub fn strong(self, words: &str) -> String {
        match self {
            Markup::Markdown => format!("**{words}**"),
            Markup::Plain => words.to_owned(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Markup;

    #[test]
    fn backticks_cannot_end_the_code_early() {
        assert_eq!(Markup::Markdown.code("[a](b)"), "`[a](b)`");
        assert_eq!(Markup::Markdown.code("``[a](b)`"), "``` ``[a](b)` ```");
    }
}
