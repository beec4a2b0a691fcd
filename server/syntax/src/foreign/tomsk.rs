//! Tomsk State University's format: a header of counts, then `source input target output`.

use super::reader::Reader;
use super::rows::{fields, is_number, uncommented_lines};
use crate::span::Excerpt;
use crate::text::show_text;
use crate::{Kind, Model, NotAMachine, Role};

/// The header's keys. Those for names are in the order of [`Kind::ALL`].
const KEYS: [&str; 6] = ["s", "i", "o", "p", "F", "n0"];

/// Whether several of the first lines are a key of the header and a number.
pub(super) fn is_tomsk(sample: &str) -> bool {
    let lines = uncommented_lines(Excerpt::whole(sample)).map(Excerpt::first_word);
    let is_count = |(key, rest): &(Excerpt, Excerpt)| {
        KEYS.contains(&key.as_str()) && is_number(&rest.first_word().0)
    };
    lines.take(KEYS.len() + 1).filter(is_count).count() >= 3
}

pub(crate) fn read(mut reader: Reader) -> Result<Model, NotAMachine> {
    let text = reader.whole();
    reader.hash_comments();
    let mut header: [Option<(Excerpt, Excerpt)>; KEYS.len()] = Default::default();
    let mut lines = uncommented_lines(text).peekable();
    lines.next_if(|line| !KEYS.contains(&line.first_word().0.as_str()) && is_tomsk(&text));
    while let Some(&line) = lines.peek() {
        let (key, rest) = line.first_word();
        let Some(index) = KEYS.iter().position(|known| key == *known) else { break };
        // States may be called like keys, so a key that has been seen starts a row.
        if header[index].is_some() || index >= Kind::ALL.len() && fields::<4>(line).is_some() {
            break;
        }
        header[index] = Some(rest.first_word());
        lines.next();
    }
    if header.iter().all(Option::is_none) {
        let reason = "expected a header of `F`, `s`, `i`, `o`, `n0` and `p` lines";
        return reader.refuse(text.start(), reason);
    }
    let mut listed = [0; 3];
    for (kind, line) in Kind::ALL.into_iter().zip(header) {
        let Some((count, names)) = line else { continue };
        reader.name_count(kind, count);
        for name in names.words() {
            reader.builder.name(kind, &name, name.span(), Role::Declaration);
        }
        listed[kind as usize] = reader.builder.count(kind);
    }
    let mut rows = 0;
    for line in lines {
        rows += 1;
        row(&mut reader, line, listed);
    }
    let [.., row_count, _, initial] = header;
    if let Some((name, _)) = initial {
        match reader.builder.find(Kind::State, &name) {
            None => reader.warn(name, format!("no row has the initial state {}", show_text(&name))),
            Some(_) => {
                let state = reader.state(&name, name, Role::Use);
                reader.builder.mark_initial(state, name.span());
            }
        }
    }
    if let Some((count, _)) = row_count.filter(|(count, _)| reader.count(*count).is_some()) {
        reader.compare_count(count, rows, "rows");
    }
    for (kind, line) in Kind::ALL.into_iter().zip(header) {
        line.inspect(|&(count, _)| reader.compare_names(kind, count));
    }
    Ok(reader.finish())
}

fn row(reader: &mut Reader, line: Excerpt, listed: [usize; 3]) {
    let Some([source, input, target, output]) = fields(line) else {
        let found = line.words().count();
        let message = format!("expected source, input, target and output, found {found} words");
        return reader.error(line, message);
    };
    let names = [source, input, output, target];
    for (kind, name) in [Kind::State, Kind::Input, Kind::Output, Kind::State].into_iter().zip(names)
    {
        if listed[kind as usize] > 0 {
            reader.expect_listed(kind, &name, name);
        }
    }
    reader.row(names, line);
}

#[cfg(test)]
mod tests {
    use crate::Format::Tomsk;
    use crate::testing::{check, check_problems, initial};

    #[test]
    fn the_target_comes_before_the_output() {
        let text = "F 0\ns 2\ni 1\no 9\nn0 1\np 2\n0 0 1 7\n1 0 0 8\n";
        let model = check(Tomsk, text, &["0 0/7 1", "1 0/8 0"]);
        assert_eq!((initial(&model), model.problems.len()), (Some("1"), 0));
    }

    #[test]
    fn listed_names_count_even_if_unused_or_called_like_keys() {
        let model = check(
            Tomsk,
            "F 0\ns 3 p s alone\ni 1 GO-1\no 1 ok\nn0 p\np GO-1 s ok\n",
            &["p GO-1/ok s"],
        );
        assert_eq!(model.machine.state_count(), 3);
    }

    #[test]
    fn counts_are_warnings_unless_past_the_limit() {
        let expected =
            [("3", "Warning header-count"), ("5", "count of rows"), ("z", "not among the listed")];
        check_problems(Tomsk, "s 3\ni 1\no 2 y\np 5\n0 0 1 z\n", &expected);
        check_problems(
            Tomsk,
            "s 4000000000\ni 1\no 1\n0 0 0 0\n",
            &[("4000000000", "Error limit")],
        );
        check_problems(Tomsk, "s 1\ni 1\no 1\n0 0 0\n", &[("0 0 0", "found 3 words")]);
    }
}
