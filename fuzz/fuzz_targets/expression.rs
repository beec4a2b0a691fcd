#![no_main]

use homing_fuzz::check_formats;
use homing_syntax::Format;

// The text stands where a chart has expressions, so that no time goes into finding those places.
libfuzzer_sys::fuzz_target!(|parts: (&str, &str, &str)| {
    let (guard, action, declaration) = parts;
    let text = format!(
        "@startuml\n' homing: variable n = 0 in -9..9\n' homing: variable on = false\n\
         ' homing: variable k = 1{declaration}\n' homing: control c*\n\
         A --> B : e [{guard}] / {action}\nB --> A : f / n--\n@enduml\n"
    );
    check_formats(&text, &[Format::Plantuml]);
});
