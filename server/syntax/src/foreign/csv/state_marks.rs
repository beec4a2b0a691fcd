//! The marks that tables put beside a state's name: `->q0` starts, and `*q1` accepts.

use homing_core::StateId;

use crate::foreign::reader::Reader;
use crate::model::{Kind, Role};
use crate::span::Excerpt;
use crate::table::Cell;

const START_PREFIXES: [&str; 7] = ["-->", "->", "=>", "→", "⇒", "➔", ">"];
const START_SUFFIXES: [&str; 5] = ["(start)", "(initial)", "(init)", "(Start)", "(Initial)"];

/// A state's name as a table's head has it.
#[derive(Clone, Copy)]
pub(super) struct Marked<'a> {
    pub(super) name: Cell<'a>,
    pub(super) is_start: bool,
    pub(super) is_starred: bool,
}

impl<'a> Marked<'a> {
    /// Takes the marks off, unless other cells lead to the name with its marks.
    pub(super) fn new(cell: Cell<'a>, is_target: impl Fn(&str) -> bool) -> Self {
        let (name, is_starred_outside) = without_star(cell.raw);
        let start = START_PREFIXES.iter().find_map(|mark| name.strip_prefix(mark));
        let start =
            start.or_else(|| START_SUFFIXES.iter().find_map(|mark| name.strip_suffix(mark)));
        let (name, is_starred_inside) = without_star(start.unwrap_or(name).trim());
        let (is_start, is_starred) = (start.is_some(), is_starred_outside || is_starred_inside);
        // A star may well be part of a name, so the name without it must be known.
        let is_marked = !name.is_empty() && (is_start || is_starred && is_target(&name));
        if is_marked && !is_target(&cell.raw) {
            Marked { name: cell.part(name), is_start, is_starred }
        } else {
            Marked { name: cell, is_start: false, is_starred: false }
        }
    }

    /// Records the mention, and the initial state if this is marked as that.
    pub(super) fn mention(self, reader: &mut Reader, role: Role) -> StateId {
        let state = StateId::new(self.name.mention(reader, Kind::State, role));
        if self.is_start {
            reader.builder.mark_initial(state, self.name.raw.span());
        }
        state
    }
}

/// The name without any marks that it may have.
pub(super) fn unmarked(cell: Cell<'_>) -> &str {
    Marked::new(cell, |name| name != cell.raw.as_str()).name.raw.as_str()
}

/// Where outputs are given, stars can only mean the start. Says how they were read.
pub(super) fn read_stars_as_start<'a>(
    reader: &mut Reader,
    states: impl Iterator<Item = Marked<'a>>,
) {
    let mut starred = states.filter(|state| state.is_starred).map(|state| state.name);
    let Some(first) = starred.next() else { return };
    if starred.any(|other| other.raw != first.raw) || reader.builder.has_initial() {
        let message = "a star beside a state is skipped, as the table has its own outputs";
        reader.note(first.raw, message);
    } else if let Some(state) = reader.builder.find(Kind::State, &first.name()) {
        reader.builder.initial(StateId::new(state));
        let message = "the star beside this state is read as the mark of the initial state";
        reader.note(first.raw, message);
    }
}

fn without_star(name: Excerpt<'_>) -> (Excerpt<'_>, bool) {
    let plain = name.strip_prefix("*").or_else(|| name.strip_suffix("*"));
    (plain.unwrap_or(name).trim(), plain.is_some())
}
