//! The file formats that hold machines.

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
    /// Arrows with unquoted names.
    Arrows,
    /// A Mermaid state diagram.
    Mermaid,
    /// A PlantUML state diagram.
    Plantuml,
}
