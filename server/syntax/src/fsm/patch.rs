//! Reads the lines that an edit touched, and none of the others.

use super::lower::ROLES;
use super::parser::parse_line;
use super::products::{for_each_combination, transition};
use super::statement::{Form, PLACES};
use crate::model::{Changed, Model, Patch};
use crate::span::Span;
use crate::text::{end_of_line, lines_from, start_of_line};

const TRANSITION: Form = Form::Transition { ends_test: false };

/// The patch for `model`, which is that of `texts[0]`. `None` if more than transitions changed.
pub(crate) fn patch<'m>(model: &'m Model, texts: [&str; 2], edit: Changed) -> Option<Patch<'m>> {
    let start = start_of_line(texts[0], edit.old.start());
    let old = Span::new(start, end_of_line(texts[0], edit.old.end()));
    let new = Span::new(start, end_of_line(texts[1], edit.new.end()));
    for line in lines_from(&texts[0][..old.end()], start) {
        if parse_line(&texts[0][line.range()]).0.parts().is_some_and(|(form, _)| form != TRANSITION)
        {
            return None;
        }
    }
    let mut patch = Patch::new(model, Changed { old, new });
    for line in lines_from(&texts[1][..new.end()], start) {
        add_line(&mut patch, &texts[1][line.range()], line.start())?;
    }
    Some(patch)
}

fn add_line(patch: &mut Patch, line: &str, start: usize) -> Option<()> {
    let parsed = parse_line(line).0;
    let Some(statement) = parsed.statement() else { return Some(()) };
    if statement.form != TRANSITION || statement.error.is_some() {
        return None;
    }
    let mut lists: [Vec<u32>; 4] = Default::default();
    for (place, words) in statement.lists.iter().enumerate() {
        for word in words {
            let name = (!word.is_star(line)).then(|| word.name(line))?;
            let span = word.span.shifted(start);
            lists[place].push(patch.name(PLACES[place], &name, span, ROLES[place])? as u32);
        }
    }
    let count = lists.iter().fold(1, |count: usize, list| count.saturating_mul(list.len()));
    patch.has_room_for(count).then_some(())?;
    for_each_combination(lists.each_ref().map(Vec::as_slice), |numbers| {
        patch.transition(transition(numbers), statement.span.shifted(start));
    });
    Some(())
}
