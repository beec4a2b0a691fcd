//! The University of Bremen's rows of numbers: `source input output target`, with no header.

use super::reader::Reader;
use super::rows::{fields, is_number, numeric_lines};
use crate::span::Excerpt;
use crate::{Model, NotAMachine};

/// Whether most lines are four numbers.
pub(super) fn is_bremen(sample: &str) -> bool {
    let lines = numeric_lines(Excerpt::whole(sample));
    let rows = lines.clone().filter(|line| is_row(*line)).count();
    rows > 0 && rows * 2 >= lines.count()
}

pub(crate) fn read(mut reader: Reader) -> Result<Model, NotAMachine> {
    let text = reader.whole();
    reader.hash_comments();
    if !numeric_lines(text).any(is_row) {
        let reason = "no line is four numbers: source, input, output, target";
        return reader.refuse(text.start(), reason);
    }
    for line in numeric_lines(text) {
        match (fields(line), line.words().find(|word| !is_number(word))) {
            (_, Some(word)) => reader.expected("a number", word),
            (None, _) => {
                let found = line.words().count();
                let message =
                    format!("expected source, input, output and target, found {found} numbers");
                reader.error(line, message);
            }
            (Some(numbers), _) => {
                let transition = reader.row(numbers.map(without_leading_zeros), line);
                reader.builder.initial(transition.source);
            }
        }
    }
    Ok(reader.finish())
}

fn is_row(line: Excerpt) -> bool {
    fields::<4>(line).is_some_and(|row| row.into_iter().all(|word| is_number(&word)))
}

fn without_leading_zeros(number: Excerpt<'_>) -> Excerpt<'_> {
    number.slice(number.find(|digit| digit != '0').unwrap_or(number.len() - 1)..)
}

#[cfg(test)]
mod tests {
    use crate::Format::Bremen;
    use crate::testing::{check, check_problems};

    #[test]
    fn the_output_comes_before_the_target_and_ids_may_have_gaps() {
        let model =
            check(Bremen, "Door model 2\n0 1 2 3\n\n03\t0\u{a0}0 0", &["0 1/2 3", "3 0/0 0"]);
        assert_eq!(model.machine.state_count(), 2);
    }

    #[test]
    fn no_row_is_dropped_silently() {
        let expected = [("O", "expected a number"), ("1 1 1", "found 3 numbers")];
        check_problems(Bremen, "O 0 0 1\n0 1 0 1\n1 1 1\n", &expected);
    }
}
