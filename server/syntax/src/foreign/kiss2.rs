//! KISS2: rows of `input source target output`, where inputs and outputs are cubes of bits.
//!
//! The machine's inputs and outputs are the classes of vectors that the rows tell apart. An input
//! is named by its least vector, which can be sent as it is. An output is named by the bits that
//! its rows fix, and a vector belongs to the matching name with the fewest `-`.

mod table;
#[cfg(test)]
mod tests;

use homing_core::{InputId, OutputId, StateId, Transition};

use self::table::{Row, Table};
use super::reader::Reader;
use super::rows::{is_number, uncommented_lines};
use crate::model::InputClasses;
use crate::model::cubes::{Class, MAX_CLASSES, classes};
use crate::span::Excerpt;
use crate::text::show_text;
use crate::{Kind, Model, Names, NotAMachine, Role};

/// Whether the text gives the numbers of input and output bits.
pub(super) fn is_kiss2(sample: &str) -> bool {
    let lines = uncommented_lines(Excerpt::whole(sample)).map(Excerpt::first_word);
    let has = |wanted| lines.clone().any(|(key, rest)| key == wanted && is_number(&rest));
    has(".i") && has(".o")
}

pub(crate) fn read(mut reader: Reader) -> Result<Model, NotAMachine> {
    let text = reader.whole();
    reader.hash_comments();
    let table = Table::read(&mut reader);
    if table.rows.is_empty() {
        if table.header.is_empty() {
            return reader.refuse(text.start(), "expected a header `.i`, `.o` and rows of bits");
        } else if !reader.has_failed() {
            reader.error(text.end(), "expected rows `input source target output`");
        }
        return Ok(reader.finish());
    }
    let ends: Vec<_> = table.rows.iter().map(|row| states(&mut reader, row)).collect();
    if let Some(name) = table.value(".r") {
        match reader.builder.find(Kind::State, &name) {
            None => reader.warn(name, format!("no row has the reset state {}", show_text(&name))),
            Some(index) => reader.builder.initial(StateId::new(index)),
        }
    }
    if let Some(first) = ends.iter().find_map(|&(source, _)| source) {
        reader.builder.initial(first);
    }
    let defining = table.rows.iter().zip(ends);
    let defining = defining.filter_map(|(row, (source, target))| Some((row, source, target?)));
    transitions(&mut reader, &defining.collect::<Vec<_>>(), table.widths);
    table.compare_counts(&mut reader);
    Ok(reader.finish())
}

/// The row's source and target. `None` stands for `*`.
fn states(reader: &mut Reader, row: &Row) -> (Option<StateId>, Option<StateId>) {
    let mut state = |name: Excerpt, role| {
        (!matches!(&*name, "*" | "ANY" | "-")).then(|| reader.state(&name, name, role))
    };
    (state(row.source, Role::Source), state(row.target, Role::Use))
}

fn transitions(reader: &mut Reader, rows: &[(&Row, Option<StateId>, StateId)], widths: [usize; 2]) {
    let cubes =
        |cube: for<'r> fn(&'r Row) -> Excerpt<'r>| rows.iter().map(move |(row, ..)| cube(row));
    let Some(inputs) = alphabet(reader, Kind::Input, cubes(|row| row.input), widths[0]) else {
        return;
    };
    let Some(outputs) = alphabet(reader, Kind::Output, cubes(|row| row.output), widths[1]) else {
        return;
    };
    let state_count = reader.builder.count(Kind::State);
    let sources =
        |source: Option<StateId>| source.map_or(0..state_count, |one| one.index()..one.index() + 1);
    let mut total = 0u64;
    for (index, &(row, source, _)) in rows.iter().enumerate() {
        let exchanges = inputs.of_row(index).len() as u64 * outputs.of_row(index).len() as u64;
        total = total.saturating_add(exchanges.saturating_mul(sources(source).len() as u64));
        if !reader.builder.has_room_for_transitions(total, row.line.span()) {
            return;
        }
    }
    for (index, &(row, source, target)) in rows.iter().enumerate() {
        // A cube names an input or an output only if it stands for just one.
        let sides = [(Kind::Input, &inputs, row.input), (Kind::Output, &outputs, row.output)];
        for (kind, ids, cube) in sides {
            if let &[only] = ids.of_row(index) {
                reader.builder.mention(kind, only, cube.span(), Role::Use);
            }
        }
        for source in sources(source).map(StateId::new) {
            for input in inputs.of_row(index).iter().copied().map(InputId::new) {
                for output in outputs.of_row(index).iter().copied().map(OutputId::new) {
                    reader.transition(Transition { source, input, output, target }, row.line);
                }
            }
        }
    }
}

/// The inputs, or the outputs, that each row stands for.
struct Alphabet {
    cube_of_row: Vec<usize>,
    classes_of_cube: Vec<Vec<usize>>,
}

impl Alphabet {
    fn of_row(&self, row: usize) -> &[usize] {
        &self.classes_of_cube[self.cube_of_row[row]]
    }
}

fn alphabet<'a>(
    reader: &mut Reader,
    kind: Kind,
    rows: impl Iterator<Item = Excerpt<'a>>,
    width: usize,
) -> Option<Alphabet> {
    let (mut distinct, mut written, mut cube_of_row) = (Names::default(), Vec::new(), Vec::new());
    for cube in rows {
        cube_of_row.push(distinct.intern(&cube));
        written.resize(distinct.len(), cube);
    }
    let first = *written.first()?;
    let cubes: Vec<&str> = written.iter().map(|cube| cube.as_str()).collect();
    let Some(classes) = classes(&cubes, width) else {
        let what = format!("classes of {} vectors that the rows tell apart", kind.noun());
        reader.limit(first, MAX_CLASSES, &what);
        return None;
    };
    let mut classes_of_cube = vec![Vec::new(); cubes.len()];
    // Vectors that no row takes are an input that is undefined everywhere, but they are no output.
    for class in classes.iter().filter(|class| kind == Kind::Input || !class.cubes.is_empty()) {
        let Class { least, cubes: matching } = class;
        let name = if kind == Kind::Input { least } else { &class.pattern(&cubes) };
        let home = matching.first().map_or(first, |&cube| written[cube as usize]);
        let id = reader.builder.name(kind, name, home.start().span(), Role::Use);
        matching.iter().for_each(|&cube| classes_of_cube[cube as usize].push(id));
    }
    if kind == Kind::Input {
        reader.builder.input_classes(InputClasses::new(&cubes, classes));
    }
    Some(Alphabet { cube_of_row, classes_of_cube })
}
