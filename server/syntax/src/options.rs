//! How to read a text: options from outside, and those that the text carries in its comments.

use globset::{Glob, GlobBuilder, GlobSet};

use crate::problem::Problem;
use crate::span::{Excerpt, is_blank};
use crate::text::split_outside;

/// The name of the output that shows the tester nothing.
pub const SILENT_OUTPUT: &str = "-";
/// What a comment with an option starts with.
pub(crate) const OPTION_MARK: &str = "homing:";
/// The longest pattern. Nested braces are compiled by recursion, which this bounds.
const MAX_PATTERN_BYTES: usize = 400;

/// How to read a text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ReadOptions {
    /// The answer to undefined inputs, unless the text has an `otherwise` of its own.
    pub otherwise: Option<String>,
    /// Globs for the outputs that the tester cannot see, besides those that the text hides.
    pub hide: Vec<String>,
    /// Which of a Markdown file's machines to read, from 1.
    pub diagram: Option<usize>,
    /// Whether what is often only documentation counts as no machine: Markdown, and a statechart
    /// with no action. It is set where the user did not ask for this very file.
    pub skip_documentation: bool,
    /// Whether the model is to know where a foreign format mentions each name. It costs memory.
    pub mentions: bool,
}

/// The outputs, or a statechart's actions, that the tester cannot see.
#[derive(Clone, Debug, Default)]
pub struct Hidden {
    /// Each pattern, and its compiled form.
    patterns: Vec<(String, GlobSet)>,
}

/// The compiled forms follow from the patterns.
impl PartialEq for Hidden {
    fn eq(&self, other: &Self) -> bool {
        self.patterns().eq(other.patterns())
    }
}

impl Eq for Hidden {}

impl Hidden {
    /// Says what is wrong with a pattern, if anything is.
    pub fn check(pattern: &str) -> Result<(), String> {
        Hidden::default().add(pattern)
    }

    /// Whether a pattern matches all of the name. One that spells the name does, brackets and all.
    pub fn matches(&self, name: &str) -> bool {
        self.patterns.iter().any(|(pattern, glob)| pattern == name || glob.is_match(name))
    }

    /// What is left of a chart's action without those of its `;`-separated statements that match.
    pub(crate) fn visible_part(&self, action: &str) -> Option<String> {
        let statements = split_outside(Excerpt::whole(action), b';');
        let visible: Vec<&str> =
            statements.iter().map(|it| it.as_str()).filter(|it| !self.matches(it)).collect();
        if visible.len() < statements.len() {
            return Some(visible.join("; ")).filter(|rest| !rest.is_empty());
        }
        // No single statement matches, so the text stays as written, unless all of it does.
        (action != SILENT_OUTPUT && !self.matches(action)).then(|| action.to_owned())
    }

    /// The patterns, as they were given.
    pub fn patterns(&self) -> impl Iterator<Item = &str> {
        self.patterns.iter().map(|(pattern, _)| pattern.as_str())
    }

    /// Whether nothing is hidden.
    pub fn is_empty(&self) -> bool {
        self.patterns.is_empty()
    }

    pub(crate) fn add(&mut self, pattern: &str) -> Result<(), String> {
        if pattern.len() > MAX_PATTERN_BYTES {
            return Err(format!("the pattern is over the limit of {MAX_PATTERN_BYTES} bytes"));
        }
        let glob = GlobBuilder::new(pattern).backslash_escape(true).build();
        let compiled = glob.and_then(|glob: Glob| GlobSet::builder().add(glob).build());
        let compiled =
            compiled.map_err(|error| error.kind().to_string().replace(char::is_control, " "))?;
        self.patterns.push((pattern.to_owned(), compiled));
        Ok(())
    }
}

/// An option in a comment.
pub(crate) enum Directive {
    /// `homing: otherwise OUTPUT`
    Otherwise(String),
    /// `homing: hide PATTERN`
    Hide(String),
}

impl Directive {
    /// Reads a comment's text, without its marks. `None` if it is an ordinary comment.
    pub(crate) fn parse(comment: Excerpt) -> Option<Result<Directive, Box<Problem>>> {
        let comment = comment.trim();
        let (keyword, value) =
            comment.strip_prefix(OPTION_MARK)?.trim_start_matches(is_blank).first_word();
        let skipped = |cause: &str| {
            let message = format!("this option is skipped: {cause}");
            Some(Err(Problem::doubt(comment.span(), message).into()))
        };
        let directive = match keyword.as_str() {
            "otherwise" => Directive::Otherwise,
            "hide" => Directive::Hide,
            // Prose may start with `homing:` too, so only a near miss is taken for a slip.
            other => {
                let meant = crate::text::nearest(other, ["otherwise", "hide"])?;
                return skipped(&format!("did you mean `{meant}`?"));
            }
        };
        match value.as_bytes() {
            [] => skipped("expected `homing: otherwise OUTPUT` or `homing: hide PATTERN`"),
            [b'"', ..] => match serde_json::from_str(&value) {
                Ok(value) => Some(Ok(directive(value))),
                Err(_) => skipped("expected one name in quotes, and nothing after it"),
            },
            _ => Some(Ok(directive(value.as_str().to_owned()))),
        }
    }
}

/// The lines that may have an option, found without a look at the others.
pub(crate) fn lines_with_options(text: Excerpt<'_>) -> impl Iterator<Item = Excerpt<'_>> {
    let mut searched = 0;
    std::iter::from_fn(move || {
        let found = memchr::memmem::find(&text.as_bytes()[searched..], OPTION_MARK.as_bytes())?;
        let line = crate::text::line_at(&text, searched + found);
        searched = line.end();
        Some(text.slice(line.range()))
    })
}
