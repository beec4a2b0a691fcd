//! The header and the rows of a KISS2 file, as written.

use crate::Kind;
use crate::foreign::reader::Reader;
use crate::foreign::rows::{fields, number, uncommented_lines};
use crate::model::cubes::is_cube;
use crate::span::Excerpt;
use crate::text::{is_among, show_text, slips};

/// The most bits in an input or an output.
const MAX_BITS: usize = 1024;
/// Lines of BLIF and SIS that say nothing about the machine's behaviour.
const IGNORED: &str =
    ".model .inputs .outputs .clock .start_kiss .ilb .ob .type .code .latch_order .kiss";

#[derive(Default)]
pub(super) struct Table<'a> {
    /// The keys `.i`, `.o`, `.s`, `.p` and `.r`, with their values.
    pub(super) header: Vec<(Excerpt<'a>, Excerpt<'a>)>,
    pub(super) rows: Vec<Row<'a>>,
    /// The bits of each input and of each output.
    pub(super) widths: [usize; 2],
}

pub(super) struct Row<'a> {
    pub(super) line: Excerpt<'a>,
    pub(super) input: Excerpt<'a>,
    pub(super) source: Excerpt<'a>,
    pub(super) target: Excerpt<'a>,
    pub(super) output: Excerpt<'a>,
}

impl<'a> Table<'a> {
    pub(super) fn read(reader: &mut Reader<'a>) -> Self {
        let mut table = Table::default();
        let mut lines = uncommented_lines(reader.whole()).peekable();
        lines.next_if(|line| line.starts_with(char::is_alphabetic));
        while let Some(line) = lines.next() {
            let (key, value) = line.first_word();
            match key.as_str() {
                ".e" | ".end" | ".end_kiss" => {
                    // The rest of a BLIF file is logic, whose rows have two words.
                    let is_row = |it: &Excerpt| !it.starts_with('.') && fields::<4>(*it).is_some();
                    if let Some(line) = lines.find(is_row) {
                        reader.warn(line, "rows after the end mark are not read");
                    }
                    break;
                }
                ".i" | ".o" | ".s" | ".p" | ".r" => table.set(reader, key, value),
                word if !word.starts_with('.') => table.row(reader, line),
                word if is_among(word, IGNORED) => {}
                _ => reader.warn(key, format!("{} is skipped", show_text(&key))),
            }
        }
        table.settle_widths(reader);
        table
    }

    pub(super) fn value(&self, key: &str) -> Option<Excerpt<'a>> {
        self.header.iter().find(|(known, _)| *known == key).map(|&(_, value)| value)
    }

    pub(super) fn compare_counts(&self, reader: &mut Reader) {
        let counts = [
            (".i", self.widths[0], "input bits"),
            (".o", self.widths[1], "output bits"),
            (".p", self.rows.len(), "rows"),
            (".s", reader.builder.count(Kind::State), "states"),
        ];
        for (key, found, noun) in counts {
            self.value(key).inspect(|&claimed| reader.compare_count(claimed, found, noun));
        }
    }

    fn set(&mut self, reader: &mut Reader, key: Excerpt<'a>, value: Excerpt<'a>) {
        if self.value(&key).is_some() {
            let message = format!("{} is given twice; a file holds one machine", show_text(&key));
            return reader.error(key, message);
        }
        self.header.push((key, value));
        match key.as_str() {
            ".s" => _ = reader.name_count(Kind::State, value),
            ".p" => _ = reader.count(value),
            ".i" | ".o" if reader.count(value) > Some(MAX_BITS) => {
                reader.limit(value, MAX_BITS, "bits")
            }
            _ => {}
        }
    }

    fn row(&mut self, reader: &mut Reader, line: Excerpt<'a>) {
        // With no input bits or no output bits, that column is left out.
        let claimed = |key| self.value(key).and_then(|count| number(&count));
        let mut words = line.words();
        let input = if claimed(".i") == Some(0) { Some(line.start()) } else { words.next() };
        let (source, target) = (words.next(), words.next());
        let output = if claimed(".o") == Some(0) { Some(line.end()) } else { words.next() };
        let (Some(input), Some(source), Some(target), Some(output), None) =
            (input, source, target, output, words.next())
        else {
            return reader.error(line, "expected four words: input, source, target and output");
        };
        for (cube, key) in [(input, ".i"), (output, ".o")] {
            if cube.len() > 3 * MAX_BITS || is_cube(&cube) && cube.len() > MAX_BITS {
                return reader.limit(cube, MAX_BITS, "bits");
            } else if !is_cube(&cube) {
                // Autocorrection makes one long dash of `--`.
                let dash = if Some(cube.chars().count()) < claimed(key) { "--" } else { "-" };
                if !reader.typography(&slips(cube, dash, dash)) {
                    reader.expected("bits `0`, `1` and `-`", cube);
                }
                return;
            }
        }
        self.rows.push(Row { line, input, source, target, output });
    }

    /// The header's widths hold unless no row has them. Rows of another width are errors.
    fn settle_widths(&mut self, reader: &mut Reader) {
        for (side, key) in [".i", ".o"].into_iter().enumerate() {
            let cube = |row: &Row<'a>| [row.input, row.output][side];
            let claimed = self.value(key).and_then(|count| number(&count));
            let mut widths = self.rows.iter().map(|row| cube(row).len());
            let width =
                widths.clone().find(|&width| Some(width) == claimed).or(widths.next()).unwrap_or(0);
            self.widths[side] = width;
            self.rows.retain(|row| {
                let found = cube(row).len();
                if found != width {
                    reader.error(cube(row), format!("expected {width} bits, found {found}"));
                }
                found == width
            });
        }
    }
}
