//! Arrow text: `source -- input / output -> target`, with unquoted names of any characters.

use super::reader::Reader;
use crate::options::lines_with_options;
use crate::span::Excerpt;
use crate::text::{Slip, find_separator, show_text, slips, split_label};
use crate::{Format, Message, Model, NotAMachine, Remedy};

/// Whether the line is a transition, or one with a slip in it.
pub(super) fn is_arrow_line(line: &str) -> bool {
    let slips = slips(Excerpt::whole(line), "->", "--");
    let has = |mark| line.contains(mark) || slips.iter().any(|&(_, plain)| plain == mark);
    has("--") && has("->") && line.contains('/')
}

pub(crate) fn read(mut reader: Reader) -> Result<Model, NotAMachine> {
    let text = reader.whole();
    let is_comment = |line: &Excerpt| line.starts_with('#') && !is_arrow_line(line);
    for comment in lines_with_options(text).map(Excerpt::trim).filter(is_comment) {
        reader.builder.comment(comment.trim_start_matches(|char| char == '#'));
    }
    let lines = text.lines().filter(|line| !is_comment(line));
    if !lines.clone().any(|line| is_arrow_line(&line)) {
        let reason = "no line has the form `source -- input / output -> target`";
        return reader.refuse(text.start(), reason);
    }
    let mut has_warned = false;
    for (index, line) in lines.enumerate() {
        match split(line) {
            Ok(names @ [source, .., target]) => {
                let transition = reader.row(names, line);
                reader.builder.initial(transition.source);
                let notation = [source, target].into_iter().find(|name| is_own_notation(name));
                if let Some(name) = notation.filter(|_| !has_warned) {
                    has_warned = true;
                    reader.warn(name, own_notation(&name));
                }
            }
            Err(_) if is_arrow_line(&line) && reader.typography(&punctuation_slips(line)) => {}
            Err(_) if index == 0 && is_title(&line) => {}
            Err(wanted) => {
                let form = "`source -- input / output -> target`";
                reader.error(line, format!("expected {wanted}: a line is {form}"));
            }
        }
    }
    Ok(reader.finish())
}

/// Source, input, output and target, or what is missing.
fn split(line: Excerpt<'_>) -> Result<[Excerpt<'_>; 4], &'static str> {
    let dashes = find_separator(&line, line.match_indices("--")).ok_or("`--`")?;
    let (source, rest) = (line.slice(..dashes).trim(), line.slice(dashes + 2..));
    let arrow = find_separator(&rest, rest.rmatch_indices("->")).ok_or("`->`")?;
    // The second dash of `-->` is no part of the output.
    let label = rest.slice(..arrow).strip_suffix(" -").filter(|label| !label.ends_with('/'));
    let (input, output) = split_label(label.unwrap_or(rest.slice(..arrow))).ok_or("`/`")?;
    let names = [source, input, output, rest.slice(arrow + 2..).trim()];
    match names.map(Excerpt::as_str) {
        ["", ..] => Err("a source state"),
        [_, "", ..] => Err("an input"),
        [.., ""] => Err("a target state"),
        _ => Ok(names),
    }
}

/// Only the marks that the line lacks: others may be parts of names.
fn punctuation_slips(line: Excerpt) -> Vec<Slip> {
    let slips = slips(line, "->", "--");
    let lacking = |mark| move |slip: &Slip| slip.1 == mark;
    let dashes = slips.iter().copied().find(lacking("--")).filter(|_| !line.contains("--"));
    let arrow = slips.iter().copied().rfind(lacking("->")).filter(|_| !line.contains("->"));
    dashes.into_iter().chain(arrow).collect()
}

fn is_title(line: &str) -> bool {
    !(line.contains("->") || line.contains("--") && line.contains('/'))
}

fn is_own_notation(state: &str) -> bool {
    let is_list = state.contains(',') && !state.contains(['(', '{', '[', '<']);
    is_list || state == "*" || state.starts_with(['"', '“', '#']) || state.contains(" #")
}

fn own_notation(state: &str) -> Message {
    Message::from(format!("{} is read as one name", show_text(state)))
        .with_note("arrow text has no lists, quotes or comments, but a `.fsm` file has")
        .with_help(Remedy::ReadAs(Format::Fsm.name()))
}

#[cfg(test)]
mod tests {
    use crate::Format::Arrows;
    use crate::testing::{check, check_fix, check_problems, check_refusal, initial};

    #[test]
    fn names_may_hold_any_character() {
        let text =
            "A\ttitle (not x)\n6 -- Hello / Alert (x) / a->b & c -> 1\n1--a,b/ok()*ok()->s--2\n";
        let model =
            check(Arrows, text, &["1 a,b/ok()*ok() s--2", "6 Hello/Alert (x) / a->b & c 1"]);
        assert_eq!((initial(&model), model.problems.len()), (Some("6"), 0));
    }

    #[test]
    fn a_broken_line_is_no_title() {
        let text = "a -- x / y > b\nb -- x / y -> a\nstray\nb -- x -> a\n";
        let expected = [("a -- x / y > b", "`->`"), ("stray", "`--`"), ("b -- x -> a", "`/`")];
        check_problems(Arrows, text, &expected);
        check_refusal(Arrows, "Notes\na -> b\n", "no line has the form");
    }

    #[test]
    fn our_own_lists_are_pointed_out() {
        check_problems(Arrows, "a, b -- x / y -> a\n", &[("a, b", "ReadAs(\"fsm\")")]);
    }

    #[test]
    fn typographic_marks_have_a_fix() {
        check_fix(
            Arrows,
            "a – it’s / y → b\nb -- x / y –> a\n",
            "a -- it’s / y -> b\nb -- x / y -> a\n",
        );
    }
}
