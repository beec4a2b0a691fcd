//! Names for the things that fixes add.

use homing_syntax::Names;

/// A name for the answer to undefined inputs. It tells states apart only if no transition gives it.
pub(crate) fn unused_output(outputs: &Names) -> String {
    unused_name(outputs, if outputs.find("ignored").is_none() { "ignored" } else { "undefined" })
}

/// `wanted`, with a number if it is taken.
pub(crate) fn unused_name(names: &Names, wanted: &str) -> String {
    let numbered = (2..).map(|number| format!("{wanted}{number}"));
    let mut candidates = std::iter::once(wanted.to_owned()).chain(numbered);
    candidates.find(|name| names.find(name).is_none()).unwrap_or_default()
}
