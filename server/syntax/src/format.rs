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
}

impl Format {
    /// Every format.
    pub const ALL: [Format; 12] = [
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
        }
    }

    /// The format with this [name](Format::name).
    pub fn from_name(name: &str) -> Option<Format> {
        Format::ALL.into_iter().find(|format| format.name() == name)
    }

    /// Whether Homing writes statements into it, for quick fixes, repairs and formatting.
    pub const fn is_writable(self) -> bool {
        matches!(self, Format::Fsm)
    }

    /// Whether it can hold test blocks beside its machine.
    pub const fn holds_tests(self) -> bool {
        matches!(self, Format::Fsm)
    }

    /// Whether Homing knows its every token, for colours, folding, completion and quoting names.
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
