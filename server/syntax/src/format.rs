//! The file formats that hold machines, and what each can do.

/// A file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Format {
    /// Homing's own language.
    Fsm,
    /// Graphviz.
    Dot,
    /// KISS2, of hardware benchmarks.
    Kiss2,
    /// FSMlib's numeric tables.
    Fsmlib,
    /// Tomsk State University's numeric rows.
    Tomsk,
    /// The University of Bremen's numeric rows.
    Bremen,
    /// The University of Bremen's JSON.
    Json,
    /// A state table.
    Csv,
    /// A state table with its states across the top, where its targets do not show that.
    CsvTransposed,
    /// Arrows with unquoted names.
    Arrows,
    /// A Mermaid state diagram.
    Mermaid,
    /// A PlantUML state diagram.
    Plantuml,
    /// The W3C's State Chart XML.
    Scxml,
    /// Markdown, with machines of other formats in fenced blocks.
    Markdown,
}

impl Format {
    /// Every format.
    pub const ALL: [Format; 14] = [
        Format::Fsm,
        Format::Dot,
        Format::Kiss2,
        Format::Fsmlib,
        Format::Tomsk,
        Format::Bremen,
        Format::Json,
        Format::Csv,
        Format::CsvTransposed,
        Format::Arrows,
        Format::Mermaid,
        Format::Plantuml,
        Format::Scxml,
        Format::Markdown,
    ];

    /// Its value of `--input-format`.
    pub const fn name(self) -> &'static str {
        match self {
            Format::Fsm => "fsm",
            Format::Dot => "dot",
            Format::Kiss2 => "kiss2",
            Format::Fsmlib => "fsmlib",
            Format::Tomsk => "tomsk",
            Format::Bremen => "bremen",
            Format::Json => "json",
            Format::Csv => "csv",
            Format::CsvTransposed => "csv-transposed",
            Format::Arrows => "arrows",
            Format::Mermaid => "mermaid",
            Format::Plantuml => "plantuml",
            Format::Scxml => "scxml",
            Format::Markdown => "markdown",
        }
    }

    /// The format with this [name](Format::name).
    pub fn from_name(name: &str) -> Option<Format> {
        Format::ALL.into_iter().find(|format| format.name() == name)
    }

    /// The format that a file with this name or path holds, unless its text shows otherwise.
    pub fn of_file_name(file_name: &str) -> Option<Format> {
        Some(match extension(file_name)?.to_ascii_lowercase().as_str() {
            "fsm" => Format::Fsm,
            "dot" | "gv" => Format::Dot,
            "kiss2" | "kiss" => Format::Kiss2,
            "json" => Format::Json,
            "csv" | "tsv" => Format::Csv,
            "txt" => Format::Arrows,
            "mmd" | "mermaid" => Format::Mermaid,
            "puml" | "plantuml" | "pu" | "iuml" => Format::Plantuml,
            "scxml" => Format::Scxml,
            "md" | "markdown" => Format::Markdown,
            _ => return None,
        })
    }

    /// Whether it is prose with any number of machines in it, and so is read only on request.
    pub const fn embeds_machines(self) -> bool {
        matches!(self, Format::Markdown)
    }

    /// What starts and ends a comment of one line, if it has comments of its own.
    pub(crate) const fn comment_marks(self) -> Option<(&'static str, &'static str)> {
        match self {
            Format::Json | Format::Markdown => None,
            Format::Dot => Some(("//", "")),
            Format::Mermaid => Some(("%%", "")),
            Format::Plantuml => Some(("'", "")),
            Format::Scxml => Some(("<!--", " -->")),
            _ => Some(("#", "")),
        }
    }

    /// Whether Homing writes statements into it, for quick fixes, repairs and formatting.
    pub const fn is_writable(self) -> bool {
        matches!(self, Format::Fsm)
    }

    /// Whether it can hold test blocks beside its machine.
    pub const fn holds_tests(self) -> bool {
        matches!(self, Format::Fsm)
    }

    /// Whether Homing knows its every token, for colours, folding, keywords and quoting names.
    ///
    /// Other formats leave these to the editor's own support for them.
    pub const fn has_token_support(self) -> bool {
        matches!(self, Format::Fsm)
    }

    /// Whether its inputs and outputs are patterns of bits, in which `-` matches either bit.
    pub const fn has_bit_patterns(self) -> bool {
        matches!(self, Format::Kiss2)
    }
}

/// What follows the last dot of a file's name, which may be a path.
pub(crate) fn extension(file_name: &str) -> Option<&str> {
    let (stem, extension) = file_name.rsplit(['/', '\\']).next()?.rsplit_once('.')?;
    Some(extension).filter(|_| !stem.is_empty())
}
