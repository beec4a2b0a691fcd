//! Removing and adding transitions, also where a list, `*` or `otherwise` gives them.

use std::collections::{BTreeMap, BTreeSet};

use homing_core::{InputId, StateId, Transition};
use rustc_hash::{FxHashMap, FxHashSet};

use super::names::{is_editable, keeping_names};
use super::rewrite::{Cells, Rewrite};
use crate::fsm::statement::PLACES;
use crate::model::{Kind, Model};
use crate::span::{Span, TextEdit};
use crate::text::{line_at, line_ending, quote};

/// A change to a machine's transitions. One that is both removed and added stays.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Change {
    /// The transitions that go.
    pub remove: Vec<Transition>,
    /// The transitions that come.
    pub add: Vec<Transition>,
    /// Names that the machine lacks, for the input ids in `add` from its input count on.
    pub new_inputs: Vec<String>,
    /// The same for outputs.
    pub new_outputs: Vec<String>,
}

/// The edits, in order, after which the text reads as the changed machine. No state or input goes.
///
/// `None` unless the text is a readable `.fsm`, and if `otherwise` would answer an input that the
/// change leaves undefined.
pub fn change_transitions(text: &str, model: &Model, change: &Change) -> Option<Vec<TextEdit>> {
    if !is_editable(model) {
        return None;
    }
    let mut add: BTreeSet<Transition> = change.add.iter().copied().collect();
    let remove: FxHashSet<_> =
        change.remove.iter().copied().filter(|it| !add.contains(it)).collect();
    spell_out_otherwise(model, change, &remove, &mut add)?;
    let mut editor = Editor { text, model, change, rewrites: BTreeMap::new() };
    for statement in model.written.chunk_by(|a, b| a.span == b.span) {
        let transitions = statement.iter().map(|written| written.transition);
        let gone: BTreeSet<_> =
            transitions.clone().filter(|it| remove.contains(it)).map(numbers).collect();
        if !gone.is_empty() {
            editor.remove(statement[0].span, &Vec::from_iter(gone))?;
        }
        transitions.for_each(|transition| _ = add.remove(&transition));
    }
    let (mut edits, line_end) = (Vec::new(), line_ending(text));
    let mut appended = String::new();
    let anchors = Anchors::new(model, &add, &remove);
    for transition in add {
        let cells = editor.cells(transition);
        match anchors.of(transition) {
            Some(span) => editor.rewrite(span)?.replacements.push(cells.map(Some)),
            None => {
                let [source, input, output, target] = cells;
                appended += &format!("{source} -- {input} / {output} -> {target}{line_end}");
            }
        }
    }
    for (kind, names) in [(Kind::Input, &change.new_inputs), (Kind::Output, &change.new_outputs)] {
        if let Some(last) = model.declared_count(kind).checked_sub(1).filter(|_| !names.is_empty())
        {
            let listed: String = names.iter().map(|name| format!(", {}", quote(name))).collect();
            edits.push(TextEdit::new(Span::at(model.home(kind.symbol(last)).end()), listed));
        }
    }
    if !appended.is_empty() {
        let gap = if line_at(text, text.len()).is_empty() { "" } else { line_end };
        edits.push(TextEdit::new(Span::at(text.len()), format!("{gap}{appended}")));
    }
    editor.rewrites.into_values().for_each(|rewrite| rewrite.finish(line_end, &mut edits));
    let inputs =
        model.names(Kind::Input).iter().chain(change.new_inputs.iter().map(String::as_str));
    let names = [model.names(Kind::State).iter().collect(), inputs.collect()];
    Some(keeping_names(text, model, edits, names))
}

/// `otherwise` answers only where nothing is written, so an answer beside it has to repeat it.
fn spell_out_otherwise(
    model: &Model,
    change: &Change,
    remove: &FxHashSet<Transition>,
    add: &mut BTreeSet<Transition>,
) -> Option<()> {
    let Some(output) = model.otherwise else { return Some(()) };
    let machine = &model.machine;
    let answered: FxHashSet<_> = add.iter().map(|it| (it.source, it.input)).collect();
    let remaining = |source, input: InputId| {
        let answers =
            (input.index() < machine.input_count()).then(|| machine.answers(source, input));
        let answers = answers.unwrap_or_default().iter().map(move |edge| edge.from(source));
        answers.filter(|transition| !remove.contains(transition))
    };
    for &(source, input) in &answered {
        add.extend(remaining(source, input).find(|it| (it.output, it.target) == (output, source)));
    }
    // Where an answer goes or an input is new, `otherwise` would step in unless something is left.
    let new_inputs =
        (0..change.new_inputs.len()).map(|at| InputId::new(machine.input_count() + at));
    let new = new_inputs.flat_map(|input| machine.states().map(move |state| (state, input)));
    let mut at_risk = remove.iter().map(|it| (it.source, it.input)).chain(new);
    let is_defined = |cell| answered.contains(&cell) || remaining(cell.0, cell.1).next().is_some();
    at_risk.all(is_defined).then_some(())
}

/// The statements that added transitions follow, so that each lands where a person would put it.
///
/// That is a statement with the same source and input, if possible one that loses a transition. Else
/// it is one with the same source, if possible one for that state alone. Else it is the last. Each
/// entry's flag says whether it is of the preferred kind, and of two alike the later one is kept.
struct Anchors {
    by_answer: FxHashMap<(StateId, InputId), (bool, Span)>,
    by_state: FxHashMap<StateId, (bool, Span)>,
    last: Option<Span>,
}

impl Anchors {
    fn new(model: &Model, add: &BTreeSet<Transition>, remove: &FxHashSet<Transition>) -> Self {
        let sources: FxHashSet<StateId> = add.iter().map(|transition| transition.source).collect();
        let (mut by_answer, mut by_state) = (FxHashMap::default(), FxHashMap::default());
        let prefer = |best: &mut (bool, Span), other| *best = (*best).max(other);
        for statement in model.written.chunk_by(|a, b| a.span == b.span) {
            let span = statement[0].span;
            let transitions = statement.iter().map(|written| written.transition);
            let is_own = transitions.clone().all(|it| it.source == statement[0].transition.source);
            for it in transitions.filter(|transition| sources.contains(&transition.source)) {
                let is_replaced = remove.contains(&it);
                prefer(by_answer.entry((it.source, it.input)).or_default(), (is_replaced, span));
                prefer(by_state.entry(it.source).or_default(), (is_own, span));
            }
        }
        Anchors { by_answer, by_state, last: model.written.last().map(|written| written.span) }
    }

    fn of(&self, Transition { source, input, .. }: Transition) -> Option<Span> {
        let near = self.by_answer.get(&(source, input)).or_else(|| self.by_state.get(&source));
        near.map(|&(_, span)| span).or(self.last)
    }
}

struct Editor<'a> {
    text: &'a str,
    model: &'a Model,
    change: &'a Change,
    rewrites: BTreeMap<Span, Rewrite<'a>>,
}

impl<'a> Editor<'a> {
    fn rewrite(&mut self, statement: Span) -> Option<&mut Rewrite<'a>> {
        if !self.rewrites.contains_key(&statement) {
            self.rewrites.insert(statement, Rewrite::at(self.text, statement.start())?);
        }
        self.rewrites.get_mut(&statement)
    }

    /// Takes the sorted combinations `gone` out of a statement.
    fn remove(&mut self, statement: Span, gone: &[[usize; 4]]) -> Option<()> {
        let model = self.model;
        let Rewrite { line, statement: parsed, .. } = self.rewrite(statement)?;
        let lists = [0, 1, 2, 3].map(|place| {
            let (words, names) = (&parsed.lists[place], model.names(PLACES[place]));
            match words.iter().any(|word| word.is_star(line)) {
                true => (0..names.len()).collect(),
                false => words.iter().filter_map(|word| names.find(&word.name(line))).collect(),
            }
        });
        let mut replacements = Vec::new();
        self.split(&lists, gone, 0, Cells::default(), &mut replacements);
        self.rewrite(statement)?.replacements = replacements;
        Some(())
    }

    /// One statement keeps the names at `place` that lose nothing; each other name is split
    /// further.
    ///
    /// Taking `b -- y` out of `a, b -- x, y / o -> c` leaves `a -- x, y` and `b -- x`.
    fn split(
        &self,
        lists: &[Vec<usize>; 4],
        gone: &[[usize; 4]],
        place: usize,
        cells: Cells,
        replacements: &mut Vec<Cells>,
    ) {
        let Some(list) = lists.get(place) else { return };
        let with = |cell: String| {
            let mut cells = cells.clone();
            cells[place] = Some(cell);
            cells
        };
        let is_whole = |name: &&usize| gone.binary_search_by_key(*name, |it| it[place]).is_err();
        let whole: Vec<_> = list.iter().filter(is_whole).map(|&it| self.name(place, it)).collect();
        if !whole.is_empty() {
            replacements.push(with(whole.join(", ")));
        }
        for gone in gone.chunk_by(|a, b| a[place] == b[place]) {
            let narrowed = with(self.name(place, gone[0][place]));
            self.split(lists, gone, place + 1, narrowed, replacements);
        }
    }

    fn cells(&self, transition: Transition) -> [String; 4] {
        [0, 1, 2, 3].map(|place| self.name(place, numbers(transition)[place]))
    }

    fn name(&self, place: usize, number: usize) -> String {
        let names = self.model.names(PLACES[place]);
        let name = match (number.checked_sub(names.len()), PLACES[place]) {
            (Some(new), Kind::Input) => &self.change.new_inputs[new],
            (Some(new), Kind::Output) => &self.change.new_outputs[new],
            _ => names.get(number),
        };
        quote(name).into_owned()
    }
}

fn numbers(Transition { source, input, output, target }: Transition) -> [usize; 4] {
    [source.index(), input.index(), output.index(), target.index()]
}
