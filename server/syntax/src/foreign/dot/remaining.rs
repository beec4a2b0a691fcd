//! Edges labelled `other`, which also stand for every input that their state leaves out.

use homing_core::{InputId, StateId, Transition};
use rustc_hash::FxHashMap;

use crate::Message;
use crate::foreign::reader::Reader;
pub(super) use crate::foreign::sketch::is_catch_all;
use crate::model::{Kind, WrittenTransition};
use crate::text::show_text;

/// Repeats each of `catch_alls` for the inputs that its source has no transition for.
///
/// The word stays an input too: it stands for those that the drawing names nowhere.
pub(super) fn add_remaining_inputs(reader: &mut Reader, mut catch_alls: Vec<WrittenTransition>) {
    let mut defined: FxHashMap<StateId, Vec<InputId>> =
        catch_alls.iter().map(|written| (written.transition.source, Vec::new())).collect();
    for WrittenTransition { transition, .. } in reader.builder.written() {
        defined.entry(transition.source).and_modify(|inputs| inputs.push(transition.input));
    }
    let input_count = reader.builder.count(Kind::Input);
    let mut first: Option<WrittenTransition> = None;
    catch_alls.sort_by_key(|written| written.transition.source);
    for of_state in catch_alls.chunk_by(|a, b| a.transition.source == b.transition.source) {
        let mut defined = defined.remove(&of_state[0].transition.source).unwrap_or_default();
        defined.sort_unstable();
        defined.dedup();
        let added = (input_count - defined.len()) as u64 * of_state.len() as u64;
        if !reader.builder.has_room_for_transitions(added, of_state[0].span) {
            return;
        }
        let inputs = (0..input_count).map(InputId::new);
        for input in inputs.filter(|input| defined.binary_search(input).is_err()) {
            first = first.into_iter().chain([of_state[0]]).min_by_key(|written| written.span);
            for written in of_state {
                reader.transition(Transition { input, ..written.transition }, written.span);
            }
        }
    }
    if let Some(WrittenTransition { transition, span }) = first {
        reader.builder.sort_by_place();
        let word = show_text(reader.builder.names(Kind::Input).get(transition.input.index()));
        let message = format!("{word} is read as every input that its state has no other edge for");
        let note = "it is also an input itself, which stands for those that no edge names";
        reader.note(span, Message::from(message).with_note(note));
    }
}
