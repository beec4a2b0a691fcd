//! How to read a text: options from outside, and those that the text carries in its comments.

use globset::{Glob, GlobBuilder, GlobSet};

use crate::problem::Problem;
use crate::span::{Excerpt, is_blank};
use crate::text::split_outside;
use crate::variables::Variable;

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
    /// What a tester can see besides the actions.
    pub observe: Vec<Observed>,
    /// Globs for the conditions that a tester decides, besides those that the text controls.
    pub control: Vec<String>,
    /// The variables of a statechart, unless the text declares one of the same name.
    pub variables: Vec<Variable>,
    /// Which of a Markdown file's machines to read, from 1.
    pub diagram: Option<usize>,
    /// Whether what is often only documentation counts as no machine: Markdown, and a statechart
    /// with no action. It is set where the user did not ask for this very file.
    pub skip_documentation: bool,
    /// Whether the user did not ask for this machine, so that it may be [a guest](crate::Model::is_guest).
    pub is_uninvited: bool,
    /// Whether a statechart is read only for its mistakes. Its model then has no states.
    pub stops_before_flattening: bool,
    /// Whether the model is to know where a foreign format mentions each name. It costs memory.
    pub mentions: bool,
}

/// Something that a tester can see besides the actions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Observed {
    /// The state that each step ends in.
    States,
    /// The events that an SCXML chart sends to itself and does not handle.
    Sends,
}

impl Observed {
    /// Each of them.
    pub const ALL: [Observed; 2] = [Observed::States, Observed::Sends];

    /// The word after `observe`.
    pub const fn name(self) -> &'static str {
        match self {
            Observed::States => "states",
            Observed::Sends => "sends",
        }
    }

    /// The one with this name.
    pub fn named(name: &str) -> Option<Observed> {
        Observed::ALL.into_iter().find(|it| it.name() == name)
    }
}

/// A glob for names, as `hide` and `control` take one.
#[derive(Clone, Debug)]
pub struct Pattern {
    text: String,
    glob: GlobSet,
}

/// The compiled form follows from the text.
impl PartialEq for Pattern {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

impl Eq for Pattern {}

impl Pattern {
    /// An error says what is wrong with the text.
    pub fn new(text: &str) -> Result<Self, String> {
        if text.len() > MAX_PATTERN_BYTES {
            return Err(format!("the pattern is over the limit of {MAX_PATTERN_BYTES} bytes"));
        }
        let glob = GlobBuilder::new(text).backslash_escape(true).build();
        let glob = glob.and_then(|glob: Glob| GlobSet::builder().add(glob).build());
        let glob = glob.map_err(|error| error.kind().to_string().replace(char::is_control, " "))?;
        Ok(Pattern { text: text.to_owned(), glob })
    }

    pub(crate) fn as_str(&self) -> &str {
        &self.text
    }

    /// Whether it matches all of the name. One that spells the name does, brackets and all.
    pub fn matches(&self, name: &str) -> bool {
        self.text == name || self.glob.is_match(name)
    }
}

/// The outputs, or a statechart's actions, that the tester cannot see.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Hidden {
    patterns: Vec<Pattern>,
}

impl Hidden {
    /// Whether a pattern matches the name.
    pub fn matches(&self, name: &str) -> bool {
        self.patterns.iter().any(|pattern| pattern.matches(name))
    }

    /// What is left of an action or an output without those of its `;`-separated statements that match.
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

    /// An output as a tester sees it: its visible part, or else the silent output.
    pub(crate) fn as_seen(&self, output: &str) -> String {
        self.visible_part(output).unwrap_or_else(|| SILENT_OUTPUT.to_owned())
    }

    /// The patterns, as they were given.
    pub fn patterns(&self) -> impl Iterator<Item = &str> {
        self.patterns.iter().map(Pattern::as_str)
    }

    /// Whether nothing is hidden.
    pub fn is_empty(&self) -> bool {
        self.patterns.is_empty()
    }

    pub(crate) fn add(&mut self, pattern: &str) -> Result<(), String> {
        self.patterns.push(Pattern::new(pattern)?);
        Ok(())
    }
}

/// An option in a comment.
pub(crate) enum Directive {
    /// `homing: otherwise OUTPUT`
    Otherwise(String),
    /// `homing: hide PATTERN`
    Hide(String),
    /// `homing: observe states` or `homing: observe sends`
    Observe(Observed),
    /// `homing: control PATTERN`
    Control(String),
    /// `homing: variable NAME = VALUE [in LOW..HIGH]`
    Variable(Variable),
}

/// The word that each option starts with, and what follows it.
pub const OPTION_FORMS: [(&str, &str); 5] = [
    ("otherwise", "OUTPUT"),
    ("hide", "PATTERN"),
    ("observe", "states"),
    ("control", "PATTERN"),
    ("variable", "NAME = VALUE"),
];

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
        let Some((_, form)) = OPTION_FORMS.into_iter().find(|(known, _)| keyword == *known) else {
            // Prose may start with `homing:` too, so only a near miss is taken for a slip.
            let meant = crate::text::nearest(&keyword, OPTION_FORMS.map(|(known, _)| known))?;
            return skipped(&format!("did you mean `{meant}`?"));
        };
        let value = match value.as_bytes() {
            [] => return skipped(&format!("expected `homing: {} {form}`", keyword.as_str())),
            [b'"', ..] => match serde_json::from_str(&value) {
                Ok(value) => value,
                Err(_) => return skipped("expected one name in quotes, and nothing after it"),
            },
            _ => value.as_str().to_owned(),
        };
        Some(match keyword.as_str() {
            "otherwise" => Ok(Directive::Otherwise(value)),
            "hide" => Ok(Directive::Hide(value)),
            "control" => Ok(Directive::Control(value)),
            "observe" => match Observed::named(&value) {
                Some(observed) => Ok(Directive::Observe(observed)),
                None => return skipped("a tester can observe `states` or `sends`"),
            },
            // To skip it would make actions of the variable's assignments, and so another machine.
            _ => Variable::parse(&value).map(Directive::Variable).map_err(|cause| {
                Problem::syntax(comment.span(), format!("this declares no variable: {cause}"))
                    .into()
            }),
        })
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
