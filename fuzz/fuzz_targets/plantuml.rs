#![no_main]

use homing_fuzz::check_formats;
use homing_syntax::Format;

libfuzzer_sys::fuzz_target!(|text: &str| check_formats(text, &[Format::Plantuml]));
