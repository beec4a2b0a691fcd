//! Hovers. They never wait: before the analysis or the pair table is there, they say less.

mod bullets;
mod chart;
mod guest;
mod identity;
mod options;
mod signal;
mod state;
mod test;
#[cfg(test)]
mod tests;

use homing_core::Verdict;
use homing_report::words::{Words, count};
use homing_report::{Analysed, Markup, Parsed, Snapshot};
use homing_syntax::{Chart, Span, Symbol, diagram_at};

use crate::advice::settings_advice;

/// Past this, the pair table takes too much memory to make just because the mouse rested.
const MAX_STATES_FOR_HEIGHTS: usize = 10_000;

/// What to show for a name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hover {
    /// The name.
    pub span: Span,
    /// Paragraphs, in the markup that was asked for.
    pub text: String,
    /// Whether it would say more after [`Snapshot::prepare_pair_table`].
    pub wants_pair_table: bool,
}

/// The hover at `offset`. `snapshot`, if there is one yet, is of the same version as `parsed`.
pub fn hover(
    parsed: &Parsed,
    snapshot: Option<&Snapshot>,
    offset: usize,
    markup: Markup,
) -> Option<Hover> {
    let (parsed, snapshot) = diagram_under(parsed, snapshot, offset)?;
    let model = parsed.model()?;
    let words = Words { model, markup };
    let (statechart, analysed) =
        (model.statechart.as_deref(), snapshot.and_then(Snapshot::analysed));
    let plain = |(span, paragraphs): (Span, Vec<String>)| Hover {
        span,
        text: paragraphs.join("\n\n"),
        wants_pair_table: false,
    };
    if let Some((header, note)) = statechart
        .map(|it| it.chart.nodes[Chart::ROOT].span)
        .filter(|header| !header.is_empty() && header.touches(offset))
        .zip(model.statechart_note.as_ref())
    {
        return Some(plain((header, note.text(settings_advice).lines().map(Into::into).collect())));
    }
    if parsed.is_guest() {
        return guest::arrows(&statechart?.chart, markup, offset).map(plain);
    }
    if let Some(statechart) = statechart
        && let Some((span, node)) = chart::node_at(statechart, offset)
    {
        let mut paragraphs = chart::node(words, statechart, analysed.map(|it| it.analysis), node);
        paragraphs.extend(analysed.map(|it| machine_verdict(it, markup, true)));
        return Some(plain((span, paragraphs)));
    }
    // An output may be named by a whole action, with an assignment in the middle of it.
    let mention = model.mention_at(parsed.text(), offset);
    if mention.is_none_or(|it| matches!(it.symbol, Symbol::Output(_)))
        && let Some(found) =
            statechart.and_then(|it| options::variable(words, it, parsed.text(), offset))
    {
        return Some(plain(found));
    }
    let Some(mention) = mention else {
        let statechart = statechart?;
        return options::event(words, statechart, offset)
            .or_else(|| chart::arrow(words, statechart, offset))
            .map(plain);
    };
    let mut wants_pair_table = false;
    let paragraphs = match mention.symbol {
        Symbol::State(id) => {
            let mut paragraphs = state::describe(words, id);
            paragraphs
                .extend(statechart.and_then(|it| chart::actions(words, it, it.leaves(id).next()?)));
            paragraphs.extend(statechart.and_then(|it| options::values(words, it, id)));
            // The results may be of an earlier text, where the state has another id.
            let analysed = snapshot.and_then(Snapshot::latest_analysed);
            match analysed.and_then(|it| Some((it, it.model.find_state(model.state_name(id))?))) {
                Some((analysed, id)) => {
                    wants_pair_table = analysed.analysis.ready_pair_table().is_none()
                        && model.machine.state_count() <= MAX_STATES_FOR_HEIGHTS
                        && analysed.findings.no_pair_table.get().is_none();
                    paragraphs.extend(state::homing(analysed, markup, id));
                    paragraphs
                        .extend(identity::distinction(Words { model: analysed.model, markup }, id));
                    paragraphs.push(machine_verdict(analysed, markup, model.is_readable()));
                }
                None => {
                    paragraphs.push(no_results(model.is_readable(), snapshot.is_some()).to_owned())
                }
            }
            paragraphs
        }
        Symbol::Input(input) => signal::input(words, input),
        Symbol::Output(output) => signal::output(words, output),
        Symbol::Test(index) => test::test(words, snapshot, index),
        Symbol::Step { test, step } => test::step(words, snapshot, test, step),
    };
    Some(Hover { span: mention.span, text: paragraphs.join("\n\n"), wants_pair_table })
}

/// In Markdown the mouse may rest on another diagram than the one that the cursor is in, or on none.
fn diagram_under<'a>(
    parsed: &'a Parsed,
    snapshot: Option<&'a Snapshot>,
    offset: usize,
) -> Option<(&'a Parsed, Option<&'a Snapshot>)> {
    if !parsed.is_page() {
        return Some((parsed, snapshot));
    }
    let index = diagram_at(parsed.text(), offset)? - 1;
    Some((parsed.diagrams().nth(index)?, snapshot.and_then(|it| it.diagrams().nth(index))))
}

fn machine_verdict(
    Analysed { model, analysis, .. }: Analysed<'_>,
    markup: Markup,
    current: bool,
) -> String {
    let mut verdict = match (analysis.verdict(), analysis.non_homing_pair_count()) {
        (Verdict::Homing, _) => format!(
            "The machine is {}: wherever it starts, a test can find out which state it ends in.",
            markup.strong("homing")
        ),
        (Verdict::NotHoming, 0) => format!(
            "The machine is {}: no test works for all of its states at once.",
            markup.strong("not homing")
        ),
        (Verdict::NotHoming, pairs) => format!(
            "The machine is {}: {} of states cannot be homed.",
            markup.strong("not homing"),
            count(pairs, "pair")
        ),
        (Verdict::Undecided, _) => format!(
            "Whether the machine is homing is {}: the search ran out of budget.",
            markup.strong("undecided")
        ),
    };
    verdict.extend(homing_report::caveat(model).map(|caveat| format!(" But {caveat}.")));
    if current {
        verdict
    } else {
        verdict + " These results are from when the text last had no errors."
    }
}

fn no_results(readable: bool, analysed: bool) -> &'static str {
    match (readable, analysed) {
        (false, _) => "Homing results follow once the text has no errors.",
        (true, false) => "The analysis is still running.",
        (true, true) => "The machine is over a limit of the analysis.",
    }
}
