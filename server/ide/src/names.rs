//! Names for the things that fixes add.

use homing_syntax::Names;

/// A name for the answer to undefined inputs. It tells states apart only if no transition gives it.
pub(crate) fn unused_output(outputs: &Names) -> String {
    let numbered = (2..).map(|number| format!("undefined{number}"));
    let mut candidates = ["ignored", "undefined"].map(str::to_owned).into_iter().chain(numbered);
    candidates.find(|name| outputs.find(name).is_none()).unwrap_or_default()
}
