//! What is said to a user: a short headline, then notes and help on lines of their own.

/// A message. Each part is one line of plain text, without control characters.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Message {
    /// What is the matter, in at most 100 characters, names aside.
    pub headline: String,
    /// Why that is so.
    pub notes: Vec<String>,
    /// What the user can do about it.
    pub help: Vec<Help>,
}

/// Something that the user can do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Help {
    /// It is done in the same way everywhere.
    Text(String),
    /// It takes a flag on the command line, and a setting in an editor.
    Remedy(Remedy),
}

/// A change of options. The command line and the editor each have their own words for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Remedy {
    /// Let the search do more work.
    RaiseBudget,
    /// Name the answer to undefined inputs.
    GiveOtherwise,
    /// Read the file in the format with this name.
    ReadAs(&'static str),
    /// Choose each input while the system runs, with no written test.
    RunOnTheFly,
    /// List the pairs that one diagnostic stands for.
    ShowAllPairs,
    /// Say which of a file's machines is meant.
    ChooseDiagram,
    /// Say which format a file is in.
    NameFormat,
    /// Keep a test from applying an input.
    AvoidInput,
}

/// Words a remedy for one kind of user. `None` if that user cannot apply it.
pub type Voice = fn(Remedy) -> Option<String>;

impl Message {
    /// Adds a note.
    pub fn with_note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// Adds help, as text or as a [`Remedy`].
    pub fn with_help(mut self, help: impl Into<Help>) -> Self {
        self.help.push(help.into());
        self
    }

    /// The lines of help that apply to the user whom `voice` speaks to.
    pub fn help_lines(&self, voice: Voice) -> impl Iterator<Item = String> {
        self.help.iter().filter_map(move |help| match help {
            Help::Text(text) => Some(text.clone()),
            Help::Remedy(remedy) => voice(*remedy),
        })
    }

    /// The headline, then a line that begins `note: ` or `help: ` for each other part.
    pub fn text(&self, voice: Voice) -> String {
        let mut text = self.headline.clone();
        self.notes.iter().for_each(|note| text.extend(["\nnote: ", note]));
        self.help_lines(voice).for_each(|help| text.extend(["\nhelp: ", &help]));
        text
    }
}

impl<T: Into<String>> From<T> for Message {
    fn from(headline: T) -> Self {
        Message { headline: headline.into(), ..Message::default() }
    }
}

impl<T: Into<String>> From<T> for Help {
    fn from(text: T) -> Self {
        Help::Text(text.into())
    }
}

impl From<Remedy> for Help {
    fn from(remedy: Remedy) -> Self {
        Help::Remedy(remedy)
    }
}
