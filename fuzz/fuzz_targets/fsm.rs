#![no_main]

use homing_fuzz::{OPTIONS, check_formats, meaning};
use homing_syntax::{Format, apply_edits, fsm};

libfuzzer_sys::fuzz_target!(|text: &str| {
    check_formats(text, &[Format::Fsm]);
    let model = fsm::read(text, &OPTIONS);
    let formatted = apply_edits(text, &fsm::format(text, &model));
    let again = fsm::read(&formatted, &OPTIONS);
    assert_eq!(meaning(&again), meaning(&model), "formatting changed the machine");
    assert_eq!(again.is_readable(), model.is_readable());
    assert_eq!(apply_edits(&formatted, &fsm::format(&formatted, &again)), formatted);
});
