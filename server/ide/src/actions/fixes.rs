//! Quick fixes for the reader's problems and for lints.

use homing_core::{OutputId, StateId, Transition};
use homing_syntax::{Format, Kind, Model, Span, Symbol, TextEdit, fsm, line_at, line_ending};
use serde::{Deserialize, Serialize};

use super::{Action, ActionId, ActionKind, Deed, diagnostics_on_lines, removal};
use crate::diagnostics::Subject;
use crate::findings::{undefined_input_count, undefined_inputs};
use crate::names::unused_output;
use crate::snapshot::Snapshot;
use crate::words::{Words, count};

/// Which of a diagnostic's fixes is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Fix {
    Main,
    Other,
    Otherwise,
    /// One of a problem's own, by position.
    Offered(usize),
}

pub(super) fn list(snapshot: &Snapshot, span: Span) -> Vec<Action> {
    let mut all: Vec<Action> = Vec::new();
    for (index, diagnostic) in diagnostics_on_lines(snapshot, span) {
        for (fix, title, preferred) in offers(snapshot, diagnostic.subject) {
            if let Some(same) = all.iter_mut().find(|it| fix == Fix::Otherwise && it.title == title)
            {
                same.fixes.push(index);
                continue;
            }
            let id = ActionId(Deed::Fix { diagnostic: index, fix });
            all.push(Action {
                title,
                kind: ActionKind::QuickFix,
                fixes: vec![index],
                preferred,
                id,
            });
        }
    }
    all
}

pub(super) fn edits(snapshot: &Snapshot, diagnostic: usize, fix: Fix) -> Option<Vec<TextEdit>> {
    let subject = snapshot.diagnostics().get(diagnostic)?.subject;
    offers(snapshot, subject).iter().find(|offer| offer.0 == fix)?;
    let parsed = snapshot.parsed();
    let (text, model) = (parsed.text(), parsed.model()?);
    let remove = |transition| {
        let change = fsm::Change { remove: vec![transition], ..fsm::Change::default() };
        fsm::change_transitions(text, model, &change)
    };
    Some(match (subject, fix) {
        (_, Fix::Otherwise) => add_otherwise(text, model),
        (Subject::Problem(index), Fix::Offered(at)) => {
            model.problems[index].fixes[at].edits.clone()
        }
        (Subject::UndefinedInputs(state), _) => {
            fsm::change_transitions(text, model, &staying(model, state))?
        }
        (Subject::NotObservable([_, second]), Fix::Main) => remove(second)?,
        (Subject::NotObservable([first, _]), _) => remove(first)?,
        (Subject::Duplicate { written, whole }, _) => removal::repeat(text, model, written, whole)?,
        (Subject::Misspelt { written, meant }, _) => respell(text, model, written, meant),
        (Subject::Needless(symbol), _) => removal::name(text, model, symbol),
        (Subject::UnreachableStep { test, step }, _) => {
            let branches = &model.tests[test].steps[step].branches;
            removal::statements(text, branches)
        }
        _ => return None,
    })
}

/// Each fix that a diagnostic has, with its title and whether it is the plain choice.
fn offers(snapshot: &Snapshot, subject: Subject) -> Vec<(Fix, String, bool)> {
    let parsed = snapshot.parsed();
    let Some(model) = parsed.model() else { return Vec::new() };
    let (text, words) = (parsed.text(), Words::plain(model));
    let only = |title: String| vec![(Fix::Main, title, true)];
    let otherwise = || {
        let output = unused_output(model.names(Kind::Output));
        (Fix::Otherwise, format!("Add `otherwise {output}` for all undefined inputs"), false)
    };
    let findings = snapshot.analysed().map(|analysed| analysed.findings);
    match subject {
        Subject::Problem(index) => {
            let fixes = model.problems[index].fixes.iter().enumerate();
            fixes.map(|(at, fix)| (Fix::Offered(at), fix.title.clone(), at == 0)).collect()
        }
        // The two names differ only in letters, so a format needs no other quoting for the new one.
        Subject::Misspelt { written, meant }
            if model.format == Format::Fsm
                || text[model.home(written).range()] == *model.name(written) =>
        {
            only(format!("Change {} to {}", words.name(written), words.name(meant)))
        }
        _ if model.format != Format::Fsm => Vec::new(),
        Subject::Pair(pair) if findings.is_some_and(|it| it.otherwise_mends_pair(pair)) => {
            vec![otherwise()]
        }
        Subject::Machine if findings.is_some_and(|it| it.otherwise_mends_machine()) => {
            vec![otherwise()]
        }
        Subject::UndefinedInputs(state) => {
            let missing = count(undefined_input_count(&model.machine, state), "missing transition");
            vec![
                (Fix::Main, format!("Add {missing} for {}", words.state(state)), false),
                otherwise(),
            ]
        }
        Subject::NotObservable([first, second]) => [(Fix::Main, second), (Fix::Other, first)]
            .into_iter()
            .map(|(fix, transition)| {
                (fix, format!("Remove {}", words.transition(transition)), false)
            })
            .collect(),
        Subject::Duplicate { written, whole }
            if removal::repeat(text, model, written, whole).is_some() =>
        {
            only("Remove the duplicate".to_owned())
        }
        Subject::Needless(symbol) if !is_in_a_test(text, model, symbol) => {
            let has_lines =
                model.written.iter().any(|it| Symbol::State(it.transition.source) == symbol);
            let more = if has_lines { " and its transitions" } else { "" };
            vec![(Fix::Main, format!("Remove {}{more}", words.name(symbol)), false)]
        }
        Subject::UnreachableStep { test, step } if !is_led_to(model, test, step) => {
            only(format!("Remove step {}", words.name(Symbol::Step { test, step })))
        }
        _ => Vec::new(),
    }
}

fn is_in_a_test(text: &str, model: &Model, symbol: Symbol) -> bool {
    let mut mentions = model.tests.iter().flat_map(|block| model.mentions_in(text, block.span));
    mentions.any(|mention| mention.symbol == symbol)
}

fn is_led_to(model: &Model, test: usize, step: usize) -> bool {
    let steps = model.tests[test].test.iter().flat_map(|test| &test.steps);
    steps.flat_map(|step| &step.branches).any(|branch| branch.1 == homing_core::Next::Step(step))
}

fn respell(text: &str, model: &Model, written: Symbol, meant: Symbol) -> Vec<TextEdit> {
    if model.format != Format::Fsm {
        return vec![TextEdit::new(model.home(written), model.name(meant))];
    }
    let mentions = model.mentions_in(text, Span::new(0, text.len())).into_iter();
    let slips = mentions.filter(|mention| mention.symbol == written);
    slips.map(|slip| TextEdit::new(slip.span, fsm::quote(model.name(meant)))).collect()
}

/// Lets the state stay where it is, in a line for each input, ready to be edited.
fn staying(model: &Model, state: StateId) -> fsm::Change {
    const OUTPUT: &str = "ignored";
    let known = model.find_output(OUTPUT);
    let output = known.unwrap_or(OutputId::new(model.machine.output_count()));
    let stay = |input| Transition { source: state, input, output, target: state };
    fsm::Change {
        add: undefined_inputs(&model.machine, state).map(stay).collect(),
        new_outputs: known.is_none().then(|| OUTPUT.to_owned()).into_iter().collect(),
        ..fsm::Change::default()
    }
}

fn add_otherwise(text: &str, model: &Model) -> Vec<TextEdit> {
    let outputs = model.names(Kind::Output);
    let (output, line_end) = (unused_output(outputs), line_ending(text));
    let last_declared = outputs.len().checked_sub(1).filter(|_| model.declares(Kind::Output));
    let mut edits = Vec::from_iter(last_declared.map(|last| {
        let end = model.home(Kind::Output.symbol(last)).end();
        TextEdit::new(Span::at(end), format!(", {output}"))
    }));
    // With the headers, if the text begins with some.
    let first = model.written.first().map_or(text.len(), |written| written.span.start());
    let before = model.mentions_in(text, Span::new(0, first));
    let is_header = |span: &Span| {
        span.end() < first && model.tests.first().is_none_or(|it| span.end() < it.span.start())
    };
    let (offset, line) = match before.iter().map(|mention| mention.span).rfind(is_header) {
        Some(header) => {
            (line_at(text, header.end()).end(), format!("{line_end}otherwise {output}"))
        }
        None => (first, format!("otherwise {output}{line_end}{line_end}")),
    };
    edits.push(TextEdit::new(Span::at(offset), line));
    edits
}
