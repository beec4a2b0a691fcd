//! Which column of a table holds what, judged by all of its titles together.

use super::cells::Cell;
use super::titles::{Heading, headings, hinted_heading};
use crate::message::Message;
use crate::text::show_text;

/// How many rows with text in them may stand above a header.
pub const MAX_TITLES: usize = 20;

/// A header, and what each of its columns holds.
pub struct Columns<'t, 'a> {
    titles: &'t [Cell<'a>],
    /// `None` if the title is missing or unknown.
    headings: Vec<Option<Heading>>,
}

impl<'t, 'a> Columns<'t, 'a> {
    /// Gives each trimmed title its likeliest meaning. If no column then has one that is `needed`,
    /// a title that can also mean that gets it: with no `Event`, `Condition` is the input.
    pub fn new(titles: &'t [Cell<'a>], needed: &[Heading]) -> Self {
        let meanings: Vec<Vec<Heading>> = titles.iter().map(|title| headings(&title.raw)).collect();
        let plain: Vec<Option<Heading>> = meanings.iter().map(|it| it.first().copied()).collect();
        // A hint yields to a plain title: beside `Output`, `Response time` is no second output.
        let hint =
            |title: &Cell| hinted_heading(&title.raw).filter(|&it| !plain.contains(&Some(it)));
        let mut headings: Vec<Option<Heading>> =
            plain.iter().zip(titles).map(|(plain, title)| plain.or_else(|| hint(title))).collect();
        // In `Action, Result` the action is the input. The only output is the last to be given up.
        let outputs = headings.iter().filter(|&&heading| heading == Some(Heading::Output)).count();
        let needs_output = needed.contains(&Heading::Output);
        for &needed in needed {
            let is_only_output =
                |&it: &usize| headings[it] == Some(Heading::Output) && outputs == 1;
            let can_serve = |column: &usize| {
                meanings[*column].get(1) == Some(&needed)
                    && !(needs_output && is_only_output(column))
            };
            if !headings.contains(&Some(needed))
                && let Some(column) =
                    (0..headings.len()).filter(can_serve).min_by_key(is_only_output)
            {
                headings[column] = Some(needed);
            }
        }
        Columns { titles, headings }
    }

    /// The first column with this meaning.
    pub fn find(&self, heading: Heading) -> Option<usize> {
        self.headings.iter().position(|&other| other == Some(heading))
    }

    /// The first column that holds this, alone or as one side of `input/output`.
    pub fn holding(&self, heading: Heading) -> Option<usize> {
        self.find(heading).or_else(|| self.exchanges_with(heading))
    }

    /// What a column holds.
    pub fn heading(&self, column: usize) -> Option<Heading> {
        self.headings[column]
    }

    /// The error for a column that says what another one does.
    pub fn conflict(&self, column: usize) -> Option<Message> {
        let heading = self.headings[column]?;
        let earlier = self.find(heading).filter(|&first| first != column);
        let rival = earlier.or_else(|| self.exchanges_with(heading))?;
        let [rival, own] = [rival, column].map(|it| show_text(&self.titles[it].raw));
        let headline =
            format!("the columns {rival} and {own} say the same, so it is unclear which to read");
        let help = "title the one that is not meant `Notes`, or join them";
        Some(Message::from(headline).with_help(help))
    }

    fn exchanges_with(&self, heading: Heading) -> Option<usize> {
        let is_side = matches!(heading, Heading::Input | Heading::Output);
        self.find(Heading::Exchange).filter(|_| is_side)
    }
}
