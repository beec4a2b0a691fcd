#![no_main]

use homing_fuzz::check_formats;
use homing_syntax::{EncodingError, decode, detect, encode};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok((text, encoding)) = decode(bytes.to_vec()) else { return };
    match encode(&text, encoding) {
        Err(EncodingError::Irreversible(_)) => {}
        written => assert_eq!(written.as_deref(), Ok(bytes)),
    }
    let names = ["", "a.fsm", "a.txt", "a.kiss", "a.other"];
    let mut formats: Vec<_> = names.iter().filter_map(|name| detect(name, &text).ok()).collect();
    formats.dedup();
    check_formats(&text, &formats);
});
