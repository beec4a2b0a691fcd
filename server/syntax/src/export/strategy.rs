//! A strategy as the machine's table, a table for the pairs, and a loop that keeps the possible
//! states. The loop is in a template; the tables are made here.

use std::fmt::Write;

use homing_core::{OutputId, PairStrategy, StateId, Transition};

use super::code::{Language, MAX_LINE_BYTES, fill};
use crate::model::Model;

/// The table is strings, which compile far faster than numbers. This keeps each within C99's limit.
const PAIRS_PER_LINE: usize = 96;

pub(super) fn write(
    model: &Model,
    strategy: &PairStrategy,
    starts: &[StateId],
    remarks: &[String],
    language: &Language,
) -> String {
    let (machine, has_patterns) = (strategy.machine(), model.has_open_bits());
    let mut outputs: Vec<OutputId> = (0..machine.output_count()).map(OutputId::new).collect();
    if has_patterns {
        // The first match wins, and a vector belongs to the pattern with the fewest dashes.
        outputs.sort_by_key(|&output| model.output_name(output).matches('-').count());
    }
    let mut output_numbers = vec![0; outputs.len()];
    for (number, output) in outputs.iter().enumerate() {
        output_numbers[output.index()] = number;
    }
    let row = |Transition { source, input, output, target }| {
        let [open, close] = language.tuple;
        let (source, input, target) = (source.index(), input.index(), target.index());
        format!("{open}{source}, {input}, {}, {target}{close}", output_numbers[output.index()])
    };
    let literal = |name| language.literal(name);
    let digits = format!("{:x}", machine.input_count()).len();
    let parts = [
        ("@REMARKS@\n", language.comments(remarks)),
        ("@MATCHES@", language.matches[usize::from(has_patterns)].to_owned()),
        ("@STATES@\n", list(machine.states().map(|it| literal(model.state_name(it))))),
        ("@INPUTS@\n", list(machine.inputs().map(|it| literal(model.input_name(it))))),
        ("@OUTPUTS@\n", list(outputs.iter().map(|&it| literal(model.output_name(it))))),
        ("@STARTS@\n", list(starts.iter().map(|state| state.index().to_string()))),
        ("@TRANSITIONS@\n", list(machine.transitions().map(row))),
        ("@PAIRS_PER_LINE@", PAIRS_PER_LINE.to_string()),
        ("@DIGITS@", digits.to_string()),
        ("@PAIRS@\n", pair_lines(strategy, digits)),
    ];
    fill(language.strategy_template, &parts)
}

/// The items of a list, with as many on each line as fit.
fn list(items: impl Iterator<Item = String>) -> String {
    let (mut lines, mut line) = (String::new(), String::new());
    for item in items {
        if !line.is_empty() && "    ,".len() + line.len() + item.len() > MAX_LINE_BYTES {
            _ = writeln!(lines, "   {}", std::mem::take(&mut line));
        }
        _ = write!(line, " {item},");
    }
    if line.is_empty() { lines } else { format!("{lines}   {line}\n") }
}

/// The table that each template describes at `@PAIRS@`.
fn pair_lines(strategy: &PairStrategy, digits: usize) -> String {
    let states = strategy.machine().states();
    let pairs = states.clone().flat_map(|high| {
        states.clone().take(high.index() + 1).map(move |low| strategy.input(low, high))
    });
    let mut lines = String::from("    \"");
    for (position, input) in pairs.enumerate() {
        if position > 0 && position % PAIRS_PER_LINE == 0 {
            lines.push_str("\",\n    \"");
        }
        _ = write!(lines, "{:0digits$x}", input.map_or(0, |input| input.index() + 1));
    }
    lines + "\",\n"
}
